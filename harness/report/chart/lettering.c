#include "harness/report/chart/lettering.h"

#include "harness/support/escape.h"
#include "harness/support/memory.h"

#include <string.h>

#define WIDEST_EMS 1.05

static size_t character_bytes(const char *text)
{
    size_t length = escape_character_length(text);
    return length ? length : 1;
}

static double character_ems(const char *text)
{
    if (escape_character_length(text) != 1 || strchr("mwMW@%", *text))
        return WIDEST_EMS;
    if (strchr(" .,:;'|/\\ijlIJ", *text))
        return 0.34;
    if (strchr("()[]-!frt", *text))
        return 0.42;
    return (*text >= 'a' && *text <= 'z') || (*text >= '0' && *text <= '9') ? 0.65 : 0.84;
}

double lettering_width(const char *text, double size)
{
    double ems = 0;
    for (; *text; text += character_bytes(text))
        ems += character_ems(text);
    return ems * size;
}

static size_t bytes_that_fit(const char *text, double size, double room)
{
    const char *end = text;
    for (; *end && (room -= character_ems(end) * size) >= 0; end += character_bytes(end))
        ;
    return (size_t)(end - text);
}

char *lettering_fit(const char *text, double size, double room)
{
    double width = lettering_width(text, size);
    if (width <= room)
        return must_copy(text);
    double half = (room - WIDEST_EMS * size) / 2;
    const char *tail = text + bytes_that_fit(text, size, width - half);
    if (*tail)
        tail += character_bytes(tail);
    return must_format("%.*s…%s", (int)bytes_that_fit(text, size, half), text, tail);
}

size_t lettering_line(const char *text, double size, double room)
{
    size_t length = bytes_that_fit(text, size, room);
    if (!text[length])
        return length;
    for (size_t end = length; end > 0; end--)
        if (text[end - 1] == ' ')
            return end;
    return length ? length : character_bytes(text);
}

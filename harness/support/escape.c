#include "harness/support/escape.h"

#include <stdbool.h>
#include <string.h>

#define REPLACEMENT "\xEF\xBF\xBD"

size_t escape_character_length(const char *text)
{
    static const unsigned smallest[] = {0, 0, 0xA0, 0x800, 0x10000};
    const unsigned char *bytes = (const unsigned char *)text;
    if (bytes[0] < 0x80)
        return bytes[0] >= ' ' && bytes[0] != 0x7F;
    if (bytes[0] < 0xC2 || bytes[0] > 0xF4)
        return 0;
    size_t length = bytes[0] < 0xE0 ? 2 : bytes[0] < 0xF0 ? 3 : 4;
    unsigned code = bytes[0] & (0x7FU >> length);
    for (size_t i = 1; i < length; i++) {
        if ((bytes[i] & 0xC0) != 0x80)
            return 0;
        code = code << 6 | (bytes[i] & 0x3FU);
    }
    bool surrogate = code >= 0xD800 && code <= 0xDFFF;
    return code < smallest[length] || code > 0x10FFFF || surrogate ? 0 : length;
}

/* Letters, digits, the `plain` signs and all beyond ASCII go as they are; the rest by `format`. */
static void write_escaped(FILE *out, const char *text, const char *plain, const char *format)
{
    while (*text) {
        size_t length = escape_character_length(text);
        unsigned char lower = (unsigned char)*text | 0x20;
        bool alphanumeric = (lower >= 'a' && lower <= 'z') || (*text >= '0' && *text <= '9');
        if (length == 0)
            fputs(REPLACEMENT, out);
        else if (length > 1 || alphanumeric || strchr(plain, *text))
            fwrite(text, 1, length, out);
        else
            fprintf(out, format, (unsigned)*text);
        text += length ? length : 1;
    }
}

void escape_html(FILE *out, const char *text)
{
    write_escaped(out, text, " !#$%()*+,-./:;=?@[\\]^_`{|}~", "&#%u;");
}

void escape_url(FILE *out, const char *path)
{
    static const char plain[] =
        "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789-._/";
    for (; *path; path++)
        fprintf(out, strchr(plain, *path) ? "%c" : "%%%02X", (unsigned char)*path);
}

/* gnuplot runs back quotes and expands macros before it reads octal escapes. */
void escape_gnuplot(FILE *out, const char *text)
{
    fputc('"', out);
    write_escaped(out, text, " ()+,-./:=", "\\%03o");
    fputc('"', out);
}

#include "harness/cli/colour.h"

#include "algorithms/core/message.h"
#include "algorithms/core/text.h"
#include "harness/cli/numbers.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* The values are those of CSS. */
static const struct {
    const char *name, *code;
} named_colours[] = {
    {"black", "#000"},   {"white", "#fff"},    {"grey", "#808080"}, {"gray", "#808080"},
    {"red", "#f00"},     {"green", "#008000"}, {"blue", "#00f"},    {"cyan", "#0ff"},
    {"magenta", "#f0f"}, {"yellow", "#ff0"},   {"none", "#0000"},   {"transparent", "#0000"},
};

#define NAMED_COLOURS (sizeof named_colours / sizeof *named_colours)

/* A shell takes an unquoted # for a comment, so the long forms may go without it. */
static bool parse_hexadecimal(const char *text, double rgba[4])
{
    bool marked = *text == '#';
    text += marked;
    size_t length = strspn(text, "0123456789abcdefABCDEF");
    int bits = length == 6 || length == 8 ? 8 : marked && (length == 3 || length == 4) ? 4 : 0;
    if (text[length] || bits == 0)
        return false;
    unsigned long code = strtoul(text, NULL, 16), max = (1UL << bits) - 1;
    for (int c = (int)length * 4 / bits - 1; c >= 0; c--, code >>= bits)
        rgba[c] = (double)(code & max) / (double)max;
    return true;
}

static bool parse_levels(const char *text, double rgba[4])
{
    number_list list;
    if (numbers_parse(text, &list, NULL) != WARP_OK ||
        (list.count != 1 && list.count != 3 && list.count != 4))
        return false;
    for (int c = 0; c < (list.count == 4 ? 4 : 3); c++) {
        double level = list.values[list.count == 1 ? 0 : c];
        if (level != floor(level) || level < 0 || level > 255)
            return false;
        rgba[c] = level / 255;
    }
    return true;
}

warp_status colour_parse(const char *text, double rgba[4], warp_message *message)
{
    const char *choices[NAMED_COLOURS + 4] = {"#RRGGBB[AA]", "R,G,B[,A] from 0 to 255",
                                              "a grey level from 0 to 255"};
    for (size_t i = 0; i < NAMED_COLOURS; i++) {
        choices[3 + i] = named_colours[i].name;
        if (warp_same_name(text, named_colours[i].name))
            text = named_colours[i].code;
    }
    rgba[3] = 1;
    if (parse_hexadecimal(text, rgba) || parse_levels(text, rgba))
        return WARP_OK;
    return warp_fail_unknown(message, "colour", text, choices);
}

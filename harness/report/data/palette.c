#include "harness/report/data/palette.h"

#include "algorithms/core/text.h"

#include <string.h>

#define COUNT_OF(array) (sizeof(array) / sizeof *(array))

enum { SOLID = 1, DASHED = 2, DOTTED = 3, DASH_COUNT = 5 };

/* Okabe and Ito's colours, then Paul Tol's muted ones, then any that stand apart from those. No set
 * this large is safe by colour alone, so the peers are dashed too, and plugins dotted. */
static const struct {
    const char *name;
    unsigned colour;
    int dash;
} known[] = {
    {"rowbuffer", 0xD55E00, SOLID},
    {"fullbuffer", 0xE69F00, SOLID},
    {"adaptive", 0x0072B2, SOLID},
    {"direct", 0x56B4E9, SOLID},
    {"pixman", 0x000000, SOLID},
    {"cairo", 0x009E73, SOLID},
    {"ewa", 0xCC79A7, SOLID},
    {"opencv", 0x332288, DASHED},
    {"vips", 0x999933, DASHED},
    {"imagemagick", 0x882255, DASHED},
    {"qt", 0x66A61E, DASHED},
    {"llvmpipe", 0x8C510A, DASHED},
    {"zimg", 0x9467F0, DASHED},
    {"libyuv", 0xE7298A, DASHED},
    {"supersample", 0x777777, DOTTED},
    {"copy", 0x999999, DASHED},
    {"clear", 0xBBBBBB, DASHED},
    {"read-write", 0x555555, DASHED},
    {"pixman-unpatched", 0x333333, DASHED},
    {"pixman-patched", 0x993404, SOLID},
    {"cairo-unpatched", 0x006B4E, DASHED},
    {"cairo-patched", 0xEE3311, SOLID},
};

static const unsigned plugin_colours[] = {0xAA4499, 0x117733, 0x44AA99, 0xCC6677};

size_t palette_rank(const char *algorithm)
{
    size_t rank = 0;
    while (rank < COUNT_OF(known) && strcmp(known[rank].name, algorithm) != 0)
        rank++;
    return rank;
}

const char *palette_role(const char *algorithm)
{
    static const char *const roles[][2] = {
        {"rowbuffer", "the proposal"},      {"fullbuffer", "Nuke's order"},
        {"direct", "the one-pass control"}, {"adaptive", "our best"},
        {"pixman", "the library today"},    {"supersample", "the reference"}};
    for (size_t i = 0; i < COUNT_OF(roles); i++)
        if (strcmp(roles[i][0], algorithm) == 0)
            return roles[i][1];
    return NULL;
}

palette_marker palette_marker_of(const char *filter)
{
    static const struct {
        palette_marker marker;
        const char *filters[7];
    } kinds[] = {
        {{9, "tent, bilinear"}, {"tent", "bilinear", "linear", "good", "resize-linear"}},
        {{7, "sharp cubic"},
         {"catmull-rom", "cubic", "bicubic", "best", "resize-cubic", "resize-bicubic"}},
        {{12, "soft cubic"}, {"mitchell", "bspline", "robidoux", "robidoux-sharp"}},
        {{8, "Lanczos-2"}, {"lanczos2"}},
        {{5, "Lanczos-3"}, {"lanczos3", "resize-lanczos3"}},
        {{13, "longer Lanczos"}, {"lanczos5", "lanczos4", "resize-lanczos4"}},
        {{11, "jinc"}, {"jinc3", "lanczos-sharp"}},
        {{4, "box, area"}, {"box", "area-cubic", "area-linear", "resize-area", "scaled"}},
        {{6, "trilinear"}, {"trilinear", "trilinear-with-mipmaps"}},
        {{3, "anisotropic"}, {"anisotropic", "anisotropic-with-mipmaps"}},
        {{2, "nearest"}, {"nearest"}},
    };
    for (size_t i = 0; i < COUNT_OF(kinds); i++)
        if (warp_name_index(filter, kinds[i].filters) >= 0)
            return kinds[i].marker;
    return (palette_marker){15, "other filters"};
}

static size_t plugins_before(const result_set *results, const char *algorithm)
{
    size_t count = 0;
    for (size_t i = 0; i < results->algorithms.count; i++) {
        if (strcmp(results->algorithms.items[i], algorithm) == 0)
            break;
        count += palette_rank(results->algorithms.items[i]) == COUNT_OF(known);
    }
    return count;
}

chart_style palette_style(const result_set *results, const char *algorithm, size_t nth)
{
    size_t rank = palette_rank(algorithm), dash = DOTTED;
    chart_style style = {.width = 1.7};
    if (rank < COUNT_OF(known)) {
        style.colour = known[rank].colour;
        dash = (size_t)known[rank].dash;
    } else {
        size_t plugin = plugins_before(results, algorithm);
        style.colour = plugin_colours[plugin % COUNT_OF(plugin_colours)];
        dash += plugin / COUNT_OF(plugin_colours);
    }
    style.dash = (int)((dash - 1 + nth) % DASH_COUNT) + 1;
    return style;
}

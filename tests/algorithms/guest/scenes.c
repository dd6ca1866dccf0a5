#include "tests/algorithms/guest/scenes.h"

#include <stdint.h>

#define MAX_SIDE 512

/* The source is a square; the other arguments are the matrix. */
#define WARP(side, across, down, ...)                                                              \
    .interface_version = WARP_INTERFACE_VERSION, .source_width = (side), .source_height = (side),  \
    .width = (across), .height = (down), .matrix = {__VA_ARGS__}
#define TURN WARP(16, 16, 16, 0.96, -0.28, 3, 0.28, 0.96, -2, 0, 0, 1)
#define KEYSTONE WARP(16, 24, 24, 1.3, 0.2, -5, -0.1, 0.9, 2, 0.004, 0.02, 1)

static const scene scenes[] = {
    {"turn", {TURN}, 1, false},
    {"turn with one table", {TURN, .variant = "weights=table"}, 1, false},
    {"turn with its own bank", {TURN, .variant = "weights=cold"}, 1, false},
    {"counted turn", {TURN}, 1, true},
    {"float turn", {TURN, .format = WARP_RGBA_FLOAT, .edge = WARP_EDGE_REFLECT}, 1, false},
    {"half a right angle", {WARP(16, 16, 16, 0.7, -0.7, 8, 0.7, 0.7, -3, 0, 0, 1)}, 1, false},
    {"right angle", {WARP(16, 16, 16, 0, -1, 16, 1, 0, 0, 0, 0, 1)}, 1, false},
    {"steep turn", {WARP(16, 16, 16, 0.28, -0.96, 13, 0.96, 0.28, -2, 0, 0, 1)}, 1, false},
    {"enlargement", {WARP(8, 20, 20, 0.4, 0, 0, 0, 0.4, 0, 0, 0, 1)}, 1, false},
    {"reduction", {WARP(12, 4, 4, 3.3, 0, 0, 0, 2.7, 0, 0, 0, 1)}, 1, false},
    {"turned reduction", {WARP(12, 4, 4, 3, -2, 4, 2, 3, -4, 0, 0, 1)}, 1, false},
    {"turned squeeze", {WARP(32, 12, 6, 0.8, -3.6, 20, 0.6, 4.8, -2, 0, 0, 1)}, 1, false},
    {"large reduction",
     {WARP(16, 3, 3, 150, -40, 0, 40, 150, 0, 0, 0, 1), .edge = WARP_EDGE_REPEAT},
     1,
     false},
    {"keystone", {KEYSTONE}, 1, false},
    {"counted keystone", {KEYSTONE}, 1, true},
    {"horizon",
     {WARP(16, 8, 4, 1, 0.3, -4, 0.2, 0, 9, 0.001, 0.3, -0.3), .edge = WARP_EDGE_REPEAT},
     1,
     false},
    {"wall", {WARP(16, 8, 8, 1, 0, 0, 0, 1, 0, 0.05, 0, 1)}, 1, false},
    {"long kernel", {TURN, .filter = "lanczos6"}, 1, false},
    {"columns that conflict in the cache",
     {WARP(MAX_SIDE, 132, 32, 0.1, -1, 40, 1, 0.1, 0, 0, 0, 1), .filter = "catmull-rom"},
     1,
     false},
    {"threads", {WARP(8, 4, 300, 1, 0.01, 0, -0.2, 0.02, 1, 0, 0.001, 1)}, 3, false},
};

const scene *scene_at(size_t index)
{
    return index < sizeof scenes / sizeof *scenes ? &scenes[index] : NULL;
}

static warp_image image_of(void *pixels, int width, int height, warp_format format)
{
    return (warp_image){pixels, width, height, width * (format == WARP_RGBA_FLOAT ? 16 : 4),
                        format};
}

static uint32_t words[MAX_SIDE * MAX_SIDE];
static float floats[16 * 16 * 4];

__attribute__((constructor)) static void fill_sources(void)
{
    for (uint32_t i = 0; i < sizeof words / sizeof *words; i++)
        words[i] = i * i * 2654435761U | 0xff000000;
    for (size_t i = 0; i < sizeof floats / sizeof *floats; i++)
        floats[i] = (float)(words[i] >> 16 & 255) / 255;
}

warp_image scene_source(const scene *chosen)
{
    const warp_request *request = &chosen->request;
    return image_of(request->format == WARP_RGBA_FLOAT ? (void *)floats : words,
                    request->source_width, request->source_height, request->format);
}

warp_image scene_destination(const scene *chosen, void *pixels)
{
    return image_of(pixels, chosen->request.width, chosen->request.height, chosen->request.format);
}

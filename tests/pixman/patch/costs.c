/* Where the patch could lose: costs UNPATCHED PATCHED
 * Times spans, columns and icons, with masks and at edges, and prints each case as CSV. */
#include "metrics/timing.h"
#include "tests/pixman/patch/scene.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define SAMPLE_MS 0.03
#define ROUNDS 5
/* A case that looks slower gets more rounds, on both sides, to tell it from noise. */
#define ROUNDS_IF_SLOWER 200

#define COUNT_OF(list) (int)(sizeof(list) / sizeof *(list))

/* The patch examines the last two, and turns them down. */
static const struct {
    const char *name;
    double size, reduction;
    int gain;
} kernels[] = {
    {"nearest", 1, 1.5, 1},     {"box", 1, 0.3, 1},           {"box", 1.5, 1.5, 1},
    {"box", 4.3, 4.3, 1},       {"box", 16, 40, 1},           {"tent", 1, 20, 1},
    {"catmull-rom", 1, 0.7, 1}, {"catmull-rom", 2.7, 2.7, 1}, {"catmull-rom", 7.3, 7.3, 1},
    {"box", 25.3, 25.3, 1},     {"mitchell", 1.3, 1.3, 3}};
static const int shapes[][2] = {{1, 1},  {2, 1}, {4, 1}, {8, 1},   {16, 1}, {64, 1},
                                {1, 32}, {2, 8}, {4, 4}, {16, 16}, {32, 32}};
static const struct {
    const char *name;
    int one_in; /* pixels; 0 for an empty mask */
} masks[] = {{"none", -1}, {"full", 1}, {"sparse", 11}, {"empty", 0}};
static const struct {
    const char *name;
    pixman_format_code_t format;
    pixman_repeat_t repeat;
    int side; /* 0: as large as the destination needs */
} sources[] = {{"a8r8g8b8", PIXMAN_a8r8g8b8, PIXMAN_REPEAT_NONE, 0},
               {"x8r8g8b8 pad", PIXMAN_x8r8g8b8, PIXMAN_REPEAT_PAD, 0},
               {"a8", PIXMAN_a8, PIXMAN_REPEAT_NONE, 0},
               {"3x3 tiled", PIXMAN_a8r8g8b8, PIXMAN_REPEAT_REFLECT, 3},
               {"3x3 alone", PIXMAN_a8r8g8b8, PIXMAN_REPEAT_NONE, 3}};

static scene make_scene(int kernel, const int shape[2], int mask, int source)
{
    double reduction = kernels[kernel].reduction, size = kernels[kernel].size;
    /* As many phases as cairo takes. */
    int phase_bits = (int)floor(log2(128 / size)) + 1, side = sources[source].side;
    scene made = {.filtered = bitmap_create(sources[source].format,
                                            side ? side : (int)(shape[0] * reduction) + 2,
                                            side ? side : (int)(shape[1] * reduction) + 2),
                  .repeat = sources[source].repeat,
                  .x = axis_of_kernel(kernels[kernel].name, size, phase_bits, reduction),
                  .y = axis_of_kernel(kernels[kernel].name, size, phase_bits, reduction),
                  .op = PIXMAN_OP_OVER,
                  .dest = bitmap_create(PIXMAN_a8r8g8b8, shape[0], shape[1])};
    for (int i = 0; i < made.y.taps << phase_bits; i++)
        made.y.weights[i] *= kernels[kernel].gain;
    memset(made.filtered.memory, 0x80, bitmap_bytes(&made.filtered));
    int one_in = masks[mask].one_in;
    if (one_in >= 0)
        made.other = bitmap_create(PIXMAN_a8, shape[0] + 1, shape[1]);
    for (size_t i = 0; one_in > 0 && i < bitmap_bytes(&made.other); i += (size_t)one_in)
        made.other.memory[i] = 0xff;
    return made;
}

static double time_ms(const staging *staged, const bitmap *dest, int repeats)
{
    double start = timing_wall_ms();
    for (int i = 0; i < repeats; i++)
        staging_draw(staged, 0, 0, dest->width, dest->height);
    return (timing_wall_ms() - start) / repeats;
}

/* The least time of each library, from rounds in which they take turns. */
static void race(const library pixman[2], const scene *each, double ms[2])
{
    staging staged[2];
    for (int i = 0; i < 2; i++) {
        staged[i] = stage(&pixman[i], each, &each->dest);
        ms[i] = time_ms(&staged[i], &each->dest, 2);
    }
    int repeats = (int)ceil(SAMPLE_MS / ms[0]);
    for (int round = 0; round < (ms[1] > 1.05 * ms[0] ? ROUNDS_IF_SLOWER : ROUNDS); round++)
        for (int i = 0; i < 2; i++)
            ms[i] = fmin(ms[i], time_ms(&staged[i], &each->dest, repeats));
    staging_free(&staged[0]);
    staging_free(&staged[1]);
}

static void time_case(const library pixman[2], int kernel, const int shape[2], int mask, int source)
{
    scene each = make_scene(kernel, shape, mask, source);
    double ms[2];
    race(pixman, &each, ms);
    printf("%s,%d,%g,%d,%d,%s,%s,%.4f,%.4f\n", kernels[kernel].name, each.x.taps,
           kernels[kernel].reduction, shape[0], shape[1], masks[mask].name, sources[source].name,
           1000 * ms[0], 1000 * ms[1]);
    scene_free(&each);
}

int main(int argc, char **argv)
{
    if (argc != 3) {
        fputs("usage: costs UNPATCHED PATCHED\n", stderr);
        return 2;
    }
    const library pixman[] = {library_load(argv[1]), library_load(argv[2])};
    puts("kernel,taps,reduction,width,height,mask,source,unpatched_us,patched_us");
    for (int kernel = 0; kernel < COUNT_OF(kernels); kernel++)
        for (int shape = 0; shape < COUNT_OF(shapes); shape++)
            for (int mask = 0; mask < COUNT_OF(masks); mask++)
                for (int source = 0; source < COUNT_OF(sources); source++)
                    time_case(pixman, kernel, shapes[shape], mask, source);
    return 0;
}

/* The patched pixman against the unpatched one: compare UNPATCHED PATCHED FIRST [LAST]
 * It runs those seeded cases; a single case is described. docs/pixman.md explains the bounds. */
#include "tests/pixman/patch/random_scene.h"

#include <stdio.h>
#include <stdlib.h>
#include <sys/param.h>

/* A fall-back gives the unpatched bytes, so a case that differs at all has been through the two
 * passes. In a run of this many cases, every group below must have a share of those. */
#define CASES_FOR_SHARES 5000
#define MIN_PERCENT_OF_GROUP 2
#define MIN_PERCENT_OF_ALL 15

static const char *const group_names[] = {"pixman's kernels", "usual kernels",
                                          "huge kernels",     "random weights",
                                          "extreme weights",  "NONE",
                                          "NORMAL",           "PAD",
                                          "REFLECT",          "a8r8g8b8",
                                          "x8r8g8b8",         "a8",
                                          "mirrored",         "all"};
enum { REPEATS = KERNEL_KIND_COUNT, ARGB = REPEATS + 4, XRGB, A8, MIRRORED, ALL, GROUP_COUNT };

/* The largest differences in one case, in levels. */
typedef struct outcome {
    int filtered;  /* the scaled picture itself */
    int split;     /* the same drawn in spans, against either library's whole */
    int composite; /* with its operator, mask and clip */
} outcome;

typedef struct tally {
    int cases, different, composites_over_one;
    outcome worst;
} tally;

static library unpatched, patched;
static uint32_t checksum; /* of all that the patched library drew */

/* What an operator can make of one level in the source's colour and one in its alpha: the sum of
 * its steepest slopes in the two. Operators that divide run in float, which the patch leaves. */
static int bound_of(pixman_op_t op)
{
    switch (op) {
    case PIXMAN_OP_SRC:
    case PIXMAN_OP_DISJOINT_SRC:
    case PIXMAN_OP_CONJOINT_SRC:
    case PIXMAN_OP_OVER_REVERSE:
    case PIXMAN_OP_IN:
    case PIXMAN_OP_IN_REVERSE:
    case PIXMAN_OP_OUT:
    case PIXMAN_OP_OUT_REVERSE:
    case PIXMAN_OP_ADD:
        return 1;
    case PIXMAN_OP_OVER:
    case PIXMAN_OP_ATOP:
    case PIXMAN_OP_ATOP_REVERSE:
    case PIXMAN_OP_XOR:
    case PIXMAN_OP_MULTIPLY:
    case PIXMAN_OP_SCREEN:
    case PIXMAN_OP_OVERLAY:
    case PIXMAN_OP_DARKEN:
    case PIXMAN_OP_LIGHTEN:
    case PIXMAN_OP_EXCLUSION:
        return 2;
    case PIXMAN_OP_HARD_LIGHT:
    case PIXMAN_OP_DIFFERENCE:
        return 3;
    default:
        return 0;
    }
}

/* With `splitting`, in spans of random lengths. */
static bitmap draw(const library *pixman, const scene *each, uint64_t *splitting)
{
    bitmap result = bitmap_copy(&each->dest);
    staging staged = stage(pixman, each, &result);
    for (int y = 0, height; y < result.height; y += height) {
        height = splitting ? 1 + random_below(splitting, 3) : result.height;
        for (int x = 0, width; x < result.width; x += width) {
            width = splitting ? 1 + random_below(splitting, 1 << random_below(splitting, 7))
                              : result.width;
            staging_draw(&staged, x, y, width, height);
        }
    }
    staging_free(&staged);
    for (size_t i = 0; pixman == &patched && i < bitmap_bytes(&result); i++)
        checksum = checksum * 31 + result.memory[i];
    return result;
}

static int difference(const bitmap *a, const bitmap *b)
{
    int worst = 0;
    for (size_t i = 0; i < bitmap_bytes(a); i++)
        worst = MAX(worst, abs(a->memory[i] - b->memory[i]));
    return worst;
}

static outcome compare(const scene *each, uint64_t *state)
{
    scene bare = {.filtered = each->filtered,
                  .repeat = each->repeat,
                  .x = each->x,
                  .y = each->y,
                  .op = PIXMAN_OP_SRC,
                  .dest = bitmap_create(PIXMAN_a8r8g8b8, each->dest.width, each->dest.height)};
    bitmap theirs = draw(&unpatched, &bare, NULL), ours = draw(&patched, &bare, NULL);
    bitmap spans = draw(&patched, &bare, state);
    bitmap their_composite = draw(&unpatched, each, NULL);
    bitmap our_composite = draw(&patched, each, NULL);
    outcome found = {difference(&theirs, &ours),
                     MAX(difference(&theirs, &spans), difference(&ours, &spans)),
                     difference(&their_composite, &our_composite)};
    const bitmap all[] = {bare.dest, theirs, ours, spans, their_composite, our_composite};
    for (size_t i = 0; i < sizeof all / sizeof *all; i++)
        free(all[i].memory);
    return found;
}

static void describe(int number, const scene *each, outcome found)
{
    printf("case %d: %s, %dx%d taps, scale %g by %g, format %#x, %dx%d, %s, to %dx%d, operator "
           "%#x%s: filtered %d, split %d, composite %d\n",
           number, group_names[number % KERNEL_KIND_COUNT], each->x.taps, each->y.taps,
           pixman_fixed_to_double(each->x.scale), pixman_fixed_to_double(each->y.scale),
           each->filtered.format, each->filtered.width, each->filtered.height,
           group_names[REPEATS + each->repeat], each->dest.width, each->dest.height, each->op,
           each->other.memory ? ", masked" : "", found.filtered, found.split, found.composite);
}

static void count(tally *group, outcome found)
{
    group->cases++;
    group->different += found.filtered > 0;
    group->composites_over_one += found.composite > 1;
    group->worst =
        (outcome){MAX(group->worst.filtered, found.filtered), MAX(group->worst.split, found.split),
                  MAX(group->worst.composite, found.composite)};
}

static bool run_case(int number, tally *groups, bool verbose)
{
    uint64_t state = (uint64_t)number * 0x9e3779b97f4a7c15U;
    kernel_kind kind = number % KERNEL_KIND_COUNT;
    scene each = random_scene(&state, kind, &unpatched);
    outcome found = compare(&each, &state);
    bool in[GROUP_COUNT] = {[ARGB] = each.filtered.format == PIXMAN_a8r8g8b8,
                            [XRGB] = each.filtered.format == PIXMAN_x8r8g8b8,
                            [A8] = each.filtered.format == PIXMAN_a8,
                            [MIRRORED] = each.x.scale < 0 || each.y.scale < 0,
                            [ALL] = true};
    in[kind] = in[REPEATS + each.repeat] = true;
    for (int i = 0; i < GROUP_COUNT; i++)
        if (in[i])
            count(&groups[i], found);
    bool passed = found.filtered <= 1 && found.split <= 1 && found.composite <= bound_of(each.op);
    if (verbose || !passed)
        describe(number, &each, found);
    scene_free(&each);
    return passed;
}

/* False if the two passes were not seen at work in every group. */
static bool summarise(const tally *groups)
{
    bool seen = true;
    printf("%-16s %7s %7s %8s %5s %9s %17s\n", "", "cases", "differ", "filtered", "split",
           "composite", "composites over 1");
    for (int i = 0; i < GROUP_COUNT; i++) {
        const tally *group = &groups[i];
        printf("%-16s %7d %7d %8d %5d %9d %17d\n", group_names[i], group->cases, group->different,
               group->worst.filtered, group->worst.split, group->worst.composite,
               group->composites_over_one);
        seen &= group->different * 100 >=
                group->cases * (i == ALL ? MIN_PERCENT_OF_ALL : MIN_PERCENT_OF_GROUP);
    }
    printf("checksum %08x\n", checksum);
    if (!seen)
        puts("too few cases differ to show that the two passes ran");
    return seen;
}

int main(int argc, char **argv)
{
    int first = argc > 3 ? atoi(argv[3]) : 0, last = argc > 4 ? atoi(argv[4]) : first;
    if (argc > 5 || first < 1 || last < first) {
        fputs("usage: compare UNPATCHED PATCHED FIRST [LAST], with cases counted from 1\n", stderr);
        return 2;
    }
    unpatched = library_load(argv[1]);
    patched = library_load(argv[2]);
    tally groups[GROUP_COUNT] = {0};
    int failures = 0;
    for (int number = first; number <= last; number++)
        failures += !run_case(number, groups, first == last);
    bool seen = groups[ALL].cases < CASES_FOR_SHARES || summarise(groups);
    if (failures > 0)
        printf("%d cases failed; replay one with: %s %s %s NUMBER\n", failures, argv[0], argv[1],
               argv[2]);
    return failures > 0 || !seen;
}

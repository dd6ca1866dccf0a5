/* A warpbench plugin: rotation by three shears (Paeth; Unser, Thevenaz and Yaroslavsky).
 *
 *     cc -O2 -shared -fPIC $(pkg-config --cflags warpbench) threeshear.c -lm -o threeshear.so
 *
 * A rotation by t is a shear along x by -tan(t/2), one along y by sin t, and the first again. Each
 * only shifts whole lines, so a line needs one set of weights and nothing is ever resized. */
#include <warpbench/warp.h>

#include <math.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define PI 3.14159265358979323846
#define MAX_TAPS 10
#define BLOCK 128
#define FARTHEST 1e8

/* Suites round their matrices to 16.16, as pixman must, so a rotation is one only this nearly. */
#define ROUNDING (1.0 / 32768)

/* With at most 45 degrees left to shear, no stage of a block is wider or taller than this. */
#define ROOM (4 * BLOCK)

typedef float pixel __attribute__((vector_size(16), aligned(4)));

/* Line n is read from `slope` * (n + 1/2) + `offset` further along. */
typedef struct shear {
    double slope, offset;
} shear;

typedef struct rotation {
    int cosine, sine; /* of the whole quarter turns, which are done by addressing */
    shear first, second, third;
    int taps;
    warp_edge edge;
} rotation;

typedef struct line_filter {
    int start; /* of the taps, relative to the pixel being made */
    float weights[MAX_TAPS];
} line_filter;

typedef struct range {
    int first, count;
} range;

typedef struct scratch {
    pixel line[ROOM], after_first[ROOM * ROOM];
} scratch;

static const char *const filters[] = {"catmull-rom", "tent", "lanczos3", "lanczos5", NULL};
static const int filter_taps[] = {4, 2, 6, 10};

static int taps_of(const char *filter)
{
    for (int i = 0; filters[i]; i++)
        if (strcmp(filter, filters[i]) == 0)
            return filter_taps[i];
    return 0;
}

static warp_status refuse(warp_message *message, warp_status status, const char *why)
{
    snprintf(message->text, sizeof message->text, "%s", why);
    return status;
}

static warp_status supports(const warp_request *request, warp_message *why_not)
{
    const warp_matrix *m = &request->matrix;
    if (!taps_of(request->filter))
        return refuse(why_not, WARP_UNSUPPORTED,
                      "no such filter: choose catmull-rom, tent, lanczos3 or lanczos5");
    if (m->E != 0 || m->F != 0 ||
        fabs(m->A - m->D) + fabs(m->B + m->C) + fabs(hypot(m->A, m->B) - 1) > ROUNDING)
        return refuse(why_not, WARP_UNSUPPORTED, "rotations only");
    if (fabs(m->X) + fabs(m->Y) > FARTHEST)
        return refuse(why_not, WARP_UNSUPPORTED, "offset too large");
    if (request->sharp_pixels || (request->isa && strcmp(request->isa, "c") != 0))
        return refuse(why_not, WARP_UNSUPPORTED, "plain C and blurry pixels only");
    return WARP_OK;
}

static warp_status plan(const warp_request *request, void **state, warp_message *message)
{
    rotation *made = malloc(sizeof *made);
    if (!made)
        return refuse(message, WARP_NO_MEMORY, "out of memory for a plan");
    const warp_matrix *m = &request->matrix;
    double angle = atan2(m->B, m->A), quarters = round(angle / (PI / 2)) * (PI / 2);
    int cosine = (int)lround(cos(quarters)), sine = (int)lround(sin(quarters));
    /* The shift with which the exact rotation agrees with the matrix at the centre. */
    double cx = request->width / 2.0, cy = request->height / 2.0;
    double u = m->X + (m->A - cos(angle)) * cx + (m->C + sin(angle)) * cy;
    double v = m->Y + (m->B - sin(angle)) * cx + (m->D - cos(angle)) * cy;
    double x = cosine * u + sine * v, y = cosine * v - sine * u;
    double slope = -tan((angle - quarters) / 2);
    *made = (rotation){.cosine = cosine,
                       .sine = sine,
                       .first = {slope, x - slope * y},
                       .second = {sin(angle - quarters), y},
                       .third = {slope, 0},
                       .taps = taps_of(request->filter),
                       .edge = request->edge};
    *state = made;
    return WARP_OK;
}

static double kernel(int taps, double d)
{
    if (taps == 2)
        return 1 - d;
    if (taps == 4)
        return d < 1 ? (1.5 * d - 2.5) * d * d + 1 : -0.5 * (d - 1) * (d - 2) * (d - 2);
    double lobes = taps / 2.0;
    return d == 0 ? 1 : lobes * sin(PI * d) * sin(PI * d / lobes) / (PI * PI * d * d);
}

static double shift_of(shear by, int line)
{
    return by.slope * (line + 0.5) + by.offset;
}

static int first_tap(shear by, int line, int taps)
{
    return (int)floor(shift_of(by, line)) + 1 - taps / 2;
}

static line_filter filter_for(shear by, int line, int taps)
{
    line_filter made = {first_tap(by, line, taps), {0}};
    float total = 0;
    for (int i = 0; i < taps; i++)
        total += made.weights[i] = (float)kernel(taps, fabs(made.start + i - shift_of(by, line)));
    for (int i = 0; i < taps; i++)
        made.weights[i] /= total;
    return made;
}

/* The pixels that a shear reads to make `along` on each of `lines`. */
static range read_by(shear by, range lines, range along, int taps)
{
    int a = first_tap(by, lines.first, taps),
        b = first_tap(by, lines.first + lines.count - 1, taps);
    return (range){along.first + (a < b ? a : b), along.count + abs(a - b) + taps - 1};
}

static pixel convolve(const pixel *from, ptrdiff_t step, const line_filter *filter, int taps)
{
    pixel sum = {0};
    for (int i = 0; i < taps; i++)
        sum += filter->weights[i] * from[i * step];
    return sum;
}

/* -1 where the source is transparent. */
static int wrap(int index, int length, warp_edge edge)
{
    if (index >= 0 && index < length)
        return index;
    if (edge == WARP_EDGE_NONE)
        return -1;
    if (edge == WARP_EDGE_PAD)
        return index < 0 ? 0 : length - 1;
    int period = edge == WARP_EDGE_REPEAT ? length : 2 * length;
    index = (index % period + period) % period;
    return index < length ? index : period - 1 - index;
}

/* Pixel (x, y) of the source after its quarter turns. */
static pixel load(const rotation *turn, const warp_image *source, int x, int y)
{
    int u = (turn->cosine * (2 * x + 1) - turn->sine * (2 * y + 1) - 1) / 2;
    int v = (turn->sine * (2 * x + 1) + turn->cosine * (2 * y + 1) - 1) / 2;
    u = wrap(u, source->width, turn->edge);
    v = wrap(v, source->height, turn->edge);
    if (u < 0 || v < 0)
        return (pixel){0};
    const char *row = (const char *)source->pixels + v * source->stride;
    if (source->format == WARP_RGBA_FLOAT)
        return ((const pixel *)row)[u];
    uint32_t word = ((const uint32_t *)row)[u];
    return (pixel){word & 255, word >> 8 & 255, word >> 16 & 255, word >> 24};
}

static uint32_t to_byte(float value, uint32_t max)
{
    return value >= (float)max ? max : value > 0 ? (uint32_t)(value + 0.5F) : 0;
}

static void store(const warp_image *tile, int x, int y, pixel value)
{
    char *row = (char *)tile->pixels + y * tile->stride;
    if (tile->format == WARP_RGBA_FLOAT) {
        ((pixel *)row)[x] = value;
        return;
    }
    uint32_t alpha = to_byte(value[3], 255);
    ((uint32_t *)row)[x] = alpha << 24 | to_byte(value[2], alpha) << 16 |
                           to_byte(value[1], alpha) << 8 | to_byte(value[0], alpha);
}

/* Every stage lies on the whole destination's grid, so any split into tiles gives the same bytes.
 */
static void rotate_block(const rotation *turn, const warp_image *source, const warp_image *tile,
                         int tile_x, int tile_y, range xs, range ys, scratch *room)
{
    int taps = turn->taps;
    range columns = read_by(turn->third, ys, xs, taps);
    range rows = read_by(turn->second, columns, ys, taps);
    for (int j = 0; j < rows.count; j++) {
        line_filter filter = filter_for(turn->first, rows.first + j, taps);
        for (int i = 0; i < columns.count + taps - 1; i++)
            room->line[i] = load(turn, source, columns.first + filter.start + i, rows.first + j);
        for (int i = 0; i < columns.count; i++)
            room->after_first[j * columns.count + i] = convolve(&room->line[i], 1, &filter, taps);
    }
    line_filter down[ROOM] = {{0}};
    for (int i = 0; i < columns.count; i++)
        down[i] = filter_for(turn->second, columns.first + i, taps);
    for (int y = ys.first; y < ys.first + ys.count; y++) {
        line_filter filter = filter_for(turn->third, y, taps);
        for (int i = 0; i < xs.count + taps - 1; i++) {
            int column = xs.first + filter.start + i - columns.first;
            int row = y + down[column].start - rows.first;
            room->line[i] = convolve(&room->after_first[row * columns.count + column],
                                     columns.count, &down[column], taps);
        }
        for (int i = 0; i < xs.count; i++)
            store(tile, xs.first + i - tile_x, y - tile_y,
                  convolve(&room->line[i], 1, &filter, taps));
    }
}

static range block_from(int first, int end)
{
    return (range){first, end - first < BLOCK ? end - first : BLOCK};
}

static warp_status run(const void *state, const warp_image *source, const warp_image *tile, int x,
                       int y, warp_message *message)
{
    scratch *room = malloc(sizeof *room);
    if (!room)
        return refuse(message, WARP_NO_MEMORY, "out of memory for a block");
    for (int top = y; top < y + tile->height; top += BLOCK)
        for (int left = x; left < x + tile->width; left += BLOCK)
            rotate_block(state, source, tile, x, y, block_from(left, x + tile->width),
                         block_from(top, y + tile->height), room);
    free(room);
    return WARP_OK;
}

const warp_algorithm warp_plugin = {
    .interface_version = WARP_INTERFACE_VERSION,
    .name = "threeshear",
    .summary = "rotation by three shears",
    .filters = filters,
    .piece_height = BLOCK,
    .supports = supports,
    .plan = plan,
    .run = run,
    .destroy = free,
};

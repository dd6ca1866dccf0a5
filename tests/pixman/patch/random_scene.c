#include "tests/pixman/patch/random_scene.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <sys/param.h>

/* Of all its pixels together. One scene in a hundred may have twenty times as many. */
#define MAX_TAPS_IN_A_SCENE 60000

#define ONE_OF(state, list) (list)[random_below(state, sizeof(list) / sizeof *(list))]

/* A 64-bit linear congruential generator, of which only the top half is used. */
int random_below(uint64_t *state, int count)
{
    *state = *state * 6364136223846793005U + 1442695040888963407U;
    return (int)((*state >> 32) * (uint64_t)count >> 32);
}

static bool one_in(uint64_t *state, int count)
{
    return random_below(state, count) == 0;
}

/* Even on a logarithmic scale. */
static double between(uint64_t *state, double min, double max)
{
    return min * pow(max / min, random_below(state, 1 << 20) / (double)(1 << 20));
}

typedef enum content { NOISE, OPAQUE, BLACK_AND_WHITE, BLOCKS, SPARSE, RAW, CONTENT_COUNT } content;

/* Premultiplied, unless it is RAW. */
static uint32_t random_pixel(uint64_t *state, content kind, bool in_block)
{
    if (kind == BLACK_AND_WHITE || kind == BLOCKS)
        return (kind == BLOCKS ? in_block : one_in(state, 2)) ? 0xffffffff : 0;
    if (kind == SPARSE && !one_in(state, 12))
        return 0;
    uint32_t alpha = kind == OPAQUE ? 255 : (uint32_t)random_below(state, 256), pixel = alpha;
    for (int c = 0; c < 3; c++)
        pixel = pixel << 8 | (uint32_t)random_below(state, kind == RAW ? 256 : (int)alpha + 1);
    return pixel;
}

static bitmap random_bitmap(uint64_t *state, pixman_format_code_t format, int width, int height,
                            content kind)
{
    bitmap made = bitmap_create(format, width, height);
    int bytes = (int)PIXMAN_FORMAT_BPP(format) / 8, block = (int)between(state, 1, 200);
    for (int y = 0; y < height; y++) {
        for (int x = 0; x < width; x++) {
            uint32_t pixel = random_pixel(state, kind, (x / block + y / block) % 2 == 0);
            uint8_t *place = made.memory + y * made.stride + x * bytes;
            if (bytes == 1)
                *place = pixel >> 24;
            else
                memcpy(place, &pixel, (size_t)bytes);
        }
    }
    made.stride *= one_in(state, 4) ? -1 : 1;
    return made;
}

static axis from_pixman(uint64_t *state, double scale, const library *stock)
{
    /* IMPULSE twice writes out of bounds. */
    int reconstruct = random_below(state, PIXMAN_KERNEL_LANCZOS3_STRETCHED + 1);
    int sample = 1 + random_below(state, PIXMAN_KERNEL_LANCZOS3_STRETCHED);
    int phase_bits = random_below(state, 4), count;
    pixman_fixed_t *both = stock->filter_create_separable_convolution(
        &count, pixman_double_to_fixed(fmax(scale, 1)), pixman_fixed_1, reconstruct,
        PIXMAN_KERNEL_IMPULSE, sample, PIXMAN_KERNEL_BOX, phase_bits, 0);
    axis made = axis_create(pixman_fixed_to_int(both[0]), phase_bits, scale);
    memcpy(made.weights, both + 4, sizeof *both * made.taps << phase_bits);
    free(both);
    return made;
}

/* Equal weights, whose products all round the same way. Every other phase may be a tap shorter. */
static axis flat(uint64_t *state, int taps, double scale)
{
    axis made = axis_create(taps, random_below(state, 3), scale);
    int uneven = random_below(state, 2);
    for (int phase = 0; phase < 1 << made.phase_bits; phase++)
        for (int i = 0, count = taps - phase % 2 * uneven; i < count; i++)
            made.weights[phase * taps + i] = pixman_fixed_1 / count;
    return made;
}

/* Each phase's absolute values add up to `gain`, as far as 32 bits allow. */
static axis noise(uint64_t *state, double gain, int negative_percent, double scale)
{
    int taps = (int)between(state, 1, 40);
    axis made = axis_create(taps, random_below(state, one_in(state, 300) ? 13 : 5), scale);
    int spread = one_in(state, 3) ? 8 : 1;
    for (int phase = 0; phase < 1 << made.phase_bits; phase++) {
        double sizes[40], total = 1e-30;
        for (int i = 0; i < taps; i++)
            total += sizes[i] = pow(random_below(state, 20), spread);
        for (int i = 0; i < taps; i++)
            made.weights[phase * taps + i] =
                (random_below(state, 100) < negative_percent ? -1 : 1) *
                (int)fmin(sizes[i] / total * gain * pixman_fixed_1, INT32_MAX);
    }
    return made;
}

static axis random_kernel(uint64_t *state, kernel_kind kind, double scale, const library *stock)
{
    static const char *const names[] = {"box", "tent", "catmull-rom", "mitchell", "lanczos3"};
    static const double gains[] = {0.0001, 0.5, 1, 1.5, 1.98, 1.995, 2, 2.01, 4, 100, 40000};
    const char *name = ONE_OF(state, names);
    int choice = random_below(state, 3);
    if (kind == KERNEL_PIXMAN)
        return from_pixman(state, scale, stock);
    if (kind == KERNEL_USUAL)
        return axis_of_kernel(name, fmin(fmax(scale, 1), 16), random_below(state, 6), scale);
    if (kind == KERNEL_HUGE && choice == 0)
        return flat(state, (int)between(state, 40, 400), scale);
    if (kind == KERNEL_HUGE)
        return axis_of_kernel(name, between(state, 10, 66), choice, scale);
    if (kind == KERNEL_RANDOM)
        return noise(state, 1 + 0.2 * choice, 10 * choice, scale);
    return noise(state, ONE_OF(state, gains), 50 * choice, scale);
}

static axis random_axis(uint64_t *state, kernel_kind kind, const library *stock)
{
    double scale = one_in(state, 8) ? between(state, 0.01, 60) : between(state, 0.7, 16);
    if (one_in(state, 4))
        scale = round(scale * 2) / 2;
    axis made = random_kernel(state, kind, scale, stock);
    made.scale *= one_in(state, 4) ? -1 : 1;
    return made;
}

/* Puts the middle of the destination somewhere on the source, or now and then far from it. */
static void place(uint64_t *state, axis *along, int source_length, int length)
{
    along->offset = random_below(state, source_length << 16) - along->scale * (length / 2);
    if (one_in(state, 16))
        along->offset += random_below(state, 600 << 16) - (300 << 16);
    if (one_in(state, 4))
        along->offset &= ~0x7fff;
}

static pixman_op_t random_operator(uint64_t *state)
{
    static const int families[][2] = {{PIXMAN_OP_SRC, PIXMAN_OP_OVER},
                                      {PIXMAN_OP_CLEAR, PIXMAN_OP_SATURATE},
                                      {PIXMAN_OP_CLEAR, PIXMAN_OP_SATURATE},
                                      {PIXMAN_OP_DISJOINT_CLEAR, PIXMAN_OP_DISJOINT_XOR},
                                      {PIXMAN_OP_CONJOINT_CLEAR, PIXMAN_OP_CONJOINT_XOR},
                                      {PIXMAN_OP_MULTIPLY, PIXMAN_OP_HSL_LUMINOSITY}};
    const int *family = ONE_OF(state, families);
    return (pixman_op_t)(family[0] + random_below(state, family[1] - family[0] + 1));
}

static void add_mask_and_clip(uint64_t *state, scene *made)
{
    int width = made->dest.width, height = made->dest.height;
    if (one_in(state, 2)) {
        bool solid = one_in(state, 4);
        pixman_format_code_t format = one_in(state, 2) ? PIXMAN_a8 : PIXMAN_a8r8g8b8;
        content kind = random_below(state, RAW);
        made->other = random_bitmap(state, format, solid ? 1 : width, solid ? 1 : height, kind);
        made->component_alpha = one_in(state, 3);
        made->filtered_is_mask = one_in(state, 4);
    }
    made->clip_count = one_in(state, 3) ? 1 + random_below(state, 4) : 0;
    for (int i = 0; i < made->clip_count; i++) {
        pixman_box32_t *box = &made->clip[i];
        box->x1 = random_below(state, width);
        box->y1 = random_below(state, height);
        box->x2 = box->x1 + 1 + random_below(state, width);
        box->y2 = box->y1 + 1 + random_below(state, height);
    }
}

scene random_scene(uint64_t *state, kernel_kind kind, const library *stock)
{
    static const pixman_format_code_t formats[] = {PIXMAN_a8r8g8b8, PIXMAN_a8r8g8b8,
                                                   PIXMAN_x8r8g8b8, PIXMAN_a8};
    scene made = {.repeat = random_below(state, 4)};
    made.x = random_axis(state, kind, stock);
    made.y = random_axis(state, one_in(state, 4) ? KERNEL_USUAL : kind, stock);
    if (one_in(state, 2)) {
        axis swapped = made.x;
        made.x = made.y;
        made.y = swapped;
    }
    int budget = MAX_TAPS_IN_A_SCENE * (one_in(state, 100) ? 20 : 1);
    int pixels = MAX(budget / (made.x.taps * made.y.taps + 40), 2);
    int width = 1 + random_below(state, MIN(pixels, 150));
    int height = 1 + random_below(state, MIN(pixels / width, 40));
    int source_width = (int)between(state, 1, 300), source_height = (int)between(state, 1, 60);
    place(state, &made.x, source_width, width);
    place(state, &made.y, source_height, height);
    pixman_format_code_t format = one_in(state, 50) ? PIXMAN_r5g6b5 : ONE_OF(state, formats);
    content source_content = random_below(state, CONTENT_COUNT);
    made.filtered = random_bitmap(state, format, source_width, source_height, source_content);
    format = ONE_OF(state, formats);
    made.dest = random_bitmap(state, format, width, height, random_below(state, RAW));
    made.op = random_operator(state);
    add_mask_and_clip(state, &made);
    return made;
}

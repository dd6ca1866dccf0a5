#include "tests/algorithms/kernels/cases.h"

#include <stdlib.h>

static uint64_t random_state;
static _Alignas(64) char noise[CASE_NOISE_BYTES];
static const char *const middle = noise + CASE_NOISE_BYTES / 128 * 64;

void case_seed(uint64_t seed)
{
    random_state = seed * 0x9e3779b97f4a7c15U;
}

int case_below(int limit)
{
    random_state = random_state * 6364136223846793005U + 1442695040888963407U;
    return (int)((random_state >> 33) % (uint64_t)limit);
}

double case_between(double low, double high)
{
    return low + (high - low) * case_below(1 << 30) / (1 << 30);
}

/* Extremes are frequent, since they are what saturates. */
warp_image case_noise(warp_format format, bool opaque)
{
    case_seed(1);
    if (warp_formats[format].is_float) {
        for (size_t i = 0; i < CASE_NOISE_BYTES / sizeof(float); i++)
            ((float *)noise)[i] = (float)case_between(-1, 2);
    } else {
        for (size_t i = 0; i < CASE_NOISE_BYTES; i++)
            noise[i] = (char)(case_below(2) ? case_below(256) : 255 * case_below(2));
        for (size_t i = 0; opaque && i < CASE_NOISE_BYTES; i += 8) {
            noise[i + 3] = noise[i + 7] = 0x3f; /* constant, as a pixel's alpha or a row pixel's */
            noise[i + 6] = 0;
        }
    }
    return (warp_image){noise, CASE_ROW_BYTES / 16, CASE_ROW_BYTES / 16, CASE_ROW_BYTES, format};
}

/* Some runs are full, which takes the kernels past every split that they make. */
case_shape case_random_shape(void)
{
    int sizes = case_below(4);
    case_shape shape = {.filter = warp_shape_names[case_below(9)]};
    shape.size = sizes == 0 ? 1 : sizes == 1 ? case_between(0.2, 4) : case_between(1, 1.6);
    shape.step = case_between(-1.2, 1.2);
    shape.layout = case_below(4) ? (case_layout)case_below(CASE_LAYOUTS) : DOWN_COLUMNS;
    shape.uniform = case_below(4) == 0;
    shape.count = 1 + case_below(case_below(4) ? 48 : WARP_RUN_CAPACITY);
    return shape;
}

/* The taps of a run along one axis. */
typedef struct case_taps {
    int32_t start[WARP_RUN_CAPACITY + WARP_RUN_SLACK], filter[WARP_RUN_CAPACITY + WARP_RUN_SLACK];
    warp_phase_table *table;
    warp_taps taps;
} case_taps;

static void prepare_taps(case_taps *made, const warp_kernels *plain, const case_shape *shape,
                         bool extreme)
{
    warp_shape kernel;
    warp_shape_parse(shape->filter, &kernel, NULL);
    free(made->table);
    warp_phase_table *table = made->table = warp_phase_table_create_single(
        &kernel, plain->weights, extreme ? 2 << case_below(4) : 256, shape->size);
    double step = fabs(shape->step), offset = case_between(0, 1);
    made->taps = (warp_taps){made->start,
                             made->filter,
                             table->weights,
                             shape->count,
                             table->length,
                             .unit_step = step < 1,
                             .uniform = shape->uniform,
                             .spread_of_four = step < 1 ? (int)ceil(3 * step) : 0,
                             .lerp_scale = table->lerp_scale,
                             .ties_to_even = extreme && case_below(2)};
    for (int i = 0; i < shape->count; i++) {
        made->start[i] = (int32_t)floor(offset + shape->step * i);
        made->filter[i] = case_below(1 << table->phase_bits) * table->phase_bytes;
    }
}

static case_taps pass_taps;
static warp_lines pass_lines;

static int prepare_pass(const warp_kernels *plain, const case_shape *shape, bool extreme,
                        ptrdiff_t pixel)
{
    const ptrdiff_t steps[CASE_LAYOUTS][2] = {[ALONG_ONE_ROW] = {pixel, 0},
                                              [ALONG_ROWS] = {pixel, CASE_ROW_BYTES},
                                              [DOWN_COLUMNS] = {CASE_ROW_BYTES, pixel},
                                              [UP_COLUMNS] = {-CASE_ROW_BYTES, pixel},
                                              [BACK_ALONG_ROWS] = {-pixel, -CASE_ROW_BYTES},
                                              [DOWN_MIRRORED_COLUMNS] = {CASE_ROW_BYTES, -pixel},
                                              [DOWN_ONE_COLUMN] = {CASE_ROW_BYTES, 0}};
    prepare_taps(&pass_taps, plain, shape, extreme);
    pass_lines =
        (warp_lines){middle, steps[shape->layout][0], steps[shape->layout][1], case_below(5) - 2,
                     0,      plain->opaque_bits};
    return shape->count;
}

static int prepare_on_pixels(const warp_kernels *plain, const case_shape *shape, bool extreme)
{
    return prepare_pass(plain, shape, extreme, plain->pixel_bytes);
}

static int prepare_on_row_pixels(const warp_kernels *plain, const case_shape *shape, bool extreme)
{
    return prepare_pass(plain, shape, extreme, plain->row_pixel_bytes);
}

/* With the bytes just after the outputs, which must be left alone. */
static size_t bytes_of(int outputs)
{
    return (size_t)(outputs + 16) * 16;
}

static size_t first_pass(const warp_kernels *kernels, char *out)
{
    kernels->first_pass(&pass_taps.taps, &pass_lines, out);
    return bytes_of(pass_taps.taps.count);
}

static size_t middle_pass(const warp_kernels *kernels, char *out)
{
    kernels->middle_pass(&pass_taps.taps, &pass_lines, out);
    return bytes_of(pass_taps.taps.count);
}

static size_t second_pass(const warp_kernels *kernels, char *out)
{
    kernels->second_pass(&pass_taps.taps, &pass_lines, out);
    return bytes_of(pass_taps.taps.count);
}

static warp_convolution convolution;

static int prepare_convolution(const warp_kernels *plain, const case_shape *shape, bool extreme)
{
    static case_taps across, down;
    case_shape other = *shape;
    other.step = extreme ? case_between(-1, 1) : shape->step / 2;
    other.size = extreme && case_below(2) ? case_between(1, 2) : shape->size;
    prepare_taps(&across, plain, shape, extreme);
    prepare_taps(&down, plain, &other, extreme);
    across.taps.uniform = down.taps.uniform = false;
    convolution =
        (warp_convolution){across.taps,        down.taps,      middle,
                           plain->pixel_bytes, CASE_ROW_BYTES, .opaque_bits = plain->opaque_bits};
    if (extreme) {
        convolution.pixel_step *= case_below(2) ? 1 : -case_below(2);
        convolution.stride *= case_below(3) - 1;
        convolution.unfinished = case_below(3) == 0;
    }
    return shape->count;
}

static size_t convolve(const warp_kernels *kernels, char *out)
{
    kernels->convolve(&convolution, out);
    return bytes_of(convolution.across.count);
}

static uint16_t shares[WARP_RUN_CAPACITY + WARP_RUN_SLACK];
static int blend_count;

static int prepare_blend(const warp_kernels *plain, const case_shape *shape, bool extreme)
{
    (void)plain;
    (void)extreme;
    for (int i = 0; i < shape->count; i++)
        shares[i] = (uint16_t)case_below((1 << WARP_BLEND_BITS) + 1);
    return blend_count = shape->count;
}

static size_t blend(const warp_kernels *kernels, char *out)
{
    memcpy(out, noise, (size_t)(blend_count + 16) * kernels->pixel_bytes);
    kernels->blend(middle, shares, blend_count, out);
    return bytes_of(blend_count);
}

static int block_width, block_height;

static int prepare_transpose(const warp_kernels *plain, const case_shape *shape, bool extreme)
{
    (void)plain;
    block_width = extreme ? 1 + case_below(40) : 32;
    block_height = 1 + (shape->count - 1) % 64;
    return block_width * block_height;
}

static size_t transpose(const warp_kernels *kernels, char *out)
{
    const ptrdiff_t stride = 68 * 16;
    kernels->transpose(noise, CASE_ROW_BYTES, out, stride, block_width, block_height);
    return (size_t)(block_width + 1) * stride;
}

/* Entries past the count are the kernel's to spoil, so each array's are overwritten by the next. */
static size_t keep_located(int32_t *start, int count)
{
    memmove(start + count, start + 2 * WARP_RUN_CAPACITY, count * sizeof *start);
    return 2 * count * sizeof *start;
}

static warp_affine_samples affine_samples;
static int sample_count;

static int prepare_affine(const warp_kernels *plain, const case_shape *shape, bool extreme)
{
    (void)plain;
    affine_samples.position = (int64_t)case_between(0, 0x1p32);
    affine_samples.step = (int64_t)(shape->step * (extreme ? 0x1p36 : 0x1p32));
    affine_samples.phase_bits = case_below(13);
    affine_samples.phase_bytes = 16 * (1 + case_below(300));
    return sample_count = shape->count;
}

static size_t locate_affine(const warp_kernels *kernels, char *out)
{
    int32_t *start = (int32_t *)out;
    kernels->locate_affine(&affine_samples, sample_count, start, start + 2 * WARP_RUN_CAPACITY);
    return keep_located(start, sample_count);
}

static warp_varying_samples varying_samples;

static warp_linear random_linear(double max_slope, double min_at_zero, double max_at_zero)
{
    double slope = case_between(-max_slope, max_slope);
    return (warp_linear){slope, case_between(min_at_zero, max_at_zero)};
}

static int prepare_varying(const warp_kernels *plain, const case_shape *shape, bool extreme)
{
    static warp_row_mapping mapping;
    static warp_size_classes classes;
    static warp_phase_table table;
    (void)plain;
    double change = extreme ? 1.0 / shape->count : 1e-5;
    mapping = (warp_row_mapping){.derivative_is_linear = extreme && case_below(4) == 0};
    mapping.numerator = random_linear(3, -1, 1);
    mapping.numerator.at_zero *= extreme ? pow(10, case_below(11)) : 1;
    mapping.denominator = shape->uniform ? (warp_linear){0, 1} : random_linear(change, 0.5, 2);
    mapping.derivative = random_linear(change / 2, -4, 4);
    if (extreme ? case_below(3) == 0 : shape->layout != ALONG_ONE_ROW)
        mapping.cross_derivative = random_linear(change / 2, -4, 4);
    classes = (warp_size_classes){1, WARP_MAX_SIZE, extreme ? 15 + case_below(9) : 18};
    int32_t size_class = warp_size_class(&classes, warp_mapping_derivative(&mapping, 0.5));
    table = (warp_phase_table){.class_bytes = 4096, .phase_bytes = 16};
    table.phase_bits = case_below(13);
    table.bias = case_between(-4, 0);
    table.first_class = size_class - (extreme ? case_below(20) : 20);
    table.last_class = size_class + (extreme ? case_below(20) : 20);
    double origin = floor(warp_mapping_position(&mapping, 0.5) + table.bias);
    int32_t max_offset = extreme ? 1 + case_below(6 * shape->count) : 1 << 16;
    varying_samples = (warp_varying_samples){&mapping, &classes, &table, 0.5, origin, max_offset};
    return sample_count = shape->count;
}

static size_t locate_varying(const warp_kernels *kernels, char *out)
{
    warp_extremes *extremes = (warp_extremes *)out;
    int32_t *start = (int32_t *)(extremes + 1);
    *extremes = (warp_extremes){0, 0};
    int count = kernels->locate_varying(&varying_samples, sample_count, start,
                                        start + 2 * WARP_RUN_CAPACITY, extremes);
    return count > 0 ? sizeof *extremes + keep_located(start, count) : 0;
}

static const case_shape first_pass_shapes[] = {
    {"tent, 30 degrees", "tent", 1.155, 0.577, DOWN_COLUMNS, false, 256},
    {"cubic, 30 degrees", "catmull-rom", 1.155, 0.577, DOWN_COLUMNS, false, 256},
    {"cubic, 12 degrees", "catmull-rom", 1.022, 0.213, DOWN_COLUMNS, false, 256},
    {"cubic, 40 degrees", "catmull-rom", 1.305, 0.839, DOWN_COLUMNS, false, 256},
    {"cubic, along a row", "catmull-rom", 1, 0.866, ALONG_ONE_ROW, false, 512},
    {"the same, size 4", "catmull-rom", 4, 4, ALONG_ONE_ROW, false, 256},
    {"the same, size 1.5", "catmull-rom", 1.5, 1.5, ALONG_ONE_ROW, false, 256},
    {"lanczos3, 30 degrees", "lanczos3", 1.155, 0.577, DOWN_COLUMNS, false, 256},
    {"cubic, 60 degrees", "catmull-rom", 1.155, 0.577, ALONG_ROWS, false, 256},
    {"cubic, upright", "catmull-rom", 1, 0, DOWN_COLUMNS, true, 256},
    {"cubic, upright, size 4", "catmull-rom", 4, 0, DOWN_COLUMNS, true, 256},
    {0}};
static const case_shape later_pass_shapes[] = {
    {"tent", "tent", 1, 0.866, ALONG_ONE_ROW, false, 512},
    {"cubic", "catmull-rom", 1, 0.866, ALONG_ONE_ROW, false, 512},
    {"cubic, size 4", "catmull-rom", 4, 4, ALONG_ONE_ROW, false, 256},
    {"cubic, 30 degrees", "catmull-rom", 1, 0.5, DOWN_COLUMNS, false, 256},
    {"cubic, down columns", "catmull-rom", 2, 0, DOWN_COLUMNS, true, 256},
    {0}};
static const case_shape convolution_shapes[] = {
    {"tent", "tent", 1, 0.866, ALONG_ONE_ROW, false, 256},
    {"cubic", "catmull-rom", 1, 0.866, ALONG_ONE_ROW, false, 256},
    {"cubic, size 1.2", "catmull-rom", 1.2, 1, ALONG_ONE_ROW, false, 256},
    {"cubic, size 1.7", "catmull-rom", 1.7, 1.4, ALONG_ONE_ROW, false, 256},
    {"cubic, size 2", "catmull-rom", 2, 1.7, ALONG_ONE_ROW, false, 256},
    {"lanczos3", "lanczos3", 1, 0.866, ALONG_ONE_ROW, false, 256},
    {"lanczos5", "lanczos5", 1, 0.866, ALONG_ONE_ROW, false, 256},
    {"cubic, size 4", "catmull-rom", 4, 3.4, ALONG_ONE_ROW, false, 64},
    {0}};
static const case_shape varying_shapes[] = {
    {"for a pass", "tent", 1, 0.866, ALONG_ONE_ROW, false, 512},
    {"for a convolution", "tent", 1, 0.866, ALONG_ROWS, false, 512},
    {"the same, 32 outputs", "tent", 1, 0.866, ALONG_ROWS, false, 32},
    {0}};
static const case_shape one_shape[] = {{"", "tent", 1, 0.866, ALONG_ONE_ROW, false, 512}, {0}};

/* clang-format off */
#define CASE(name, prepare, typical) {#name, offsetof(warp_kernels, name), prepare, name, typical}
/* clang-format on */

static const kernel_case kernel_cases[] = {
    CASE(first_pass, prepare_on_pixels, first_pass_shapes),
    CASE(middle_pass, prepare_on_row_pixels, later_pass_shapes),
    CASE(second_pass, prepare_on_row_pixels, later_pass_shapes),
    CASE(convolve, prepare_convolution, convolution_shapes),
    CASE(blend, prepare_blend, one_shape),
    CASE(transpose, prepare_transpose, one_shape),
    CASE(locate_affine, prepare_affine, one_shape),
    CASE(locate_varying, prepare_varying, varying_shapes),
};

_Static_assert(sizeof kernel_cases / sizeof *kernel_cases * sizeof(warp_filter_kernel *) ==
                   sizeof(warp_kernels) - offsetof(warp_kernels, first_pass),
               "every entry of the kernel table needs a case");

const kernel_case *kernel_case_at(size_t index)
{
    size_t count = sizeof kernel_cases / sizeof *kernel_cases;
    const kernel_case *each = index < count ? &kernel_cases[index] : &upright_cases[index - count];
    return each->name ? each : NULL;
}

bool case_differs(const kernel_case *each, const warp_kernels *a, const warp_kernels *b)
{
    return memcmp((const char *)a + each->entry, (const char *)b + each->entry,
                  sizeof(warp_filter_kernel *)) != 0;
}

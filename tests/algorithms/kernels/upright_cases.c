/* The cases of the upright kernels. */
#include "algorithms/kernels/plain_upright.h"
#include "tests/algorithms/kernels/cases.h"

#include <stdlib.h>

#define MAX_TAPS 64
/* An odd number of cache lines. Rows overlap in memory. */
#define ROW_BYTES (33 * 64)
/* A band of the longest run, at the typical shapes' largest step. */
#define NOISE_BYTES (4 * WARP_RUN_CAPACITY * 8 * WARP_BAND_ROWS + MAX_TAPS * ROW_BYTES)

static _Alignas(64) char noise[NOISE_BYTES];

static bool is_float(const warp_kernels *kernels)
{
    return kernels->weights == &warp_float_weights;
}

/* Bytes are often 0 or 255, but no row pixel is -32768, which no pass makes. For timing, alpha
 * stays far from ringing past opaque. The noise is the same whichever case asks first. */
static void fill_noise(bool floats, bool extreme)
{
    static int filled = -1;
    if (filled == 2 * floats + extreme)
        return;
    filled = 2 * floats + extreme;
    uint64_t state = 1;
    for (size_t i = 0; i < NOISE_BYTES; i += floats ? sizeof(float) : 1) {
        state = state * 6364136223846793005U + 1442695040888963407U;
        uint8_t byte = state >> 56, kind = state >> 48 & 3;
        if (floats)
            ((float *)noise)[i / sizeof(float)] = (float)byte / 85 - 1;
        else if (extreme)
            noise[i] = (char)(kind == 0 ? 0 : kind == 1 ? 255 : byte == 128 ? 129 : byte);
        else
            noise[i] = (char)(byte / 8);
    }
}

static warp_phase_table *table_for(const warp_kernels *plain, const case_shape *shape, bool extreme)
{
    static warp_phase_table *table;
    warp_shape kernel;
    warp_shape_parse(shape->filter, &kernel, NULL);
    free(table);
    fill_noise(is_float(plain), extreme);
    return table = warp_phase_table_create_single(&kernel, plain->weights, extreme ? 8 : 256,
                                                  shape->size);
}

static int32_t random_filter(const warp_phase_table *table)
{
    return case_below(1 << table->phase_bits) * table->phase_bytes;
}

static warp_across_job across_job;
static int32_t starts[WARP_RUN_CAPACITY + WARP_UPRIGHT_SLACK];
static int32_t filters[WARP_RUN_CAPACITY + WARP_UPRIGHT_SLACK];
static int32_t pairs[MAX_TAPS / 2 * (WARP_RUN_CAPACITY + WARP_UPRIGHT_SLACK)];

static int prepare_across(const warp_kernels *plain, const case_shape *shape, bool extreme)
{
    const warp_phase_table *table = table_for(plain, shape, extreme);
    double offset = case_between(0, 1) + (shape->step < 0 ? -shape->step * shape->count : 0);
    for (int i = 0; i < shape->count + WARP_UPRIGHT_SLACK; i++) {
        starts[i] = i < shape->count ? (int32_t)(offset + shape->step * i) : starts[i - 1];
        filters[i] = random_filter(table);
    }
    across_job = (warp_across_job){
        noise,    starts, filters, table->weights, table->length, shape->count, plain->opaque_bits,
        .rows = 1};
    across_job.convex = !strcmp(shape->filter, "tent") || !strcmp(shape->filter, "box");
    if (plain->upright.takes_pairs)
        warp_gather_pairs(&across_job, pairs);
    return shape->count;
}

static int prepare_across_band(const warp_kernels *plain, const case_shape *shape, bool extreme)
{
    prepare_across(plain, shape, extreme);
    if (is_float(plain))
        return shape->count;
    for (int i = 0; i < shape->count + WARP_UPRIGHT_SLACK; i++)
        starts[i] -= starts[i] % 2;
    across_job.length += across_job.length % 2;
    across_job.rows = extreme ? 1 + case_below(WARP_BAND_ROWS) : WARP_BAND_ROWS;
    across_job.stride = 4 * (shape->count + 1);
    return shape->count * across_job.rows;
}

/* With the bytes just after the outputs, which must be left alone. */
static size_t bytes_with_margin(int outputs)
{
    return (size_t)(outputs + WARP_UPRIGHT_SLACK) * 8 * WARP_BAND_ROWS;
}

static size_t across_first(const warp_kernels *kernels, char *out)
{
    size_t bytes = (size_t)across_job.count * kernels->row_pixel_bytes;
    kernels->upright.across_first(&across_job, out);
    memset(out + bytes, 0, (size_t)WARP_UPRIGHT_SLACK * kernels->row_pixel_bytes);
    return bytes_with_margin(across_job.count);
}

static size_t across_last(const warp_kernels *kernels, char *out)
{
    kernels->upright.across_last(&across_job, out);
    return bytes_with_margin(across_job.count);
}

static size_t across_only(const warp_kernels *kernels, char *out)
{
    kernels->upright.across_only(&across_job, out);
    return bytes_with_margin(across_job.count);
}

static warp_down_job down_job;

static int prepare_down(const warp_kernels *plain, const case_shape *shape, bool extreme)
{
    static const char *rows[MAX_TAPS];
    const warp_phase_table *table = table_for(plain, shape, extreme);
    for (int t = 0; t < MAX_TAPS; t++)
        rows[t] = noise + (extreme ? 8 * case_below(ROW_BYTES) : t * ROW_BYTES);
    down_job = (warp_down_job){rows,
                               table->weights + random_filter(table),
                               extreme ? 16 * case_below(4) : 0,
                               table->length + (is_float(plain) ? 0 : table->length % 2),
                               shape->count,
                               .opaque_bits = plain->opaque_bits};
    return shape->count;
}

static int prepare_short_down(const warp_kernels *plain, const case_shape *shape, bool extreme)
{
    prepare_down(plain, shape, extreme);
    down_job.length = (int)warp_clamp(down_job.length, 0, WARP_MAX_PRODUCTS);
    /* Only the noise for timing has no alpha past opaque. */
    down_job.convex = !extreme && !strcmp(shape->filter, "tent");
    return shape->count;
}

static size_t down_first(const warp_kernels *kernels, char *out)
{
    kernels->upright.down_first(&down_job, out);
    return bytes_with_margin(down_job.count);
}

static warp_band_job band_job;

/* Each row's filter starts a step after the one before. */
static int prepare_band(const warp_kernels *plain, const case_shape *shape, bool extreme)
{
    static int16_t weights[WARP_BAND_ROWS][MAX_TAPS];
    prepare_down(plain, shape, extreme);
    int length =
        (down_job.length + (int)(WARP_BAND_ROWS * shape->size)) / WARP_QUAD * WARP_QUAD + WARP_QUAD;
    band_job =
        (warp_band_job){.rows = down_job.rows,
                        .offset = down_job.offset,
                        .length = length,
                        .count = shape->count,
                        .band_rows = extreme ? 1 + case_below(WARP_BAND_ROWS) : WARP_BAND_ROWS};
    memset(weights, 0, sizeof weights);
    for (int row = 0; row < WARP_BAND_ROWS; row++) {
        memcpy(weights[row] + (int)(row * shape->size), down_job.weights,
               down_job.length * sizeof(int16_t));
        band_job.weights[row] = weights[row];
    }
    return shape->count * band_job.band_rows;
}

static size_t down_band(const warp_kernels *kernels, char *out)
{
    if (kernels->upright.down_band)
        kernels->upright.down_band(&band_job, out);
    return bytes_with_margin(band_job.count);
}

static size_t down_last(const warp_kernels *kernels, char *out)
{
    kernels->upright.down_last(&down_job, out);
    return bytes_with_margin(down_job.count);
}

static size_t down_only(const warp_kernels *kernels, char *out)
{
    kernels->upright.down_only(&down_job, out);
    return bytes_with_margin(down_job.count);
}

static size_t copy(const warp_kernels *kernels, char *out)
{
    kernels->upright.copy(down_job.rows[0], down_job.count, down_job.opaque_bits, out);
    return bytes_with_margin(down_job.count);
}

static size_t mirror(const warp_kernels *kernels, char *out)
{
    kernels->upright.mirror(down_job.rows[0], down_job.count, down_job.opaque_bits, out);
    return bytes_with_margin(down_job.count);
}

static size_t pick(const warp_kernels *kernels, char *out)
{
    kernels->upright.pick(noise, starts, across_job.count, across_job.opaque_bits, out);
    return bytes_with_margin(across_job.count);
}

static size_t copy_column(const warp_kernels *kernels, char *out)
{
    memcpy(out, noise, bytes_with_margin(0));
    for (int i = 0; i < across_job.count; i++)
        kernels->upright.copy_column(out, i % WARP_UPRIGHT_SLACK, WARP_UPRIGHT_SLACK + i);
    return bytes_with_margin(across_job.count);
}

static const case_shape enlarging[] = {
    {.name = "tent", .filter = "tent", .size = 1, .step = 0.6, .count = 512},
    {.name = "cubic", .filter = "catmull-rom", .size = 1, .step = 0.6, .count = 512},
    {.name = "lanczos3", .filter = "lanczos3", .size = 1, .step = 0.6, .count = 512},
    {0}};
static const case_shape reducing[] = {
    {.name = "cubic, size 1.5", .filter = "catmull-rom", .size = 1.5, .step = 1.5, .count = 256},
    {.name = "cubic, size 4", .filter = "catmull-rom", .size = 4, .step = 4, .count = 256},
    {0}};
static const case_shape one_row[] = {{.name = "", .filter = "tent", .size = 1, .count = 512}, {0}};

/* clang-format off */
#define CASE(name, prepare, typical) {#name, offsetof(warp_kernels, upright.name), prepare, name, typical}
/* clang-format on */

const kernel_case upright_cases[] = {
    CASE(across_first, prepare_across, enlarging), CASE(across_last, prepare_across_band, reducing),
    CASE(across_only, prepare_across, enlarging),  CASE(down_first, prepare_down, reducing),
    CASE(down_band, prepare_band, reducing),       CASE(down_last, prepare_short_down, enlarging),
    CASE(down_only, prepare_down, reducing),       CASE(copy, prepare_down, one_row),
    CASE(mirror, prepare_down, one_row),           CASE(pick, prepare_across, one_row),
    CASE(copy_column, prepare_across, one_row),    {0},
};

_Static_assert((sizeof upright_cases / sizeof *upright_cases - 1) * sizeof(warp_down_kernel *) ==
                   sizeof(warp_upright_kernels) - offsetof(warp_upright_kernels, across_first),
               "every upright kernel needs a case");

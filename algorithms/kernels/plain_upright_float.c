/* The upright kernels for float pixels, in C with the compiler's vectors. A pixel is one vector,
 * which makes these the NEON kernels too. */
#include "algorithms/kernels/upright.h"

#include <string.h>

typedef float pixel __attribute__((vector_size(16), aligned(4), may_alias));

static void across(const warp_across_job *given, char *out)
{
    const warp_across_job job = *given;
    for (int i = 0; i < job.count; i++) {
        const pixel *taps = (const pixel *)job.line + job.start[i];
        const float *weights = (const float *)(job.weights + job.filter[i]);
        pixel sum = {0};
        for (int t = 0; t < job.length; t++)
            if (weights[t] != 0)
                sum += weights[t] * taps[t];
        ((pixel *)out)[i] = sum;
    }
}

static inline void down_block(const warp_down_job *job, int first, int count, pixel *out)
{
    pixel sums[4] = {{0}};
    for (int t = 0; t < job->length; t++) {
        const pixel *row = (const pixel *)(job->rows[t] + job->offset) + first;
#pragma GCC unroll 4
        for (int i = 0; i < count; i++)
            sums[i] += ((const float *)job->weights)[t] * row[i];
    }
#pragma GCC unroll 4
    for (int i = 0; i < count; i++)
        out[first + i] = sums[i];
}

static void down(const warp_down_job *given, char *out)
{
    const warp_down_job job = *given;
    int i = 0;
    for (; i + 4 <= job.count; i += 4)
        down_block(&job, i, 4, (pixel *)out);
    for (; i < job.count; i++)
        down_block(&job, i, 1, (pixel *)out);
}

static void copy(const char *from, int count, uint32_t opaque_bits, char *to)
{
    (void)opaque_bits;
    memcpy(to, from, count * sizeof(pixel));
}

static void mirror(const char *from, int count, uint32_t opaque_bits, char *to)
{
    (void)opaque_bits;
    for (int i = 0; i < count; i++)
        ((pixel *)to)[i] = ((const pixel *)from)[count - 1 - i];
}

static void pick(const char *row, const int32_t *columns, int count, uint32_t opaque_bits, char *to)
{
    (void)opaque_bits;
    for (int i = 0; i < count; i++)
        ((pixel *)to)[i] = ((const pixel *)row)[columns[i]];
}

static void copy_column(char *band, ptrdiff_t from, ptrdiff_t to)
{
    ((pixel *)band)[to] = ((pixel *)band)[from];
}

void warp_use_plain_upright_float(warp_upright_kernels *kernels)
{
    kernels->band_rows = 1;
    kernels->across_first = kernels->across_last = kernels->across_only = across;
    kernels->down_first = kernels->down_last = kernels->down_only = down;
    kernels->copy = copy;
    kernels->mirror = mirror;
    kernels->pick = pick;
    kernels->copy_column = copy_column;
}

/* The kernels of upright warps: their part of the table in kernels.h. A pass runs *across* a row or
 * *down* the columns, and is the first of two, the last of two, or the only one.
 *
 * In fixed point every pass rounds its sums to row pixels. A last or only pass then rounds those to
 * bytes, with ties to even: plain_upright.h has the rule. Float sums start from zero, take their
 * taps in order, and leave out those of weight zero. */
#ifndef WARP_KERNELS_UPRIGHT_H
#define WARP_KERNELS_UPRIGHT_H

#include "algorithms/core/format.h"

/* Kernels work in whole vectors. So every array of a job, a line of pixels and a row of row pixels
 * go on for this many valid entries past their end, and a first pass may write as many past it.
 * Only the rows of pixels that are filtered down need no slack. */
#define WARP_UPRIGHT_SLACK 16

/* A *band* holds the row pixels between a first pass down and a last pass across. In fixed point
 * it has this many rows, which share each load of a weight. A float band is one plain row. */
#define WARP_BAND_ROWS 4

/* The index of an int16_t in a band. Two neighbouring columns fill a cache line, row after row,
 * with their channels interleaved as a multiply-add of pairs wants them. */
static inline ptrdiff_t warp_band_index(ptrdiff_t column, int row, int channel)
{
    return column / 2 * 8 * WARP_BAND_ROWS + 8 * row + 2 * channel + column % 2;
}

/* Output i weighs `length` pixels of the line from start[i] on, with the weights at filter[i]
 * bytes. A zero follows each filter. In a fixed-point band, starts and the length are even. */
typedef struct warp_across_job {
    const char *line;
    const int32_t *start, *filter;
    const char *weights;
    int length, count;
    uint32_t opaque_bits; /* set in every finished pixel */
    /* For a fixed-point line: the weights again, in the order that vectors want. Output i has those
     * of taps 2k and 2k + 1 in pairs[k * pairs_stride + i]. See warp_gather_pairs. */
    const int32_t *pairs;
    ptrdiff_t pairs_stride;
    int step;    /* 1 or -1 if each start is the one before it, or that plus this; otherwise 0 */
    bool convex; /* no weight is negative */
    int rows;    /* of a band, to be written `stride` bytes apart */
    ptrdiff_t stride;
} warp_across_job;

/* Output i weighs pixel i of each row, counted from `offset` bytes into it. In fixed point the
 * length is even and not zero, and in float no weight is zero. */
typedef struct warp_down_job {
    const char *const *rows;
    const void *weights;
    ptrdiff_t offset;
    int length, count;
    uint32_t opaque_bits;
    bool convex; /* no weight is negative, here or in the first pass, so alpha cannot ring */
    /* Rows that the next job will read, to prefetch in step with the outputs. */
    const char *upcoming;
    int upcoming_rows;
    ptrdiff_t stride;
} warp_down_job;

/* Every row of a band at once, from one list of source rows. Its length is a multiple of this. */
#define WARP_QUAD 4
typedef struct warp_band_job {
    const char *const *rows;
    const int16_t *weights[WARP_BAND_ROWS]; /* each has one for every source row */
    ptrdiff_t offset;
    int length, count, band_rows;
    ptrdiff_t ahead; /* from these source rows to the next band's, to prefetch */
} warp_band_job;

/* Into the second-level cache: the rows of a long filter would not fit the first. */
static inline void warp_prefetch_upcoming(const warp_down_job *job, ptrdiff_t bytes)
{
    for (int i = 0; i < job->upcoming_rows; i++)
        __builtin_prefetch(job->upcoming + (i * job->stride + job->offset + bytes), 0, 2);
}

typedef void warp_across_kernel(const warp_across_job *job, char *out);
typedef void warp_down_kernel(const warp_down_job *job, char *out);
typedef void warp_copy_kernel(const char *from, int count, uint32_t opaque_bits, char *to);

/* The longest filter of down_last: lanczos5 up to size 1.2. Rounding this many products adds an
 * error of 1/64 level RMS, and cannot change a flat colour. */
#define WARP_MAX_PRODUCTS 12

typedef struct warp_upright_kernels {
    int band_rows;
    bool takes_pairs;                 /* of taps, as the fixed-point kernels do: see the jobs */
    warp_across_kernel *across_first; /* pixels to row pixels */
    warp_across_kernel *across_last;  /* a band to pixels */
    warp_across_kernel *across_only;
    /* Pixels to one row of a band; `out` is that row's first element. Past the count it writes
     * nothing but zeros. */
    warp_down_kernel *down_first;
    /* The same for a whole band, which suits long filters. Float has none. */
    void (*down_band)(const warp_band_job *job, char *out);
    /* Row pixels to pixels. In fixed point it rounds each product to a row pixel, so that sums fit
     * 16 bits. It takes 2 to WARP_MAX_PRODUCTS taps, with no weight beyond 1. */
    warp_down_kernel *down_last;
    warp_down_kernel *down_only;
    warp_copy_kernel *copy, *mirror; /* in order and in reverse, setting the opaque bits */
    /* Copies the pixels at these columns of a row, likewise. */
    void (*pick)(const char *row, const int32_t *columns, int count, uint32_t opaque_bits,
                 char *to);
    void (*copy_column)(char *band, ptrdiff_t from, ptrdiff_t to);
} warp_upright_kernels;

/* Each overwrites the entries that its file implements. The installers in kernels.h call them. */
typedef void warp_upright_installer(warp_upright_kernels *kernels);
warp_upright_installer warp_use_plain_upright, warp_use_avx2_upright, warp_use_avx512_upright,
    warp_use_neon_upright;
warp_upright_installer warp_use_plain_upright_float, warp_use_avx2_upright_float,
    warp_use_avx512_upright_float;

/* Fills `pairs`, which has room for (length + 1) / 2 times the count and its slack, from a job's
 * first six fields. Sets the job's `pairs`, `pairs_stride` and `step`. */
void warp_gather_pairs(warp_across_job *job, int32_t *pairs);

/* Kernels that have a file to themselves. */
warp_across_kernel warp_avx2_across_first, warp_avx2_across_last, warp_avx2_across_only;

#endif

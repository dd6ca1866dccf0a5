/* The kernels: the inner loops, which multiply and add, and decide nothing. They stand in one table
 * of function pointers, which is filled with plain C and then overwritten by instruction set. They
 * check no argument, and every instruction set gives the same bytes.
 *
 * A *row pixel* is a pixel between two passes. For ARGB32 it is four int16_t with WARP_ROW_BITS of
 * fraction, unclamped. A float pixel stays as it is. */
#ifndef WARP_KERNELS_KERNELS_H
#define WARP_KERNELS_KERNELS_H

#include "algorithms/filters/phase_table.h"
#include "algorithms/geometry/passes.h"
#include "algorithms/kernels/upright.h"

/* 255 << 6 leaves an int16_t room for a filter to overshoot to twice full scale. */
#define WARP_ROW_BITS 6
#define WARP_FIRST_PASS_SHIFT (WARP_WEIGHT_BITS - WARP_ROW_BITS)
#define WARP_SECOND_PASS_SHIFT (WARP_WEIGHT_BITS + WARP_ROW_BITS)

/* An alpha of 255 with this many bits of fraction, and the lowest that would round to 256. */
#define WARP_OPAQUE(bits) (255 << (bits))
#define WARP_PAST_OPAQUE(bits) (WARP_OPAQUE(bits) + (1 << ((bits)-1)))

typedef enum warp_stage { WARP_FIRST_PASS, WARP_MIDDLE_PASS, WARP_SECOND_PASS } warp_stage;

/* The bits that a stage rounds off its fixed-point sums. */
static inline int warp_stage_shift(warp_stage stage)
{
    return stage == WARP_FIRST_PASS    ? WARP_FIRST_PASS_SHIFT
           : stage == WARP_MIDDLE_PASS ? WARP_WEIGHT_BITS
                                       : WARP_SECOND_PASS_SHIFT;
}

/* The size of what a stage reads and writes, for 8-bit pixels. */
WARP_TEMPLATE ptrdiff_t warp_input_bytes(warp_stage stage)
{
    return stage == WARP_FIRST_PASS ? 4 : 8;
}

WARP_TEMPLATE ptrdiff_t warp_output_bytes(warp_stage stage)
{
    return stage == WARP_SECOND_PASS ? 4 : 8;
}

/* The most outputs of one call. */
#define WARP_RUN_CAPACITY 1024

/* The locating kernels work in whole vectors, and may write this many entries past their count. */
#define WARP_RUN_SLACK 16

/* Fixed-point kernels take taps in pairs. So unless the taps are uniform, they may read this many
 * pixels past a filter's end, with a weight of zero. */
#define WARP_OVERREAD 1

/* Positions are clamped to this distance, at which a double still resolves the finest phase. */
#define WARP_FARTHEST 0x1p38

/* The filters of a run of `count` outputs, each of `length` taps. */
typedef struct warp_taps {
    const int32_t *start;  /* for each output, the index of its first tap */
    const int32_t *filter; /* for each output, the offset of its weights, in bytes */
    const char *weights;
    int count, length;
    /* The rest are promises that let a kernel take a faster path. Zero promises nothing. */
    bool unit_step; /* the starts of neighbouring outputs differ by at most 1 */
    bool uniform;   /* every output uses start[0] and filter[0], as in an upright warp */
    /* From 1 to 3. The starts never rise or never fall, and over any four neighbours they differ by
     * this, or by one less. */
    int spread_of_four;
    int lerp_scale; /* the filters interpolate linearly: see warp_phase_table */
    /* Under a plain shift, doubling or halving, the weights may be simple fractions, and up to half
     * of all sums then lie exactly between two levels. Rounding those up would brighten the
     * picture, so with this set a finished pixel rounds them to even. Elsewhere ties are too rare
     * to matter. */
    bool ties_to_even;
} warp_taps;

/* Where the taps are in memory. Output i filters along line i, which may be a column or a row, and
 * its tap t is at base + i * line_step + (start[i] + shift + t) * tap_step. With a line_step of 0,
 * all outputs read the same line. */
typedef struct warp_lines {
    const char *base;
    ptrdiff_t tap_step, line_step;
    int32_t shift;
    /* Kernels prefetch this many bytes after an output's first tap. With one line, which is in the
     * cache already, they prefetch this many bytes after the output instead. */
    ptrdiff_t ahead;
    /* Set in every finished pixel: the alpha byte, if the format has none. See warp_format_info. */
    uint32_t opaque_bits;
} warp_lines;

typedef void warp_filter_kernel(const warp_taps *taps, const warp_lines *lines, void *out);

/* A run of outputs in one pass. Each row of an output's taps is filtered `across`, and those sums
 * are filtered `down`; in float the columns go first. Neither run is uniform, and both can be read
 * WARP_RUN_SLACK entries past their count. Every tap is within 2^31 bytes of the base, and
 * WARP_OVERREAD applies across. */
typedef struct warp_convolution {
    warp_taps across, down;
    const char *base;     /* the first tap of the first output */
    ptrdiff_t pixel_step; /* to the next tap across: a pixel forwards or backwards, or 0 */
    ptrdiff_t stride;     /* to the next tap down */
    ptrdiff_t ahead;      /* to prefetch, from an output's first tap */
    ptrdiff_t out_ahead;  /* to prefetch, from an output */
    bool unfinished;      /* writes row pixels */
    uint32_t opaque_bits; /* as in warp_lines */
} warp_convolution;

typedef void warp_convolution_kernel(const warp_convolution *job, void *out);

/* For some outputs of a convolution, the offsets of their first taps and of their two filters. */
typedef struct warp_offsets {
    const int32_t *corner, *across, *down;
} warp_offsets;

/* A fixed-point convolution truncates each row's sum to a row pixel, which is cheaper than rounding
 * it. Starting the total from this gives back the half step that truncation loses on average. */
#define WARP_TRUNCATION_BIAS (1 << (WARP_WEIGHT_BITS - 1))

/* To round ties to even, a sum whose whole part is even is first lowered by this: 0 if they round
 * up. Rows with simple weights lose nothing to truncation, so a convolution's ties have the bias on
 * top. */
static inline int32_t warp_tie_margin(const warp_convolution *job)
{
    return job->across.ties_to_even && job->down.ties_to_even && !job->unfinished
               ? WARP_TRUNCATION_BIAS + 1
               : 0;
}

/* Bilinear jobs have arithmetic of their own, which fits 16 bits: the weights across are rounded to
 * this many bits, and the result is rounded to as many before it is rounded to a byte. */
#define WARP_LERP_BITS 7

static inline bool warp_is_bilinear(const warp_convolution *job)
{
    return job->across.lerp_scale && job->down.lerp_scale && !job->unfinished;
}

static inline const char *warp_first_corner(const warp_convolution *job, int output)
{
    return job->base + ((job->across.start[output] - job->across.start[0]) * job->pixel_step +
                        (job->down.start[output] - job->down.start[0]) * job->stride);
}

static inline const void *warp_filter_of(const warp_taps *taps, ptrdiff_t output)
{
    return taps->weights + taps->filter[output];
}

/* Samples a constant step apart, as 32.32 fixed point with the phase table's bias added. */
typedef struct warp_affine_samples {
    int64_t position, step;
    int phase_bits;
    int32_t phase_bytes;
} warp_affine_samples;

/* The samples of outputs t, t + 1, ... under any row mapping. Starts count from `origin`. */
typedef struct warp_varying_samples {
    const warp_row_mapping *mapping;
    const warp_size_classes *classes;
    const warp_phase_table *phase_table;
    double t, origin;
    int32_t max_offset; /* of a start from the origin */
} warp_varying_samples;

typedef struct warp_extremes {
    int32_t lowest, highest;
} warp_extremes;

static inline void warp_include(warp_extremes *extremes, int32_t start)
{
    extremes->lowest = start < extremes->lowest ? start : extremes->lowest;
    extremes->highest = start > extremes->highest ? start : extremes->highest;
}

/* Fills in the starts and filters of up to `count` samples, and widens `extremes` to take in the
 * starts. It stops at the first sample that needs another phase table or passes max_offset, and
 * returns how many came before it. The SIMD versions do not clamp positions, and so need an origin
 * within WARP_FARTHEST / 2. */
typedef int warp_varying_locator(const warp_varying_samples *samples, int count, int32_t *start,
                                 int32_t *filter, warp_extremes *extremes);

#define WARP_BLEND_BITS 7

/* Moves each pixel of `to` towards that of `from`, by a share from 0 to 1 << WARP_BLEND_BITS.
 * WARP_RUN_SLACK shares past the count can be read. */
typedef void warp_blender(const void *from, const uint16_t *shares, int count, void *to);

/* Pixel (x, y) of a block of `width` by `height` goes to (y, x). */
typedef void warp_transposer(const char *from, ptrdiff_t from_stride, char *to, ptrdiff_t to_stride,
                             int width, int height);

/* A new kernel also gets a case in tests/algorithms/kernels, which checks it and times it. */
typedef struct warp_kernels {
    const char *isa;
    const warp_weight_type *weights;
    int pixel_bytes, row_pixel_bytes;
    uint32_t opaque_bits;
    warp_upright_kernels upright;

    warp_filter_kernel *first_pass;  /* pixels to row pixels */
    warp_filter_kernel *middle_pass; /* row pixels to row pixels, for a third pass to finish */
    warp_filter_kernel *second_pass; /* row pixels to pixels */
    warp_convolution_kernel *convolve;
    warp_blender *blend;
    warp_transposer *transpose;
    /* These two turn sample positions into the starts and filters of warp_taps. */
    void (*locate_affine)(const warp_affine_samples *samples, int count, int32_t *start,
                          int32_t *filter);
    warp_varying_locator *locate_varying;
} warp_kernels;

/* NaN becomes the lowest position. */
static inline double warp_clamp_position(double position)
{
    position = position > -WARP_FARTHEST ? position : -WARP_FARTHEST;
    return position < WARP_FARTHEST ? position : WARP_FARTHEST;
}

static inline const char *warp_first_tap(const warp_lines *lines, ptrdiff_t output, int32_t start)
{
    return lines->base +
           (output * lines->line_step + (ptrdiff_t)(start + lines->shift) * lines->tap_step);
}

/* For origins that are too far for the SIMD versions. */
warp_varying_locator warp_plain_locate_varying;

/* Kernels that have a file to themselves. */
warp_convolution_kernel warp_plain_convolve_argb32;
warp_convolution_kernel warp_avx2_convolve_argb32, warp_avx512_convolve_argb32,
    warp_neon_convolve_argb32;

warp_blender warp_avx2_blend;
warp_transposer warp_avx2_transpose;

/* For the jobs that AVX-512 leaves to AVX2. */
warp_filter_kernel warp_avx2_first_pass, warp_avx2_middle_pass, warp_avx2_second_pass,
    warp_avx2_filter_float;

/* Each overwrites the entries that its file implements. isa.c says when. */
typedef void warp_kernel_installer(warp_kernels *kernels);
warp_kernel_installer warp_use_plain_argb32, warp_use_plain_float, warp_use_plain_locating;
warp_kernel_installer warp_use_avx2_argb32, warp_use_avx2_float, warp_use_avx2_locating;
warp_kernel_installer warp_use_avx512_argb32, warp_use_avx512_float, warp_use_avx512_locating,
    warp_use_neon_argb32, warp_use_neon_float;

#endif

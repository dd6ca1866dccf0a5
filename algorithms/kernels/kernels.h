/* The row kernels: one table, filled with plain C and overwritten by instruction set. They check
 * nothing, and every instruction set gives the same bytes.
 *
 * Between the passes an ARGB32 pixel is four int16_t with WARP_ROW_BITS of fraction, unclamped;
 * a float pixel stays as it is. */
#ifndef WARP_KERNELS_KERNELS_H
#define WARP_KERNELS_KERNELS_H

#include "algorithms/filters/phase_table.h"
#include "algorithms/geometry/passes.h"

#define WARP_ROW_BITS 6
#define WARP_FIRST_PASS_SHIFT (WARP_WEIGHT_BITS - WARP_ROW_BITS)
#define WARP_SECOND_PASS_SHIFT (WARP_WEIGHT_BITS + WARP_ROW_BITS)

typedef enum warp_stage { WARP_FIRST_PASS, WARP_MIDDLE_PASS, WARP_SECOND_PASS } warp_stage;

static inline int warp_stage_shift(warp_stage stage)
{
    return stage == WARP_FIRST_PASS    ? WARP_FIRST_PASS_SHIFT
           : stage == WARP_MIDDLE_PASS ? WARP_WEIGHT_BITS
                                       : WARP_SECOND_PASS_SHIFT;
}

/* The most outputs of one call. The locating kernels may write 8 entries past their count. */
#define WARP_RUN_CAPACITY 1024
#define WARP_RUN_SLACK 8

/* Unless the taps are uniform, an ARGB32 kernel may read this many more, with no weight. */
#define WARP_OVERREAD 1

/* Positions clamp here, where a double still resolves the finest phase. */
#define WARP_FARTHEST 0x1p38

/* The filters of `count` outputs. */
typedef struct warp_taps {
    const int32_t *start;  /* each output's first tap */
    const int32_t *filter; /* the offset of its weights, in bytes */
    const char *weights;
    int count, length;
    bool unit_step;     /* neighbouring starts differ by at most 1 */
    bool uniform;       /* every output has start[0] and filter[0]; later entries are not read */
    int spread_of_four; /* if not 0: any four neighbouring starts span this much, or one less */
    int lerp_scale;     /* as in warp_shelf */
} warp_taps;

/* Tap t of output i is at base + i * lane_step + (start[i] + shift + t) * tap_step. */
typedef struct warp_lines {
    const char *base;
    ptrdiff_t tap_step, line_step;
    int32_t shift;
    /* What a later row will want, counted from each first tap; or on one line, whose taps are in
     * the cache already, from each output. */
    ptrdiff_t ahead;
} warp_lines;

typedef void warp_filter_kernel(const warp_taps *taps, const warp_lines *lines, void *out);

/* Samples a constant step apart, as 32.32 fixed point with the shelf's bias added. */
typedef struct warp_affine_samples {
    int64_t position, step;
    int phase_bits;
    int32_t phase_bytes;
} warp_affine_samples;

/* Samples along a track from coordinate t on, one apart. Starts count from `origin`. */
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

/* Interpolating halfway between pixels, with a symmetric filter. Output i weighs pixel i of each
 * line; weights are in 64ths, from the outermost pair of lines inwards. If alpha rings past opaque,
 * colour is scaled back with it, or later filters would spread a bright fringe. The pixel from
 * lines[3] is copied too: to `kept`, or if that is NULL, before each output. */
#define WARP_MIDPOINT_TAPS 8
#define WARP_MIDPOINT_BITS 6
#define WARP_MIN_MIDPOINTS 8
typedef struct warp_midpoints {
    const char *lines[WARP_MIDPOINT_TAPS];
    const int8_t *weights;
    int count; /* at least WARP_LEAST_MIDPOINTS */
    char *kept;
} warp_midpoints;

typedef struct warp_kernels {
    const char *isa;
    int pixel_bytes, row_pixel_bytes;
    warp_filter_kernel *first_pass;  /* pixels to row pixels */
    warp_filter_kernel *middle_pass; /* row pixels to row pixels, for a third pass to finish */
    warp_filter_kernel *second_pass; /* row pixels to pixels */
    void (*midpoints)(const warp_midpoints *job, char *out);
    /* Pixel (x, y) of a block of `width` by `height` goes to (y, x). */
    void (*transpose)(const char *from, ptrdiff_t from_stride, char *to, ptrdiff_t to_stride,
                      int width, int height);
    void (*locate_affine)(const warp_affine_samples *samples, int count, int32_t *start,
                          int32_t *filter);
    /* Stops at the first sample that leaves the shelf or passes most_offset, and returns how many
     * came before it. Widens `extremes` to take in their starts. */
    int (*locate_varying)(const warp_varying_samples *samples, int count, int32_t *start,
                          int32_t *filter, warp_extremes *extremes);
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

/* For rare cases that SIMD leaves over. */
int warp_plain_locate_varying(const warp_varying_samples *samples, int count, int32_t *start,
                              int32_t *filter, warp_extremes *extremes);
void warp_plain_midpoints_argb32(const warp_midpoints *job, int from, int to, char *out);
void warp_plain_transpose_argb32(const char *from, ptrdiff_t from_stride, char *to,
                                 ptrdiff_t to_stride, int width, int height);

void warp_use_plain_argb32(warp_kernels *kernels);
void warp_use_plain_float(warp_kernels *kernels);
void warp_use_plain_locating(warp_kernels *kernels);
void warp_use_avx2_argb32(warp_kernels *kernels);
void warp_use_avx2_staging(warp_kernels *kernels);
void warp_use_avx2_float(warp_kernels *kernels);
void warp_use_avx2_locating(warp_kernels *kernels);
void warp_use_neon_argb32(warp_kernels *kernels);

/* Forces a template's constant arguments to fold. */
#define WARP_TEMPLATE static inline __attribute__((always_inline))

#endif

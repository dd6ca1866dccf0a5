/* From positions to taps, sixteen at a time, with the arithmetic of plain_locating.c. */
#include "algorithms/kernels/kernels.h"

#if defined(__x86_64__)
#include "algorithms/kernels/avx512_finish.h"
#include "algorithms/kernels/locating.h"

static void locate_affine(const warp_affine_samples *samples, int count, int32_t *start,
                          int32_t *filter)
{
    __m512i step = _mm512_set1_epi64(samples->step);
    __m512i low =
        _mm512_add_epi64(_mm512_set1_epi64(samples->position),
                         _mm512_mullo_epi64(step, _mm512_setr_epi64(0, 1, 2, 3, 4, 5, 6, 7)));
    __m512i high = _mm512_add_epi64(low, _mm512_slli_epi64(step, 3));
    __m512i even = _mm512_setr_epi32(0, 2, 4, 6, 8, 10, 12, 14, 16, 18, 20, 22, 24, 26, 28, 30);
    __m512i odd = _mm512_add_epi32(even, _mm512_set1_epi32(1));
    __m512i fraction_shift = _mm512_set1_epi32(32 - samples->phase_bits);
    __m512i phase_bytes = _mm512_set1_epi32(samples->phase_bytes);
    step = _mm512_slli_epi64(step, 4);
    for (int i = 0; i < count; i += 16) {
        __m512i phase =
            _mm512_srlv_epi32(_mm512_permutex2var_epi32(low, even, high), fraction_shift);
        _mm512_storeu_si512(start + i, _mm512_permutex2var_epi32(low, odd, high));
        _mm512_storeu_si512(filter + i, _mm512_madd_epi16(phase, phase_bytes));
        low = _mm512_add_epi64(low, step);
        high = _mm512_add_epi64(high, step);
    }
}

static inline __m512d line_at(warp_linear line, __m512d t)
{
    return t * line.slope + line.at_zero;
}

typedef struct eight_samples {
    __m256i in_phases; /* INT32_MIN if too far, or NaN */
    __m256 size, cross;
} eight_samples;

WARP_TEMPLATE eight_samples sample(const warp_samples_in_phases *s, __m512d t, bool divides)
{
    const warp_row_mapping *mapping = &s->mapping;
    __m512d one = _mm512_set1_pd(1);
    __m512d reciprocal = divides ? _mm512_div_pd(one, line_at(mapping->denominator, t)) : one;
    __m512d squared = mapping->derivative_is_linear ? one : _mm512_mul_pd(reciprocal, reciprocal);
    __m512d position = line_at(mapping->numerator, t) * reciprocal + s->bias;
    return (eight_samples){_mm512_cvttpd_epi32(_mm512_floor_pd(position) - s->origin),
                           _mm512_cvtpd_ps(line_at(mapping->derivative, t) * squared),
                           _mm512_cvtpd_ps(line_at(mapping->cross_derivative, t) * squared)};
}

static inline __m512 joined(__m256 low, __m256 high)
{
    return _mm512_insertf32x8(_mm512_castps256_ps512(low), high, 1);
}

WARP_TEMPLATE int locate_along(const warp_varying_samples *samples, int count, int32_t *start,
                               int32_t *filter, warp_extremes *extremes, bool divides,
                               bool has_cross)
{
    const warp_samples_in_phases s = warp_in_phases(samples);
    const warp_phase_table table = *samples->phase_table;
    const warp_size_classes classes = *samples->classes;
    __m512i lowest = _mm512_set1_epi32(extremes->lowest),
            highest = _mm512_set1_epi32(extremes->highest);
    __m512i max_offset = _mm512_set1_epi32(samples->max_offset);
    __m512d t = _mm512_setr_pd(0, 1, 2, 3, 4, 5, 6, 7) + samples->t;
    for (int i = 0;; i += 16, t += 16) {
        eight_samples low = sample(&s, t, divides), high = sample(&s, t + 8, divides);
        __m512i in_phases =
            _mm512_inserti64x4(_mm512_castsi256_si512(low.in_phases), high.in_phases, 1);
        __m512 size = joined(low.size, high.size), cross = joined(low.cross, high.cross);
        size = has_cross ? _mm512_sqrt_ps(size * size + cross * cross) : _mm512_abs_ps(size);
        /* Given NaN, max returns its second operand, as the plain clamp does. */
        size = _mm512_min_ps(_mm512_max_ps(size, _mm512_set1_ps((float)classes.min)),
                             _mm512_set1_ps((float)classes.max));
        __m512i size_class = _mm512_srav_epi32(
            _mm512_add_epi32(_mm512_castps_si512(size), _mm512_set1_epi32(s.class_offset)),
            _mm512_set1_epi32(classes.dropped_bits));
        __m512i first_tap = _mm512_srav_epi32(in_phases, _mm512_set1_epi32(table.phase_bits));
        __m512i phase = _mm512_and_si512(in_phases, _mm512_set1_epi32((1 << table.phase_bits) - 1));
        _mm512_storeu_si512(start + i, first_tap);
        _mm512_storeu_si512(
            filter + i, _mm512_dpwssd_epi32(
                            _mm512_mullo_epi32(size_class, _mm512_set1_epi32(table.class_bytes)),
                            phase, _mm512_set1_epi32(table.phase_bytes)));
        __mmask16 taken = _mm512_mask_cmple_epu32_mask(
            _mm512_cmple_epu32_mask(_mm512_abs_epi32(first_tap), max_offset), size_class,
            _mm512_set1_epi32(table.last_class - table.first_class));
        if (taken == 0xffff && i + 16 < count) {
            lowest = _mm512_min_epi32(lowest, first_tap);
            highest = _mm512_max_epi32(highest, first_tap);
            continue;
        }
        int more = __builtin_ctz(~(unsigned)(taken & warp_first_of_16(count - i)));
        taken = warp_first_of_16(more);
        extremes->lowest =
            _mm512_reduce_min_epi32(_mm512_mask_min_epi32(lowest, taken, lowest, first_tap));
        extremes->highest =
            _mm512_reduce_max_epi32(_mm512_mask_max_epi32(highest, taken, highest, first_tap));
        return i + more;
    }
}

static int locate_varying(const warp_varying_samples *samples, int count, int32_t *start,
                          int32_t *filter, warp_extremes *extremes)
{
    return warp_locate_specialised(locate_along, samples, count, start, filter, extremes);
}

void warp_use_avx512_locating(warp_kernels *kernels)
{
    kernels->locate_affine = locate_affine;
    kernels->locate_varying = locate_varying;
}
#endif

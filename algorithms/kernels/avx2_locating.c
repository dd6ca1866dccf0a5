/* From positions to taps, eight at a time, with the arithmetic of plain_locating.c. */
#include "algorithms/kernels/kernels.h"

#if defined(__x86_64__)
#include "algorithms/kernels/locating.h"

#include <immintrin.h>

static void locate_affine(const warp_affine_samples *samples, int count, int32_t *start,
                          int32_t *filter)
{
    int64_t at = samples->position, step = samples->step;
    /* In this order, one shuffle gathers the eight high halves in sequence. */
    __m256i first = _mm256_setr_epi64x(at, at + step, at + 4 * step, at + 5 * step);
    __m256i second = _mm256_add_epi64(first, _mm256_set1_epi64x(2 * step));
    __m256i stride = _mm256_set1_epi64x(8 * step);
    __m256i fraction_shift = _mm256_set1_epi32(32 - samples->phase_bits);
    __m256i phase_bytes = _mm256_set1_epi32(samples->phase_bytes);
    for (int i = 0; i < count; i += 8) {
        __m256 a = _mm256_castsi256_ps(first), b = _mm256_castsi256_ps(second);
        __m256i whole = _mm256_castps_si256(_mm256_shuffle_ps(a, b, 0xdd));
        __m256i fraction = _mm256_castps_si256(_mm256_shuffle_ps(a, b, 0x88));
        __m256i phase = _mm256_srlv_epi32(fraction, fraction_shift);
        _mm256_storeu_si256((__m256i *)(start + i), whole);
        _mm256_storeu_si256((__m256i *)(filter + i), _mm256_madd_epi16(phase, phase_bytes));
        first = _mm256_add_epi64(first, stride);
        second = _mm256_add_epi64(second, stride);
    }
}

static inline __m256d line_at(warp_linear line, __m256d t)
{
    return _mm256_add_pd(_mm256_mul_pd(_mm256_set1_pd(line.slope), t),
                         _mm256_set1_pd(line.at_zero));
}

typedef struct four_samples {
    __m128i in_phases; /* INT32_MIN if too far, or NaN */
    __m128 size, cross;
} four_samples;

WARP_TEMPLATE four_samples sample(const warp_samples_in_phases *v, __m256d t, bool divides,
                                  bool has_cross)
{
    __m256d position = line_at(v->mapping.numerator, t), size = line_at(v->mapping.derivative, t);
    __m256d cross = line_at(v->mapping.cross_derivative, t);
    if (divides) {
        __m256d reciprocal = _mm256_div_pd(_mm256_set1_pd(1), line_at(v->mapping.denominator, t));
        position = _mm256_mul_pd(position, reciprocal);
        __m256d squared = v->mapping.derivative_is_linear ? _mm256_set1_pd(1)
                                                          : _mm256_mul_pd(reciprocal, reciprocal);
        size = _mm256_mul_pd(size, squared);
        cross = _mm256_mul_pd(cross, squared);
    }
    position = _mm256_floor_pd(_mm256_add_pd(position, _mm256_set1_pd(v->bias)));
    return (four_samples){_mm256_cvttpd_epi32(_mm256_sub_pd(position, _mm256_set1_pd(v->origin))),
                          _mm256_cvtpd_ps(size),
                          has_cross ? _mm256_cvtpd_ps(cross) : _mm_setzero_ps()};
}

/* The size class, counted from the phase table's first. Given NaN, max returns its second operand,
 * as the plain clamp does. */
static inline __m256i class_of(__m256 size, const warp_size_classes *classes, int32_t offset)
{
    size = _mm256_max_ps(_mm256_andnot_ps(_mm256_set1_ps(-0.0F), size),
                         _mm256_set1_ps((float)classes->min));
    size = _mm256_min_ps(size, _mm256_set1_ps((float)classes->max));
    return _mm256_srav_epi32(_mm256_add_epi32(_mm256_castps_si256(size), _mm256_set1_epi32(offset)),
                             _mm256_set1_epi32(classes->dropped_bits));
}

static inline void include_eight(warp_extremes *extremes, __m256i lowest, __m256i highest)
{
    /* Negating the highest lets one reduction find both. */
    highest = _mm256_sub_epi32(_mm256_setzero_si256(), highest);
    __m256i both = _mm256_min_epi32(_mm256_unpacklo_epi32(lowest, highest),
                                    _mm256_unpackhi_epi32(lowest, highest));
    __m128i half = _mm_min_epi32(_mm256_castsi256_si128(both), _mm256_extracti128_si256(both, 1));
    half = _mm_min_epi32(half, _mm_shuffle_epi32(half, 0x4e));
    *extremes = (warp_extremes){_mm_cvtsi128_si32(half), -_mm_extract_epi32(half, 1)};
}

WARP_TEMPLATE int locate_along(const warp_varying_samples *samples, int count, int32_t *start,
                               int32_t *filter, warp_extremes *extremes, bool divides,
                               bool has_cross)
{
    const warp_phase_table phase_table = *samples->phase_table;
    const warp_size_classes classes = *samples->classes;
    int32_t phases = 1 << phase_table.phase_bits;
    const warp_samples_in_phases v = warp_in_phases(samples);
    __m256i max_offset = _mm256_set1_epi32(samples->max_offset);
    __m256i lowest = _mm256_set1_epi32(extremes->lowest),
            highest = _mm256_set1_epi32(extremes->highest);
    __m256d t = _mm256_add_pd(_mm256_set1_pd(samples->t), _mm256_setr_pd(0, 1, 2, 3));
    int i = 0;
    for (; i < count; i += 8, t = _mm256_add_pd(t, _mm256_set1_pd(8))) {
        four_samples low = sample(&v, t, divides, has_cross);
        four_samples high = sample(&v, _mm256_add_pd(t, _mm256_set1_pd(4)), divides, has_cross);
        __m256i in_phases = _mm256_set_m128i(high.in_phases, low.in_phases);
        __m256 size = _mm256_set_m128(high.size, low.size),
               cross = _mm256_set_m128(high.cross, low.cross);
        if (has_cross)
            size = _mm256_sqrt_ps(
                _mm256_add_ps(_mm256_mul_ps(size, size), _mm256_mul_ps(cross, cross)));
        __m256i size_class = class_of(size, &classes, v.class_offset);
        __m256i first_tap = _mm256_srav_epi32(in_phases, _mm256_set1_epi32(phase_table.phase_bits));
        __m256i phase = _mm256_and_si256(in_phases, _mm256_set1_epi32(phases - 1));
        _mm256_storeu_si256((__m256i *)(start + i), first_tap);
        _mm256_storeu_si256(
            (__m256i *)(filter + i),
            _mm256_add_epi32(
                _mm256_mullo_epi32(size_class, _mm256_set1_epi32(phase_table.class_bytes)),
                _mm256_madd_epi16(phase, _mm256_set1_epi32(phase_table.phase_bytes))));
        /* A lane's sign says that it is out of range. */
        __m256i classes_left = _mm256_sub_epi32(
            _mm256_set1_epi32(phase_table.last_class - phase_table.first_class), size_class);
        __m256i offset_left = _mm256_or_si256(_mm256_sub_epi32(max_offset, first_tap),
                                              _mm256_add_epi32(max_offset, first_tap));
        int leaving = _mm256_movemask_ps(_mm256_castsi256_ps(
            _mm256_or_si256(_mm256_or_si256(size_class, classes_left), offset_left)));
        if (leaving && i + __builtin_ctz((unsigned)leaving) < count)
            count = i + __builtin_ctz((unsigned)leaving);
        if (i + 8 > count)
            break;
        lowest = _mm256_min_epi32(lowest, first_tap);
        highest = _mm256_max_epi32(highest, first_tap);
    }
    include_eight(extremes, lowest, highest);
    for (; i < count; i++)
        warp_include(extremes, start[i]);
    return count;
}

static int locate_varying(const warp_varying_samples *samples, int count, int32_t *start,
                          int32_t *filter, warp_extremes *extremes)
{
    return warp_locate_specialised(locate_along, samples, count, start, filter, extremes);
}

void warp_use_avx2_locating(warp_kernels *kernels)
{
    kernels->locate_affine = locate_affine;
    kernels->locate_varying = locate_varying;
}
#endif

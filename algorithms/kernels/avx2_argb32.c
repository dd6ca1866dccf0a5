/* The AVX2 ARGB32 kernels, and the choice among them. */
#include "algorithms/kernels/kernels.h"

#if defined(__x86_64__)
#include "algorithms/kernels/avx2_rows.h"

WARP_TEMPLATE void filter_singly(warp_stage stage, const warp_taps *taps, const warp_lines *lines,
                                 char *out)
{
    for (int i = 0; i < taps->count; i += 2) {
        int other = i + 1 < taps->count ? i + 1 : i;
        int a = taps->uniform ? 0 : i, b = taps->uniform ? 0 : other;
        warp_two_outputs two = {{warp_first_tap(lines, i, taps->start[a]),
                                 warp_first_tap(lines, other, taps->start[b])},
                                {taps->weights + taps->filter[a], taps->weights + taps->filter[b]}};
        __m256i sums =
            lines->tap_step == warp_input_bytes(stage) && !(taps->uniform && taps->length % 2)
                ? warp_sum_two(WARP_CONTIGUOUS, stage, two, warp_input_bytes(stage), taps->length)
                : warp_sum_two(WARP_SCATTERED, stage, two, lines->tap_step, taps->length);
        __m256i copies[4] = {sums, sums, sums, sums};
        warp_break_ties_256(copies, taps->ties_to_even);
        __m256i packed = stage == WARP_SECOND_PASS ? warp_pack_pixels(copies, lines->opaque_bits)
                                                   : warp_pack_words(stage, sums, sums);
        int64_t low = _mm256_extract_epi64(packed, 0), high = _mm256_extract_epi64(packed, 2);
        memcpy(out + i * warp_output_bytes(stage), &low, warp_output_bytes(stage));
        memcpy(out + other * warp_output_bytes(stage), &high, warp_output_bytes(stage));
    }
}

/* Four outputs share loads if the extra rows cost no more multiplies than they would for two. */
static bool suits_four(const warp_taps *taps)
{
    return taps->length + taps->spread_of_four <= WARP_LONGEST_IN_FOURS &&
           (taps->spread_of_four == 1 || (taps->spread_of_four == 2 && taps->length % 2 == 0));
}

/* A function each: as one function, they take minutes to compile. */
#define SPECIALISATION(name, layout, stage, one_line)                                              \
    static __attribute__((noinline)) void name(const warp_rows_job *j, const warp_taps *taps)      \
    {                                                                                              \
        filter_specialisation((warp_specialisation){layout, stage, one_line}, j, taps);            \
    }
SPECIALISATION(first_along_line, WARP_CONTIGUOUS, WARP_FIRST_PASS, true)
SPECIALISATION(first_contiguous, WARP_CONTIGUOUS, WARP_FIRST_PASS, false)
SPECIALISATION(first_in_twos, WARP_ADJACENT, WARP_FIRST_PASS, false)
SPECIALISATION(first_in_fours, WARP_EVEN_OF_FOUR, WARP_FIRST_PASS, false)
SPECIALISATION(first_scattered, WARP_SCATTERED, WARP_FIRST_PASS, false)
SPECIALISATION(middle_along_line, WARP_CONTIGUOUS, WARP_MIDDLE_PASS, true)
SPECIALISATION(middle_scattered, WARP_SCATTERED, WARP_MIDDLE_PASS, false)
SPECIALISATION(second_along_line, WARP_CONTIGUOUS, WARP_SECOND_PASS, true)
SPECIALISATION(second_in_twos, WARP_ADJACENT, WARP_SECOND_PASS, false)
SPECIALISATION(second_in_fours, WARP_EVEN_OF_FOUR, WARP_SECOND_PASS, false)
SPECIALISATION(second_scattered, WARP_SCATTERED, WARP_SECOND_PASS, false)

/* Linear interpolation along a row, with the weights of eight outputs computed at once. */
static void second_by_lerp(const warp_rows_job *given, const warp_taps *taps)
{
    const warp_rows_job j = *given;
    const char *line = j.lines.base + j.lines.shift * warp_input_bytes(WARP_SECOND_PASS);
    /* With w the second weight, offset * lerp_scale * 0xffff is the 16-bit pair (-w, w). Adding
     * (1, 0) makes it the filter. */
    __m256i lerp_scale = _mm256_set1_epi32(taps->lerp_scale * 0xffff),
            one = _mm256_set1_epi32(1 << WARP_WEIGHT_BITS);
    for (ptrdiff_t i = 0; i + 8 <= j.count; i += 8) {
        __m256i offsets = _mm256_loadu_si256((const __m256i *)(j.filter + i));
        __m256i weights = _mm256_add_epi32(_mm256_mullo_epi32(offsets, lerp_scale), one);
        __m256i sums[4] = {_mm256_shuffle_epi32(weights, 0x00), _mm256_shuffle_epi32(weights, 0x55),
                           _mm256_shuffle_epi32(weights, 0xaa),
                           _mm256_shuffle_epi32(weights, 0xff)};
#pragma GCC unroll 4
        for (int k = 0; k < 4; k++) {
            __m256i pixels = warp_load_lanes(line + (ptrdiff_t)j.start[i + k] * 8,
                                             line + (ptrdiff_t)j.start[i + k + 4] * 8);
            sums[k] = _mm256_madd_epi16(warp_pair_words(pixels), sums[k]);
        }
        warp_break_ties_256(sums, j.ties_to_even);
        __builtin_prefetch(j.out + 4 * i + j.lines.ahead, 1);
        _mm256_storeu_si256((__m256i *)(j.out + 4 * i),
                            warp_pack_pixels(sums, j.lines.opaque_bits));
    }
}

typedef void specialisation_kernel(const warp_rows_job *j, const warp_taps *taps);

/* The scattered kernel takes any layout, and stands in for those that a stage seldom meets. */
static const struct {
    specialisation_kernel *along_line, *contiguous, *in_twos, *in_fours, *scattered;
} stages[] = {
    [WARP_FIRST_PASS] = {first_along_line, first_contiguous, first_in_twos, first_in_fours,
                         first_scattered},
    [WARP_MIDDLE_PASS] = {middle_along_line, middle_scattered, middle_scattered, middle_scattered,
                          middle_scattered},
    [WARP_SECOND_PASS] = {second_along_line, second_scattered, second_in_twos, second_in_fours,
                          second_scattered},
};

WARP_TEMPLATE specialisation_kernel *choose_specialisation(warp_stage stage, const warp_taps *taps,
                                                           const warp_lines *lines)
{
    if (stage == WARP_SECOND_PASS && taps->lerp_scale &&
        lines->tap_step == warp_input_bytes(stage) && lines->line_step == 0)
        return second_by_lerp;
    if (lines->tap_step == warp_input_bytes(stage))
        return lines->line_step == 0 ? stages[stage].along_line : stages[stage].contiguous;
    if (lines->line_step != warp_input_bytes(stage) || !taps->unit_step ||
        lines->tap_step != (int32_t)lines->tap_step)
        return stages[stage].scattered;
    return suits_four(taps) ? stages[stage].in_fours : stages[stage].in_twos;
}

WARP_TEMPLATE void filter(warp_stage stage, const warp_taps *taps, const warp_lines *lines,
                          char *out)
{
    if (taps->count < 8 || (taps->uniform && lines->line_step != warp_input_bytes(stage))) {
        filter_singly(stage, taps, lines, out);
    } else if (taps->uniform) {
        (stage == WARP_FIRST_PASS    ? warp_avx2_uniform_first_pass
         : stage == WARP_MIDDLE_PASS ? warp_avx2_uniform_middle_pass
                                     : warp_avx2_uniform_second_pass)(taps, lines, out);
    } else {
        /* All the whole eights, and then an eight that overlaps them. */
        for (int left = taps->count; left > 0; left %= 8) {
            left = left < 8 ? 8 : left;
            int from = taps->count - left;
            warp_rows_job j = {taps->start + from,
                               taps->filter + from,
                               NULL,
                               taps->weights,
                               *lines,
                               left,
                               out + from * warp_output_bytes(stage),
                               taps->ties_to_even};
            j.lines.base += from * lines->line_step;
            choose_specialisation(stage, taps, lines)(&j, taps);
        }
    }
}

void warp_avx2_first_pass(const warp_taps *taps, const warp_lines *lines, void *out)
{
    filter(WARP_FIRST_PASS, taps, lines, out);
}

void warp_avx2_middle_pass(const warp_taps *taps, const warp_lines *lines, void *out)
{
    filter(WARP_MIDDLE_PASS, taps, lines, out);
}

void warp_avx2_second_pass(const warp_taps *taps, const warp_lines *lines, void *out)
{
    filter(WARP_SECOND_PASS, taps, lines, out);
}

void warp_use_avx2_argb32(warp_kernels *kernels)
{
    kernels->first_pass = warp_avx2_first_pass;
    kernels->middle_pass = warp_avx2_middle_pass;
    kernels->second_pass = warp_avx2_second_pass;
    kernels->convolve = warp_avx2_convolve_argb32;
    kernels->blend = warp_avx2_blend;
    kernels->transpose = warp_avx2_transpose;
    warp_use_avx2_upright(&kernels->upright);
}
#endif

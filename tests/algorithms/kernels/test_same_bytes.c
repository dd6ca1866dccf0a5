/* Every entry of the kernel table, and whole warps, against plain C. It prints TAP without cmocka,
 * so that it can be cross-compiled. WARP_TRIAL=N replays one case. */
#include "algorithms/core/image.h"
#include "algorithms/kernels/isa.h"

#include <stdio.h>
#include <stdlib.h>

#define COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))
#define SIDE 192
#define MAX_OUTPUTS 48
#define NOISE_BYTES ((size_t)SIDE * SIDE * 16)

typedef struct pair {
    warp_kernels kernels[2]; /* plain C, and the set under test */
    warp_format format;
} pair;

static uint64_t random_state;
static _Alignas(16) char noise[NOISE_BYTES], out[2][NOISE_BYTES];

static int below(int limit)
{
    random_state = random_state * 6364136223846793005U + 1442695040888963407U;
    return (int)((random_state >> 33) % (uint64_t)limit);
}

static double between(double low, double high)
{
    return low + (high - low) * below(1 << 30) / (1 << 30);
}

/* Extremes are frequent, since they are what saturates. */
static void fill_noise(warp_format format)
{
    random_state = 1;
    for (size_t i = 0; format == WARP_ARGB32 && i < NOISE_BYTES; i++)
        noise[i] = (char)(below(2) ? below(256) : 255 * below(2));
    for (size_t i = 0; format != WARP_ARGB32 && i < NOISE_BYTES / sizeof(float); i++)
        ((float *)noise)[i] = (float)between(-1, 2);
}

static bool outputs_agree(size_t bytes)
{
    bool same = memcmp(out[0], out[1], bytes) == 0;
    memset(out[0], 0, bytes);
    memset(out[1], 0, bytes);
    return same;
}

static const char *any_filter(void)
{
    return warp_shape_names[below(9)];
}

static warp_phase_table *any_phase_table(warp_format format)
{
    warp_shape shape;
    warp_shape_parse(any_filter(), &shape, NULL);
    return warp_phase_table_create_single(&shape, format, 4 << below(3),
                                          below(4) == 0 ? 1
                                          : below(2)    ? between(1, 1.6)
                                                        : between(0.2, 3));
}

static bool filters_agree(const pair *p, warp_stage stage)
{
    int32_t start[MAX_OUTPUTS], filter[MAX_OUTPUTS];
    warp_phase_table *phase_table = any_phase_table(p->format);
    double step = between(-1.2, 1.2), offset = between(0, 1);
    warp_taps taps = {start,
                      filter,
                      phase_table->weights,
                      1 + below(MAX_OUTPUTS),
                      phase_table->length,
                      .lerp_scale = phase_table->lerp_scale,
                      .unit_step = fabs(step) < 1,
                      .uniform = below(5) == 0,
                      .spread_of_four = fabs(step) < 2.0 / 3 ? (int)ceil(3 * fabs(step)) : 0};
    for (int i = 0; i < taps.count; i++) {
        start[i] = (int32_t)floor(offset + step * i);
        filter[i] = below(1 << phase_table->phase_bits) * phase_table->phase_bytes;
    }
    const warp_kernels *plain = &p->kernels[0];
    ptrdiff_t pixel = stage == WARP_FIRST_PASS ? plain->pixel_bytes : plain->row_pixel_bytes;
    ptrdiff_t row = SIDE * pixel;
    const ptrdiff_t steps[][2] = {{pixel, 0},    {pixel, row},   {row, pixel},  {row, pixel},
                                  {-row, pixel}, {-pixel, -row}, {row, -pixel}, {row, 0}};
    const ptrdiff_t *chosen = steps[below(COUNT_OF(steps))];
    warp_lines lines = {noise + SIDE / 2 * (row + pixel), chosen[0], chosen[1], below(5) - 2, 0};
    for (int i = 0; i < 2; i++) {
        const warp_kernels *k = &p->kernels[i];
        warp_filter_kernel *by_stage[] = {k->first_pass, k->middle_pass, k->second_pass};
        by_stage[stage](&taps, &lines, out[i]);
    }
    free(phase_table);
    return outputs_agree((MAX_OUTPUTS + 8) * 16);
}

static bool first_pass(const pair *p)
{
    return filters_agree(p, WARP_FIRST_PASS);
}

static bool middle_pass(const pair *p)
{
    return filters_agree(p, WARP_MIDDLE_PASS);
}

static bool second_pass(const pair *p)
{
    return filters_agree(p, WARP_SECOND_PASS);
}

static bool midpoints(const pair *p)
{
    static const int8_t weights[] = {-1, 4, -11, 40};
    const size_t room = (size_t)2 * MAX_OUTPUTS * 16;
    warp_midpoints job = {.weights = weights, .count = WARP_MIN_MIDPOINTS + below(MAX_OUTPUTS - 8)};
    for (int t = 0; t < WARP_MIDPOINT_TAPS; t++)
        job.lines[t] = noise + below(SIDE * SIDE / 2) * 16;
    bool interleaved = below(2);
    for (int i = 0; i < 2; i++) {
        job.kept = interleaved ? NULL : out[i] + room;
        p->kernels[i].midpoints(&job, out[i]);
    }
    return outputs_agree(2 * room);
}

static bool transpose(const pair *p)
{
    int width = 1 + below(20), height = 1 + below(20);
    ptrdiff_t stride = 24 * 16;
    for (int i = 0; i < 2; i++)
        p->kernels[i].transpose(noise, stride, out[i], stride, width, height);
    return outputs_agree(24 * stride);
}

/* Entries past the count are the kernel's to spoil. */
static bool taps_agree(int32_t taps[2][2][MAX_OUTPUTS + WARP_RUN_SLACK], int count)
{
    return !memcmp(taps[0][0], taps[1][0], count * sizeof(int32_t)) &&
           !memcmp(taps[0][1], taps[1][1], count * sizeof(int32_t));
}

static bool locate_affine(const pair *p)
{
    int32_t taps[2][2][MAX_OUTPUTS + WARP_RUN_SLACK];
    warp_affine_samples samples = {(int64_t)between(0, 0x1p32), (int64_t)between(-0x1p36, 0x1p36),
                                   below(13), 16 * (1 + below(300))};
    int count = 1 + below(MAX_OUTPUTS);
    for (int i = 0; i < 2; i++)
        p->kernels[i].locate_affine(&samples, count, taps[i][0], taps[i][1]);
    return taps_agree(taps, count);
}

static bool locate_varying(const pair *p)
{
    int32_t taps[2][2][MAX_OUTPUTS + WARP_RUN_SLACK];
    warp_row_mapping mapping = {{between(-3, 3), between(-1, 1) * pow(10, below(14))},
                                {between(-0.05, 0.05), between(0.5, 2)},
                                {between(-0.02, 0.02), between(-4, 4)},
                                below(4) == 0};
    if (below(3) == 0)
        mapping.denominator = (warp_linear){0, 1};
    warp_size_classes classes = {1, WARP_MAX_SIZE, 15 + below(9)};
    int32_t size_class = warp_size_class(&classes, warp_mapping_derivative(&mapping, 0.5));
    warp_phase_table phase_table = {.phase_bits = below(13),
                                    .bias = between(-4, 0),
                                    .first_class = size_class - below(20),
                                    .last_class = size_class + below(20),
                                    .class_bytes = 4096,
                                    .phase_bytes = 16};
    double origin =
        floor(warp_clamp_position(warp_mapping_position(&mapping, 0.5)) + phase_table.bias);
    warp_varying_samples samples = {&mapping, &classes, &phase_table, 0.5, origin, 1 + below(300)};
    warp_extremes extremes[2] = {{0, 0}, {0, 0}};
    int wanted = 1 + below(MAX_OUTPUTS), counts[2];
    for (int i = 0; i < 2; i++)
        counts[i] =
            p->kernels[i].locate_varying(&samples, wanted, taps[i][0], taps[i][1], &extremes[i]);
    return counts[0] > 0 && counts[0] == counts[1] && taps_agree(taps, counts[0]) &&
           extremes[0].lowest == extremes[1].lowest && extremes[0].highest == extremes[1].highest;
}

/* On one thread in plain C, and on three with the set under test. */
static bool whole_warps(const pair *p)
{
    static const char *const names[] = {"rowbuffer", "fullbuffer", "adaptive"};
    const warp_algorithm *algorithm = warp_algorithm_named(names[below(COUNT_OF(names))]);
    int bytes = p->kernels[0].pixel_bytes;
    warp_image source = {noise, 1 + below(SIDE), 1 + below(SIDE), SIDE * bytes, p->format};
    warp_matrix turn = warp_rotation(below(4) ? between(0, 360) : 0);
    warp_matrix scale = warp_scaling(exp2(between(-1.5, 1.5)), exp2(between(-1.5, 1.5)));
    warp_request request = {WARP_INTERFACE_VERSION,
                            warp_multiply(&turn, &scale),
                            source.width,
                            source.height,
                            1 + below(40),
                            1 + below(140),
                            p->format,
                            (warp_edge)below(4),
                            any_filter(),
                            .sharp_pixels = below(8) == 0};
    request.matrix.X = between(0, source.width);
    request.matrix.Y = between(0, source.height);
    request.matrix.E = below(3) ? 0 : between(-0.005, 0.01);
    request.matrix.F = below(3) ? 0 : between(-0.003, 0.01);
    bool ran = true;
    for (int i = 0; i < 2; i++) {
        warp_image result = {out[i], request.width, request.height, request.width * bytes,
                             p->format};
        warp_plan *plan;
        request.isa = p->kernels[i].isa;
        ran &= warp_plan_create(algorithm, &request, &plan, NULL) == WARP_OK &&
               warp_run(plan, &source, &result, 1 + 2 * i, NULL) == WARP_OK;
        warp_plan_destroy(plan);
    }
    return outputs_agree((size_t)request.width * request.height * bytes) && ran;
}

/* Agreement proves nothing if plain C ran twice. */
static bool simd_is_in_the_table(const pair *p)
{
    const warp_kernels *k = p->kernels;
    return k[0].first_pass != k[1].first_pass && k[0].middle_pass != k[1].middle_pass &&
           k[0].second_pass != k[1].second_pass && k[0].midpoints != k[1].midpoints;
}

#define CHECK(name, trials)                                                                        \
    {                                                                                              \
#name, name, trials                                                                        \
    }
static const struct {
    const char *name;
    bool (*agrees)(const pair *p);
    int trials;
} checks[] = {CHECK(simd_is_in_the_table, 1), CHECK(first_pass, 4000),     CHECK(middle_pass, 2000),
              CHECK(second_pass, 4000),       CHECK(midpoints, 1000),      CHECK(transpose, 500),
              CHECK(locate_affine, 1000),     CHECK(locate_varying, 5000), CHECK(whole_warps, 200)};

static int first_failure(const pair *p, size_t check)
{
    const char *replay = getenv("WARP_TRIAL");
    int from = replay ? (int)strtol(replay, NULL, 10) : 0,
        to = replay ? from + 1 : checks[check].trials;
    for (int trial = from; trial < to; trial++) {
        random_state = (uint64_t)trial * 0x9e3779b97f4a7c15U + check;
        if (!checks[check].agrees(p))
            return trial;
    }
    return -1;
}

static int check_set(const char *isa, warp_format format, int *number)
{
    pair p = {.format = format};
    const char *format_name = format == WARP_ARGB32 ? "argb32" : "float";
    if (warp_choose_kernels(isa, format, &p.kernels[1], NULL) != WARP_OK) {
        printf("ok %d - %s %s # SKIP this CPU lacks it\n", ++*number, isa, format_name);
        return 0;
    }
    warp_choose_kernels("c", format, &p.kernels[0], NULL);
    fill_noise(format);
    int failures = 0;
    for (size_t check = 0; check < COUNT_OF(checks); check++) {
        int trial = first_failure(&p, check);
        printf("%sok %d - %s %s %s\n", trial < 0 ? "" : "not ", ++*number, isa, format_name,
               checks[check].name);
        if (trial >= 0)
            printf("# replay with WARP_TRIAL=%d\n", trial);
        failures += trial >= 0;
    }
    return failures;
}

int main(void)
{
    int number = 0, failures = 0;
    for (size_t set = 1; warp_isa_names[set]; set++)
        failures += check_set(warp_isa_names[set], WARP_ARGB32, &number);
    /* Only AVX2 has float kernels. */
    failures += check_set("avx2", WARP_RGBA_FLOAT, &number);
    printf("1..%d\n", number);
    return failures > 0;
}

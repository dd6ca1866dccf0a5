/* Every entry of the kernel table, and whole warps, against plain C. It prints TAP without cmocka,
 * so that it can be cross-compiled. WARP_TRIAL=N replays one case. */
#include "algorithms/geometry/matrix.h"
#include "tests/algorithms/kernels/cases.h"

#include <stdio.h>
#include <stdlib.h>

#define KERNEL_TRIALS 2500
#define WARP_TRIALS 200

typedef struct pair {
    warp_kernels kernels[2]; /* plain C, and the set under test */
    warp_image noise;
} pair;

static _Alignas(64) char out[2][CASE_OUTPUT_BYTES * 2];
static int tests, failures;

/* Agreement proves nothing if plain C ran twice. So every kernel must have a SIMD version, which
 * never hands over to the plain one, unless it is listed here. */
static bool may_be_plain(const warp_kernels *kernels, warp_format format, const char *kernel)
{
    bool is_float = warp_formats[format].is_float, is_neon = !strcmp(kernels->isa, "neon");
    if (!strcmp(kernel, "pick") || !strcmp(kernel, "copy_column"))
        return true;
    if (!strcmp(kernel, "transpose") || !strcmp(kernel, "blend"))
        return is_float || is_neon;
    if (!strcmp(kernel, "copy") || !strcmp(kernel, "mirror") || !strcmp(kernel, "down_band"))
        return is_float;
    /* The upright float kernels are written with C's vectors, which compile to NEON as they are. */
    bool is_upright_filter = !strncmp(kernel, "across", 6) || !strncmp(kernel, "down", 4);
    return is_neon && (!strncmp(kernel, "locate", 6) || (is_float && is_upright_filter));
}

static bool outputs_agree(size_t bytes)
{
    bool same = bytes > 0 && memcmp(out[0], out[1], bytes) == 0;
    memset(out[0], 0, bytes);
    memset(out[1], 0, bytes);
    return same;
}

static bool kernels_agree(const pair *p, const kernel_case *each)
{
    case_shape shape = case_random_shape();
    each->prepare(&p->kernels[0], &shape, true);
    size_t bytes = each->call(&p->kernels[0], out[0]);
    return each->call(&p->kernels[1], out[1]) == bytes && outputs_agree(bytes);
}

static warp_request random_request(const warp_image *source)
{
    warp_matrix turn = warp_rotation(case_below(4) ? case_between(0, 360) : 0);
    warp_matrix scale = warp_scaling(exp2(case_between(-1.5, 1.5)), 1);
    scale.D = exp2(case_between(-1.5, 1.5));
    warp_request request = {WARP_INTERFACE_VERSION, warp_multiply(&turn, &scale), source->width,
                            source->height, .format = source->format};
    request.width = 1 + case_below(case_below(8) ? 40 : 1100);
    request.height = 1 + case_below(request.width > 40 ? 7 : 140);
    request.edge = (warp_edge)case_below(4);
    request.filter = warp_shape_names[case_below(9)];
    request.sharp_pixels = case_below(8) == 0;
    request.matrix.X = case_between(0, source->width);
    request.matrix.Y = case_between(0, source->height);
    request.matrix.E = case_below(3) ? 0 : case_between(-0.005, 0.01);
    request.matrix.F = case_below(3) ? 0 : case_between(-0.003, 0.01);
    return request;
}

/* On one thread in plain C, and on three with the set under test. */
static bool warps_agree(const pair *p, const kernel_case *unused __attribute__((unused)))
{
    static const char *const names[] = {"rowbuffer", "fullbuffer", "adaptive", "direct"};
    const warp_algorithm *algorithm =
        warp_algorithm_named(names[case_below(sizeof names / sizeof *names)]);
    warp_image source = p->noise;
    source.width = 1 + case_below(source.width);
    source.height = 1 + case_below(source.height);
    warp_request request = random_request(&source);
    ptrdiff_t stride = (ptrdiff_t)request.width * p->kernels[0].pixel_bytes;
    bool ran = true;
    for (int i = 0; i < 2; i++) {
        warp_image result = {out[i], request.width, request.height, stride, source.format};
        warp_plan *plan;
        request.isa = p->kernels[i].isa;
        ran &= warp_plan_create(algorithm, &request, &plan, NULL) == WARP_OK &&
               warp_run(plan, &source, &result, 1 + 2 * i, NULL) == WARP_OK;
        warp_plan_destroy(plan);
    }
    return outputs_agree((size_t)stride * request.height) && ran;
}

static void report(const pair *p, const char *name, bool passed, const char *remark)
{
    printf("%sok %d - %s %s %s%s\n", passed ? "" : "not ", ++tests, p->kernels[1].isa,
           warp_formats[p->noise.format].name, name, remark);
    failures += !passed;
}

static void run_trials(const pair *p, const kernel_case *each, const char *remark, int count,
                       bool (*agrees)(const pair *, const kernel_case *))
{
    const char *replay = getenv("WARP_TRIAL");
    int trial = replay ? (int)strtol(replay, NULL, 10) : 0, end = replay ? trial + 1 : count;
    memset(out, 0, sizeof out);
    for (; trial < end; trial++) {
        case_seed((uint64_t)trial);
        if (!agrees(p, each))
            break;
    }
    report(p, each ? each->name : "whole warps", trial == end, remark);
    if (trial < end)
        printf("# replay with WARP_TRIAL=%d\n", trial);
}

/* Makes one float in 500 NaN or infinite, which filters must keep off their zero weights. */
static void check_missing_values(const pair *p)
{
    for (size_t i = 0; i < CASE_NOISE_BYTES / sizeof(float); i += 1 + case_below(1000))
        ((float *)p->noise.pixels)[i] = case_below(2) ? NAN : INFINITY;
    const kernel_case *each;
    for (size_t i = 0; (each = kernel_case_at(i)); i++)
        if (each->entry >= offsetof(warp_kernels, first_pass) &&
            each->entry <= offsetof(warp_kernels, convolve))
            run_trials(p, each, " with missing values", KERNEL_TRIALS / 4, kernels_agree);
}

static void check_set(const char *isa, warp_format format)
{
    pair p = {.kernels[1].isa = isa, .noise = case_noise(format, false)};
    warp_choose_kernels("c", format, &p.kernels[0], NULL);
    if (warp_choose_kernels(isa, format, &p.kernels[1], NULL) != WARP_OK) {
        report(&p, "kernels", true, " # SKIP this CPU lacks them");
        return;
    }
    const kernel_case *each;
    for (size_t i = 0; (each = kernel_case_at(i)); i++) {
        if (case_differs(each, &p.kernels[0], &p.kernels[1]))
            run_trials(&p, each, "", KERNEL_TRIALS, kernels_agree);
        else if (!may_be_plain(&p.kernels[1], format, each->name))
            report(&p, each->name, false, " has no SIMD version in the table");
    }
    run_trials(&p, NULL, "", WARP_TRIALS, warps_agree);
    if (warp_formats[format].is_float)
        check_missing_values(&p);
}

int main(void)
{
    for (size_t set = 1; warp_isa_name(set); set++)
        for (int format = 0; format < WARP_FORMAT_COUNT; format++)
            check_set(warp_isa_name(set), (warp_format)format);
    printf("1..%d\n", tests);
    return failures > 0;
}

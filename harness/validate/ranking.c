/* Does the ranking on photographs depend on whether the reference or the FFT answer judges it? */
#include "algorithms/core/image.h"
#include "harness/support/memory.h"
#include "harness/validate/validation.h"
#include "metrics/difference.h"
#include "metrics/exact.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#define SIDE 96
#define MAX_SOURCE_PIXELS 4e4

/* The judges differ only near 0.5 cycles a pixel, which is where kernels differ too. So a lead
 * between two kernels must be larger to be trusted than a lead between two uses of one kernel. */
#define LEVEL_WITH_ONE_KERNEL_DB 0.1
#define LEVEL_DB 1.0

static const char *const photographs[] = {"camera.png", "astronaut.png", "coffee.png", "grass.png"};
static const char *const scenarios[] = {"rotate-15",  "rotate-45",          "enlarge-2.5",
                                        "reduce-3.3", "rotate-45-reduce-3", "rotate-40-squeeze-6",
                                        "shear-0.4"};
static const char *const contenders[][2] = {
    {"pixman", "bilinear"},        {"cairo", "best"},
    {"rowbuffer", "catmull-rom"},  {"rowbuffer", "lanczos3"},
    {"fullbuffer", "catmull-rom"}, {"rowbuffer", "tent"},
    {"direct", "catmull-rom"},     {"adaptive", "catmull-rom"},
    {"adaptive", "lanczos3"},      {"adaptive", "lanczos5"},
    {"direct", "mitchell"},        {"direct", "simon"},
    {"direct", "lanczos5"},        {"ewa", "jinc3"}};

#define CONTENDERS COUNT(contenders)

enum { SUPERSAMPLE, EXACT, JUDGES };

/* Means over the photographs. */
typedef struct scores {
    double psnr_db[JUDGES][CONTENDERS];
    double agreement_db; /* of the two judges */
} scores;

static void add_scores(const warp_request *request, const warp_image *source, scores *mean)
{
    metric_subject reference = subject_named("supersample", NULL, WARP_RGBA_FLOAT);
    warp_image judges[JUDGES] = {must_render(&reference, request, source),
                                 must_make_image(request->width, request->height, WARP_RGBA_FLOAT)};
    warp_message message;
    must_succeed(metric_exact_warp(request, source, &judges[EXACT], &message), &message);
    warp_request bounded = *request;
    bounded.edge = WARP_EDGE_NONE;
    uint8_t *mask = must_exist(metric_interior(&bounded));
    const double share = 1.0 / COUNT(photographs);
    mean->agreement_db +=
        share * metric_difference(&judges[SUPERSAMPLE], &judges[EXACT], mask).psnr_db;
    for (int i = 0; i < CONTENDERS; i++) {
        metric_subject subject = subject_named(contenders[i][0], contenders[i][1], WARP_ARGB32);
        warp_image result = must_render(&subject, request, source);
        for (int judge = 0; judge < JUDGES; judge++)
            mean->psnr_db[judge][i] +=
                share * metric_difference(&result, &judges[judge], mask).psnr_db;
        warp_image_free(&result);
    }
    free(mask);
    warp_image_free(&judges[SUPERSAMPLE]);
    warp_image_free(&judges[EXACT]);
}

static int rank_of(const double psnr_db[CONTENDERS], int contender)
{
    int rank = 1;
    for (int i = 0; i < CONTENDERS; i++)
        rank += psnr_db[i] > psnr_db[contender];
    return rank;
}

/* The largest lead that one judge gives to a contender whom the other judge puts behind. */
static double largest_overturned_lead(const scores *mean, bool one_kernel)
{
    double largest = 0;
    for (int i = 0; i < CONTENDERS; i++) {
        for (int j = 0; j < i; j++) {
            double ours = mean->psnr_db[SUPERSAMPLE][i] - mean->psnr_db[SUPERSAMPLE][j];
            double exact = mean->psnr_db[EXACT][i] - mean->psnr_db[EXACT][j];
            bool counts = !one_kernel || strcmp(contenders[i][1], contenders[j][1]) == 0;
            if (counts && !(ours * exact > 0))
                largest = worst_high(largest, worst_high(fabs(ours), fabs(exact)));
        }
    }
    return largest;
}

static void report(validation *results, const char *scenario, const scores *mean)
{
    csv_table *table = &results->tables[TABLE_RANKING];
    double best = 0;
    for (int i = 0; i < CONTENDERS; i++) {
        size_t row = csv_add_row(table);
        csv_set(table, row, "scenario", scenario);
        csv_set(table, row, "algorithm", contenders[i][0]);
        csv_set(table, row, "filter", contenders[i][1]);
        csv_set_number(table, row, "supersample_psnr_db", mean->psnr_db[SUPERSAMPLE][i]);
        csv_set_number(table, row, "exact_psnr_db", mean->psnr_db[EXACT][i]);
        csv_set_number(table, row, "supersample_rank", rank_of(mean->psnr_db[SUPERSAMPLE], i));
        csv_set_number(table, row, "exact_rank", rank_of(mean->psnr_db[EXACT], i));
        best = worst_high(best, mean->psnr_db[EXACT][i]);
    }
    check_at_least(results, mean->agreement_db - best, 0, "dB",
                   "nearer the FFT than any contender: %s", scenario);
    check_at_most(results, largest_overturned_lead(mean, true), LEVEL_WITH_ONE_KERNEL_DB, "dB",
                  "lead the FFT overturns with one kernel: %s", scenario);
    check_at_most(results, largest_overturned_lead(mean, false), LEVEL_DB, "dB",
                  "lead the FFT overturns with any two: %s", scenario);
}

void validate_ranking(validation *results)
{
    for (int i = 0; i < COUNT(scenarios); i++) {
        warp_request request = validation_scenario(scenarios[i], SIDE, MAX_SOURCE_PIXELS);
        request.edge = WARP_EDGE_REFLECT;
        scores mean = {0};
        for (int p = 0; p < COUNT(photographs); p++) {
            warp_image source;
            if (!validation_picture(photographs[p], request.source_width, request.source_height,
                                    &source)) {
                check_skipped(results,
                              "comparison with the FFT: the photographs are not installed");
                return;
            }
            add_scores(&request, &source, &mean);
            warp_image_free(&source);
        }
        report(results, scenarios[i], &mean);
    }
}

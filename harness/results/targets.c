#include "harness/results/targets.h"

#include "harness/support/memory.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

typedef enum comparison {
    SPEED_UP,      /* the peer's time over ours: geometric mean */
    TIME_RATIO,    /* ours over the peer's: geometric mean */
    QUALITY_LEAD,  /* our PSNR less the peer's: the worst scenario */
    TIME_GROWTH,   /* time for a pixel, over the same in SMALL: the worst scenario */
    SCRATCH_GROWTH /* the same for scratch memory */
} comparison;

typedef struct target {
    const char *name;
    /* Lists, with each word between spaces. If a run lacks the experiments, `main` stands in. */
    const char *experiments;
    const char *scenarios; /* families and names */
    const char *ours, *other;
    comparison how;
    const char *relation;
    double threshold;
} target;

#define SMALL "size-2mp"
#define ROW "rowbuffer catmull-rom"
#define ADAPTIVE "adaptive catmull-rom"
#define HEADLINE "adaptive lanczos3"
#define NO_REDUCTION " rotation enlargement "
#define SCALES " rotation enlargement reduction rotated-reduction "
#define AFFINE " rotation enlargement reduction rotated-reduction shear "
#define MILD " keystone keystone-rotate-20 flip-0.15-reduce-1.3 "
#define STRONG_IN " main horizons ewa-cubics transpose "
#define STRONG                                                                                     \
    " keystone-0.6 keystone-0.6-rotate-45 flip-0.7 rotate-45-keystone-0.7 floor "                  \
    "rotate-40-floor floor-rotate-30 horizon rotate-40-horizon "

/* clang-format off */
static const target targets[] = {
    {"baseline-over-cairo", " speed-affine ", SCALES, ROW, "cairo best", SPEED_UP, "at least", 10},
    {"cubic-over-cairo", " speed-affine ", SCALES, ROW, "cairo best", SPEED_UP, "at least", 25},
    {"cubic-over-opencv", " speed-affine ", NO_REDUCTION, ROW, "opencv cubic", SPEED_UP, "at least", 12},
    {"tent-over-opencv", " speed-affine ", NO_REDUCTION, "rowbuffer tent", "opencv linear", SPEED_UP, "at least", 2.5},
    {"tent-over-pixman", " speed-affine ", " rotation ", "rowbuffer tent", "pixman bilinear", SPEED_UP, "at least", 6},
    {"perspective-over-opencv", " speed-perspective ", MILD, ROW, "opencv cubic", SPEED_UP, "at least", 5},
    {"perspective-over-imagemagick", " speed-perspective ", MILD, ROW, "imagemagick robidoux", SPEED_UP, "at least", 50},
    {"two-threads", " speed-affine ", NO_REDUCTION, ROW " threads=2", ROW, SPEED_UP, "at least", 1.7},
    {"time-growth", " size-20mp ", NO_REDUCTION, ROW, ROW, TIME_GROWTH, "at most", 1.5},
    /* With ten times the pixels, a row is the square root of ten times as long. */
    {"scratch-growth", " size-20mp ", NO_REDUCTION, ROW, ROW, SCRATCH_GROWTH, "at most", 3.2},
    {"adaptive-rotation", " angle ", " rotation ", ADAPTIVE, "direct catmull-rom", QUALITY_LEAD, "at least", -0.3},
    {"adaptive-rotated-floor", " main ", " rotate-40-squeeze-6 ", ADAPTIVE, "cairo best", QUALITY_LEAD, "at least", 3},
    /* Catmull-Rom is a poor filter for EWA, so each is also held against better ones of its width. */
    {"adaptive-perspective", STRONG_IN, STRONG, ADAPTIVE, "ewa catmull-rom", QUALITY_LEAD, "at least", 0},
    {"adaptive-over-ewa-mitchell", STRONG_IN, STRONG, ADAPTIVE, "ewa mitchell", QUALITY_LEAD, "at least", 0},
    {"adaptive-over-ewa-robidoux", STRONG_IN, STRONG, ADAPTIVE, "ewa robidoux-sharp", QUALITY_LEAD, "at least", 0},
    {"headline-over-ewa-jinc", STRONG_IN, STRONG, HEADLINE, "ewa jinc3", QUALITY_LEAD, "at least", 0},
    {"adaptive-near-cairo", " main ", AFFINE "right-angle ", ADAPTIVE, "cairo best", QUALITY_LEAD, "at least", -1},
    {"adaptive-near-rowbuffer", " main ", AFFINE "right-angle ", ADAPTIVE, ROW, QUALITY_LEAD, "at least", -0.2},
    {"adaptive-over-cairo", " speed-affine ", SCALES, ADAPTIVE, "cairo best", SPEED_UP, "at least", 15},
    {"adaptive-cost", " speed-affine ", SCALES, ADAPTIVE, ROW, TIME_RATIO, "at most", 2},
    {"adaptive-cost-perspective", " speed-perspective ", MILD, ADAPTIVE, ROW, TIME_RATIO, "at most", 2},
    {"adaptive-cost-floors", " main ", STRONG, ADAPTIVE, ROW, TIME_RATIO, "at most", 2},
    {"headline-quality", " main ", AFFINE, HEADLINE, "cairo best", QUALITY_LEAD, "above", 0},
    {"headline-speed", " speed-affine ", SCALES, HEADLINE, "cairo best", SPEED_UP, "at least", 10},
};
/* clang-format on */

static const struct {
    const char *column, *words;
    bool is_mean;
} comparisons[] = {
    [SPEED_UP] = {"total_ms", "speed-up with planning, geometric mean", true},
    [TIME_RATIO] = {"total_ms", "ratio of times with planning, geometric mean", true},
    [QUALITY_LEAD] = {"interior_psnr_db", "lead in interior PSNR on the photographs, worst case",
                      false},
    [TIME_GROWTH] = {"ns_per_pixel", "growth of the time for a pixel, worst case", false},
    [SCRATCH_GROWTH] = {"scratch_bytes", "growth of scratch memory, worst case", false}};

typedef struct tally {
    int scenarios;
    double log_sum, worst;
    const char *worst_scenario;
} tally;

static bool is_listed(const char *list, const char *word)
{
    char *spaced = must_format(" %s ", word);
    bool listed = strstr(list, spaced) != NULL;
    free(spaced);
    return listed;
}

static bool is_row_of(const csv_table *table, size_t row, const char *experiment, const char *label)
{
    return csv_is(table, row, "experiment", experiment) && csv_is(table, row, "label", label);
}

static size_t peer_row(const target *goal, const csv_table *table, size_t our_row)
{
    const char *experiment =
        goal->how >= TIME_GROWTH ? SMALL : csv_text(table, our_row, "experiment");
    size_t row = 0;
    while (row < table->row_count &&
           !(is_row_of(table, row, experiment, goal->other) &&
             csv_is(table, row, "scenario", csv_text(table, our_row, "scenario"))))
        row++;
    return row;
}

static bool concerns(const target *goal, const csv_table *table, size_t row)
{
    return csv_is(table, row, "label", goal->ours) &&
           (goal->how != QUALITY_LEAD || csv_is(table, row, "kind", "photo")) &&
           (is_listed(goal->scenarios, csv_text(table, row, "family")) ||
            is_listed(goal->scenarios, csv_text(table, row, "scenario")));
}

static tally compare(const target *goal, const csv_table *table, const char *experiments)
{
    tally sum = {0};
    double better = strcmp(goal->relation, "at most") == 0 ? -1 : 1;
    for (size_t row = 0; row < table->row_count; row++) {
        if (!is_listed(experiments, csv_text(table, row, "experiment")) ||
            !concerns(goal, table, row))
            continue;
        size_t other = peer_row(goal, table, row);
        if (other == table->row_count)
            continue;
        double ours = csv_number(table, row, comparisons[goal->how].column);
        double theirs = csv_number(table, other, comparisons[goal->how].column);
        double figure = goal->how == QUALITY_LEAD ? ours - theirs
                        : goal->how == SPEED_UP   ? theirs / ours
                                                  : ours / theirs;
        if (sum.scenarios++ == 0 || isnan(figure) || better * figure < better * sum.worst) {
            sum.worst = figure;
            sum.worst_scenario = csv_text(table, row, "scenario");
        }
        sum.log_sum += log(figure);
    }
    return sum;
}

static void add_verdict(csv_table *verdicts, const target *goal, const char *experiments,
                        const tally *sum)
{
    double figure =
        comparisons[goal->how].is_mean ? exp(sum->log_sum / sum->scenarios) : sum->worst;
    bool met = strcmp(goal->relation, "at least") == 0  ? figure >= goal->threshold
               : strcmp(goal->relation, "at most") == 0 ? figure <= goal->threshold
                                                        : figure > goal->threshold;
    const char *other = goal->how >= TIME_GROWTH ? "itself in " SMALL : goal->other;
    char *measured = must_format("%s against %s: %s, over%sin%.*s", goal->ours, other,
                                 comparisons[goal->how].words, goal->scenarios,
                                 (int)strlen(experiments) - 1, experiments);
    size_t row = csv_add_row(verdicts);
    csv_set(verdicts, row, "target", goal->name);
    csv_set(verdicts, row, "contender", goal->ours);
    csv_set(verdicts, row, "against", other);
    csv_set(verdicts, row, "measured", measured);
    csv_set_number(verdicts, row, "figure", figure);
    csv_set(verdicts, row, "unit", goal->how == QUALITY_LEAD ? "dB" : "x");
    csv_set(verdicts, row, "relation", goal->relation);
    csv_set_number(verdicts, row, "threshold", goal->threshold);
    csv_set(verdicts, row, "met", met ? "yes" : "no");
    csv_set_number(verdicts, row, "scenarios", sum->scenarios);
    csv_set(verdicts, row, "worst_scenario", sum->worst_scenario);
    csv_set_number(verdicts, row, "worst", sum->worst);
    free(measured);
}

csv_table targets_judge(const csv_table *scores, const csv_table *timing, const csv_table *counts)
{
    csv_table verdicts = {0};
    for (const target *goal = targets; goal < targets + sizeof targets / sizeof *targets; goal++) {
        const csv_table *table = goal->how == QUALITY_LEAD     ? scores
                                 : goal->how == SCRATCH_GROWTH ? counts
                                                               : timing;
        const char *experiments = goal->experiments;
        tally sum = compare(goal, table, experiments);
        if (sum.scenarios == 0 && goal->how < TIME_GROWTH) {
            experiments = " main ";
            sum = compare(goal, table, experiments);
        }
        if (sum.scenarios > 0)
            add_verdict(&verdicts, goal, experiments, &sum);
    }
    return verdicts;
}

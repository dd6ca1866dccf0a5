#include "harness/results/repeatability.h"

#include "harness/results/groups.h"
#include "harness/support/memory.h"
#include "metrics/timing.h"

#include <math.h>
#include <stdlib.h>

typedef struct figure {
    double ms, low_ms, high_ms;
    bool noisy;
} figure;

typedef struct number_list {
    double *items;
    size_t count;
} number_list;

static double median_and_free(number_list *list)
{
    double median = list->count ? timing_median(list->items, (int)list->count) : NAN;
    free(list->items);
    return median;
}

/* For each row of the first run, its figure in every run. The caller frees them. */
static figure *match_rows(const csv_table *runs, int count)
{
    static const char *const identity[] = {"experiment", "scenario", "label", NULL};
    figure *figures = must_allocate_zeroed(runs->row_count * count + 1, sizeof *figures);
    for (int run = 0; run < count; run++) {
        const csv_table *own = &runs[run];
        csv_groups groups = csv_group_by(own, identity);
        for (size_t row = 0; row < runs->row_count; row++) {
            const csv_group *match = csv_group_like(&groups, runs, row);
            if (match)
                figures[row * count + run] =
                    (figure){csv_number(own, match->rows[0], "total_ms"),
                             csv_number(own, match->rows[0], "total_low_ms"),
                             csv_number(own, match->rows[0], "total_high_ms"),
                             csv_is(own, match->rows[0], "noisy", "yes")};
        }
        csv_groups_free(&groups);
    }
    return figures;
}

static bool is_timed_in_all(const figure *figures, int count)
{
    for (int run = 0; run < count; run++)
        if (!(figures[run].ms > 0))
            return false;
    return true;
}

static void check_intervals(const figure *figures, int count, repeatability *found,
                            number_list *widths)
{
    for (const figure *own = figures; own < figures + count; own++) {
        found->noisy += own->noisy;
        *APPEND(widths->items, widths->count) = own->high_ms / own->low_ms;
        for (const figure *other = figures; other < figures + count; other++) {
            found->trials += other != own;
            found->covered += other != own && own->low_ms <= other->ms && other->ms <= own->high_ms;
        }
    }
}

static double range_of_ratio(const figure *a, const figure *b, int count)
{
    double min = INFINITY, max = 0;
    for (int run = 0; run < count; run++) {
        min = fmin(min, a[run].ms / b[run].ms);
        max = fmax(max, a[run].ms / b[run].ms);
    }
    return max / min;
}

static void check_ratios(const csv_group *scenario, const figure *figures, int count,
                         repeatability *found, number_list *ranges)
{
    for (size_t i = 0; i < scenario->count; i++) {
        for (size_t j = i + 1; j < scenario->count; j++) {
            const figure *a = &figures[scenario->rows[i] * count],
                         *b = &figures[scenario->rows[j] * count];
            if (!is_timed_in_all(a, count) || !is_timed_in_all(b, count))
                continue;
            double range = range_of_ratio(a, b, count);
            *APPEND(ranges->items, ranges->count) = range;
            if (found->ratios++ == 0 || range > found->worst_range) {
                found->worst_range = range;
                found->worst_rows[0] = scenario->rows[i];
                found->worst_rows[1] = scenario->rows[j];
            }
        }
    }
}

repeatability repeatability_of(const csv_table *runs, int count)
{
    static const char *const by_scenario[] = {"experiment", "scenario", NULL};
    repeatability found = {.worst_range = NAN};
    number_list widths = {0}, ranges = {0};
    figure *figures = match_rows(runs, count);
    for (size_t row = 0; row < runs->row_count; row++) {
        if (is_timed_in_all(&figures[row * count], count)) {
            found.timings++;
            check_intervals(&figures[row * count], count, &found, &widths);
        } else {
            found.left_out += figures[row * count].ms > 0;
        }
    }
    csv_groups scenarios = csv_group_by(runs, by_scenario);
    for (size_t i = 0; i < scenarios.count; i++)
        check_ratios(scenarios.items[i], figures, count, &found, &ranges);
    csv_groups_free(&scenarios);
    free(figures);
    found.median_range = median_and_free(&ranges);
    found.median_width = median_and_free(&widths);
    return found;
}

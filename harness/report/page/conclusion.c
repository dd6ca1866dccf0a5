#include "harness/report/page/conclusion.h"

#include "harness/report/data/palette.h"
#include "harness/report/page/html.h"
#include "harness/support/memory.h"

#include <math.h>
#include <string.h>

/* A contender this close to the best quality is a candidate for "fastest that is about as good". */
#define NEARLY_DB 1.0
#define MIN_SHOWN_DB 0.1

static const char *figure_of(selection row, const char *column, int decimals)
{
    return html_number(row.memory, selection_number(row, column), decimals);
}

static const char *speed_phrase(pool *memory, double speed_up)
{
    double factor = speed_up >= 1 ? speed_up : 1 / speed_up;
    return pool_keep(memory, must_format("%.*f× %s", factor < 10, factor,
                                         speed_up >= 1 ? "as fast" : "as slow"));
}

static const char *quality_phrase(pool *memory, double gain_db)
{
    return pool_keep(memory,
                     must_format("%.1f dB %s", fabs(gain_db), gain_db >= 0 ? "better" : "worse"));
}

/* Two contenders over the scenarios in which both have both figures. */
typedef struct duel {
    int scenarios, losses;
    double log_speed_up, gain_db, worst_db;
    const char *worst_scenario;
} duel;

static duel fight(selection ours, selection theirs)
{
    duel result = {.worst_db = INFINITY};
    for (size_t i = 0; i < ours.count; i++) {
        selection row = select_row(ours, i), other = select_like(theirs, "scenario", row);
        double gain = selection_number(row, QUALITY) - selection_number(other, QUALITY);
        double log_speed_up = log(selection_number(other, TIME) / selection_number(row, TIME));
        if (!isfinite(gain) || !isfinite(log_speed_up))
            continue;
        result.scenarios++;
        result.losses += gain < 0;
        result.gain_db += gain;
        result.log_speed_up += log_speed_up;
        if (gain < result.worst_db) {
            result.worst_db = gain;
            result.worst_scenario = selection_text(row, "scenario");
        }
    }
    return result;
}

static void write_duel(FILE *out, selection scores, const char *role, const char *ours,
                       const char *theirs)
{
    pool *memory = scores.memory;
    duel result = fight(select_where(scores, "label", ours), select_where(scores, "label", theirs));
    if (result.scenarios == 0)
        return;
    html_write(
        out, "<li><b>%</b> (%) against <b>%</b>: % and % on average, over % shared scenario%. ",
        ours, role, theirs, speed_phrase(memory, exp(result.log_speed_up / result.scenarios)),
        quality_phrase(memory, result.gain_db / result.scenarios),
        html_number(memory, result.scenarios, 0), result.scenarios == 1 ? "" : "s");
    if (result.losses)
        html_write(out, "It scores lower in % of them, by % % dB (%).</li>\n",
                   html_number(memory, result.losses, 0),
                   -result.worst_db < MIN_SHOWN_DB ? "less than" : "up to",
                   html_number(memory, fmax(-result.worst_db, MIN_SHOWN_DB), 1),
                   result.worst_scenario);
    else
        fputs("It scores lower in none.</li>\n", out);
}

static void write_duels(FILE *out, selection scores)
{
    scores = select_except(scores, "family", "right-angle");
    fputs("<ul>\n", out);
    write_duel(out, scores, "the proposal", "rowbuffer catmull-rom", "cairo best");
    write_duel(out, scores, "the proposal", "rowbuffer catmull-rom", "pixman catmull-rom");
    write_duel(out, scores, "the proposal", "rowbuffer tent", "pixman bilinear");
    write_duel(out, scores, "with remedies", "adaptive catmull-rom", "cairo best");
    write_duel(out, scores, "with remedies", "adaptive lanczos3", "cairo best");
    for (const selection *each = select_groups(scores, "label"); each->count; each++) {
        if (!palette_is_plugin(selection_text(*each, "algorithm")))
            continue;
        write_duel(out, scores, "a plugin", selection_text(*each, "label"), "cairo best");
        write_duel(out, scores, "a plugin", selection_text(*each, "label"), "adaptive catmull-rom");
    }
    fputs("</ul>\n", out);
}

static void write_winner(FILE *out, selection row)
{
    html_write(out, "<td><b>%</b><br>% dB, % ms", selection_text(row, "label"),
               figure_of(row, QUALITY, 1), figure_of(row, TIME, 2));
}

static void write_family(FILE *out, selection rows)
{
    selection best = select_max(rows, QUALITY), quickest = best;
    for (size_t i = 0; i < rows.count; i++) {
        selection row = select_row(rows, i);
        if (selection_number(row, QUALITY) >= selection_number(best, QUALITY) - NEARLY_DB &&
            selection_number(row, TIME) < selection_number(quickest, TIME))
            quickest = row;
    }
    html_write(out, "<tr><td>%", selection_text(rows, "family"));
    write_winner(out, best);
    write_winner(out, quickest);
    write_winner(out, select_min(rows, TIME));
    fputc('\n', out);
}

static void write_winners(FILE *out, selection summary)
{
    html_write(out,
               "<div class=\"scroll\"><table><thead><tr><th>family<th>best quality"
               "<th>fastest within % dB of it<th>fastest</thead><tbody>\n",
               html_number(summary.memory, NEARLY_DB, 0));
    for (const selection *family = select_groups(summary, "family"); family->count; family++)
        write_family(out, *family);
    html_write(out,
               "</tbody></table></div>\n<p class=\"small\">Quality is interior PSNR against the "
               "reference, as a mean of the %. Time is to plan and run, as a geometric mean. Only "
               "contenders with figures for every scenario of a family compete in it, each with "
               "the filters that the suite gave it.</p>\n",
               result_set_pictures(summary));
}

/* The rows that have no figure although the contender took the request. */
static selection faults_of(selection rows)
{
    for (const selection *each = select_groups(rows, "status"); each->count; each++) {
        const char *status = selection_text(*each, "status");
        if (strcmp(status, "ok") == 0 || strstr(status, "unsupported") == status)
            rows = select_except(rows, "status", status);
    }
    return rows;
}

static void write_warnings(FILE *out, const result_set *results)
{
    const char *state = result_set_fact(results, "state");
    if (*state && strcmp(state, "complete") != 0)
        html_write(out, "<p class=\"warning\">This run is not complete: its state is “%”.</p>\n",
                   state);
    if (strcmp(result_set_fact(results, "photographs"), "missing") == 0)
        fputs("<p class=\"warning\">The photographs were missing, so synthetic pictures stood "
              "in.</p>\n",
              out);
    selection timed = select_measured(results->timing, TIME);
    size_t noisy = select_where(timed, "noisy", "yes").count;
    if (noisy)
        fprintf(out,
                "<p class=\"warning\">%zu of the %zu timings were noisy; do not rank close "
                "contenders on those.</p>\n",
                noisy, timed.count);
    const selection files[] = {results->scores, results->timing};
    for (int i = 0; i < 2; i++) {
        selection faults = faults_of(files[i]);
        if (faults.count)
            html_write(out, "<p class=\"warning\">Some % are missing (%) for: %.</p>\n",
                       i == 0 ? "scores" : "times", selection_list(faults, "status"),
                       selection_list(faults, "algorithm"));
    }
}

void conclusion_write(FILE *out, const result_set *results)
{
    selection summary = result_set_headline(results, results->summary);
    summary = select_measured(select_measured(summary, QUALITY), TIME);
    summary = select_except(select_except(summary, "family", "affine"), "family", "right-angle");
    write_duels(out, result_set_headline(results, results->scores));
    if (summary.count)
        write_winners(out, summary);
    else
        fputs("<p>Nothing can be ranked: summary.csv has no contender with both a quality and a "
              "time over a whole family of scenarios.</p>\n",
              out);
    write_warnings(out, results);
}

#include "harness/report/page/conclusion.h"

#include "harness/report/data/findings.h"
#include "harness/report/data/palette.h"
#include "harness/report/page/html.h"

#include <string.h>

/* A contender this close to the best quality is a candidate for "fastest that is about as good". */
#define NEARLY_DB 1.0

static const char *figure_of(selection row, const char *column, int decimals)
{
    return html_number(row.memory, selection_number(row, column), decimals);
}

static void write_roles(FILE *out, const result_set *results)
{
    fputs("<p>", out);
    for (size_t i = 0; i < results->algorithms.count; i++) {
        const char *name = results->algorithms.items[i];
        if (palette_role(name))
            html_write(out, "<b>%</b> is %. ", name, palette_role(name));
    }
    fputs("A contender is an algorithm with a filter. After a ratio of times comes its "
          "interval.</p>\n",
          out);
}

static void write_programs(FILE *out, selection programs)
{
    static const html_column columns[] = {
        {"program", "unmodified program", -1, false},
        {"document", "document", -1, false},
        {"speed_up", "speed-up with the patch", 2, false},
        {"largest_difference", "largest difference (levels)", 0, false},
        {0}};
    if (programs.count)
        html_table(out, programs, columns);
}

static void write_findings(FILE *out, const result_set *results)
{
    const finding *findings = findings_of(results);
    bool shown_programs = false;
    for (const finding *each = findings; each->text; each++) {
        const char *heading = finding_heading(findings, each);
        if (heading)
            html_write(out, "<h3>%</h3>\n", heading);
        if (heading || each == findings)
            fputs("<ul>\n", out);
        html_write(out, "<li><b>%</b> against <b>%</b>%</li>\n", each->contender, each->against,
                   each->text);
        if (each[1].text && !finding_heading(findings, each + 1))
            continue;
        fputs("</ul>\n", out);
        if (!shown_programs && strstr(each->contender, "-patched ")) {
            write_programs(out, results->pixman_programs);
            shown_programs = true;
        }
    }
    if (!shown_programs)
        write_programs(out, results->pixman_programs);
}

static void write_winner(FILE *out, selection row)
{
    if (!row.count) {
        fputs("<td>none with a time", out);
        return;
    }
    html_write(out, "<td><b>%</b><br>% dB", selection_text(row, "label"),
               figure_of(row, QUALITY, 1));
    if (select_measured(row, TIME).count)
        html_write(out, ", % ms", figure_of(row, TIME, 2));
}

static bool is_nearly_as_good(selection row, const void *best)
{
    return selection_number(row, QUALITY) >=
           selection_number(*(const selection *)best, QUALITY) - NEARLY_DB;
}

static void write_family(FILE *out, selection rows)
{
    selection best = select_max(rows, QUALITY);
    html_write(out, "<tr><td>%", selection_text(rows, "family"));
    write_winner(out, best);
    write_winner(out, select_min(select_if(rows, is_nearly_as_good, &best), TIME));
    write_winner(out, select_min(rows, TIME));
    fputc('\n', out);
}

static void write_winners(FILE *out, selection summary)
{
    html_write(out,
               "<h3>Who wins each family of transforms?</h3>\n"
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
    for (size_t i = 0; i < results->warnings.count; i++)
        html_write(out, "<p class=\"warning\">%</p>\n", results->warnings.items[i]);
}

/* Another tool may report no times, and still have the best quality. */
static bool competes(selection row, const void *time_column)
{
    return select_measured(row, time_column).count || select_where(row, "filter", "external").count;
}

void conclusion_write(FILE *out, const result_set *results)
{
    selection summary = result_set_headline(results, results->summary);
    summary = select_if(select_measured(summary, QUALITY), competes, TIME);
    summary = select_except(select_except(summary, "family", "affine"), "family", "right-angle");
    write_roles(out, results);
    write_findings(out, results);
    if (select_measured(summary, TIME).count)
        write_winners(out, summary);
    else
        fputs("<p>Nothing can be ranked: summary.csv has no contender with both a quality and a "
              "time over a whole family of scenarios.</p>\n",
              out);
    write_warnings(out, results);
}

#include "harness/report/page/page.h"

#include "harness/report/assets/assets.h"
#include "harness/report/page/conclusion.h"
#include "harness/report/page/html.h"
#include "harness/support/escape.h"

#include <string.h>

#define TEXT (-1)

/* clang-format off */
static const html_column summary_columns[] = {
    {"label", "contender", TEXT, false},
    {QUALITY, "interior PSNR (dB)", 2, false},
    {TIME, "time (ms)", 3, false},
    {"plan_ms", "of it, planning (ms)", 3, false},
    {"psnr_db", "whole PSNR (dB)", 2, false},
    {"interior_ssim", "interior SSIM", 4, false},
    {"ssim", "whole SSIM", 4, false},
    {"timed_size", "timed output", TEXT, false},
    {"family", "family", TEXT, true},
    {"scored", "scenarios scored", 0, false},
    {"scenarios", "out of", 0, false},
    {0}};

static const html_column score_columns[] = {
    {"label", "contender", TEXT, false},
    {QUALITY, "interior PSNR (dB)", 2, false},
    {TIME, "time (ms)", 3, false},
    {"interior_ssim", "interior SSIM", 4, false},
    {"ssim", "whole SSIM", 4, false},
    {"noisy", "noisy", TEXT, false},
    {"scenario", "scenario", TEXT, true},
    {"status", "status", TEXT, false},
    {"note", "note", TEXT, false},
    {0}};

static const html_column comparison_columns[] = {
    {"contender", "contender", TEXT, false},
    {"against", "against", TEXT, false},
    {"measure", "measure", TEXT, false},
    {"over", "over", TEXT, false},
    {"mean", "mean", 2, false},
    {"low", "interval from", 2, false},
    {"high", "to", 2, false},
    {"min", "min", 2, false},
    {"max", "max", 2, false},
    {"scenarios", "scenarios", 0, false},
    {"comparison", "comparison", TEXT, true},
    {0}};

static const html_column target_columns[] = {
    {"target", "goal", TEXT, false},
    {"met", "met", TEXT, false},
    {"figure", "figure", 2, false},
    {"relation", "should be", TEXT, false},
    {"threshold", "bound", 2, false},
    {"unit", "unit", TEXT, false},
    {"measured", "what was measured", TEXT, false},
    {0}};

static const html_column steadiness_columns[] = {
    {"label", "contender", TEXT, false},
    {"shimmer", "shimmer (levels, RMS)", 2, false},
    {"jump", "largest jump (levels)", 1, false},
    {"jump_at", "at (degrees, scale or pixels)", 3, false},
    {"motion", "motion", TEXT, true},
    {"status", "status", TEXT, false},
    {0}};

static const html_column ringing_columns[] = {
    {"label", "contender", TEXT, false},
    {"overshoot", "overshoot (% of the step)", 1, false},
    {"warp", "warp", TEXT, true},
    {"status", "status", TEXT, false},
    {0}};

static const html_column fact_columns[] = {
    {"key", "fact", TEXT, false},
    {"value", "value", TEXT, false},
    {0}};

static const html_column image_columns[] = {
    {"image", "picture", TEXT, false},
    {"kind", "kind", TEXT, false},
    {"licence", "licence", TEXT, false},
    {"credit", "credit", TEXT, false},
    {0}};
/* clang-format on */

static void write_figure(FILE *out, const chart *figure)
{
    html_write(out,
               "<figure class=\"scroll\"><a href=\"plots/%.png\"><img src=\"plots/%.png\" "
               "alt=\"%\"></a></figure>\n",
               figure->name, figure->name, figure->title);
}

/* After the first `shown` figures, each is folded under its title. */
static void write_figures(FILE *out, const chart_gallery *gallery, chart_topic topic, size_t shown)
{
    size_t count = 0;
    for (size_t i = 0; i < gallery->count; i++) {
        const chart *figure = gallery->charts[i];
        if (figure->topic != topic || !figure->drawn)
            continue;
        bool folded = count++ >= shown;
        if (folded)
            html_write(out, "<details><summary>%</summary>", figure->title);
        write_figure(out, figure);
        if (folded)
            fputs("</details>\n", out);
    }
    if (count == 0)
        html_write(out, "<p class=\"small\">No such plot was drawn for this run.%</p>\n",
                   topic == CHART_FREQUENCY
                       ? " They need “response” or “maps” in the suite’s “measure”."
                       : "");
}

static size_t right_angles_last(const char *family)
{
    return strcmp(family, "right-angle") == 0;
}

/* A menu opens on its first row, and at a right angle the contenders all look the same. */
static selection telling_first(selection rows)
{
    return select_ranked(rows, "family", right_angles_last);
}

static void write_table(FILE *out, const char *heading, selection rows, const html_column *columns)
{
    if (!rows.count)
        return;
    html_write(out, "<h3>%</h3>\n", heading);
    html_table(out, rows, columns);
}

static bool is_own_crop(const char *file)
{
    return strncmp(file, "crops/", strlen("crops/")) == 0 && !strstr(file, "/../");
}

static void write_viewer(FILE *out, selection crops)
{
    crops = select_except(crops, "file", "");
    if (!crops.count) {
        fputs("<p class=\"small\">This run stored no crops.</p>\n", out);
        return;
    }
    fputs(
        "<div id=\"viewer\"><div class=\"controls\">\n"
        "<label>picture <select id=\"scene\"></select></label>\n"
        "<label>A <select id=\"first\"></select></label>\n"
        "<label>B <select id=\"second\"></select></label>\n"
        "<label>zoom <input id=\"zoom\" type=\"range\" min=\"2\" max=\"16\" value=\"6\"></label>\n"
        "</div><div class=\"controls\" id=\"sides\">"
        "<button>A</button><button>B</button><button>reference</button></div>\n"
        "<p id=\"showing\" aria-live=\"polite\"></p>\n"
        "<div class=\"scroll\"><img id=\"crop\" alt=\"the chosen crop, magnified\"></div>\n"
        "<p class=\"small\">Click the picture to flip, or press 1, 2 or 3.</p>\n"
        "<noscript><p>The viewer needs JavaScript; its pictures are in crops/.</p></noscript>\n",
        out);
    for (size_t i = 0; i < crops.count; i++) {
        selection row = select_row(crops, i);
        if (!is_own_crop(selection_text(row, "file")))
            continue;
        bool reference = select_where(row, "algorithm", "supersample").count;
        html_write(out, "<data data-scene=\"%, %\" data-label=\"%\" value=\"",
                   selection_text(row, "scenario"), selection_text(row, "image"),
                   reference ? "the reference" : selection_text(row, "label"));
        escape_url(out, selection_text(row, "file"));
        fputs("\"></data>\n", out);
    }
    fputs("</div>\n", out);
}

static void write_head(FILE *out, const result_set *results)
{
    const char *suite = result_set_fact(results, "suite");
    html_write(out,
               "<!DOCTYPE html>\n<html lang=\"en\"><head><meta charset=\"utf-8\">\n"
               "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n"
               "<title>warpbench: %</title>\n",
               suite);
    fprintf(out, "<style>\n%s</style></head><body>\n", asset_page_css);
    html_write(out,
               "<h1>warpbench: %</h1>\n<p class=\"small\">% · %</p>\n"
               "<nav><a href=\"#curves\">Curves</a> <a href=\"#crossover\">Passes</a> "
               "<a href=\"#frequency\">Frequency</a> <a href=\"#artefacts\">Steadiness</a> "
               "<a href=\"#tables\">Tables</a> <a href=\"#look\">Viewer</a> "
               "<a href=\"#details\">Details</a> <a href=\"#run\">The run</a></nav>\n",
               suite, result_set_fact(results, "date"), result_set_fact(results, "cpu"));
}

void page_write(FILE *out, const result_set *results, const chart_gallery *gallery,
                const char *trouble)
{
    write_head(out, results);
    fputs("<h2>Conclusion</h2>\n", out);
    conclusion_write(out, results);
    fputs("<h2 id=\"curves\">Quality against speed</h2>\n", out);
    if (*trouble)
        html_write(out, "<p class=\"warning\">%.</p>\n", trouble);
    write_figures(out, gallery, CHART_TRADE_OFF, 1);
    fputs("<h2 id=\"crossover\">One pass or two</h2>\n", out);
    write_figures(out, gallery, CHART_CROSSOVER, 1);
    fputs("<h2 id=\"frequency\">Frequency response</h2>\n", out);
    write_figures(out, gallery, CHART_FREQUENCY, gallery->count);
    fputs("<h2 id=\"artefacts\">Steadiness and ringing</h2>\n", out);
    write_figures(out, gallery, CHART_ARTEFACT, gallery->count);
    fputs("<h2 id=\"tables\">Tables</h2>\n<p class=\"small\">Click a heading to sort.</p>\n", out);
    write_table(out, "By family", result_set_headline(results, results->summary), summary_columns);
    write_table(out, "By scenario", telling_first(result_set_headline(results, results->scores)),
                score_columns);
    write_table(out, "Steadiness", results->steadiness, steadiness_columns);
    write_table(out, "Ringing", results->ringing, ringing_columns);
    write_table(out, "Comparisons", results->comparisons, comparison_columns);
    write_table(out, "Goals", results->targets, target_columns);
    fputs("<h2 id=\"look\">Viewer</h2>\n", out);
    write_viewer(out, telling_first(results->crops));
    fputs("<h2 id=\"details\">Where the error comes from</h2>\n", out);
    write_figures(out, gallery, CHART_DETAIL, gallery->count);
    fputs("<h2>Sweeps</h2>\n", out);
    write_figures(out, gallery, CHART_SWEEP, 0);
    fputs("<h2 id=\"run\">The run</h2>\n", out);
    write_table(out, "Machine and build", results->run, fact_columns);
    write_table(out, "Pictures", results->images, image_columns);
    fprintf(out, "<script>\n%s</script></body></html>\n", asset_page_js);
}

#include "harness/report/report.h"

#include "algorithms/core/message.h"
#include "datasets/files/output.h"
#include "harness/cli/complain.h"
#include "harness/report/chart/gnuplot.h"
#include "harness/report/page/page.h"
#include "harness/report/plots/plots.h"
#include "harness/report/summary.h"
#include "harness/support/files.h"
#include "harness/support/memory.h"

#include <stdlib.h>

static chart_gallery plan_charts(const result_set *results)
{
    chart_gallery gallery = {0};
    plot_trade_offs(&gallery, results);
    plot_crossover(&gallery, results);
    plot_maps(&gallery, results);
    plot_responses(&gallery, results);
    plot_artefacts(&gallery, results);
    plot_details(&gallery, results);
    plot_validation(&gallery, results);
    plot_sweeps(&gallery, results);
    for (size_t i = 0; i < gallery.count; i++)
        chart_prune(gallery.charts[i]);
    return gallery;
}

/* One figure's failure does not stop the others. */
static warp_status draw_charts(const chart_gallery *gallery, const char *folder, const char *format,
                               warp_message *message)
{
    warp_status outcome = output_make_folder(folder, message);
    if (outcome != WARP_OK)
        return outcome;
    for (size_t i = 0; i < gallery->count && outcome != WARP_UNSUPPORTED; i++) {
        chart *figure = gallery->charts[i];
        if (figure->panel_count == 0)
            continue;
        warp_status status = gnuplot_draw(figure, folder, format, message);
        figure->drawn = status == WARP_OK;
        outcome = figure->drawn ? outcome : status;
    }
    return outcome;
}

static warp_status save_page(const char *folder, const result_set *results,
                             const chart_gallery *gallery, const char *trouble,
                             warp_message *message)
{
    char *path = must_format("%s/index.html", folder), *page = NULL;
    size_t size = 0;
    FILE *out = open_memstream(&page, &size);
    if (out)
        page_write(out, results, gallery, trouble);
    warp_status status = out && fclose(out) == 0 ? file_write_all(path, page, size, message)
                                                 : file_failure(message, "write", path);
    free(page);
    free(path);
    return status;
}

static warp_status write_plots_and_page(const char *folder, const result_set *results,
                                        const chart_gallery *gallery, warp_message *message)
{
    if (!results->summary.count && !results->timing.count && file_exists_in(folder, "results.csv"))
        print_warning(
            "'%s' has no rows in summary.csv or timing.csv, so the plots of quality and speed "
            "are left out",
            folder);
    warp_message trouble = {""};
    char *plots = must_format("%s/plots", folder);
    warp_status drawing = draw_charts(gallery, plots, "png", &trouble);
    free(plots);
    warp_status status =
        save_page(folder, results, gallery, drawing == WARP_OK ? "" : trouble.text, message);
    if (status != WARP_OK || drawing == WARP_OK)
        return status;
    if (drawing != WARP_UNSUPPORTED)
        return warp_fail(message, drawing, "%s", trouble.text);
    print_warning("%s", trouble.text);
    return WARP_OK;
}

/* With no `pdf_folder`, the report goes in the result folder. */
static warp_status write_report(const char *folder, const char *pdf_folder, bool with_summary,
                                warp_message *message)
{
    result_set results;
    warp_status status = result_set_read(folder, &results, message);
    if (status == WARP_OK) {
        if (with_summary)
            summary_print(&results);
        chart_gallery gallery = plan_charts(&results);
        status = pdf_folder ? draw_charts(&gallery, pdf_folder, "pdf", message)
                            : write_plots_and_page(folder, &results, &gallery, message);
        chart_gallery_free(&gallery);
    }
    result_set_free(&results);
    return status;
}

warp_status report_write(const char *folder, warp_message *message)
{
    return write_report(folder, NULL, false, message);
}

warp_status report_write_pdf(const char *folder, const char *destination, warp_message *message)
{
    return write_report(folder, destination, false, message);
}

warp_status report_present(const char *folder, warp_message *message)
{
    warp_status status = write_report(folder, NULL, true, message);
    if (status == WARP_OK)
        printf("The results are in %s: open index.html there.\n", folder);
    return status;
}

#include "harness/cli/complain.h"
#include "harness/cli/options.h"
#include "harness/commands/commands.h"
#include "harness/report/report.h"

static const char usage[] =
    "Usage: warpbench plot DIR [--pdf FOLDER]\n"
    "Redraws DIR/plots and DIR/index.html from the CSV files of a run.\n\n"
    "  --pdf FOLDER   draw the plots there as PDF files instead, and leave DIR alone\n";

int command_plot(int argc, char **argv)
{
    const char *pdf_folder = NULL;
    int exit_status;
    if (!parse_lone_option(argc, argv, "pdf", usage, &pdf_folder, &exit_status))
        return exit_status;
    if (argc - optind != 1)
        return complain(EXIT_USAGE, "plot takes one result folder, such as results/latest");
    warp_message message;
    warp_status status = pdf_folder ? report_write_pdf(argv[optind], pdf_folder, &message)
                                    : report_write(argv[optind], &message);
    return status == WARP_OK ? EXIT_DONE : complain(EXIT_FAILED, "%s", message.text);
}

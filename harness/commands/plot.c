#include "harness/cli/complain.h"
#include "harness/commands/commands.h"
#include "harness/report/report.h"

#include <stdio.h>

static const char usage[] =
    "Usage: warpbench plot DIR [--pdf FOLDER]\n"
    "Redraws DIR/plots and DIR/index.html from the CSV files of a run.\n\n"
    "  --pdf FOLDER   draw the plots there as PDF files instead, and leave DIR alone\n";

int command_plot(int argc, char **argv)
{
    static const struct option options[] = {
        {"pdf", required_argument, NULL, 'p'}, {"help", no_argument, NULL, 'h'}, {0}};
    const char *pdf_folder = NULL;
    for (int code; (code = getopt_long(argc, argv, ":h", options, NULL)) != -1;) {
        if (code == 'h') {
            fputs(usage, stdout);
            return EXIT_DONE;
        }
        if (code != 'p')
            return complain_of_option(code, argv, options);
        pdf_folder = optarg;
    }
    if (argc - optind != 1)
        return complain(EXIT_USAGE, "plot takes one result folder, such as results/latest");
    warp_message message;
    warp_status status = pdf_folder ? report_write_pdf(argv[optind], pdf_folder, &message)
                                    : report_write(argv[optind], &message);
    return status == WARP_OK ? EXIT_DONE : complain(EXIT_FAILED, "%s", message.text);
}

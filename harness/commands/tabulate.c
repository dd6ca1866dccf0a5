/* warpbench tabulate: a suite's comparisons and goals, from a run that is already finished. */
#include "datasets/files/output.h"
#include "harness/cli/complain.h"
#include "harness/cli/options.h"
#include "harness/commands/commands.h"
#include "harness/results/comparisons.h"
#include "harness/results/record.h"
#include "harness/suite/suite.h"
#include "harness/support/files.h"

static const char usage[] =
    "Usage: warpbench tabulate DIR SUITE [--out FOLDER]\n"
    "Computes the comparisons that SUITE declares from the run in DIR, and measures nothing.\n"
    "Replaces DIR's declarations.csv, pairs.csv, comparisons.csv and targets.csv.\n\n"
    "  --out FOLDER   write those tables there instead, and leave DIR alone\n";

static int tabulate(const char *folder, const char *suite_name, const char *out)
{
    suite chosen;
    csv_table record = {0};
    warp_message message;
    warp_status status = suite_load_comparisons(suite_name, &chosen, &message);
    int failure = status == WARP_INVALID ? EXIT_USAGE : EXIT_FAILED;
    if (status == WARP_OK)
        status = record_read(folder, &record, &message);
    if (status == WARP_OK)
        status = output_make_folder(out, &message);
    if (status == WARP_OK)
        status = comparisons_write(&chosen.comparisons, folder, out, &message);
    csv_free(&record);
    suite_free(&chosen);
    return status == WARP_OK ? EXIT_DONE : complain(failure, "%s", message.text);
}

int command_tabulate(int argc, char **argv)
{
    const char *out = NULL;
    int exit_status;
    if (!parse_lone_option(argc, argv, "out", usage, &out, &exit_status))
        return exit_status;
    if (argc - optind != 2)
        return complain(EXIT_USAGE, "tabulate takes a result folder and a suite");
    return tabulate(argv[optind], argv[optind + 1], out ? out : argv[optind]);
}

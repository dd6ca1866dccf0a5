/* warpbench tabulate: a suite's comparisons and goals, from a run that is already finished. */
#include "algorithms/core/message.h"
#include "datasets/files/output.h"
#include "harness/cli/complain.h"
#include "harness/cli/options.h"
#include "harness/commands/commands.h"
#include "harness/results/comparisons.h"
#include "harness/results/record.h"
#include "harness/results/selection.h"
#include "harness/suite/suite.h"

#include <string.h>

static const char usage[] =
    "Usage: warpbench tabulate DIR SUITE [--out FOLDER]\n"
    "Computes the comparisons that SUITE declares from the run in DIR, and measures nothing.\n"
    "Replaces DIR's declarations.csv, pairs.csv, comparisons.csv and targets.csv.\n\n"
    "  --out FOLDER   write those tables there instead, and leave DIR alone\n";

/* The suite's names are not checked against its experiments here, so a misspelt one finds no rows.
 */
static void warn_of_empty(const csv_table *declared, const char *out)
{
    csv_table means;
    pool memory = {0};
    csv_read_optional(out, "comparisons.csv", &means, NULL);
    selection empty = select_except(select_all(declared, &memory), "comparison", "");
    for (const selection *each = select_groups(empty, "comparison"); each->count; each++) {
        const char *name = selection_text(*each, "comparison");
        if (strncmp(name, "usual-", strlen("usual-")) == 0 ||
            select_where(select_all(&means, &memory), "comparison", name).count)
            empty = select_except(empty, "comparison", name);
    }
    if (empty.count)
        print_warning("the run has no rows for these comparisons: %s",
                      selection_list(empty, "comparison"));
    pool_free(&memory);
    csv_free(&means);
}

static int tabulate(const char *folder, const char *suite_name, const char *out)
{
    suite chosen;
    csv_table record = {0};
    warp_message message;
    warp_status status = suite_load_comparisons(suite_name, &chosen, &message);
    int failure = status == WARP_INVALID ? EXIT_USAGE : EXIT_FAILED;
    if (status == WARP_OK)
        status = record_read(folder, &record, &message);
    if (status == WARP_OK && !record_says(&record, "state", "complete"))
        status =
            warp_fail(&message, WARP_FAILED,
                      "the run in '%s' is unfinished or a shard; resume or merge it first", folder);
    if (status == WARP_OK)
        status = output_make_folder(out, &message);
    if (status == WARP_OK)
        status = comparisons_write(&chosen.comparisons, folder, out, &message);
    if (status == WARP_OK)
        warn_of_empty(&chosen.comparisons, out);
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

/* warpbench export: a suite's sources and jobs, for another tool. */
#include "harness/run/export.h"
#include "harness/cli/complain.h"
#include "harness/cli/options.h"
#include "harness/commands/commands.h"
#include "harness/results/selection.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static const char *const export_options[][2] = {
    {"out DIR", "the folder for jobs.csv and sources/"},
    {"only WORDS", "keep these experiments, images, scenarios or families, as in a run"},
    {NULL, NULL},
};

static const command_syntax syntax = {
    .usage = "export [SUITE] --out DIR [OPTIONS]",
    .description =
        "Writes a suite's sources, and jobs.csv, which lists the warps for another tool\n"
        "to do. 'warpbench run SUITE --results NAME=DIR' then scores its pictures.",
    .max_operands = 1,
    .others = export_options,
};

static void print_totals(const exported_jobs *list)
{
    pool memory = {0};
    selection rows = select_all(&list->table, &memory);
    printf("%s/" JOBS_FILE " lists these jobs:\n", list->folder);
    for (const selection *each = select_groups(rows, "purpose"); each->count; each++)
        printf("  %6zu  %s\n", each->count, selection_text(*each, "purpose"));
    puts("Save each picture in one folder, under the name in the column output. Then run the same\n"
         "suite with --results NAME=FOLDER.");
    pool_free(&memory);
}

static warp_status write_jobs(const suite *chosen, const char *folder, warp_message *message)
{
    exported_jobs list;
    warp_status status = exported_jobs_open(&list, folder, message);
    if (status == WARP_OK)
        status = export_suite(chosen, &list, message);
    if (status == WARP_OK)
        print_totals(&list);
    if (status == WARP_OK && list.has_float_source)
        print_warning("the sources of float experiments are 16-bit PNG, which holds only 0 to 1");
    if (status == WARP_OK && strcmp(chosen->photographs, "missing") == 0)
        print_warning(PHOTOGRAPHS_WARNING);
    exported_jobs_free(&list);
    return status;
}

int command_export(int argc, char **argv)
{
    options chosen;
    int exit_status = EXIT_DONE;
    if (!options_parse(argc, argv, &syntax, &chosen, &exit_status))
        return exit_status;
    if (!chosen.out || !*chosen.out)
        return complain(EXIT_USAGE, "--out is missing; usage: warpbench %s", syntax.usage);
    char *only = must_copy("");
    for (const char *const *word = chosen.only.names; *word; word++) {
        char *longer = must_format("%s%s%s", only, *only ? "," : "", *word);
        free(only);
        only = longer;
    }
    suite loaded;
    warp_message message;
    warp_status status = suite_load_for_export(
        chosen.operand_count ? chosen.operands[0] : "default", &loaded, &message);
    if (status == WARP_OK)
        status = suite_narrow(&loaded, only, &message);
    int failure = status == WARP_INVALID ? EXIT_USAGE : EXIT_FAILED;
    if (status == WARP_OK)
        status = write_jobs(&loaded, chosen.out, &message);
    suite_free(&loaded);
    free(only);
    return status == WARP_OK ? EXIT_DONE : complain(failure, "%s", message.text);
}

#include "algorithms/core/message.h"
#include "algorithms/core/text.h"
#include "datasets/files/output.h"
#include "harness/cli/complain.h"
#include "harness/cli/options.h"
#include "harness/commands/commands.h"
#include "harness/support/memory.h"
#include "harness/validate/validation.h"

#include <stdlib.h>

#define DEFAULT_FOLDER "results/latest"

static const char *const group_names[] = {"derivatives", "linear-size", "reference", "instruments",
                                          NULL};

enum { GROUP_COUNT = COUNT(group_names) - 1, MAX_PARTS = 4 };

static void (*const group_parts[GROUP_COUNT][MAX_PARTS])(validation *) = {
    {validate_derivatives},
    {validate_linear_size},
    {validate_waves, validate_band, validate_doubling, validate_ranking},
    {validate_picture_metrics, validate_frequency_instruments, validate_artefact_instruments},
};

static const char *const validate_options[][2] = {
    {"out DIR",
     "write the tables to DIR/validation; default, if no group is named: " DEFAULT_FOLDER},
    {NULL, NULL},
};

static const command_syntax syntax = {
    .usage = "validate [GROUP...] [OPTIONS]",
    .description = "Checks the formulas, the reference and the instruments by independent means.\n"
                   "GROUP is derivatives, linear-size, reference or instruments; default: all.",
    .max_operands = GROUP_COUNT,
    .others = validate_options,
};

static void run_group(validation *results, int group)
{
    results->group = group_names[group];
    printf("%s\n", results->group);
    for (int part = 0; part < MAX_PARTS && group_parts[group][part]; part++)
        group_parts[group][part](results);
    putchar('\n');
}

/* `folder` may be NULL. */
static int run_groups(const bool wanted[GROUP_COUNT], const char *folder)
{
    warp_message message;
    if (folder && output_make_folder(folder, &message) != WARP_OK)
        return complain(EXIT_FAILED, "%s", message.text);
    validation results = {.log = stdout};
    for (int group = 0; group < GROUP_COUNT; group++)
        if (wanted[group])
            run_group(&results, group);
    int checks = (int)results.tables[TABLE_CHECKS].row_count, failed = results.failed;
    printf("%d passed, %d failed, %d skipped\n", checks - failed - results.skipped, failed,
           results.skipped);
    fflush(stdout);
    warp_status status = folder ? validation_write(&results, folder, &message) : WARP_OK;
    validation_free(&results);
    if (status != WARP_OK)
        return complain(EXIT_FAILED, "%s", message.text);
    return failed ? complain(EXIT_FAILED, "%d of %d checks failed", failed, checks) : EXIT_DONE;
}

int command_validate(int argc, char **argv)
{
    options chosen;
    int exit_status = EXIT_DONE;
    if (!options_parse(argc, argv, &syntax, &chosen, &exit_status))
        return exit_status;
    bool wanted[GROUP_COUNT], all = chosen.operand_count == 0;
    for (int group = 0; group < GROUP_COUNT; group++)
        wanted[group] = all;
    for (int i = 0; i < chosen.operand_count; i++) {
        int group = warp_name_index(chosen.operands[i], group_names);
        warp_message message;
        if (group < 0)
            return complain_of_request(
                warp_fail_unknown(&message, "group", chosen.operands[i], group_names), &message);
        wanted[group] = true;
    }
    /* A run of only some groups writes no tables without --out, so that it cannot replace full
     * ones. */
    const char *out = chosen.out ? chosen.out : all ? DEFAULT_FOLDER : NULL;
    char *folder = out ? must_format("%s/validation", out) : NULL;
    exit_status = run_groups(wanted, folder);
    free(folder);
    return exit_status;
}

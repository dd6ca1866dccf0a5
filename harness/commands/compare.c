#include "algorithms/core/text.h"
#include "datasets/files/output.h"
#include "harness/cli/complain.h"
#include "harness/commands/commands.h"
#include "harness/compare/comparison.h"
#include "harness/contenders/filters.h"
#include "harness/pixels/range.h"
#include "harness/suite/input.h"
#include "harness/support/memory.h"

#include <stdlib.h>
#include <string.h>

#define DEFAULT_TIMEOUT_SECONDS 60
#define LONGEST_STEM 200

static const char *const compare_options[][2] = {
    {"out DIR", "the folder for NAME-compare.png; default: the current one"},
    {"algorithm NAME", "only this one and pixman; may be repeated"},
    {"filter NAME", "this filter, for those that have it; may be repeated"},
    {"edge MODE", EDGE_HELP},
    {"plugin FILE.so", "add an algorithm; may be repeated"},
    {"result FILE", "add a picture that another tool made of this warp; may be repeated"},
    {"own-times FILE", "a CSV file of those pictures' own times, with the columns output and ms"},
    {"csv FILE", "write the table as CSV too; with -, print that instead"},
    {"timeout SECONDS", "give up on a contender after this long; default 60"},
    {NULL, NULL},
};

static const command_syntax syntax = {
    .usage = "compare IN [TRANSFORM] [OPTIONS]",
    .description = "Warps one picture with every algorithm, prints a table ranked by PSNR, and\n"
                   "draws a contact sheet with magnified crops and error maps.",
    .min_operands = 1,
    .max_operands = 1,
    .takes_transform = true,
    .others = compare_options,
};

static char *sheet_path(const char *folder, const char *name)
{
    name = strcmp(name, "-") == 0 ? "stdin" : name;
    const char *dot = strrchr(name, '.');
    size_t stem = dot && dot != name ? (size_t)(dot - name) : strlen(name);
    while (stem > LONGEST_STEM || (stem > 0 && (name[stem] & 0xC0) == 0x80))
        stem--;
    bool needs_slash = *folder && folder[strlen(folder) - 1] != '/';
    return must_format("%s%s%.*s-compare.png", folder, needs_slash ? "/" : "", (int)stem, name);
}

static int prepare(comparison *compared, const options *chosen, warp_message *warning)
{
    warp_message message;
    warp_status status = comparison_choose_contenders(compared, chosen, &message);
    if (status != WARP_OK)
        return complain_of_request(status, &message);
    if (comparison_add_results(compared, chosen, &message) != WARP_OK ||
        input_read_image(chosen->operands[0], WARP_ARGB32, &compared->source, &message) != WARP_OK)
        return complain(EXIT_FAILED, "%s", message.text);
    warp_request *request = &compared->request;
    status = options_resolve(chosen, &compared->source, request, &message);
    *warning = message;
    if (status == WARP_OK)
        status = warp_matrix_normalise(&request->matrix, request->source_width,
                                       request->source_height, &message);
    return status == WARP_OK ? EXIT_DONE : complain_of_request(status, &message);
}

/* A NULL path is standard output. */
static warp_status write_csv(const comparison *compared, const char *path, warp_message *message)
{
    output_file file = {.stream = stdout};
    warp_status status = path ? output_open(&file, path, message) : WARP_OK;
    if (status != WARP_OK)
        return status;
    csv_table rows = comparison_rows(compared);
    csv_print(&rows, file.stream);
    csv_free(&rows);
    return path ? output_commit(&file, message) : WARP_OK;
}

static int compare(comparison *compared, const char *folder, const char *csv)
{
    bool prints_csv = csv && strcmp(csv, "-") == 0;
    warp_message message;
    char *path = sheet_path(folder ? folder : "", compared->name);
    warp_status status = folder ? output_make_folder(folder, &message) : WARP_OK;
    if (status == WARP_OK)
        status = output_check(path, &message);
    if (status == WARP_OK && csv && !prints_csv)
        status = output_check(csv, &message);
    if (status == WARP_OK)
        status = comparison_measure(compared, &message);
    if (status == WARP_OK && !prints_csv)
        comparison_print(compared);
    if (status == WARP_OK && csv)
        status = write_csv(compared, prints_csv ? NULL : csv, &message);
    if (status == WARP_OK)
        status = comparison_draw(compared, path, &message);
    if (status == WARP_OK && !prints_csv)
        printf("Contact sheet: %s\n", path);
    free(path);
    return status == WARP_OK ? EXIT_DONE : complain(EXIT_FAILED, "%s", message.text);
}

/* The reference of a large result holds only some windows of it. */
static bool is_empty(const comparison *compared)
{
    const warp_image *reference = &compared->reference;
    if (reference->width == compared->request.width &&
        reference->height == compared->request.height)
        return range_is_empty(reference);
    return !transform_draws(&compared->request) || range_is_empty(&compared->source);
}

static bool has_asked_filter(const contender *who, const name_list *asked)
{
    for (const char *const *filter = asked->names; *filter; filter++)
        if (warp_same_name(who->filter, filter_own_name(who->entry, *filter)))
            return true;
    return false;
}

static void warn_of_filters(const comparison *compared, const name_list *asked)
{
    for (const char *const *filter = asked->names; *filter; filter++) {
        const char *warning = NULL;
        for (size_t i = 0; i < compared->count && !warning; i++)
            warning = filter_name_warning(compared->entries[i].contender.entry, *filter);
        if (warning)
            print_warning("%s", warning);
    }
    for (size_t i = 0; asked->count > 0 && i < compared->count; i++) {
        const contender *who = &compared->entries[i].contender;
        const char *name = who->entry->algorithm->name;
        if (!has_asked_filter(who, asked) && strcmp(name, "pixman") != 0 &&
            !contender_is_external(who))
            print_warning("%s has none of those filters, so it ran with %s", name, who->filter);
    }
}

int command_compare(int argc, char **argv)
{
    options chosen;
    int exit_status = EXIT_DONE;
    if (!options_parse(argc, argv, &syntax, &chosen, &exit_status))
        return exit_status;
    if (chosen.times && chosen.results.count == 0)
        return complain(EXIT_USAGE, "--own-times needs --result, the pictures that it times");
    const char *slash = strrchr(chosen.operands[0], '/');
    comparison compared = {.name = slash ? slash + 1 : chosen.operands[0],
                           .request = chosen.request,
                           .timeout_seconds = chosen.timeout_seconds ? chosen.timeout_seconds
                                                                     : DEFAULT_TIMEOUT_SECONDS};
    warp_message warning = {""};
    exit_status = prepare(&compared, &chosen, &warning);
    if (exit_status == EXIT_DONE)
        exit_status = compare(&compared, chosen.out, chosen.csv);
    if (exit_status == EXIT_DONE) {
        if (warning.text[0])
            print_warning("%s", warning.text);
        if (is_empty(&compared))
            print_warning(EMPTY_WARNING);
        warn_of_filters(&compared, &chosen.filters);
    }
    comparison_free(&compared);
    return exit_status;
}

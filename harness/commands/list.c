#include "algorithms/core/image.h"
#include "algorithms/core/message.h"
#include "algorithms/core/text.h"
#include "algorithms/filters/shape.h"
#include "algorithms/kernels/isa.h"
#include "datasets/location.h"
#include "datasets/scenarios.h"
#include "datasets/synthetic.h"
#include "harness/cli/complain.h"
#include "harness/cli/options.h"
#include "harness/commands/commands.h"
#include "harness/contenders/table.h"
#include "harness/results/csv.h"
#include "harness/support/files.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define NAME_COLUMN "  %-20s "

static const char *const list_options[][2] = {
    {"plugin FILE.so", "add an algorithm; may be repeated"},
    {NULL, NULL},
};

static const command_syntax syntax = {
    .usage = "list [TOPIC] [OPTIONS]",
    .description = "Lists the names that the other commands take. TOPIC is algorithms, filters,\n"
                   "edges, images, scenarios, suites or isas.",
    .max_operands = 1,
    .others = list_options,
};

static void print_names(const char *first_column, const char *label, const char *const *names)
{
    printf(NAME_COLUMN "%s", first_column, label);
    for (size_t i = 0; names[i]; i++)
        printf("%s%s", i ? ", " : "", names[i]);
    putchar('\n');
}

static void list_algorithms(void)
{
    puts("Algorithms");
    for (size_t i = 0; algorithm_entry_at(i); i++) {
        const algorithm_entry *entry = algorithm_entry_at(i);
        const warp_algorithm *algorithm = entry->algorithm;
        printf(NAME_COLUMN "%s", algorithm->name, algorithm->summary);
        if (algorithm_entry_version(entry)[0])
            printf(" (version %s)", algorithm_entry_version(entry));
        putchar('\n');
        if (algorithm->filters)
            print_names("", "filters: ", algorithm->filters);
        if (algorithm->variant_keys)
            print_names("", "variant keys: ", algorithm->variant_keys);
    }
}

static void list_filters(void)
{
    puts("Filters of the algorithms that list none of their own; the first is the default");
    print_names("kernels", "", warp_shape_names);
    printf(NAME_COLUMN "%s\n", "cubic:B,C", "any Mitchell-Netravali cubic, as in cubic:0,0.75");
    print_names("common names", "", warp_shape_common_names);
    print_names("Nuke's names", "", warp_shape_aliases);
    printf(NAME_COLUMN "%s\n", "", "Nuke's lanczos4 is lanczos2; it and cubic are not OpenCV's");
}

static void list_edges(void)
{
    static const char *const meanings[] = {"transparent, with an antialiased outline",
                                           "the nearest pixel of the source", "the source, tiled",
                                           "the source, mirrored at each side"};
    puts("Edge modes");
    for (size_t i = 0; i < sizeof meanings / sizeof *meanings; i++)
        printf(NAME_COLUMN "%s\n", warp_edge_names[i], meanings[i]);
}

static void list_photographs(void)
{
    char *path = datasets_path("photos.csv");
    csv_table photos = {0};
    warp_message message;
    if (path && csv_read(path, &photos, &message) != WARP_OK)
        print_warning("%s", message.text);
    for (size_t i = 0; i < photos.row_count; i++) {
        char *file = datasets_photo_path(csv_text(&photos, i, "file"));
        printf(NAME_COLUMN "photograph; %s; %s%s\n", csv_text(&photos, i, "image"),
               csv_text(&photos, i, "licence"), csv_text(&photos, i, "credit"),
               file && access(file, R_OK) == 0 ? "" : " (not unpacked)");
        free(file);
    }
    csv_free(&photos);
    free(path);
}

static void list_images(void)
{
    puts("Images, for suites and in place of a file");
    for (size_t i = 0; synthetic_at(i); i++)
        printf(NAME_COLUMN "%s\n", synthetic_at(i)->name, synthetic_at(i)->summary);
    list_photographs();
}

static void list_scenarios(void)
{
    puts("Scenarios for suites: chains of these steps, as in rotate-30-reduce-4");
    for (size_t i = 0; scenario_step_at(i); i++)
        printf(NAME_COLUMN "%s\n", scenario_step_at(i)->usage, scenario_step_at(i)->summary);
}

static void list_suites(void)
{
    puts("Suites");
    char *folder = datasets_path("suites");
    words listing = {0};
    warp_message message;
    if (folder && folder_list(folder, &listing, &message) != WARP_OK)
        print_warning("%s", message.text);
    for (size_t i = 0; i < listing.count; i++) {
        const char *name = listing.items[i], *dot = strrchr(name, '.');
        if (dot && strcmp(dot, ".ini") == 0)
            printf("  %.*s\n", (int)(dot - name), name);
    }
    words_free(&listing);
    free(folder);
}

static void list_instruction_sets(void)
{
    puts("Instruction sets");
    for (size_t i = 0; warp_isa_name(i); i++)
        printf(NAME_COLUMN "%s%s\n", warp_isa_name(i),
               warp_isa_available(warp_isa_name(i)) ? "available" : "not on this CPU",
               warp_same_name(warp_isa_name(i), warp_isa_best()) ? ", the default" : "");
}

int command_list(int argc, char **argv)
{
    static const char *const topics[] = {"algorithms", "filters", "edges", "images",
                                         "scenarios",  "suites",  "isas",  NULL};
    static void (*const printers[])(void) = {list_algorithms,      list_filters,   list_edges,
                                             list_images,          list_scenarios, list_suites,
                                             list_instruction_sets};
    options chosen;
    int exit_status = EXIT_DONE;
    if (!options_parse(argc, argv, &syntax, &chosen, &exit_status))
        return exit_status;
    if (chosen.operand_count == 0) {
        for (size_t i = 0; topics[i]; i++) {
            fputs(i > 0 ? "\n" : "", stdout);
            printers[i]();
        }
        return EXIT_DONE;
    }
    int index = warp_name_index(chosen.operands[0], topics);
    if (index < 0) {
        warp_message message;
        return complain_of_request(warp_fail_unknown(&message, "topic", chosen.operands[0], topics),
                                   &message);
    }
    printers[index]();
    return EXIT_DONE;
}

#include "harness/cli/options.h"

#include "algorithms/core/image.h"
#include "algorithms/core/message.h"
#include "algorithms/core/text.h"
#include "algorithms/core/threads.h"
#include "harness/cli/colour.h"
#include "harness/cli/complain.h"
#include "harness/cli/numbers.h"
#include "harness/contenders/table.h"

#include <stdio.h>
#include <string.h>

#define MAX_OPTIONS 32
#define FIRST_CODE 256 /* above every short option */
#define MAX_REPEATS 1000000
#define MAX_SECONDS 86400

/* clang-format off */
static const char *const transform_options[][2] = {
    {"rotate DEG", "clockwise about the centre; the canvas fits the result"},
    {"scale S[,SY]", "about the centre, before any rotation; a negative factor mirrors"},
    {"matrix \"a c x b d y [e f w]\"", "source to destination, row by row"},
    {"inverse \"A C X B D Y [E F W]\"", "destination to source, row by row"},
    {"quad \"x,y x,y x,y x,y\"", "where the source's corners land: TL TR BR BL"},
    {"rectify \"x,y x,y x,y x,y\"", "the source quad that fills the output"},
    {"size WxH", "the canvas; alone it crops or pads, and --scale resizes"},
    {NULL, NULL},
};
/* clang-format on */

typedef struct option_table {
    struct option entries[MAX_OPTIONS + 1];
    char names[MAX_OPTIONS][16];
    int count;
} option_table;

/* Each is written as --help shows it: "edge MODE" takes a value, and "linear" does not. */
static void add_options(option_table *table, const char *const (*list)[2])
{
    for (; (*list)[0]; list++, table->count++) {
        int length = (int)strcspn((*list)[0], " ");
        char *name = table->names[table->count];
        snprintf(name, sizeof table->names[0], "%.*s", length, (*list)[0]);
        table->entries[table->count] =
            (struct option){name, (*list)[0][length] ? required_argument : no_argument, NULL,
                            FIRST_CODE + table->count};
    }
}

static void print_options(const char *title, const char *const (*list)[2])
{
    if ((*list)[0])
        printf("\n%s\n", title);
    for (; (*list)[0]; list++)
        printf("  --%-30s %s\n", (*list)[0], (*list)[1]);
}

static void print_help(const command_syntax *syntax)
{
    printf("Usage: warpbench %s\n%s\n", syntax->usage, syntax->description);
    if (syntax->takes_transform)
        print_options("TRANSFORM (none: the identity)", transform_options);
    print_options("OPTIONS", syntax->others);
}

static warp_status add_name(name_list *list, const char *name, warp_message *message)
{
    if (list->count == MAX_NAMES)
        return warp_fail(message, WARP_INVALID, "it is given more than %d times", MAX_NAMES);
    list->names[list->count++] = name;
    return WARP_OK;
}

static warp_status set_edge(options *chosen, const char *name, warp_message *message)
{
    int index = warp_name_index(name, warp_edge_names);
    if (index < 0)
        return warp_fail_unknown(message, "edge mode", name, warp_edge_names);
    chosen->request.edge = (warp_edge)index;
    chosen->has_edge = true;
    return WARP_OK;
}

static warp_status take_option(options *chosen, const char *name, const char *value,
                               warp_message *message)
{
    if (warp_name_index(name, transform_keys) >= 0)
        return transform_set(&chosen->geometry, name, value, message);
    if (warp_same_name(name, "algorithm"))
        return add_name(&chosen->algorithms, value, message);
    if (warp_same_name(name, "filter"))
        return add_name(&chosen->filters, value, message);
    if (warp_same_name(name, "result"))
        return add_name(&chosen->results, value, message);
    if (warp_same_name(name, "only"))
        return add_name(&chosen->only, value, message);
    if (warp_same_name(name, "edge"))
        return set_edge(chosen, value, message);
    if (warp_same_name(name, "background"))
        return colour_parse(value, chosen->background, message);
    if (warp_same_name(name, "threads"))
        return numbers_parse_integer(value, 1, WARP_MAX_THREADS, &chosen->threads, message);
    if (warp_same_name(name, "quality"))
        return numbers_parse_integer(value, 1, 100, &chosen->quality, message);
    if (warp_same_name(name, "out-dir"))
        chosen->out_dir = value;
    if (warp_same_name(name, "format"))
        chosen->format = value + (value[0] == '.');
    if (warp_same_name(name, "repeat"))
        return numbers_parse_integer(value, 1, MAX_REPEATS, &chosen->repeat, message);
    if (warp_same_name(name, "timeout"))
        return numbers_parse_integer(value, 1, MAX_SECONDS, &chosen->timeout_seconds, message);
    if (warp_same_name(name, "isa"))
        chosen->request.isa = value;
    if (warp_same_name(name, "csv"))
        chosen->csv = value;
    if (warp_same_name(name, "own-times"))
        chosen->times = value;
    if (warp_same_name(name, "source"))
        chosen->source = value;
    if (warp_same_name(name, "variant"))
        chosen->request.variant = value;
    if (warp_same_name(name, "out"))
        chosen->out = value;
    chosen->request.sharp_pixels |= warp_same_name(name, "sharp-pixels");
    chosen->has_plugin |= warp_same_name(name, "plugin");
    chosen->clamp |= warp_same_name(name, "clamp");
    chosen->linear |= warp_same_name(name, "linear");
    return WARP_OK;
}

static int act_on_option(options *chosen, const char *name, const char *value)
{
    warp_message message;
    if (warp_same_name(name, "plugin") && algorithm_table_load_plugin(value, &message) != WARP_OK)
        return complain(EXIT_FAILED, "%s", message.text);
    if (take_option(chosen, name, value, &message) != WARP_OK)
        return complain(EXIT_USAGE, "--%s: %s", name, message.text);
    return EXIT_DONE;
}

static int check_names(const options *chosen, const command_syntax *syntax)
{
    if (chosen->operand_count < syntax->min_operands)
        return complain(EXIT_USAGE, "a file name is missing; usage: warpbench %s", syntax->usage);
    if (chosen->operand_count > syntax->max_operands)
        return complain(EXIT_USAGE,
                        "'%s' is one argument too many (quote what holds spaces); "
                        "usage: warpbench %s",
                        chosen->operands[syntax->max_operands], syntax->usage);
    warp_message message;
    for (int i = 0; i < chosen->algorithms.count; i++)
        if (!algorithm_entry_named(chosen->algorithms.names[i], &message))
            return complain(EXIT_USAGE, "%s", message.text);
    return EXIT_DONE;
}

bool options_parse(int argc, char **argv, const command_syntax *syntax, options *chosen,
                   int *exit_status)
{
    option_table table = {0};
    if (syntax->takes_transform)
        add_options(&table, transform_options);
    add_options(&table, syntax->others);
    table.entries[table.count] = (struct option){"help", no_argument, NULL, 'h'};

    *chosen = (options){.repeat = 1};
    *exit_status = EXIT_DONE;
    optind = 0;
    for (int code; (code = getopt_long(argc, argv, ":h", table.entries, NULL)) != -1;) {
        if (code == 'h') {
            print_help(syntax);
            return false;
        }
        *exit_status = code < FIRST_CODE
                           ? complain_of_option(code, argv, table.entries)
                           : act_on_option(chosen, table.names[code - FIRST_CODE], optarg);
        if (*exit_status != EXIT_DONE)
            return false;
    }
    chosen->operands = argv + optind;
    chosen->operand_count = argc - optind;
    *exit_status = check_names(chosen, syntax);
    return *exit_status == EXIT_DONE;
}

warp_status options_resolve(const options *chosen, const warp_image *source, warp_request *request,
                            warp_message *message)
{
    if (!chosen->has_edge &&
        transform_fills_canvas(&chosen->geometry, source->width, source->height))
        request->edge = WARP_EDGE_PAD;
    warp_status status =
        transform_resolve(&chosen->geometry, source->width, source->height, request, message);
    if (status == WARP_OK && chosen->geometry.given == 1U << TRANSFORM_SIZE &&
        (request->width != source->width || request->height != source->height))
        warp_say(message,
                 "--size alone sets the canvas, with the picture unscaled in its top left corner; "
                 "to resize, use --scale %d/%d,%d/%d",
                 request->width, source->width, request->height, source->height);
    return status;
}

int complain_of_request(warp_status status, const warp_message *message)
{
    return complain(status == WARP_INVALID ? EXIT_USAGE : EXIT_FAILED, "%s", message->text);
}

bool parse_lone_option(int argc, char **argv, const char *name, const char *usage,
                       const char **value, int *exit_status)
{
    const struct option both[] = {
        {name, required_argument, NULL, 'v'}, {"help", no_argument, NULL, 'h'}, {0}};
    const struct option *known = name ? both : both + 1;
    int code;
    while ((code = getopt_long(argc, argv, ":h", known, NULL)) == 'v')
        *value = optarg;
    if (code == 'h')
        fputs(usage, stdout);
    *exit_status = code == 'h' || code == -1 ? EXIT_DONE : complain_of_option(code, argv, known);
    return code == -1;
}

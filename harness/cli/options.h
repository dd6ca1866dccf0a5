/* The command lines of warp, compare, metrics, export and list. */
#ifndef HARNESS_CLI_OPTIONS_H
#define HARNESS_CLI_OPTIONS_H

#include "harness/cli/transform.h"

#define MAX_NAMES 32

typedef struct name_list {
    const char *names[MAX_NAMES + 1]; /* ending in NULL */
    int count;
} name_list;

static inline const char *last_name(const name_list *list, const char *otherwise)
{
    return list->count > 0 ? list->names[list->count - 1] : otherwise;
}

typedef struct options {
    char **operands;
    int operand_count;
    transform geometry;
    warp_request request; /* its edge, sharp_pixels, isa and variant */
    name_list algorithms, filters, results, only;
    double background[4]; /* straight RGBA; transparent unless given */
    bool linear, clamp, has_edge, has_plugin;
    int threads, quality; /* 0 unless given */
    const char *out_dir, *format;
    int repeat, timeout_seconds;
    const char *out, *csv, *times, *source;
} options;

typedef struct command_syntax {
    const char *usage;       /* what follows "warpbench" */
    const char *description; /* for --help */
    int min_operands, max_operands;
    bool takes_transform;
    /* Its other options, ending in NULL: each name, then a line for --help. */
    const char *const (*others)[2];
} command_syntax;

/* Also loads plugins. False if the command is to end now, after its help or an error, with
 * `exit_status`. */
bool options_parse(int argc, char **argv, const command_syntax *syntax, options *chosen,
                   int *exit_status);

/* The same for a command whose one option besides --help is "--NAME VALUE", or that has none if
 * `name` is NULL. Its operands start at optind. */
bool parse_lone_option(int argc, char **argv, const char *name, const char *usage,
                       const char **value, int *exit_status);

/* transform_resolve, after choosing the edge if the user did not: `pad` for a picture that fills
 * its canvas, so that its border stays opaque. After WARP_OK the message is a warning, or empty. */
warp_status options_resolve(const options *chosen, const warp_image *source, warp_request *request,
                            warp_message *message);

/* The help for --edge, and the warning of a result with nothing in it. */
#define EDGE_HELP "none, pad, repeat or reflect; default: pad for a plain scale, else none"
#define EMPTY_WARNING "the result is empty: the picture is off the canvas, too small or transparent"

/* Prints the message of a refused request, and returns its exit status. */
int complain_of_request(warp_status status, const warp_message *message);

#endif

#include "algorithms/core/message.h"
#include "algorithms/core/text.h"
#include "harness/cli/complain.h"
#include "harness/commands/commands.h"

#include <errno.h>
#include <signal.h>
#include <stdio.h>
#include <string.h>

typedef struct command {
    const char *name, *arguments, *summary;
    int (*run)(int argc, char **argv);
} command;

/* clang-format off */
static const command commands[] = {
    {"warp", "IN OUT [TRANSFORM]", "warp one picture with one algorithm", command_warp},
    {"compare", "IN [TRANSFORM]", "rank every algorithm on one picture", command_compare},
    {"metrics", "A B", "PSNR and SSIM of two pictures", command_metrics},
    {"list", "[TOPIC]", "algorithms, filters, images, scenarios, instruction sets", command_list},
    {"run", "[SUITE]", "run a suite of experiments, with its plots and page", command_run},
    {"export", "[SUITE] --out DIR", "write a suite's sources and jobs, for another tool", command_export},
    {"merge", "SHARD...", "join the shards of a run", command_merge},
    {"diff", "OLD NEW", "name what changed between two runs", command_diff},
    {"repeat", "[SUITE]", "measure how well times repeat on this machine", command_repeat},
    {"plot", "DIR", "redraw the plots and the page of a run", command_plot},
    {"tabulate", "DIR SUITE", "compute a suite's comparisons from a finished run", command_tabulate},
    {"validate", "[GROUP...]", "check the formulas, the reference and the instruments", command_validate},
    {NULL, NULL, NULL, NULL},
};
/* clang-format on */

static void print_usage(FILE *stream)
{
    fputs("Usage: warpbench COMMAND [ARGUMENTS]\n"
          "Warps pictures, and measures the quality and speed of warp algorithms.\n\n",
          stream);
    for (const command *each = commands; each->name; each++)
        fprintf(stream, "  %-8s %-20s %s\n", each->name, each->arguments, each->summary);
    fputs("\n'warpbench COMMAND --help' lists a command's options.\n"
          "Exit status: 0 done, 1 failed, 2 wrong usage.\n",
          stream);
}

static int run_named(int argc, char **argv)
{
    const char *names[sizeof commands / sizeof *commands] = {NULL};
    for (size_t i = 0; commands[i].name; i++) {
        if (warp_same_name(argv[0], commands[i].name))
            return commands[i].run(argc, argv);
        names[i] = commands[i].name;
    }
    warp_message message;
    warp_fail_unknown(&message, "command", argv[0], names);
    return complain(EXIT_USAGE, "%s", message.text);
}

static int dispatch(int argc, char **argv)
{
    static const char *const help[] = {"--help", "-h", "help", NULL};
    if (argc < 2) {
        print_usage(stderr);
        return EXIT_USAGE;
    }
    if (warp_same_name(argv[1], "--version")) {
        puts("warpbench " WARPBENCH_VERSION);
        return EXIT_DONE;
    }
    if (warp_name_index(argv[1], help) < 0)
        return run_named(argc - 1, argv + 1);
    if (argc > 2)
        return run_named(2, (char *[]){argv[2], "--help", NULL});
    print_usage(stdout);
    return EXIT_DONE;
}

int main(int argc, char **argv)
{
    /* A write past the file size limit then fails like one to a full disk. */
    signal(SIGXFSZ, SIG_IGN);
    int status = dispatch(argc, argv);
    if (status == EXIT_DONE && fflush(stdout) != 0)
        return complain(EXIT_FAILED, "cannot write to standard output: %s", strerror(errno));
    if (status == EXIT_DONE && ferror(stdout))
        return complain(EXIT_FAILED, "cannot write to standard output");
    return status;
}

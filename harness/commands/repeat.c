/* warpbench repeat: how well times repeat on this machine. */
#include "algorithms/core/message.h"
#include "datasets/location.h"
#include "harness/cli/complain.h"
#include "harness/cli/numbers.h"
#include "harness/commands/commands.h"
#include "harness/contenders/isolate.h"
#include "harness/results/noise.h"
#include "harness/results/repeatability.h"
#include "harness/support/memory.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

#define MAX_RUNS 100
#define MEDIAN_TARGET 1.10
#define WORST_TARGET 1.25
#define COVERAGE_TARGET_PERCENT 95

static const char usage[] =
    "Usage: warpbench repeat [SUITE] [OPTIONS]\n"
    "Runs a suite several times. Says how far its speed ratios range, and how often one run's\n"
    "intervals hold the other runs' times. Its own small suite takes under a minute.\n\n"
    "  --runs N        how many times (5)\n"
    "  --out DIR       where the result folders run-1, run-2... go (results/repeat)\n"
    "  --program FILE  run another build of warpbench, to compare its timing with this one's\n";

typedef struct repeat_options {
    const char *suite, *folder, *program;
    int runs;
} repeat_options;

/* A new program, and not a copy of this one, so that each run has its own address layout. */
static warp_status run_once(const repeat_options *options, const char *folder,
                            warp_message *message)
{
    pid_t child = isolate_fork();
    if (child == 0) {
        dup2(open("/dev/null", O_WRONLY | O_CLOEXEC), STDOUT_FILENO);
        execl(options->program, "warpbench", "run", "--out", folder, "--", options->suite,
              (char *)NULL);
        _exit(complain(EXIT_FAILED, "cannot run '%s': %s", options->program, strerror(errno)));
    }
    if (child < 0)
        return warp_fail(message, WARP_FAILED, "cannot start a process: %s", strerror(errno));
    int ending = -1;
    while (waitpid(child, &ending, 0) < 0 && errno == EINTR)
        continue;
    if (ending == 0)
        return WARP_OK;
    bool misused = WIFEXITED(ending) && WEXITSTATUS(ending) == EXIT_USAGE;
    return warp_fail(message, misused ? WARP_INVALID : WARP_FAILED, "the run into '%s' failed",
                     folder);
}

static const char *verdict(bool met)
{
    return met ? "met" : "missed";
}

static void print_findings(const repeatability *found, const csv_table *runs, int count)
{
    printf("%d runs of %zu timings, which make %zu ratios within scenarios\n\n", count,
           found->timings, found->ratios);
    puts("A ratio's maximum over its minimum");
    printf("  at the median  %5.3fx   target %.2fx, %s\n", found->median_range, MEDIAN_TARGET,
           verdict(found->median_range <= MEDIAN_TARGET));
    printf("  at worst       %5.3fx   target %.2fx, %s\n", found->worst_range, WORST_TARGET,
           verdict(found->worst_range <= WORST_TARGET));
    printf("  The worst is %s against %s in %s, %s.\n\n",
           csv_text(runs, found->worst_rows[0], "label"),
           csv_text(runs, found->worst_rows[1], "label"),
           csv_text(runs, found->worst_rows[0], "experiment"),
           csv_text(runs, found->worst_rows[0], "scenario"));
    double percent = 100.0 * (double)found->covered / (double)found->trials;
    puts("One run's interval against another run's time");
    printf("  holds it       %5.1f%%   target %d%%, %s (%zu of %zu)\n", percent,
           COVERAGE_TARGET_PERCENT, verdict(percent >= COVERAGE_TARGET_PERCENT), found->covered,
           found->trials);
    printf("  median width   %5.3fx   from its low end to its high end\n\n", found->median_width);
    printf("%zu of the %zu timings were marked noisy.\n", found->noisy, found->timings * count);
    if (found->left_out > 0)
        printf("Left out, because some run has no time for them: %zu.\n", found->left_out);
    for (int run = 0; run < count; run++) {
        char *statement = noise_statement(&runs[run]);
        if (statement)
            printf("Run %d: %s\n", run + 1, statement);
        free(statement);
    }
}

static int repeat(const repeat_options *options)
{
    csv_table runs[MAX_RUNS] = {0};
    warp_message message;
    warp_status status = WARP_OK;
    for (int run = 0; status == WARP_OK && run < options->runs; run++) {
        char *folder = must_format("%s/run-%d", options->folder, run + 1);
        fprintf(stderr, "Run %d of %d, into %s\n", run + 1, options->runs, folder);
        status = run_once(options, folder, &message);
        if (status == WARP_OK)
            status = csv_read_optional(folder, "timing.csv", &runs[run], &message);
        if (status == WARP_OK && repeatability_of(runs, run + 1).ratios == 0)
            status =
                warp_fail(&message, WARP_FAILED,
                          "'%s' gave no ratio: a scenario must time two contenders in every run",
                          options->suite);
        free(folder);
    }
    if (status == WARP_OK) {
        repeatability found = repeatability_of(runs, options->runs);
        print_findings(&found, runs, options->runs);
    }
    for (int run = 0; run < options->runs; run++)
        csv_free(&runs[run]);
    return status == WARP_OK
               ? EXIT_DONE
               : complain(status == WARP_INVALID ? EXIT_USAGE : EXIT_FAILED, "%s", message.text);
}

int command_repeat(int argc, char **argv)
{
    static const struct option known[] = {{"runs", required_argument, NULL, 'r'},
                                          {"out", required_argument, NULL, 'o'},
                                          {"program", required_argument, NULL, 'p'},
                                          {"help", no_argument, NULL, 'h'},
                                          {NULL, 0, NULL, 0}};
    repeat_options options = {.folder = "results/repeat", .program = "/proc/self/exe", .runs = 5};
    warp_message message;
    for (int code; (code = getopt_long(argc, argv, ":h", known, NULL)) != -1;) {
        switch (code) {
        case 'r':
            if (numbers_parse_integer(optarg, 2, MAX_RUNS, &options.runs, &message) != WARP_OK)
                return complain(EXIT_USAGE, "--runs: %s", message.text);
            break;
        case 'o':
            options.folder = optarg;
            break;
        case 'p':
            options.program = optarg;
            break;
        case 'h':
            fputs(usage, stdout);
            return EXIT_DONE;
        default:
            return complain_of_option(code, argv, known);
        }
    }
    if (!*options.folder)
        return complain(EXIT_USAGE, "--out: the folder's name is empty");
    if (argc - optind > 1)
        return complain(EXIT_USAGE, "repeat takes one suite, and '%s' is a second",
                        argv[optind + 1]);
    /* By its path, because another build may not have it. */
    char *own_suite = must_exist(datasets_path("suites/repeat.ini"));
    options.suite = optind < argc ? argv[optind] : own_suite;
    int exit_status = repeat(&options);
    free(own_suite);
    return exit_status;
}

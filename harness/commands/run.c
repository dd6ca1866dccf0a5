/* warpbench run: a suite, its tables, plots and page. */
#include "algorithms/core/message.h"
#include "harness/cli/complain.h"
#include "harness/cli/numbers.h"
#include "harness/commands/commands.h"
#include "harness/external/tool.h"
#include "harness/report/report.h"
#include "harness/results/record.h"
#include "harness/run/environment.h"
#include "harness/run/job.h"
#include "harness/support/hash.h"
#include "harness/support/memory.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#define MAX_PROCESSES 1024
#define MAX_SHARDS 100000
#define CARRY_ON (-1)

static const char usage[] =
    "Usage: warpbench run [SUITE] [OPTIONS]\n"
    "Runs a suite: smoke, default (if none is named), speed, full, pixman, repeat,\n"
    "or an INI file. An interrupted run resumes.\n\n"
    "  --out DIR          the result folder (results/latest, or results/shard-I-of-N);\n"
    "                     a run already there moves to DIR/earlier\n"
    "  --only WORDS       keep these experiments, algorithms, images, scenarios, families\n"
    "                     or filters; put commas between them\n"
    "  --plugin FILE.so   add your own algorithm; may be repeated\n"
    "  --results NAME=DIR score the pictures that another tool made from the jobs of\n"
    "                     'warpbench export'; may be repeated\n"
    "  --shard I/N        do the I-th of N shares, from 1, for 'warpbench merge'\n"
    "  --jobs N           processes for the untimed work (one for each core)\n"
    "  --timeout SECONDS  give up on a contender after this long, whatever the suite says\n"
    "  --list             print what would be run, and stop\n";

typedef struct run_options {
    const char *suite;
    char *folder, *only;
    int shard, shards, processes;
    double timeout_seconds;
    bool list;
    words results;        /* each NAME=DIR */
    external_tool *tools; /* one for each of those */
} run_options;

static int read_shard(const char *text, run_options *options)
{
    char *index = must_format("%.*s", (int)strcspn(text, "/"), text);
    const char *slash = strchr(text, '/');
    bool valid =
        slash &&
        numbers_parse_integer(slash + 1, 1, MAX_SHARDS, &options->shards, NULL) == WARP_OK &&
        numbers_parse_integer(index, 1, options->shards, &options->shard, NULL) == WARP_OK;
    free(index);
    return valid ? CARRY_ON
                 : complain(EXIT_USAGE, "--shard: '%s' is not I/N with I from 1 to N", text);
}

static void replace(char **text, char *by)
{
    free(*text);
    *text = by;
}

static int read_option(int code, run_options *options)
{
    warp_message message;
    switch (code) {
    case 'o':
        replace(&options->folder, must_copy(optarg));
        return *optarg ? CARRY_ON : complain(EXIT_USAGE, "--out: the folder's name is empty");
    case 'n':
        replace(&options->only,
                must_format("%s%s%s", options->only, *options->only ? "," : "", optarg));
        return CARRY_ON;
    case 'p':
        return algorithm_table_load_plugin(optarg, &message) == WARP_OK
                   ? CARRY_ON
                   : complain(EXIT_FAILED, "%s", message.text);
    case 'r':
        words_add(&options->results, optarg);
        return CARRY_ON;
    case 's':
        return read_shard(optarg, options);
    case 'j':
        if (numbers_parse_integer(optarg, 1, MAX_PROCESSES, &options->processes, &message) !=
            WARP_OK)
            return complain(EXIT_USAGE, "--jobs: %s", message.text);
        return CARRY_ON;
    case 't':
        if (numbers_parse_one(optarg, &options->timeout_seconds, NULL) != WARP_OK ||
            options->timeout_seconds <= 0)
            return complain(EXIT_USAGE, "--timeout: '%s' is not a number of seconds above zero",
                            optarg);
        return CARRY_ON;
    case 'l':
        options->list = true;
        return CARRY_ON;
    default:
        fputs(usage, stdout);
        return EXIT_DONE;
    }
}

static int read_options(int argc, char **argv, run_options *options)
{
    static const struct option known[] = {
        {"out", required_argument, NULL, 'o'},     {"only", required_argument, NULL, 'n'},
        {"plugin", required_argument, NULL, 'p'},  {"results", required_argument, NULL, 'r'},
        {"shard", required_argument, NULL, 's'},   {"jobs", required_argument, NULL, 'j'},
        {"timeout", required_argument, NULL, 't'}, {"list", no_argument, NULL, 'l'},
        {"help", no_argument, NULL, 'h'},          {NULL, 0, NULL, 0}};
    for (int code; (code = getopt_long(argc, argv, ":h", known, NULL)) != -1;) {
        int exit_status = code == '?' || code == ':' ? complain_of_option(code, argv, known)
                                                     : read_option(code, options);
        if (exit_status != CARRY_ON)
            return exit_status;
    }
    if (argc - optind > 1)
        return complain(EXIT_USAGE, "run takes one suite, and '%s' is a second", argv[optind + 1]);
    if (optind < argc)
        options->suite = argv[optind];
    if (!options->folder)
        options->folder = options->shards > 1 ? must_format("results/shard-%d-of-%d",
                                                            options->shard, options->shards)
                                              : must_copy("results/latest");
    return CARRY_ON;
}

/* After the options, so that no plugin can take a tool's name. */
static int open_tools(run_options *options)
{
    external_tool *tools = options->tools =
        must_allocate_zeroed(options->results.count + 1, sizeof *tools);
    for (size_t i = 0; i < options->results.count; i++) {
        warp_message message;
        warp_status status = external_tool_open(&tools[i], options->results.items[i], &message);
        if (status != WARP_OK)
            return complain(status == WARP_INVALID ? EXIT_USAGE : EXIT_FAILED, "--results: %s",
                            message.text);
        for (size_t j = 0; j < i; j++)
            if (strcmp(tools[j].name, tools[i].name) == 0)
                return complain(EXIT_USAGE, "--results: the name '%s' is given twice",
                                tools[i].name);
    }
    return CARRY_ON;
}

static uint64_t hash_of_tools(const run_options *options)
{
    uint64_t hash = EMPTY_HASH;
    for (size_t i = 0; i < options->results.count; i++)
        external_tool_hash(&options->tools[i], &hash);
    return hash;
}

/* The pictures are inputs, so that other pictures neither resume this run nor merge with it. */
static void record_tools(csv_table *record, uint64_t hash)
{
    hash_text(&hash, record_get(record, "input_id"));
    record_set(record, "input_id", "%016" PRIx64, hash);
}

/* The stored parts may be of old pictures and new, so no run may take them up. */
static warp_status abandon_run(csv_table *record, const char *folder, warp_message *message)
{
    record_set(record, "input_id", "changed");
    warp_status status = csv_write(record, folder, "run.csv", message);
    return status != WARP_OK
               ? status
               : warp_fail(message, WARP_FAILED,
                           "the files of --results changed during the run; run it again when the "
                           "tool has finished");
}

static void print_plan(const suite *chosen)
{
    for (const experiment *own = chosen->experiments; own < chosen->experiments + chosen->count;
         own++) {
        printf("experiment %s\n", own->name);
        for (size_t i = 0; i < own->image_count; i++)
            printf("  image %s\n", own->images[i].name);
        for (size_t i = 0; i < own->scenario_count; i++)
            printf("  scenario %s (%s)\n", own->scenarios[i].name, own->scenarios[i].shape.family);
        for (size_t i = 0; i < own->contender_count; i++) {
            char *label = contender_label(&own->contenders[i]);
            printf("  contender %s\n", label);
            free(label);
        }
    }
}

static void begin_record(csv_table *record, const run_options *options, size_t parts)
{
    char date[32];
    time_t now = time(NULL);
    strftime(date, sizeof date, "%Y-%m-%d %H:%M:%S", gmtime(&now));
    const char *slash = strrchr(options->suite, '/');
    record_set(record, "format", RECORD_FORMAT);
    record_set(record, "state", "running");
    record_set(record, "suite", "%s", slash ? slash + 1 : options->suite);
    record_set(record, "only", "%s", options->only);
    record_set(record, "shard", "%s", "");
    if (options->shards > 1)
        record_set(record, "shard", "%d/%d", options->shard, options->shards);
    record_set(record, "date", "%s", date);
    record_set(record, "parts", "%zu", parts);
    environment_record_machine(record);
    environment_record_build(record);
}

/* NULL if the previous run is this one, unfinished. */
static const char *why_not_resume(const csv_table *previous, const csv_table *record)
{
    if (!record_says(previous, "state", "running"))
        return "the finished run";
    if (!records_agree(previous, record, "build_id"))
        return "an unfinished run of another build";
    if (!records_agree(previous, record, "machine_id"))
        return "an unfinished run from another machine";
    if (!records_agree(previous, record, "input_id") || !records_agree(previous, record, "shard"))
        return "an unfinished run with other inputs";
    return NULL;
}

static warp_status open_folder(const char *folder, csv_table *record, bool *resumed,
                               warp_message *message)
{
    csv_table previous;
    warp_status status = folder_claim(folder, &previous, message);
    const char *displaced = why_not_resume(&previous, record);
    *resumed = !displaced;
    if (*resumed) {
        fprintf(stderr, "Resuming the run in %s.\n", folder);
        record_set(record, "date", "%s", record_get(&previous, "date"));
    } else if (status == WARP_OK) {
        status = folder_set_aside(folder, &previous, displaced, message);
    }
    csv_free(&previous);
    return status == WARP_OK ? csv_write(record, folder, "run.csv", message) : status;
}

static warp_status run_suite(const suite *chosen, const run_options *options, warp_message *message)
{
    double start_ms = timing_wall_ms();
    job_list jobs = jobs_of_suite(chosen, options->folder, options->shards);
    csv_table record = {0}, images = {0};
    bool resumed = false;
    begin_record(&record, options, jobs.count);
    warp_status status = environment_record_inputs(&record, chosen, &images, message);
    uint64_t tools_hash = hash_of_tools(options);
    if (options->results.count > 0)
        record_tools(&record, tools_hash);
    if (status == WARP_OK)
        status = open_folder(options->folder, &record, &resumed, message);
    if (status == WARP_OK)
        status = csv_write(&images, options->folder, "images.csv", message);
    if (status == WARP_OK)
        status = csv_write(&chosen->comparisons, options->folder, "declarations.csv", message);
    if (status == WARP_OK)
        status = jobs_run(&jobs, options->shard, options->processes, message);
    if (status == WARP_OK && hash_of_tools(options) != tools_hash)
        status = abandon_run(&record, options->folder, message);
    if (!resumed)
        record_set(&record, "seconds", "%.0f", (timing_wall_ms() - start_ms) / 1000);
    if (status == WARP_OK)
        status = folder_assemble(options->folder, &record, message);
    if (status == WARP_OK && options->shards > 1)
        printf("Shard %d/%d is in %s. 'warpbench merge' joins the shards.\n", options->shard,
               options->shards, options->folder);
    else if (status == WARP_OK)
        status = report_present(options->folder, message);
    csv_free(&record);
    csv_free(&images);
    free(jobs.items);
    return status;
}

static void note_what_is_absent(const suite *chosen)
{
    for (size_t i = 0; i < chosen->warnings.count; i++)
        print_warning("%s", chosen->warnings.items[i]);
    if (strcmp(chosen->photographs, "missing") == 0)
        print_warning(PHOTOGRAPHS_WARNING);
    if (chosen->skipped_files.count > 0)
        print_warning("a folder gives only the files named as PNG, JPEG, PFM, PPM or PGM; "
                      "%zu left out, starting with '%s'",
                      chosen->skipped_files.count, chosen->skipped_files.items[0]);
    for (size_t i = 0; i < chosen->absent_peers.count; i++)
        fprintf(stderr, "%s%s",
                i ? ", " : "Left out until 'make peers' or 'make pixman' builds them: ",
                chosen->absent_peers.items[i]);
    if (chosen->absent_peers.count > 0)
        fputs(".\n", stderr);
}

static int load_and_run(const run_options *options)
{
    suite chosen;
    warp_message message;
    size_t count = options->results.count;
    contender *externals = must_allocate_zeroed(count + 1, sizeof *externals);
    for (size_t i = 0; i < count; i++)
        externals[i] = external_tool_contender(&options->tools[i]);
    warp_status status = suite_load_with(options->suite, externals, count, &chosen, &message);
    free(externals);
    if (status == WARP_OK)
        status = suite_narrow(&chosen, options->only, &message);
    int failure = status == WARP_INVALID ? EXIT_USAGE : EXIT_FAILED;
    for (size_t i = 0; options->timeout_seconds > 0 && i < chosen.count; i++)
        chosen.experiments[i].rules.timeout_seconds = options->timeout_seconds;
    if (status == WARP_OK && options->list) {
        print_plan(&chosen);
    } else if (status == WARP_OK) {
        note_what_is_absent(&chosen);
        status = run_suite(&chosen, options, &message);
    }
    suite_free(&chosen);
    return status == WARP_OK ? EXIT_DONE : complain(failure, "%s", message.text);
}

int command_run(int argc, char **argv)
{
    run_options options = {.suite = "default",
                           .only = must_copy(""),
                           .shard = 1,
                           .shards = 1,
                           .processes = environment_cores()};
    int exit_status = read_options(argc, argv, &options);
    if (exit_status == CARRY_ON)
        exit_status = open_tools(&options);
    if (exit_status == CARRY_ON)
        exit_status = load_and_run(&options);
    for (size_t i = 0; options.tools && i < options.results.count; i++)
        external_tool_close(&options.tools[i]);
    free(options.tools);
    words_free(&options.results);
    free(options.folder);
    free(options.only);
    return exit_status;
}

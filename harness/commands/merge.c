/* warpbench merge: the shards of a run, joined into one result folder. */
#include "algorithms/core/message.h"
#include "datasets/files/output.h"
#include "harness/cli/complain.h"
#include "harness/cli/options.h"
#include "harness/commands/commands.h"
#include "harness/report/report.h"
#include "harness/results/folder.h"
#include "harness/results/record.h"
#include "harness/support/files.h"
#include "harness/support/memory.h"

#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

static const char usage[] = "Usage: warpbench merge SHARD... [--out DIR]\n"
                            "Joins the folders of 'warpbench run --shard I/N' into DIR "
                            "(results/latest), and draws its plots.\n"
                            "The shards are left as they are.\n";

typedef struct shard {
    const char *folder;
    csv_table record;
    long index, of;
} shard;

static bool same_folder(const char *a, const char *b)
{
    struct stat first, second;
    return stat(a, &first) == 0 && stat(b, &second) == 0 && first.st_dev == second.st_dev &&
           first.st_ino == second.st_ino;
}

static warp_status read_shard(shard *own, const shard *first, const char *out,
                              warp_message *message)
{
    warp_status status = record_read(own->folder, &own->record, message);
    if (status != WARP_OK)
        return status;
    char *slash;
    own->index = strtol(record_get(&own->record, "shard"), &slash, 10);
    own->of = *slash ? strtol(slash + 1, NULL, 10) : 0;
    if (own->index < 1 || own->index > own->of)
        return warp_fail(message, WARP_INVALID, "'%s' is not a shard: it was run without --shard",
                         own->folder);
    if (!record_says(&own->record, "state", "shard"))
        return warp_fail(message, WARP_INVALID,
                         "the shard in '%s' is unfinished; run it again to resume it", own->folder);
    if (same_folder(own->folder, out))
        return warp_fail(message, WARP_INVALID, "--out names the shard '%s'; give another folder",
                         out);
    const char *differs = !records_agree(&own->record, &first->record, "build_id") ? "another build"
                          : !records_agree(&own->record, &first->record, "input_id")
                              ? "other inputs"
                          : own->of != first->of ? "another number of shards"
                                                 : NULL;
    if (differs)
        return warp_fail(message, WARP_INVALID, "'%s' was run with %s than '%s'", own->folder,
                         differs, first->folder);
    return WARP_OK;
}

static warp_status check_each_once(const shard *shards, size_t count, warp_message *message)
{
    for (long index = 1; index <= shards[0].of; index++) {
        int copies = 0;
        for (size_t i = 0; i < count; i++)
            copies += shards[i].index == index;
        if (copies != 1)
            return warp_fail(message, WARP_INVALID, "shard %ld/%ld is %s", index, shards[0].of,
                             copies ? "given twice" : "missing");
    }
    return WARP_OK;
}

static warp_status copy_file(const char *from_folder, const char *to_folder, const char *name,
                             warp_message *message)
{
    char *from = must_format("%s/%s", from_folder, name),
         *to = must_format("%s/%s", to_folder, name), *bytes;
    size_t size;
    warp_status status = file_read_all(from, SIZE_MAX, &bytes, &size, message);
    if (status == WARP_OK)
        status = file_write_all(to, bytes, size, message);
    free(bytes);
    free(from);
    free(to);
    return status;
}

static warp_status copy_crops(const char *shard_folder, const char *out, warp_message *message)
{
    if (!file_exists_in(shard_folder, "crops"))
        return WARP_OK;
    char *from = must_format("%s/crops", shard_folder), *to = must_format("%s/crops", out);
    words listing;
    warp_status status = folder_list(from, &listing, message);
    if (status == WARP_OK)
        status = output_make_folder(to, message);
    for (size_t i = 0; status == WARP_OK && i < listing.count; i++)
        status = copy_file(from, to, listing.items[i], message);
    words_free(&listing);
    free(from);
    free(to);
    return status;
}

static warp_status copy_shard(const shard *own, const char *out, warp_message *message)
{
    warp_status status = copy_crops(own->folder, out, message);
    for (size_t number = 0; status == WARP_OK && number < folder_part_count(&own->record);
         number++) {
        if (!part_is_stored(own->folder, number))
            continue;
        part_rows rows = {0};
        status = part_load(&rows, own->folder, number, message);
        if (status == WARP_OK)
            status = part_store(&rows, out, number, message);
        part_free(&rows);
    }
    return status;
}

/* The first shard's record becomes the whole run's. No run can resume it: it has no one machine. */
static csv_table *merge_records(shard *shards, size_t count)
{
    csv_table *record = &shards[0].record;
    long seconds = 0;
    bool one_machine = true;
    for (size_t i = 0; i < count; i++) {
        const char *cpu = record_get(&shards[i].record, "cpu");
        seconds += strtol(record_get(&shards[i].record, "seconds"), NULL, 10);
        one_machine &= records_agree(record, &shards[i].record, "machine_id");
        if (!strstr(record_get(record, "cpu"), cpu))
            record_set(record, "cpu", "%s; %s", record_get(record, "cpu"), cpu);
    }
    if (!one_machine) {
        print_warning("the shards ran on several machines: compare times only within a scenario");
        record_set(record, "machine_id", "several");
    }
    record_set(record, "seconds", "%ld", seconds);
    record_set(record, "merged_shards", "%zu", count);
    record_set(record, "shard", "%s", "");
    record_set(record, "state", "merging");
    return record;
}

static warp_status merge(shard *shards, size_t count, const char *out, warp_message *message)
{
    csv_table previous, *record = merge_records(shards, count);
    warp_status status = folder_claim(out, &previous, message);
    if (status == WARP_OK)
        status = folder_set_aside(out, &previous, "the previous run", message);
    csv_free(&previous);
    if (status == WARP_OK)
        status = csv_write(record, out, "run.csv", message);
    if (status == WARP_OK)
        status = copy_file(shards[0].folder, out, "images.csv", message);
    if (status == WARP_OK && file_exists_in(shards[0].folder, "declarations.csv"))
        status = copy_file(shards[0].folder, out, "declarations.csv", message);
    for (size_t i = 0; status == WARP_OK && i < count; i++)
        status = copy_shard(&shards[i], out, message);
    if (status == WARP_OK)
        status = folder_assemble(out, record, message);
    return status == WARP_OK ? report_present(out, message) : status;
}

int command_merge(int argc, char **argv)
{
    const char *out = "results/latest";
    int exit_status;
    if (!parse_lone_option(argc, argv, "out", usage, &out, &exit_status))
        return exit_status;
    if (optind == argc)
        return complain(EXIT_USAGE, "merge needs the folders of the shards");
    size_t count = (size_t)(argc - optind);
    shard *shards = must_allocate_zeroed(count, sizeof *shards);
    warp_message message;
    warp_status status = WARP_OK;
    for (size_t i = 0; status == WARP_OK && i < count; i++) {
        shards[i].folder = argv[optind + i];
        status = read_shard(&shards[i], shards, out, &message);
    }
    if (status == WARP_OK)
        status = check_each_once(shards, count, &message);
    if (status == WARP_OK)
        status = merge(shards, count, out, &message);
    for (size_t i = 0; i < count; i++)
        csv_free(&shards[i].record);
    free(shards);
    return status == WARP_OK ? EXIT_DONE : complain(EXIT_FAILED, "%s", message.text);
}

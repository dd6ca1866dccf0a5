#include "harness/run/environment.h"

#include "algorithms/core/image.h"
#include "algorithms/kernels/isa.h"
#include "datasets/files/cgroup.h"
#include "datasets/files/picture.h"
#include "harness/cli/complain.h"
#include "harness/results/record.h"
#include "harness/support/files.h"
#include "harness/support/memory.h"

#include <fftw3.h>
#include <inttypes.h>
#include <sched.h>
#include <stdlib.h>
#include <string.h>
#include <sys/utsname.h>
#include <unistd.h>

/* mk/experiments.mk defines these. */
#ifndef WARPBENCH_COMMIT
#define WARPBENCH_COMMIT "unknown"
#define WARPBENCH_FLAGS "unknown"
#endif

#ifdef __clang__
#define COMPILER __VERSION__
#else
#define COMPILER "gcc " __VERSION__
#endif

/* FNV-1a: it guards against accidents, not forgery. */
#define EMPTY_HASH UINT64_C(0xcbf29ce484222325)

static void hash_bytes(uint64_t *hash, const void *bytes, size_t size)
{
    for (size_t i = 0; i < size; i++)
        *hash = (*hash ^ ((const unsigned char *)bytes)[i]) * UINT64_C(0x100000001b3);
}

static void hash_text(uint64_t *hash, const char *text)
{
    hash_bytes(hash, text, strlen(text) + 1);
}

static void hash_file(uint64_t *hash, const char *path)
{
    char *bytes;
    size_t size;
    if (file_read_all(path, SIZE_MAX, &bytes, &size, NULL) == WARP_OK)
        hash_bytes(hash, bytes, size);
    free(bytes);
}

static void record_id(csv_table *record, const char *key, size_t first_row, uint64_t hash)
{
    for (size_t row = first_row; row < record->row_count; row++)
        hash_text(&hash, csv_text(record, row, "value"));
    record_set(record, key, "%016" PRIx64, hash);
}

int environment_cores(void)
{
    cpu_set_t allowed;
    int cores = sched_getaffinity(0, sizeof allowed, &allowed) == 0 ? CPU_COUNT(&allowed) : 1;
    cgroup_limits limits = cgroup_read_limits("");
    return cgroup_usable_cores(&limits, cores);
}

static void record_cpu(csv_table *record, const char *otherwise)
{
    char *text;
    size_t size;
    file_read_all("/proc/cpuinfo", SIZE_MAX, &text, &size, NULL);
    const char *line = text ? strstr(text, "model name") : NULL;
    const char *name = line ? line + strcspn(line, ":") : otherwise;
    name += strspn(name, ": ");
    record_set(record, "cpu", "%.*s", (int)strcspn(name, "\n"), name);
    free(text);
}

/* The kernel's figure is for one core's own cache; sysconf can give the whole package's. */
static long largest_cache_bytes(void)
{
    long largest = 0;
    for (int index = 0; index < 8; index++) {
        char *path = must_format("/sys/devices/system/cpu/cpu0/cache/index%d/size", index), *text;
        size_t size;
        if (file_read_all(path, 64, &text, &size, NULL) == WARP_OK &&
            1024 * strtol(text, NULL, 10) > largest)
            largest = 1024 * strtol(text, NULL, 10);
        free(text);
        free(path);
    }
    return largest;
}

void environment_record_machine(csv_table *record)
{
    size_t first_row = record->row_count;
    struct utsname system = {0};
    uname(&system);
    record_cpu(record, system.machine);
    record_set(record, "cores", "%d", environment_cores());
    record_set(record, "cache_bytes", "%ld", largest_cache_bytes());
    record_set(record, "system", "%s %s %s", system.sysname, system.release, system.machine);
    record_set(record, "isa", "%s", warp_isa_best());
    uint64_t hash = EMPTY_HASH;
    hash_text(&hash, system.nodename);
    record_id(record, "machine_id", first_row, hash);
}

void environment_record_build(csv_table *record)
{
    size_t first_row = record->row_count;
    record_set(record, "version", "%s", WARPBENCH_VERSION);
    record_set(record, "commit", "%s", WARPBENCH_COMMIT);
    record_set(record, "compiler", "%s", COMPILER);
    record_set(record, "flags", "%s", WARPBENCH_FLAGS);
    record_set(record, "version_fftw", "%s", fftw_version);
    if (getenv("PIXMAN_DISABLE"))
        record_set(record, "pixman_disable", "%s", getenv("PIXMAN_DISABLE"));
    uint64_t hash = EMPTY_HASH;
    hash_file(&hash, "/proc/self/exe");
    for (size_t i = 0; algorithm_entry_at(i); i++) {
        const algorithm_entry *each = algorithm_entry_at(i);
        char *key = must_format("version_%s", each->algorithm->name);
        if (*algorithm_entry_version(each))
            record_set(record, key, "%s", algorithm_entry_version(each));
        if (*each->file)
            hash_file(&hash, each->file);
        free(key);
    }
    record_id(record, "build_id", first_row, hash);
}

static warp_status add_image(csv_table *images, const suite_image *image, uint64_t *hash,
                             warp_message *message)
{
    hash_text(hash, image->name);
    if (image->path)
        hash_file(hash, image->path);
    for (size_t row = 0; row < images->row_count; row++)
        if (csv_is(images, row, "image", image->name))
            return WARP_OK;
    size_t row = csv_add_row(images);
    csv_set(images, row, "image", image->name);
    csv_set(images, row, "kind", image->kind);
    csv_set(images, row, "licence", image->licence);
    csv_set(images, row, "credit", image->credit);
    warp_image pixels = {0};
    warp_status status =
        image->path ? picture_read_image(image->path, WARP_ARGB32, &pixels, message) : WARP_OK;
    if (image->path && status == WARP_OK && message->text[0])
        print_warning("'%s': %s", image->path, message->text);
    warp_image_free(&pixels);
    return status;
}

warp_status environment_record_inputs(csv_table *record, const suite *chosen, csv_table *images,
                                      warp_message *message)
{
    uint64_t hash = EMPTY_HASH;
    hash_text(&hash, record_get(record, "only"));
    for (size_t i = 0; i < chosen->texts.count; i++)
        hash_text(&hash, chosen->texts.items[i]);
    const char *headline = "";
    warp_status status = WARP_OK;
    for (size_t i = 0; i < chosen->count; i++) {
        const experiment *own = &chosen->experiments[i];
        if (!*headline && experiment_measures(own, MEASURE_QUALITY) &&
            experiment_measures(own, MEASURE_TIME))
            headline = own->name;
        for (size_t j = 0; status == WARP_OK && j < own->image_count; j++)
            status = add_image(images, &own->images[j], &hash, message);
    }
    record_set(record, "headline", "%s", headline);
    record_set(record, "photographs", "%s", chosen->photographs);
    record_id(record, "input_id", record->row_count, hash);
    return status;
}

/* Any text as typed input, a name, a CSV file or a suite. The first byte chooses which. */
#include "algorithms/core/image.h"
#include "algorithms/core/text.h"
#include "algorithms/filters/shape.h"
#include "datasets/scenarios.h"
#include "harness/cli/colour.h"
#include "harness/cli/numbers.h"
#include "harness/cli/transform.h"
#include "harness/external/times.h"
#include "harness/results/csv.h"
#include "harness/suite/suite.h"
#include "harness/support/memory.h"
#include "tests/fuzz/targets.h"

#include <math.h>
#include <sys/stat.h>
#include <unistd.h>

static warp_message message;

static bool accepted(warp_status status)
{
    return fuzz_accepted(status, &message);
}

static void try_numbers(const char *text)
{
    number_list list;
    if (accepted(numbers_parse(text, &list, &message)))
        for (int i = 0; i < list.count && i < MAX_TYPED_NUMBERS; i++)
            REQUIRE(isfinite(list.values[i]));
    int width = 0, height = 0;
    if (accepted(numbers_parse_integer(text, 1, 256, &width, &message)))
        REQUIRE(width >= 1 && width <= 256);
    if (accepted(numbers_parse_size(text, &width, &height, &message)))
        REQUIRE(warp_check_size(width, height, "", NULL) == WARP_OK);
    double rgba[4];
    if (accepted(colour_parse(text, rgba, &message)))
        for (int c = 0; c < 4; c++)
            REQUIRE(rgba[c] >= 0 && rgba[c] <= 1);
}

static void require_sound_request(warp_request *request)
{
    REQUIRE(warp_check_size(request->width, request->height, "", NULL) == WARP_OK);
    REQUIRE(warp_matrix_normalise(&request->matrix, request->source_width, request->source_height,
                                  NULL) == WARP_OK);
}

/* "key:text|key:text..." */
static void try_transform(char *text)
{
    transform parsed = {0};
    for (char *setting; (setting = strsep(&text, "|"));) {
        const char *key = strsep(&setting, ":");
        if (!accepted(transform_set(&parsed, key, setting ? setting : "", &message)))
            return;
    }
    warp_request request = {0};
    if (accepted(transform_resolve(&parsed, 640, 3, &request, &message)))
        require_sound_request(&request);
}

static void try_names(const char *text)
{
    static const char *const keys[] = {"weights", "phases", "clip", NULL};
    warp_shape shape;
    if (accepted(warp_shape_parse(text, &shape, &message)))
        REQUIRE(isfinite(warp_shape_weight(&shape, 0.3, 1)));
    int value = 1;
    accepted(warp_variant_check(text, keys, &message));
    accepted(warp_variant_switch(text, "clip", &(bool){true}, &message));
    accepted(warp_variant_integer(text, "phases", 1, 4096, &value, &message));
    REQUIRE(value >= 1 && value <= 4096);
    scenario parsed;
    if (accepted(scenario_parse(text, &parsed, &message))) {
        warp_request request = scenario_lay_out(&parsed, SCENARIO_FOR_QUALITY, 256, 4e6);
        REQUIRE(request.width > 0 && request.height > 0 && request.source_width > 0 &&
                request.source_height > 0);
    }
}

static void try_csv(const char *path)
{
    csv_table table;
    if (!accepted(csv_read(path, &table, &message)))
        return;
    for (size_t row = 0; row < table.row_count; row++) {
        REQUIRE(table.rows[row].count == table.header.count);
        REQUIRE(csv_text(&table, row, table.header.cells[0]));
        csv_number(&table, row, "psnr_db");
    }
    csv_free(&table);
}

static void try_times(const char *path)
{
    own_times times;
    if (accepted(own_times_read(path, &times, &message)))
        for (size_t i = 0; i < times.count; i++)
            REQUIRE(own_times_find(&times, times.items[i].output) > 0);
    own_times_free(&times);
}

static void try_suite(const char *path)
{
    suite loaded;
    if (accepted(suite_load(path, &loaded, &message)))
        accepted(suite_narrow(&loaded, "rowbuffer,rotate-45", &message));
    suite_free(&loaded);
}

/* A suite names other files. Two folders deep, and without slashes, it can reach none. */
static void try_file(void (*attempt)(const char *path), const uint8_t *data, size_t size)
{
    const char *parent = getenv("TMPDIR");
    char *outer = must_format("%s/warpbench-fuzz-XXXXXX", parent ? parent : "/tmp");
    REQUIRE(mkdtemp(outer));
    char *inner = must_format("%s/inner", outer), *path = must_format("%s/input", inner);
    REQUIRE(mkdir(inner, 0700) == 0);
    FILE *file = fopen(path, "wb");
    REQUIRE(file);
    for (size_t i = 0; i < size; i++)
        fputc(data[i] == '/' && attempt == try_suite ? '_' : data[i], file);
    REQUIRE(fclose(file) == 0);
    attempt(path);
    REQUIRE(unlink(path) == 0 && rmdir(inner) == 0 && rmdir(outer) == 0);
    free(path);
    free(inner);
    free(outer);
}

void fuzz_text(const uint8_t *data, size_t size)
{
    if (size == 0)
        return;
    char *text = strndup((const char *)data + 1, size - 1);
    REQUIRE(text);
    if (data[0] == 'N')
        try_numbers(text);
    if (data[0] == 'T')
        try_transform(text);
    if (data[0] == 'F')
        try_names(text);
    if (data[0] == 'C') {
        try_file(try_csv, data + 1, size - 1);
        try_file(try_times, data + 1, size - 1);
    }
    if (data[0] == 'S')
        try_file(try_suite, data + 1, size - 1);
    free(text);
}

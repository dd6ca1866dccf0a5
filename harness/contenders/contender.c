#include "harness/contenders/contender.h"

#include "algorithms/core/image.h"
#include "algorithms/core/text.h"
#include "harness/support/memory.h"

#include <stdio.h>
#include <string.h>

contender contender_of(const algorithm_entry *chosen, const char *filter)
{
    contender made = {.entry = chosen, .threads = 1};
    snprintf(made.filter, sizeof made.filter, "%s",
             filter ? filter : algorithm_entry_filters(chosen)[0]);
    warp_lower_case(made.filter);
    return made;
}

const algorithm_entry any_external_entry = {
    &(const warp_algorithm){.name = "external", .filters = (const char *const[]){"external", NULL}},
    ENTRY_EXTERNAL, NULL, ""};

bool contender_is_external(const contender *chosen)
{
    return chosen->entry->kind == ENTRY_EXTERNAL;
}

char *contender_label(const contender *chosen)
{
    if (contender_is_external(chosen))
        return must_format("%s%s", chosen->entry->algorithm->name,
                           chosen->has_own_times ? OWN_TIMES_MARK : "");
    char threads[32] = "";
    if (chosen->threads != 1)
        snprintf(threads, sizeof threads, " threads=%d", chosen->threads);
    bool usual_format = chosen->format == WARP_ARGB32;
    const char *filter = contender_is_memory_baseline(chosen) ? "" : chosen->filter;
    return must_format(
        "%s%s%s%s%s%s%s%s%s%s", chosen->entry->algorithm->name, *filter ? " " : "", filter,
        *chosen->variant ? " " : "", chosen->variant, *chosen->isa ? " isa=" : "", chosen->isa,
        threads,
        usual_format ? "" : " format=", usual_format ? "" : warp_formats[chosen->format].name);
}

warp_request contender_request(const contender *chosen, const warp_request *geometry)
{
    warp_request request = *geometry;
    request.interface_version = WARP_INTERFACE_VERSION;
    request.filter = chosen->filter;
    request.variant = chosen->variant;
    request.isa = *chosen->isa ? chosen->isa : NULL;
    request.format = chosen->format;
    return request;
}

static warp_status plan_nothing(const warp_request *request, void **state, warp_message *message)
{
    (void)request, (void)message;
    *state = NULL;
    return WARP_OK;
}

/* A source smaller than the output is read again and again, as an enlargement would. */
static warp_status run_copy(const void *state, const warp_image *source, const warp_image *tile,
                            int x, int y, warp_message *message)
{
    (void)state, (void)x, (void)message;
    for (int row = 0; row < tile->height; row++) {
        for (int done = 0; done < tile->width; done += source->width) {
            int count = tile->width - done < source->width ? tile->width - done : source->width;
            memcpy(warp_pixel_at(tile, done, row),
                   warp_pixel_at(source, 0, (y + row) % source->height),
                   (size_t)count * warp_pixel_bytes(tile->format));
        }
    }
    return WARP_OK;
}

static warp_status run_clear(const void *state, const warp_image *source, const warp_image *tile,
                             int x, int y, warp_message *message)
{
    (void)state, (void)source, (void)x, (void)y, (void)message;
    warp_image_clear(tile);
    return WARP_OK;
}

/* Reads all of the source, then fills the output with a byte that depends on it. */
static warp_status run_read_write(const void *state, const warp_image *source,
                                  const warp_image *tile, int x, int y, warp_message *message)
{
    (void)state, (void)x, (void)y, (void)message;
    typedef uint8_t bytes __attribute__((vector_size(16), aligned(1), may_alias));
    size_t pixel_bytes = warp_pixel_bytes(tile->format), row_bytes = source->width * pixel_bytes;
    bytes seen = {0};
    for (int row = 0; row < source->height; row++) {
        const uint8_t *at = warp_pixel_at(source, 0, row), *end = at + row_bytes;
        for (; end - at >= 64; at += 64) {
            const bytes *line = (const bytes *)at;
            seen |= (line[0] | line[1]) | (line[2] | line[3]);
        }
        for (; at < end; at += 4)
            seen |= *at;
    }
    for (int row = 0; row < tile->height; row++)
        memset(warp_pixel_at(tile, 0, row), seen[row % 16], tile->width * pixel_bytes);
    return WARP_OK;
}

static const char *const no_filter[] = {"none", NULL};

#define BASELINE(label, function, rows)                                                            \
    {                                                                                              \
        &(const warp_algorithm){.interface_version = WARP_INTERFACE_VERSION,                       \
                                .name = (label),                                                   \
                                .filters = no_filter,                                              \
                                .piece_height = (rows),                                            \
                                .plan = plan_nothing,                                              \
                                .run = (function)},                                                \
            ENTRY_LIBRARY, NULL, ""                                                                \
    }

static const algorithm_entry memory_baselines[] = {BASELINE("copy", run_copy, 64),
                                                   BASELINE("clear", run_clear, 64),
                                                   BASELINE("read-write", run_read_write, 0)};

const algorithm_entry *memory_baseline_named(const char *name)
{
    for (size_t i = 0; i < sizeof memory_baselines / sizeof *memory_baselines; i++)
        if (warp_same_name(name, memory_baselines[i].algorithm->name))
            return &memory_baselines[i];
    return NULL;
}

bool contender_is_memory_baseline(const contender *chosen)
{
    return chosen->entry->algorithm->filters == no_filter;
}

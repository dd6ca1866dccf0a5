#include "harness/contenders/filters.h"

#include "algorithms/core/text.h"
#include "algorithms/filters/shape.h"

bool algorithm_takes_kernels(const algorithm_entry *entry)
{
    bool is_built_in = entry->kind == ENTRY_LIBRARY || entry->kind == ENTRY_LINKED_PEER;
    return !entry->algorithm->filters ||
           (is_built_in && warp_name_index(warp_shape_names[0], entry->algorithm->filters) >= 0);
}

static bool is_listed(const algorithm_entry *entry, const char *filter)
{
    return warp_name_index(filter, algorithm_entry_filters(entry)) >= 0;
}

bool algorithm_offers_filter(const algorithm_entry *entry, const char *filter)
{
    warp_shape shape;
    return is_listed(entry, filter_own_name(entry, filter)) ||
           (algorithm_takes_kernels(entry) && warp_shape_parse(filter, &shape, NULL) == WARP_OK);
}

const char *filter_own_name(const algorithm_entry *entry, const char *filter)
{
    warp_shape asked, own;
    if (is_listed(entry, filter) || warp_name_index(filter, warp_shape_common_names) < 0 ||
        warp_shape_parse(filter, &asked, NULL) != WARP_OK)
        return filter;
    for (const char *const *name = algorithm_entry_filters(entry); *name; name++)
        if (warp_shape_parse(*name, &own, NULL) == WARP_OK && own.kind == asked.kind &&
            own.radius == asked.radius && own.b == asked.b && own.c == asked.c)
            return *name;
    return filter;
}

const char *filter_name_warning(const algorithm_entry *entry, const char *filter)
{
    if (!filter || !algorithm_takes_kernels(entry) || is_listed(entry, filter))
        return NULL;
    if (warp_same_name(filter, "lanczos4"))
        return "our lanczos4 is Nuke's name for lanczos2, with 4 taps; OpenCV's has 8, between our "
               "lanczos3 and lanczos5";
    if (warp_same_name(filter, "cubic"))
        return "our cubic is Nuke's name for cubic:0,0; OpenCV's is cubic:0,0.75, and the usual "
               "bicubic is catmull-rom";
    return NULL;
}

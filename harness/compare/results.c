/* Pictures from other tools, as contenders in a comparison. */
#include "algorithms/core/image.h"
#include "harness/compare/comparison.h"
#include "harness/external/result.h"
#include "harness/external/times.h"
#include "harness/support/memory.h"

#include <math.h>
#include <string.h>

static const char *last_part(const char *path)
{
    const char *slash = strrchr(path, '/');
    return slash && slash[1] ? slash + 1 : path;
}

/* Its file's name, or its path if another result has that name too. */
static const char *name_among(const name_list *files, const char *path)
{
    for (const char *const *other = files->names; *other; other++)
        if (strcmp(*other, path) != 0 && strcmp(last_part(*other), last_part(path)) == 0)
            return path;
    return last_part(path);
}

warp_status comparison_add_results(comparison *compared, const options *chosen,
                                   warp_message *message)
{
    own_times times = {0};
    warp_status status = chosen->times ? own_times_read(chosen->times, &times, message) : WARP_OK;
    for (const char *const *path = chosen->results.names; status == WARP_OK && *path; path++) {
        const char *name = name_among(&chosen->results, *path);
        double ms = own_times_find(&times, *path);
        if (isnan(ms))
            ms = own_times_find(&times, name);
        ranking_entry *entry = APPEND(compared->entries, compared->count);
        *entry =
            (ranking_entry){.contender = contender_of(&any_external_entry, NULL),
                            .label = must_format("%s%s", name, isnan(ms) ? "" : OWN_TIMES_MARK),
                            .file = *path};
        entry->contender.has_own_times = !isnan(ms);
        entry->timing.outcome = chosen->times && isnan(ms)
                                    ? outcome_named("missing", "%s does not name it", chosen->times)
                                    : outcome_of(WARP_OK, NULL);
        entry->timing.time.total.ms = ms;
    }
    own_times_free(&times);
    return status;
}

void comparison_load_result(const comparison *compared, ranking_entry *entry)
{
    warp_image whole;
    verdict judged =
        external_result_read(entry->file, &compared->request, &compared->source, true, &whole);
    entry->outcome = judged.outcome;
    entry->interior_only = judged.interior_only;
    if (strcmp(judged.outcome.status, "wrong-size") == 0)
        entry->outcome = outcome_named("wrong-size", "%s; if that size is meant, add --size %dx%d",
                                       judged.outcome.note.text, whole.width, whole.height);
    if (judged.interior_only && !compared->interior)
        entry->outcome = outcome_named("background", "it lacks our transparent background, and no "
                                                     "pixel is clear of the outline");
    for (int i = 0; outcome_is_ok(&entry->outcome) && i < compared->windows.count; i++) {
        box from = compared->windows.windows[i],
            to = windows_place_in_mosaic(&compared->windows, i);
        warp_image window = warp_image_part(&whole, from.x, from.y, from.width, from.height);
        warp_image tile = warp_image_part(&entry->mosaic, to.x, to.y, to.width, to.height);
        warp_image_convert(&window, &tile);
    }
    warp_image_free(&whole);
}

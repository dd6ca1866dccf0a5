/* The pictures, scenarios and algorithms that the checks work with. */
#include "harness/run/inputs.h"
#include "algorithms/core/image.h"
#include "datasets/location.h"
#include "datasets/scenarios.h"
#include "datasets/synthetic.h"
#include "harness/cli/complain.h"
#include "harness/contenders/table.h"
#include "harness/support/memory.h"
#include "harness/validate/validation.h"

#include <math.h>
#include <stdlib.h>
#include <unistd.h>

double validation_random(uint64_t *seed, double min, double max)
{
    *seed = *seed * 2862933555777941757u + 3037000493u;
    return min + (max - min) * ldexp((double)(*seed >> 11), -53);
}

void must_succeed(warp_status status, const warp_message *message)
{
    if (status != WARP_OK)
        exit(complain(EXIT_FAILED, "%s", message->text));
}

warp_image must_make_image(int width, int height, warp_format format)
{
    warp_image image;
    warp_message message;
    must_succeed(warp_image_allocate(&image, width, height, format, &message), &message);
    return image;
}

warp_image must_render(const metric_subject *subject, const warp_request *request,
                       const warp_image *source)
{
    warp_image result;
    warp_message message;
    must_succeed(metric_warp(subject, request, source, &result, &message), &message);
    return result;
}

metric_subject subject_named(const char *algorithm, const char *filter, warp_format format)
{
    warp_message message;
    const algorithm_entry *found = algorithm_entry_named(algorithm, &message);
    if (!found)
        exit(complain(EXIT_FAILED, "%s", message.text));
    return (metric_subject){found->algorithm, filter, NULL, format};
}

bool validation_picture(const char *name, int width, int height, warp_image *picture)
{
    bool synthetic = synthetic_named(name);
    suite_image image = {.name = must_copy(name),
                         .kind = synthetic ? "synthetic" : "photo",
                         .path = synthetic ? NULL : must_exist(datasets_photo_path(name))};
    bool present = synthetic || access(image.path, R_OK) == 0;
    warp_message message;
    if (present)
        must_succeed(load_image_at_size(&image, width, height, WARP_ARGB32, picture, &message),
                     &message);
    suite_image_free(&image);
    return present;
}

warp_request validation_scenario(const char *name, int side, double max_source_pixels)
{
    scenario parsed;
    warp_message message;
    must_succeed(scenario_parse(name, &parsed, &message), &message);
    return scenario_lay_out(&parsed, SCENARIO_FOR_QUALITY, side, max_source_pixels);
}

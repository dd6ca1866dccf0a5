/* Has the reference converged? Scores must not move when it samples twice as densely. */
#include "algorithms/core/image.h"
#include "harness/support/memory.h"
#include "harness/validate/validation.h"
#include "metrics/difference.h"

#include <math.h>
#include <stdlib.h>

#define SIDE 96
#define MAX_SOURCE_PIXELS 1e5
#define TOLERANCE_DB 0.05

static const char *const scenarios[] = {"rotate-45",
                                        "enlarge-4",
                                        "reduce-1.4",
                                        "reduce-3.3",
                                        "reduce-16",
                                        "rotate-45-reduce-3",
                                        "rotate-40-squeeze-6",
                                        "shear-0.4",
                                        "keystone",
                                        "flip",
                                        "floor",
                                        "rotate-40-floor",
                                        "horizon",
                                        "rotate-40-horizon"};

/* The best contenders are the most sensitive to an error in the reference. */
static const char *const contenders[][2] = {{"rowbuffer", "catmull-rom"},
                                            {"direct", "lanczos5"},
                                            {"adaptive", "lanczos5"},
                                            {"ewa", "jinc3"}};

static double largest_change(const warp_request *request, const warp_image *source)
{
    metric_subject reference = subject_named("supersample", NULL, WARP_RGBA_FLOAT);
    warp_image usual = must_render(&reference, request, source);
    reference.variant = "sampling=2";
    warp_image doubled = must_render(&reference, request, source);
    uint8_t *masks[2] = {NULL, must_exist(metric_interior(request))};
    double change = 0;
    for (int i = 0; i < COUNT(contenders); i++) {
        metric_subject subject = subject_named(contenders[i][0], contenders[i][1], WARP_ARGB32);
        warp_image result = must_render(&subject, request, source);
        for (int m = 0; m < 2; m++)
            change =
                worst_high(change, fabs(metric_difference(&result, &usual, masks[m]).psnr_db -
                                        metric_difference(&result, &doubled, masks[m]).psnr_db));
        warp_image_free(&result);
    }
    free(masks[1]);
    warp_image_free(&usual);
    warp_image_free(&doubled);
    return change;
}

void validate_doubling(validation *results)
{
    static const char *const pictures[] = {"astronaut.png", "zone-plate"};
    for (int i = 0; i < COUNT(scenarios); i++) {
        warp_request request = validation_scenario(scenarios[i], SIDE, MAX_SOURCE_PIXELS);
        double change = 0;
        for (int p = 0; p < COUNT(pictures); p++) {
            warp_image source;
            if (!validation_picture(pictures[p], request.source_width, request.source_height,
                                    &source))
                validation_picture("dead-leaves", request.source_width, request.source_height,
                                   &source);
            change = worst_high(change, largest_change(&request, &source));
            warp_image_free(&source);
        }
        check_at_most(results, change, TOLERANCE_DB, "dB", "doubled sampling moves a score: %s",
                      scenarios[i]);
    }
}

#include "metrics/ringing.h"

#include "algorithms/core/image.h"
#include "algorithms/geometry/matrix.h"

#include <math.h>

#define SIDE 96
#define SOURCE_SIDE 384

/* Room for an overshoot of 29% before 8 bits clip it. */
#define DARK (48 / 255.0)
#define STEP (160 / 255.0)

/* The slant lets the output meet the edge at every phase. A rotation supplies its own. */
static const struct {
    const char *name;
    double degrees, reduction, slope;
} warps[METRIC_EDGE_WARPS] = {
    {"rotate-30", 30, 1, 0}, {"enlarge-4", 0, 0.25, 1.0 / 16}, {"reduce-3.3", 0, 3.3, 1.0 / 16}};

const char *metric_edge_warp_name(metric_edge_warp warp)
{
    return warps[warp].name;
}

/* By the share of the pixel's width that lies beyond an edge through the source's centre. */
static double edge_value(int across, int along, double slope)
{
    double edge = SOURCE_SIDE / 2.0 + slope * (along + 0.5 - SOURCE_SIDE / 2.0);
    return DARK + STEP * fmin(fmax(across + 1 - edge, 0), 1);
}

/* Red has an edge across u and green one across v, so that neither axis is favoured. */
static void draw_edges(const warp_image *source, double slope)
{
    for (int v = 0; v < SOURCE_SIDE; v++)
        for (int u = 0; u < SOURCE_SIDE; u++)
            warp_pixel_store(
                source, u, v,
                (const double[]){edge_value(u, v, slope), edge_value(v, u, slope), DARK, 1});
}

static double largest_overshoot(const warp_image *result)
{
    double largest = 0;
    for (int i = 0; i < SIDE * SIDE; i++) {
        double rgba[4];
        warp_pixel_load(result, i % SIDE, i / SIDE, rgba);
        for (int c = 0; c < 2; c++) {
            double beyond = fabs((rgba[c] - DARK) / STEP - 0.5) - 0.5;
            if (beyond > largest || isnan(beyond))
                largest = beyond;
        }
    }
    return largest;
}

warp_status metric_measure_ringing(const metric_subject *subject, metric_edge_warp warp,
                                   double *overshoot, warp_message *message)
{
    double reduction = warps[warp].reduction, centre = SOURCE_SIDE / 2.0;
    warp_matrix turn = metric_turn(warps[warp].degrees, 0, 0, SIDE, SIDE);
    warp_matrix place = {reduction, 0, centre, 0, reduction, centre, 0, 0, 1};
    warp_request request = {.matrix = warp_multiply(&place, &turn), .width = SIDE, .height = SIDE};
    warp_image source, result;
    warp_status status =
        warp_image_allocate(&source, SOURCE_SIDE, SOURCE_SIDE, subject->format, message);
    if (status != WARP_OK)
        return status;
    draw_edges(&source, warps[warp].slope);
    status = metric_warp(subject, &request, &source, &result, message);
    if (status == WARP_OK)
        *overshoot = largest_overshoot(&result);
    warp_image_free(&result);
    warp_image_free(&source);
    return status;
}

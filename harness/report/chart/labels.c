#include "harness/report/chart/labels.h"

#include "harness/report/chart/axis.h"
#include "harness/report/chart/lettering.h"
#include "harness/support/memory.h"

#include <math.h>

#define MARKER_RADIUS 6
#define DIRECTIONS 16
#define RINGS 6
#define LINE_STEPS 64
#define RING_SPACING 10

static chart_box marker_box(const chart_panel *panel, chart_box frame, const chart_point *point)
{
    double x = frame.left + axis_share(&panel->x, point->x) * (frame.right - frame.left);
    double y = frame.bottom - axis_share(&panel->y, point->y) * (frame.bottom - frame.top);
    return (chart_box){x - MARKER_RADIUS, y - MARKER_RADIUS, x + MARKER_RADIUS, y + MARKER_RADIUS};
}

static bool overlap(chart_box a, chart_box b)
{
    return a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom;
}

static bool is_free(chart_box box, const chart_panel *panel, chart_box frame,
                    const placed_label *placed, size_t count)
{
    if (box.left < frame.left + 2 || box.right > frame.right || box.top < frame.top ||
        box.bottom > frame.bottom - 2)
        return false;
    for (size_t i = 0; i < count; i++)
        if (overlap(box, placed[i].box))
            return false;
    for (size_t i = 0; i < panel->series_count; i++)
        for (size_t j = 0; j < panel->series[i]->point_count; j++)
            if (overlap(box, marker_box(panel, frame, &panel->series[i]->points[j])))
                return false;
    return true;
}

static bool crosses_a_line(chart_box box, const chart_panel *panel, chart_box frame)
{
    for (size_t i = 0; i < panel->series_count; i++)
        for (size_t j = 1; j < panel->series[i]->point_count; j++) {
            chart_box from = marker_box(panel, frame, &panel->series[i]->points[j - 1]);
            chart_box to = marker_box(panel, frame, &panel->series[i]->points[j]);
            for (int step = 0; step <= LINE_STEPS; step++) {
                double x = from.left + MARKER_RADIUS + (to.left - from.left) * step / LINE_STEPS;
                double y = from.top + MARKER_RADIUS + (to.top - from.top) * step / LINE_STEPS;
                if (overlap(box, (chart_box){x - 1, y - 1, x + 1, y + 1}))
                    return true;
            }
        }
    return false;
}

/* The places go round the point, from its upper left, in wider and wider rings. */
static chart_box candidate(const placed_label *label, int attempt)
{
    int ring = attempt / DIRECTIONS;
    double angle = (attempt % DIRECTIONS + 10) * 2 * M_PI / DIRECTIONS;
    double distance = MARKER_RADIUS + 4 + ring * RING_SPACING;
    double half_width = lettering_width(label->text, LETTERING_SMALL) / 2;
    double half_height = LETTERING_SMALL * 0.62;
    double reach = fmax(fabs(cos(angle)), fabs(sin(angle)));
    double x = label->point_x + cos(angle) * (distance + half_width / reach);
    double y = label->point_y + sin(angle) * (distance + half_height / reach);
    return (chart_box){x - half_width, y - half_height, x + half_width, y + half_height};
}

placed_label *labels_place(const chart_panel *panel, chart_box frame, size_t *count)
{
    placed_label *placed = NULL;
    *count = 0;
    for (size_t i = 0; i < panel->series_count; i++)
        for (size_t j = 0; j < panel->series[i]->point_count; j++) {
            const chart_point *point = &panel->series[i]->points[j];
            chart_box marker = marker_box(panel, frame, point);
            placed_label label = {.text = point->label,
                                  .colour = panel->series[i]->style.colour,
                                  .point_x = marker.left + MARKER_RADIUS,
                                  .point_y = marker.top + MARKER_RADIUS};
            /* A second round accepts a place that a line crosses. */
            for (int attempt = 0; label.text && attempt < 2 * RINGS * DIRECTIONS; attempt++) {
                label.box = candidate(&label, attempt % (RINGS * DIRECTIONS));
                if (is_free(label.box, panel, frame, placed, *count) &&
                    (attempt >= RINGS * DIRECTIONS || !crosses_a_line(label.box, panel, frame))) {
                    *APPEND(placed, *count) = label;
                    break;
                }
            }
        }
    return placed;
}

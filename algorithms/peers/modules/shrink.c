#include "algorithms/peers/modules/shrink.h"

#include "algorithms/core/message.h"
#include "algorithms/peers/pixels.h"
#include "algorithms/peers/untimed.h"

/* A source that is still to be resampled keeps this much more detail than the destination holds.
 * Of five factors it scored best on turned photographs. */
#define SPARE_DENSITY 1.4

/* One of the source's axes. */
typedef struct shrunk_axis {
    peer_window window;
    int length;
    bool on_grid; /* its pixels are the destination's own, perhaps in reverse */
    bool reduces;
    double row[3]; /* of the matrix that is left */
} shrunk_axis;

/* The whole side, shrunk to a whole number of pixels. */
static shrunk_axis shrink_freely(const double row[3], int source_length)
{
    double reduction = hypot(row[0], row[1]) / SPARE_DENSITY;
    int length = (int)fmax(round(source_length / fmax(reduction, 1)), 1);
    double scale = (double)length / source_length;
    return (shrunk_axis){.window = {{0, source_length}, {0, length}, {0, length}},
                         .length = length,
                         .reduces = length < source_length,
                         .row = {row[0] * scale, row[1] * scale, row[2] * scale}};
}

/* Where the axis runs along the destination's x or y, it can be shrunk onto that grid. */
static shrunk_axis shrink_onto_grid(const double row[3], int source_length,
                                    const warp_request *request, double radius)
{
    double step = row[0] + row[1];
    int length = row[0] != 0 ? request->width : request->height;
    peer_axis axis = {fabs(step), step > 0 ? row[2] : row[2] + step * length, source_length,
                      length};
    shrunk_axis made = {.length = length,
                        .on_grid = true,
                        .reduces = axis.step > 1,
                        .row = {row[0] / axis.step, row[1] / axis.step, step > 0 ? 0 : length}};
    if (axis.step >= 1 && peer_find_window(axis, request->edge, radius, &made.window))
        return made;
    return shrink_freely(row, source_length);
}

static bool is_upright(const warp_matrix *m)
{
    return (m->B == 0 && m->C == 0) || (m->A == 0 && m->D == 0);
}

static void choose_axes(const warp_request *request, double radius, shrunk_axis *u, shrunk_axis *v)
{
    const warp_matrix *m = &request->matrix;
    const double u_row[] = {m->A, m->C, m->X}, v_row[] = {m->B, m->D, m->Y};
    if (is_upright(m)) {
        *u = shrink_onto_grid(u_row, request->source_width, request, radius);
        *v = shrink_onto_grid(v_row, request->source_height, request, radius);
        if (peer_can_write_out(request, peer_length(u->window.source),
                               peer_length(v->window.source)))
            return;
    }
    *u = shrink_freely(u_row, request->source_width);
    *v = shrink_freely(v_row, request->source_height);
}

void peer_warn_of_second_resampling(const warp_request *request, double radius,
                                    warp_message *warning)
{
    const warp_matrix *m = &request->matrix;
    if (!is_upright(m) || fabs(m->A + m->C) < 1 || fabs(m->B + m->D) < 1)
        return;
    shrunk_axis u, v;
    untimed_begin();
    choose_axes(request, radius, &u, &v);
    if (!(u.on_grid && v.on_grid) && fabs(warp_determinant(m)) > 1)
        warp_say(warning,
                 "this peer's resize cannot put the picture on this grid, so it %s, and scores "
                 "lower than "
                 "on a whole picture",
                 u.reduces || v.reduces ? "resamples twice" : "only warps");
    untimed_end();
}

bool peer_shrink_and_warp(const peer_resizer *resizer, peer_warp_function *warp,
                          const warp_request *request, const warp_image *source,
                          const warp_image *destination)
{
    shrunk_axis u, v;
    untimed_begin();
    choose_axes(request, resizer->radius, &u, &v);
    untimed_end();
    if (!u.reduces && !v.reduces)
        return warp(request, resizer->filter, false, source, destination);
    bool on_grid = u.on_grid && v.on_grid;
    if (on_grid && u.row[0] > 0 && v.row[1] > 0)
        return peer_resize(resizer, u.window, v.window, request->edge, source, destination);

    warp_request rest = *request;
    rest.matrix =
        (warp_matrix){u.row[0], u.row[1], u.row[2], v.row[0], v.row[1], v.row[2], 0, 0, 1};
    rest.source_width = u.length;
    rest.source_height = v.length;
    warp_image shrunk;
    untimed_begin();
    bool done = peer_allocate(&shrunk, u.length, v.length, source->format);
    untimed_end();
    done = done && peer_resize(resizer, u.window, v.window, request->edge, source, &shrunk) &&
           warp(&rest, resizer->filter, on_grid, &shrunk, destination);
    untimed_begin();
    warp_image_free(&shrunk);
    untimed_end();
    return done;
}

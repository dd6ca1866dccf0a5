/* Is it the right picture? A source that holds its own coordinates shows where each destination
 * pixel was fetched from, whatever the kernel, and the matrix says where that should be. */
#include "algorithms/passes/linear_size.h"
#include "algorithms/peers/pixels.h"
#include "tests/support/trials.h"

#include <string.h>

/* Both the sample and a kernel as wide as lanczos5 must lie inside the source. */
#define KERNEL_RADIUS 6
#define SIDE 200
#define MARGIN 128

static int checked_pixels;

static warp_image coordinates(warp_format format)
{
    warp_image image = guarded_image(SIDE, SIDE, format, GUARD_END);
    for (int y = 0; y < SIDE; y++)
        for (int x = 0; x < SIDE; x++)
            warp_pixel_store(&image, x, y, (double[]){x / 255.0, y / 255.0, 0, 1});
    return image;
}

static double stretch_at(const warp_matrix *m, double x, double y)
{
    warp_jacobian j = warp_jacobian_at(m, x, y);
    return fmax(1, fmax(fabs(j.du_dx) + fabs(j.du_dy), fabs(j.dv_dx) + fabs(j.dv_dy)));
}

/* The proposal's passes can smear a pixel far along a row, where one axis is much reduced. */
static double smear_at(const warp_matrix *m, double x, double y)
{
    warp_jacobian j = warp_jacobian_at(m, x, y);
    double pivot = fmax(fabs(j.du_dx), fabs(j.dv_dx));
    return fabs(j.du_dx * j.dv_dy - j.du_dy * j.dv_dx) / pivot + pivot;
}

/* Whether the pixel's filter is well clear of the horizon and inside a square source. */
static bool is_inside(const warp_matrix *m, int x, int y, int side, double *size)
{
    double w = warp_w(m, x + 0.5, y + 0.5), bend = hypot(m->E, m->F) / w;
    warp_point at = warp_map(m, x + 0.5, y + 0.5);
    double room = fmin(fmin(at.x, side - at.x), fmin(at.y, side - at.y));
    *size = fmax(stretch_at(m, x + 0.5, y + 0.5), smear_at(m, x + 0.5, y + 0.5));
    bool inside = w > 0 && bend <= 0.03 && room >= 2 * KERNEL_RADIUS * *size;
    checked_pixels += inside;
    return inside;
}

/* Nuke's order keeps one transpose, and its ruin of perspective is a result, not a fault. */
static bool is_flawed_by_design(const trial *each)
{
    const warp_request *r = &each->request;
    return r->variant || (strcmp(each->algorithm->name, "fullbuffer") == 0 &&
                          hypot(r->matrix.E, r->matrix.F) * fmax(r->width, r->height) > 0.5);
}

static void check_placement(trial *each)
{
    warp_request *request = &each->request;
    warp_matrix inwards = warp_translation((SIDE - request->source_width) / 2.0,
                                           (SIDE - request->source_height) / 2.0);
    request->matrix = warp_multiply(&inwards, &request->matrix);
    request->source_width = request->source_height = SIDE;
    if (is_flawed_by_design(each))
        return;
    warp_image source = coordinates(request->format);
    warp_image result = must_warp(each->algorithm, *request, &source);
    warp_matrix m = trial_matrix(each);
    bool snaps = strcmp(request->filter, "nearest") == 0 || request->sharp_pixels;
    for (int i = 0; i < result.width * result.height; i++) {
        int x = i % result.width, y = i / result.width;
        double size;
        if (!is_inside(&m, x, y, SIDE, &size))
            continue;
        warp_point at = warp_map(&m, x + 0.5, y + 0.5);
        double tolerance =
            (snaps ? 1.1 : 0.2) + 0.03 * size + (warp_formats[source.format].is_float ? 0 : 0.6);
        assert_levels(&result, x, y, (double[]){at.x - 0.5, at.y - 0.5, 0, 255}, tolerance);
    }
}

static void each_pixel_comes_from_where_the_matrix_says(const warp_algorithm *algorithm)
{
    checked_pixels = 0;
    run_trials(algorithm, 200, check_placement);
    assert_true(checked_pixels > 0);
}

static bool nuke_transposes(warp_request request, const warp_image *source)
{
    bool transposed;
    request.source_width = source->width;
    request.source_height = source->height;
    warp_nuke_matrix(&request, &transposed);
    return transposed;
}

/* An edge mode must give what the same algorithm makes of a source with that edge written out. */
static void check_edge(trial *each)
{
    warp_request request = each->request;
    if (request.variant || strcmp(request.filter, "nearest") == 0)
        return;
    warp_image source = trial_noise(each), written;
    warp_image result = must_warp(each->algorithm, request, &source);
    warp_span span = {-MARGIN, 2 * MARGIN};
    assert_true(peer_extend(&source, request.edge, span, span, &written));
    warp_image extended = guarded_copy(&written, GUARD_END);
    warp_image_free(&written);
    warp_matrix inwards = warp_translation(MARGIN, MARGIN), m = trial_matrix(each);
    request.matrix = m;
    bool transposed = nuke_transposes(request, &source);
    request.matrix = warp_multiply(&inwards, &m);
    request.edge = WARP_EDGE_PAD;
    /* Nuke's one transpose is decided by the part of the source that shows, which has grown. */
    if (strcmp(each->algorithm->name, "fullbuffer") == 0 &&
        nuke_transposes(request, &extended) != transposed)
        return;
    warp_image expected = must_warp(each->algorithm, request, &extended);
    for (int i = 0; i < result.width * result.height; i++) {
        int x = i % result.width, y = i / result.width;
        double size;
        warp_image one = warp_image_part(&result, x, y, 1, 1);
        warp_image other = warp_image_part(&expected, x, y, 1, 1);
        if (is_inside(&request.matrix, x, y, 3 * MARGIN, &size))
            assert_alike(&one, &other, 3);
    }
}

static void edges_match_a_source_that_has_them_written_out(const warp_algorithm *algorithm)
{
    checked_pixels = 0;
    run_trials(algorithm, 300, check_edge);
    assert_true(checked_pixels > 0);
}

int main(void)
{
    static const walk_test tests[] = {
        WALK(each_pixel_comes_from_where_the_matrix_says, OURS),
        WALK(edges_match_a_source_that_has_them_written_out, SEPARABLE),
    };
    return walk_contenders(tests, COUNT_OF(tests));
}

#include "harness/timing/pattern.h"

#include "algorithms/core/image.h"
#include "algorithms/geometry/matrix.h"
#include "harness/support/memory.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#define PERIOD_IN_FOOTPRINTS 64
#define MIN_PERIOD_IN_FOOTPRINTS 24 /* where a pixel is still checked */
#define MARGIN_IN_FOOTPRINTS 3      /* round the source's outline */
#define TOLERANCE 0.12              /* of full scale: a shift of about three pixels */
#define MAX_WRONG_SHARE 0.02
#define CHECKS_A_SIDE 200

/* How many source pixels one output pixel spans, and at least one. */
static double footprint_at(const warp_matrix *m, double x, double y)
{
    warp_jacobian j = warp_jacobian_at(m, x, y);
    return fmax(1, fmax(hypot(j.du_dx, j.dv_dx), hypot(j.du_dy, j.dv_dy)));
}

static double period_of(const warp_request *request)
{
    double x = request->width / 2.0, y = request->height / 2.0;
    bool visible = warp_w(&request->matrix, x, y) > 0;
    return PERIOD_IN_FOOTPRINTS * (visible ? footprint_at(&request->matrix, x, y) : 1);
}

/* The format table's own store would do, but a source of up to 40 megapixels is drawn in every
 * round, and this is several times as fast. */
static void store_opaque(void *pixel, warp_format format, uint32_t rgb)
{
    switch (format) {
    case WARP_ARGB32:
    case WARP_XRGB32:
        *(uint32_t *)pixel = 0xFF000000 | rgb;
        break;
    case WARP_RGBA_FLOAT:
        for (int c = 0; c < 3; c++)
            ((float *)pixel)[c] = (float)(rgb >> (16 - 8 * c) & 255) / 255;
        ((float *)pixel)[3] = 1;
        break;
    }
}

void pattern_draw(const warp_request *request, const warp_image *source)
{
    double period = period_of(request);
    uint8_t *wave = must_allocate_zeroed((size_t)source->width + source->height, 1);
    for (int i = 0; i < source->width + source->height; i++)
        wave[i] = (uint8_t)lround(124 + 100 * sin(2 * M_PI * i / period));
    const warp_format_info *format = &warp_formats[source->format];
    uint32_t noise = 1;
    for (int v = 0; v < source->height; v++) {
        char *pixel = warp_pixel_at(source, 0, v);
        for (int u = 0; u < source->width; u++, pixel += format->pixel_bytes) {
            /* A little grain, so that no two neighbours can be taken for equal. */
            noise = noise * 1664525 + 1013904223;
            store_opaque(pixel, source->format,
                         (uint32_t)(wave[u] << 16 | wave[v] << 8 | wave[(u + v) / 2]) +
                             (noise >> 10 & 0x070707));
        }
    }
    free(wave);
}

void pattern_poison(const warp_image *output)
{
    static const double half_clear_red[4] = {0.5, 0, 0, 0.5};
    for (int x = 0; x < output->width; x++)
        warp_pixel_store(output, x, 0, half_clear_red);
    for (int y = 1; y < output->height; y++)
        memcpy(warp_pixel_at(output, 0, y), output->pixels,
               (size_t)output->width * warp_pixel_bytes(output->format));
}

typedef enum region { INSIDE, EMPTY, UNCERTAIN } region;

static region expect(const warp_request *request, const warp_image *source, double period, int x,
                     int y, double rgba[4])
{
    const warp_matrix *m = &request->matrix;
    if (warp_w(m, x + 0.5, y + 0.5) <= 0)
        return UNCERTAIN;
    warp_point p = warp_map(m, x + 0.5, y + 0.5);
    double footprint = footprint_at(m, x + 0.5, y + 0.5);
    double depth = fmin(fmin(p.x, source->width - p.x), fmin(p.y, source->height - p.y));
    if (depth < -3 * MARGIN_IN_FOOTPRINTS * footprint && request->edge == WARP_EDGE_NONE)
        return EMPTY;
    if (depth < MARGIN_IN_FOOTPRINTS * footprint || period < MIN_PERIOD_IN_FOOTPRINTS * footprint)
        return UNCERTAIN;
    warp_pixel_load(source, (int)p.x, (int)p.y, rgba);
    return INSIDE;
}

static bool is_near(const warp_image *output, int x, int y, const double expected[4])
{
    double got[4];
    warp_pixel_load(output, x, y, got);
    for (int c = 0; c < 4; c++)
        if (!(fabs(got[c] - expected[c]) <= TOLERANCE))
            return false;
    return true;
}

outcome pattern_check(const warp_request *request, const warp_image *source,
                      const warp_image *output)
{
    /* Counted apart, so that an empty canvas cannot hide a small picture. The steps are odd, so
     * that the checked pixels fall in every position of a SIMD kernel's block. */
    int checked[UNCERTAIN] = {0}, wrong[UNCERTAIN] = {0};
    double period = period_of(request);
    for (int y = 0; y < output->height; y += output->height / CHECKS_A_SIDE | 1) {
        for (int x = 0; x < output->width; x += output->width / CHECKS_A_SIDE | 1) {
            double expected[4] = {0};
            region place = expect(request, source, period, x, y, expected);
            if (place == UNCERTAIN)
                continue;
            checked[place]++;
            wrong[place] += !is_near(output, x, y, expected);
        }
    }
    for (int place = INSIDE; place < UNCERTAIN; place++)
        if (wrong[place] > MAX_WRONG_SHARE * checked[place])
            return outcome_named("wrong-output", "%d of %d pixels checked %s the picture are wrong",
                                 wrong[place], checked[place], place == INSIDE ? "in" : "round");
    return outcome_of(WARP_OK, NULL);
}

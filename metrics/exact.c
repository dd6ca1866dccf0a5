/* The source is one period of a sum of waves. Those that the destination can hold are evaluated on
 * a grid four times as fine by a zero-padded inverse FFT, and read from it with a Lagrange
 * polynomial, whose error at that density is below 1e-5 of a wave's amplitude. */
#include "metrics/exact.h"

#include "algorithms/core/image.h"
#include "algorithms/core/message.h"
#include "algorithms/geometry/matrix.h"

#include <complex.h>
#include <fftw3.h>
#include <math.h>
#include <stdlib.h>

#define FINENESS 4
#define NODES 12
#define MAX_PERIOD_PIXELS (1 << 22)

/* One period, and the fine grid, each transformed in place. Red and green travel together as one
 * complex picture, then blue and alpha. */
typedef struct periods {
    int width, height;
    fftw_complex *coarse, *fine;
} periods;

static void transform(fftw_complex *values, int width, int height, int sign)
{
    fftw_plan plan = fftw_plan_dft_2d(height, width, values, values, sign, FFTW_ESTIMATE);
    fftw_execute(plan);
    fftw_destroy_plan(plan);
}

/* A wave at exactly 0.5 is its own mirror image. The pair stands for it at half strength each in
 * the source, and the destination's samples join them again. */
static double share_of(const warp_matrix *m, double fu, double fv)
{
    double fx = m->A * fu + m->B * fv, fy = m->C * fu + m->D * fv;
    if (fmax(fabs(fx), fabs(fy)) > 0.5 + 1e-12)
        return 0;
    return (fabs(fu) == 0.5 ? 0.5 : 1) * (fabs(fv) == 0.5 ? 0.5 : 1);
}

static ptrdiff_t wrapped(int64_t index, int length)
{
    return warp_edge_index(index, length, WARP_EDGE_REPEAT);
}

static void fill_fine_grid(const periods *grid, const warp_matrix *m, const warp_image *source,
                           warp_edge edge, int channel)
{
    int width = grid->width, height = grid->height;
    for (int y = 0; y < height; y++) {
        for (int x = 0; x < width; x++) {
            double rgba[4];
            warp_pixel_load(source, warp_edge_index(x, source->width, edge),
                            warp_edge_index(y, source->height, edge), rgba);
            grid->coarse[y * width + x] = rgba[channel] + rgba[channel + 1] * I;
        }
    }
    transform(grid->coarse, width, height, FFTW_FORWARD);
    for (int i = 0; i < FINENESS * FINENESS * width * height; i++)
        grid->fine[i] = 0;
    for (int l = -height / 2; l <= height / 2; l++)
        for (int k = -width / 2; k <= width / 2; k++)
            grid->fine[wrapped(l, FINENESS * height) * FINENESS * width +
                       wrapped(k, FINENESS * width)] =
                grid->coarse[wrapped(l, height) * width + wrapped(k, width)] *
                (share_of(m, (double)k / width, (double)l / height) / (width * height));
    transform(grid->fine, FINENESS * width, FINENESS * height, FFTW_BACKWARD);
}

static void lagrange(double coordinate, int period, ptrdiff_t nodes[NODES], double weights[NODES])
{
    const int before = NODES / 2 - 1;
    double position = fmod(coordinate - 0.5, period) * FINENESS, whole = floor(position);
    for (int i = 0; i < NODES; i++) {
        double above = 1, below = 1;
        for (int j = 0; j < NODES; j++) {
            above *= j == i ? 1 : position - whole + before - j;
            below *= j == i ? 1 : i - j;
        }
        nodes[i] = wrapped((int64_t)whole - before + i, FINENESS * period);
        weights[i] = above / below;
    }
}

static double complex value_at(const periods *grid, warp_point point)
{
    ptrdiff_t columns[NODES], rows[NODES];
    double across[NODES], down[NODES];
    lagrange(point.x, grid->width, columns, across);
    lagrange(point.y, grid->height, rows, down);
    double complex sum = 0;
    for (int j = 0; j < NODES; j++) {
        double complex along_row = 0;
        for (int i = 0; i < NODES; i++)
            along_row += across[i] * grid->fine[rows[j] * FINENESS * grid->width + columns[i]];
        sum += down[j] * along_row;
    }
    return sum;
}

static void render(const periods *grid, const warp_matrix *m, const warp_image *source,
                   warp_edge edge, double complex *red_green, const warp_image *result)
{
    for (int channel = 0; channel < 4; channel += 2) {
        fill_fine_grid(grid, m, source, edge, channel);
        for (int y = 0; y < result->height; y++) {
            for (int x = 0; x < result->width; x++) {
                double complex z = value_at(grid, warp_map(m, x + 0.5, y + 0.5));
                double complex *kept = &red_green[(size_t)y * result->width + x];
                if (channel == 0)
                    *kept = z;
                else
                    warp_pixel_store(
                        result, x, y,
                        (const double[]){creal(*kept), cimag(*kept), creal(z), cimag(z)});
            }
        }
    }
}

warp_status metric_exact_warp(const warp_request *request, const warp_image *source,
                              const warp_image *result, warp_message *message)
{
    warp_matrix m = request->matrix;
    warp_status status = warp_matrix_normalise(&m, source->width, source->height, message);
    if (status != WARP_OK)
        return status;
    int copies = request->edge == WARP_EDGE_REFLECT ? 2 : 1;
    if (!warp_is_affine(&m) || (copies == 1 && request->edge != WARP_EDGE_REPEAT))
        return warp_fail(message, WARP_UNSUPPORTED,
                         "the exact answer needs an affine matrix, and edge repeat or reflect");
    periods grid = {.width = copies * source->width, .height = copies * source->height};
    size_t pixels = (size_t)grid.width * grid.height;
    if (pixels > MAX_PERIOD_PIXELS)
        return warp_fail(message, WARP_TOO_LARGE, "the exact answer takes up to %d pixels a period",
                         MAX_PERIOD_PIXELS);
    grid.coarse = fftw_alloc_complex(pixels);
    grid.fine = fftw_alloc_complex(pixels * FINENESS * FINENESS);
    double complex *red_green = calloc((size_t)result->width * result->height, sizeof *red_green);
    if (grid.coarse && grid.fine && red_green)
        render(&grid, &m, source, request->edge, red_green, result);
    else
        status = warp_fail(message, WARP_NO_MEMORY, "out of memory for the exact answer");
    fftw_free(grid.coarse);
    fftw_free(grid.fine);
    free(red_green);
    return status;
}

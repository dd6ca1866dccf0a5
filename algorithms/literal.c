/* Bill Spitzak's proposal, written literally and in its own letters: read this first. It is slow,
 * and is not part of the library. rowbuffer.c is the same algorithm made fast, and the tests hold
 * it to this file. Every row must be visible, that is, have w > 0 all along it. */
#include "algorithms/literal.h"

#include <math.h>
#include <stdlib.h>

/* "Values less than 1.0 should be replaced by 1.0", and sizes are clamped at 128. */
static double filter_size(double derivative)
{
    return fmin(fmax(fabs(derivative), 1), 128);
}

/* The first pass for one pixel of the intermediate row: a filter down source column `column`. */
static double filter_column(const literal_warp *warp, bool transpose, int column, double v,
                            double size)
{
    double sum = 0, total = 0, reach = warp->radius * size;
    for (int j = (int)floor(v - reach); j < v + reach; j++) {
        double weight = warp->kernel((j + 0.5 - v) / size);
        sum += weight * (transpose ? warp->source(j, column) : warp->source(column, j));
        total += weight;
    }
    return sum / total;
}

bool literal_row(const literal_warp *warp, double y, int width, double *destination)
{
    warp_matrix m = warp->matrix;
    double E = m.E, F = m.F, W = m.W;

    /* Transpose if that makes du/dx, and so the intermediate row, larger. */
    bool transpose = fabs(m.B * (F * y + W) - E * (m.D * y + m.Y)) >
                     fabs(m.A * (F * y + W) - E * (m.C * y + m.X));
    double A = transpose ? m.B : m.A, C = transpose ? m.D : m.C, X = transpose ? m.Y : m.X;
    double B = transpose ? m.A : m.B, D = transpose ? m.C : m.D, Y = transpose ? m.X : m.Y;
    double k = A * (F * y + W) - E * (C * y + X);
    double det = A * D * W - A * F * Y - B * C * W + B * F * X + C * E * Y - D * E * X;

    /* The intermediate row has a pixel for each source column that the second pass can reach. */
    double u_left = (C * y + X) / (F * y + W);
    double u_right = (A * width + C * y + X) / (E * width + F * y + W);
    int first = (int)floor(fmin(u_left, u_right) - warp->radius * 128);
    int end = (int)ceil(fmax(u_left, u_right) + warp->radius * 128);
    double *row = calloc((size_t)(end - first), sizeof *row);
    if (!row)
        return false;

    /* First pass: fill the row, moving pixels vertically. */
    for (int i = first; i < end; i++) {
        double u = i + 0.5;
        double v = (B * (u * (F * y + W) - C * y - X) + (A - E * u) * (D * y + Y)) / k;
        double dv_dy = (A - E * u) * det / (k * k);
        row[i - first] = filter_column(warp, transpose, i, v, filter_size(dv_dy));
    }

    /* Second pass: filter the row, moving pixels horizontally. */
    for (int pixel = 0; pixel < width; pixel++) {
        double x = pixel + 0.5, w = E * x + F * y + W;
        double u = (A * x + C * y + X) / w, size = filter_size(k / (w * w));
        double sum = 0, total = 0, reach = warp->radius * size;
        for (int i = (int)floor(u - reach); i < u + reach; i++) {
            double weight = warp->kernel((i + 0.5 - u) / size);
            sum += weight * row[i - first];
            total += weight;
        }
        destination[pixel] = sum / total;
    }
    free(row);
    return true;
}

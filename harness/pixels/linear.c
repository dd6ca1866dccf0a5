#include "harness/pixels/linear.h"

#include "algorithms/core/image.h"

#include <math.h>

transfer_curve transfer_curve_of(const picture *source)
{
    return (transfer_curve){source->depth == 32 ? 1 : picture_own_gamma(source)};
}

/* Both directions continue below zero, where ringing puts values. */
double linear_from_stored(double value, transfer_curve curve)
{
    if (curve.exponent > 0)
        return copysign(pow(fabs(value), curve.exponent), value);
    return value <= 0.04045 ? value / 12.92 : pow((value + 0.055) / 1.055, 2.4);
}

double stored_from_linear(double light, transfer_curve curve)
{
    if (curve.exponent > 0)
        return copysign(pow(fabs(light), 1 / curve.exponent), light);
    return light <= 0.04045 / 12.92 ? light * 12.92 : 1.055 * pow(light, 1 / 2.4) - 0.055;
}

/* The curve belongs to the colour, so alpha comes out first and goes back afterwards. */
static void apply(const warp_image *image, double (*function)(double, transfer_curve),
                  transfer_curve curve)
{
    for (int y = 0; curve.exponent != 1 && y < image->height; y++) {
        float *pixel = warp_pixel_at(image, 0, y);
        for (int x = 0; x < image->width; x++, pixel += 4) {
            double alpha = pixel[3];
            for (int c = 0; c < 3 && alpha != 0; c++)
                pixel[c] = (float)(alpha * function(pixel[c] / alpha, curve));
        }
    }
}

void linear_decode(const warp_image *image, transfer_curve curve)
{
    apply(image, linear_from_stored, curve);
}

void linear_encode(const warp_image *image, transfer_curve curve)
{
    apply(image, stored_from_linear, curve);
}

/* Between a file's stored values and linear light. */
#ifndef HARNESS_PIXELS_LINEAR_H
#define HARNESS_PIXELS_LINEAR_H

#include "datasets/files/picture.h"

typedef struct transfer_curve {
    double exponent; /* light is the stored value to this power; 0 stands for the sRGB curve */
} transfer_curve;

/* A float file is linear already, another may give a gamma, and the rest are taken to be sRGB. */
transfer_curve transfer_curve_of(const picture *source);

double linear_from_stored(double value, transfer_curve curve);
double stored_from_linear(double light, transfer_curve curve);

/* In place, on premultiplied float pixels. */
void linear_decode(const warp_image *image, transfer_curve curve);
void linear_encode(const warp_image *image, transfer_curve curve);

#endif

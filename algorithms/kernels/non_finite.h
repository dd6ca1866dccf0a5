/* A NaN or an infinity times a weight of zero is NaN, so a missing value would spread to outputs
 * that do not depend on it. Float kernels note whether any output is not finite, and then call one
 * of these. They compute those outputs again, without the taps that have no weight. */
#ifndef WARP_KERNELS_NON_FINITE_H
#define WARP_KERNELS_NON_FINITE_H

#include "algorithms/kernels/kernels.h"

warp_filter_kernel warp_redo_non_finite_pass;
warp_convolution_kernel warp_redo_non_finite_convolution;

#endif

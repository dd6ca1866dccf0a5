/* The number types in which filter weights are stored. Each pixel format names one. */
#ifndef WARP_CORE_WEIGHTS_H
#define WARP_CORE_WEIGHTS_H

#include <stdbool.h>

/* Fixed-point weights are 16-bit integers that sum to exactly 1 << WARP_WEIGHT_BITS. */
#define WARP_WEIGHT_BITS 14

typedef struct warp_weight_type {
    int bytes;
    /* Normalises `length` raw weights and stores them. */
    void (*store)(const double *raw, int length, void *weights);
    void (*reverse)(const void *from, int length, void *to);
    void (*add)(void *sum, const void *weight);
    bool (*is_zero)(const void *weight);
    const void *one; /* the filter of one tap, with zeros on both sides */
} warp_weight_type;

extern const warp_weight_type warp_fixed_point_weights, warp_float_weights;

#endif

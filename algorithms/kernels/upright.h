/* The kernels of upright warps: their part of the table in kernels.h. */
#ifndef WARP_KERNELS_UPRIGHT_H
#define WARP_KERNELS_UPRIGHT_H

#include "algorithms/core/format.h"

typedef struct warp_upright_kernels {
    /* Copies `count` pixels in reverse order, and sets `opaque_bits` in each. */
    void (*mirror)(const char *from, int count, uint32_t opaque_bits, char *to);
} warp_upright_kernels;

/* Each overwrites the entries that it implements for the format. isa.c says when. */
typedef void warp_upright_installer(warp_upright_kernels *kernels, warp_format format);
warp_upright_installer warp_use_plain_upright, warp_use_avx2_upright, warp_use_avx512_upright;
warp_upright_installer warp_use_neon_upright;

#endif

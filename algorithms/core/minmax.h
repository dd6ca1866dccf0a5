#ifndef WARP_CORE_MINMAX_H
#define WARP_CORE_MINMAX_H

#include <stdint.h>

static inline int64_t warp_min(int64_t a, int64_t b)
{
    return a < b ? a : b;
}

static inline int64_t warp_max(int64_t a, int64_t b)
{
    return a > b ? a : b;
}

#endif

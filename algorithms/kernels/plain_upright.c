/* The upright kernels in plain C. */
#include "algorithms/kernels/upright.h"

#include <string.h>

static void mirror_words(const char *from, int count, uint32_t opaque_bits, char *to)
{
    for (int i = 0; i < count; i++)
        ((uint32_t *)to)[i] = ((const uint32_t *)from)[count - 1 - i] | opaque_bits;
}

static void mirror_floats(const char *from, int count, uint32_t opaque_bits, char *to)
{
    (void)opaque_bits;
    for (ptrdiff_t i = 0; i < count; i++)
        memcpy(to + 16 * i, from + 16 * (count - 1 - i), 16);
}

void warp_use_plain_upright(warp_upright_kernels *kernels, warp_format format)
{
    kernels->mirror = warp_formats[format].is_float ? mirror_floats : mirror_words;
}

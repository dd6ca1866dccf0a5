/* In perspective a negative convolution sum becomes 255: white dots beside dark edges. */
#include <pixman.h>
#include <stdio.h>

int main(void)
{
    uint32_t edge[4] = {0, 0, 0, 255}, got = 0;
    pixman_image_t *source = pixman_image_create_bits(PIXMAN_a8r8g8b8, 4, 1, edge, sizeof edge);
    pixman_image_t *result = pixman_image_create_bits(PIXMAN_a8r8g8b8, 1, 1, &got, sizeof got);
    pixman_fixed_t catmull_rom[] = {4 << 16, 1 << 16, 0, 0, -4096, 36864, 36864, -4096, 1 << 16};
    pixman_transform_t twice = {{{2 << 16, 0, 0}, {0, 2 << 16, 0}, {0, 0, 2 << 16}}};
    pixman_image_set_filter(source, PIXMAN_FILTER_SEPARABLE_CONVOLUTION, catmull_rom, 9);
    pixman_image_set_transform(source, &twice);
    pixman_image_composite32(PIXMAN_OP_SRC, source, NULL, result, 2, 0, 0, 0, 0, 0, 1, 1);
    printf("Row 0 0 0 255 under weights (-1 9 9 -1)/16, twice the identity matrix\nexpected 0, got "
           "%u\n",
           got);
    pixman_image_unref(source);
    pixman_image_unref(result);
    return 0;
}

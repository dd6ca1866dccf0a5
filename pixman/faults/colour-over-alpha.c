/* Channels are clamped one by one, so premultiplied colour can exceed its alpha. */
#include <pixman.h>
#include <stdio.h>

int main(void)
{
    uint32_t row[4] = {0x80000000, 0x80000080, 0x80000080, 0x80000000}, got = 0;
    pixman_fixed_t weights[] = {4 << 16, 1 << 16, 0, 0, -4096, 36864, 36864, -4096, 1 << 16};
    pixman_image_t *result = pixman_image_create_bits(PIXMAN_a8r8g8b8, 1, 1, &got, sizeof got);
    pixman_image_t *source = pixman_image_create_bits(PIXMAN_a8r8g8b8, 4, 1, row, sizeof row);
    pixman_transform_t shift;
    pixman_transform_init_translate(&shift, 2 << 16, 0);
    pixman_image_set_transform(source, &shift);
    pixman_image_set_filter(source, PIXMAN_FILTER_SEPARABLE_CONVOLUTION, weights, 9);
    pixman_image_composite32(PIXMAN_OP_SRC, source, NULL, result, 0, 0, 0, 0, 0, 0, 1, 1);
    printf("Blue 0 128 128 0 at alpha 128 under weights (-1 9 9 -1)/16\nexpected %u, got %u\n",
           got >> 24, got & 255);
    pixman_image_unref(source);
    pixman_image_unref(result);
    return 0;
}

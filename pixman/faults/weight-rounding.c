/* Each 2-D weight is rounded to 1/65536, so a wide kernel changes the brightness. */
#include <pixman.h>
#include <stdio.h>
#include <stdlib.h>

int main(void)
{
    uint32_t flat[2] = {200, 200}, got = 0;
    int count;
    pixman_fixed_t *box = pixman_filter_create_separable_convolution(
        &count, 100 << 16, 100 << 16, PIXMAN_KERNEL_BOX, PIXMAN_KERNEL_BOX, PIXMAN_KERNEL_BOX,
        PIXMAN_KERNEL_BOX, 0, 0);
    pixman_image_t *source = pixman_image_create_bits(PIXMAN_a8r8g8b8, 2, 1, flat, sizeof flat);
    pixman_image_t *result = pixman_image_create_bits(PIXMAN_a8r8g8b8, 1, 1, &got, sizeof got);
    pixman_transform_t reduce;
    pixman_transform_init_scale(&reduce, 100 << 16, 100 << 16);
    pixman_image_set_transform(source, &reduce);
    pixman_image_set_filter(source, PIXMAN_FILTER_SEPARABLE_CONVOLUTION, box, count);
    pixman_image_set_repeat(source, PIXMAN_REPEAT_PAD);
    pixman_image_composite32(PIXMAN_OP_SRC, source, NULL, result, 0, 0, 0, 0, 0, 0, 1, 1);
    free(box);
    printf("A flat 200 reduced 100 times with pixman's own box kernel\nexpected 200, got %u\n",
           got);
    pixman_image_unref(source);
    pixman_image_unref(result);
    return 0;
}

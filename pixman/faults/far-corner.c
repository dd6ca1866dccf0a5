/* Nothing at all is drawn if a corner of the area maps beyond 32767. */
#include <pixman.h>
#include <stdio.h>

int main(void)
{
    uint32_t flat[2] = {200, 200}, got[400] = {0};
    pixman_image_t *source = pixman_image_create_bits(PIXMAN_a8r8g8b8, 2, 1, flat, sizeof flat);
    pixman_image_t *result = pixman_image_create_bits(PIXMAN_a8r8g8b8, 400, 1, got, sizeof got);
    pixman_transform_t narrow = {{{100 << 16, 0, 0}, {0, 1 << 16, 0}, {0, 0, 1 << 16}}};
    pixman_image_set_repeat(source, PIXMAN_REPEAT_PAD);
    pixman_image_set_transform(source, &narrow);
    pixman_image_composite32(PIXMAN_OP_SRC, source, NULL, result, 0, 0, 0, 0, 0, 0, 400, 1);
    printf("A flat 200, PAD, reduced 100 times into a row of 400: the first pixel\nexpected 200, "
           "got %u\n",
           got[0]);
    pixman_image_unref(source);
    pixman_image_unref(result);
    return 0;
}

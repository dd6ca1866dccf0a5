/* The HSL operators do not apply the mask to blue, so a clear mask still changes the picture. */
#include <pixman.h>
#include <stdio.h>

int main(void)
{
    uint32_t blue = 0xff0000ff, clear = 0, got = 0;
    pixman_image_t *source = pixman_image_create_bits(PIXMAN_a8r8g8b8, 1, 1, &blue, 4);
    pixman_image_t *mask = pixman_image_create_bits(PIXMAN_a8, 1, 1, &clear, 4);
    pixman_image_t *result = pixman_image_create_bits(PIXMAN_a8r8g8b8, 1, 1, &got, 4);
    pixman_image_composite32(PIXMAN_OP_HSL_HUE, source, mask, result, 0, 0, 0, 0, 0, 0, 1, 1);
    printf("Blue through a clear mask onto nothing, with OP_HSL_HUE\nexpected 0, got %u\n", got);
    pixman_image_unref(mask);
    pixman_image_unref(source);
    pixman_image_unref(result);
    return 0;
}

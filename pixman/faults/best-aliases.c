/* PIXMAN_FILTER_BEST is plain bilinear, so a reduction skips pixels. */
#include <pixman.h>
#include <stdio.h>

int main(void)
{
    uint32_t stripe[8] = {255}, got = 0;
    pixman_transform_t eighth = {{{8 << 16, 0, 0}, {0, 1 << 16, 0}, {0, 0, 1 << 16}}};
    pixman_image_t *source = pixman_image_create_bits(PIXMAN_a8r8g8b8, 8, 1, stripe, sizeof stripe);
    pixman_image_t *result = pixman_image_create_bits(PIXMAN_a8r8g8b8, 1, 1, &got, sizeof got);
    pixman_image_set_repeat(source, PIXMAN_REPEAT_NORMAL);
    pixman_image_set_filter(source, PIXMAN_FILTER_BEST, NULL, 0);
    pixman_image_set_transform(source, &eighth);
    pixman_image_composite32(PIXMAN_OP_SRC, source, NULL, result, 0, 0, 0, 0, 0, 0, 1, 1);
    printf("Every eighth column white, reduced 8 times with FILTER_BEST\nexpected 32, got %u\n",
           got);
    pixman_image_unref(source);
    pixman_image_unref(result);
    return 0;
}

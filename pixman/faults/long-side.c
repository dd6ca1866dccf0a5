/* Nothing at all is drawn from a source with a side of 32767 or more. */
#include <pixman.h>
#include <stdio.h>

int main(void)
{
    static uint32_t row[32767] = {200};
    uint32_t got = 0;
    pixman_image_t *source = pixman_image_create_bits(PIXMAN_a8r8g8b8, 32767, 1, row, sizeof row);
    pixman_image_t *result = pixman_image_create_bits(PIXMAN_a8r8g8b8, 1, 1, &got, sizeof got);
    pixman_image_composite32(PIXMAN_OP_SRC, source, NULL, result, 0, 0, 0, 0, 0, 0, 1, 1);
    printf("Copy the first pixel, 200, of a source 32767 wide\nexpected 200, got %u\n", got);
    pixman_image_unref(source);
    pixman_image_unref(result);
    return 0;
}

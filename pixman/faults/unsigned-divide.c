/* The perspective divide is unsigned, so a negative coordinate lands anywhere. */
#include <pixman.h>
#include <stdio.h>

int main(void)
{
    uint32_t row[4] = {10, 20, 30, 40}, got = 0;
    pixman_image_t *source = pixman_image_create_bits(PIXMAN_a8r8g8b8, 4, 1, row, sizeof row);
    pixman_image_t *result = pixman_image_create_bits(PIXMAN_a8r8g8b8, 1, 1, &got, sizeof got);
    pixman_transform_t thrice = {{{3 << 16, 0, 0}, {0, 3 << 16, 0}, {0, 0, 3 << 16}}};
    pixman_image_set_transform(source, &thrice);
    pixman_image_set_repeat(source, PIXMAN_REPEAT_PAD);
    pixman_image_composite32(PIXMAN_OP_SRC, source, NULL, result, -2, 0, 0, 0, 0, 0, 1, 1);
    printf("Row 10 20 30 40, PAD, three times the identity matrix, read at x = -2\nexpected 10, "
           "got %u\n",
           got);
    pixman_image_unref(source);
    pixman_image_unref(result);
    return 0;
}

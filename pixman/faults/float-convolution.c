/* Convolution of float pixels adds them up in integers, so dim values vanish. */
#include <pixman.h>
#include <stdio.h>

int main(void)
{
    float dim[8] = {0.003F, 0, 0, 1, 0.003F, 0, 0, 1}, got[4] = {0};
    pixman_fixed_t box[4 + 32] = {16 << 16, 16 << 16, 0, 0};
    for (int i = 4; i < 4 + 32; i++)
        box[i] = pixman_fixed_1 / 16;
    pixman_image_t *source =
        pixman_image_create_bits(PIXMAN_rgba_float, 2, 1, (uint32_t *)dim, sizeof dim);
    pixman_image_t *result =
        pixman_image_create_bits(PIXMAN_rgba_float, 1, 1, (uint32_t *)got, sizeof got);
    pixman_image_set_repeat(source, PIXMAN_REPEAT_PAD);
    pixman_image_set_filter(source, PIXMAN_FILTER_SEPARABLE_CONVOLUTION, box, 4 + 32);
    pixman_image_composite32(PIXMAN_OP_SRC, source, NULL, result, 0, 0, 0, 0, 0, 0, 1, 1);
    printf("A flat float picture of 0.003 under a 16 by 16 box\nexpected 0.003, got %.3f\n",
           got[0]);
    pixman_image_unref(source);
    pixman_image_unref(result);
    return 0;
}

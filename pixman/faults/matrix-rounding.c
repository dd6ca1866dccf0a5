/* Matrix entries step by 1/65536, which loses a slight perspective altogether. */
#include <pixman.h>
#include <stdio.h>

int main(void)
{
    struct pixman_f_transform slight = {{{1, 0, 0}, {0, 1, 0}, {5e-6, 0, 1}}};
    pixman_transform_t fixed;
    pixman_vector_t point = {{4000 << 16, 0, 1 << 16}};
    if (!pixman_transform_from_pixman_f_transform(&fixed, &slight) ||
        !pixman_transform_point(&fixed, &point))
        return 1;
    printf("Where x = 4000 lands when the matrix's last row is 0.000005 0 1\nexpected %.0f, got "
           "%.0f\n",
           4000 / (1 + 5e-6 * 4000), pixman_fixed_to_double(point.vector[0]));
    return 0;
}

/* The companion against pixman itself. */
#include "pixman/companion/composite.h"
#include "tests/support/walk.h"

#include <string.h>

#define SIDE 20

typedef struct scene {
    const warp_algorithm *algorithm;
    pixman_op_t op;
    pixman_repeat_t repeat;
    pixman_format_code_t format;
    int mask_kind, width, height;
    struct pixman_f_transform transform;
    double tolerance;
} scene;

static pixman_image_t *wrap(const warp_image *image, pixman_format_code_t format)
{
    return pixman_image_create_bits(format, image->width, image->height, image->pixels,
                                    (int)image->stride);
}

/* None, a8, solid, and one with an alpha for each component. */
static pixman_image_t *make_mask(uint64_t *seed, int kind)
{
    if (kind == 0)
        return NULL;
    if (kind == 2)
        return pixman_image_create_solid_fill(&(pixman_color_t){0, 0, 0, 0x9000});
    warp_image bits = noise_image(seed, 31, 23, WARP_ARGB32);
    pixman_image_t *mask = wrap(&bits, kind == 1 ? PIXMAN_a8 : PIXMAN_a8r8g8b8);
    pixman_image_set_component_alpha(mask, kind == 3);
    pixman_image_set_repeat(mask, PIXMAN_REPEAT_REFLECT);
    return mask;
}

static pixman_image_t *make_source(uint64_t *seed, pixman_format_code_t format)
{
    warp_image noise = noise_image(seed, SIDE, SIDE, WARP_ARGB32);
    pixman_image_t *bits = wrap(&noise, PIXMAN_a8r8g8b8);
    pixman_image_t *source = pixman_image_create_bits(format, SIDE, SIDE, NULL, 0);
    pixman_image_composite32(PIXMAN_OP_SRC, bits, NULL, source, 0, 0, 0, 0, 0, 0, SIDE, SIDE);
    pixman_image_unref(bits);
    return source;
}

/* The area hangs over the destination's left edge, and the destination has a clip. The source
 * carries the transform that pixman needs, which the companion must not apply a second time. */
static void assert_as_pixman(const scene *each)
{
    uint64_t seed = 1;
    walk_context("operator %#x, repeat %d, mask %d, format %#x", each->op, each->repeat,
                 each->mask_kind, each->format);
    pixman_image_t *source = make_source(&seed, each->format);
    pixman_image_t *mask = make_mask(&seed, each->mask_kind);
    warp_image ours = noise_image(&seed, each->width, each->height, WARP_ARGB32);
    warp_image theirs = guarded_copy(&ours, BOTTOM_UP);
    pixman_image_t *dests[] = {wrap(&ours, PIXMAN_a8r8g8b8), wrap(&theirs, PIXMAN_a8r8g8b8)};
    pixman_region32_t clip;
    pixman_region32_init_rect(&clip, 0, 0, (unsigned)each->width - 2, (unsigned)each->height);
    pixman_transform_t fixed;
    assert_true(pixman_transform_from_pixman_f_transform(&fixed, &each->transform));
    pixman_image_set_transform(source, &fixed);
    pixman_image_set_filter(source, PIXMAN_FILTER_BILINEAR, NULL, 0);
    pixman_image_set_repeat(source, each->repeat);
    for (int i = 0; i < 2; i++)
        pixman_image_set_clip_region32(dests[i], &clip);

    pixman_image_composite32(each->op, source, mask, dests[1], -9, -7, 4, 5, -3, 2, each->width + 9,
                             each->height - 3);
    assert_int_equal(warp_pixman_composite32(each->algorithm, &each->transform, "tent",
                                             each->repeat, each->op, source, mask, dests[0], -9, -7,
                                             4, 5, -3, 2, each->width + 9, each->height - 3, NULL),
                     WARP_OK);

    pixman_region32_fini(&clip);
    pixman_image_t *images[] = {source, dests[0], dests[1], mask};
    for (int i = 0; i < 4 && images[i]; i++)
        pixman_image_unref(images[i]);
    assert_alike(&ours, &theirs, each->tolerance);
    guarded_release_all();
}

static scene plain_scene(const warp_algorithm *algorithm)
{
    return (scene){.algorithm = algorithm,
                   .op = PIXMAN_OP_OVER,
                   .format = PIXMAN_a8r8g8b8,
                   .width = 36,
                   .height = 36,
                   .transform = {{{0, -1, SIDE}, {1, 0, 0}, {0, 0, 1}}}};
}

/* A quarter turn is exact in both, so the bytes must be pixman's. */
static void every_operator_mask_and_repeat_gives_pixmans_bytes(const warp_algorithm *algorithm)
{
    static const pixman_op_t families[][2] = {{PIXMAN_OP_CLEAR, PIXMAN_OP_SATURATE},
                                              {PIXMAN_OP_DISJOINT_CLEAR, PIXMAN_OP_DISJOINT_XOR},
                                              {PIXMAN_OP_CONJOINT_CLEAR, PIXMAN_OP_CONJOINT_XOR},
                                              {PIXMAN_OP_MULTIPLY, PIXMAN_OP_HSL_LUMINOSITY}};
    scene each = plain_scene(algorithm);
    for (size_t family = 0; family < COUNT_OF(families); family++) {
        for (each.op = families[family][0]; each.op <= families[family][1]; each.op++) {
            for (int i = 0; i < 16; i++) {
                each.repeat = (pixman_repeat_t)(i % 4);
                each.mask_kind = i / 4;
                /* Where a mask is clear, pixman's own result is undefined for these: see
                 * pixman/faults/hsl-mask.c. */
                if (each.op >= PIXMAN_OP_HSL_HUE && each.mask_kind == 1)
                    continue;
                assert_as_pixman(&each);
            }
        }
    }
}

/* Enlarging along the axes, the two passes of a tent are bilinear. It spans several strips. */
static void an_enlargement_matches_bilinear(const warp_algorithm *algorithm)
{
    scene each = plain_scene(algorithm);
    each.transform = (struct pixman_f_transform){{{0.25, 0, 0.125}, {0, 0.5, 1}, {0, 0, 1}}};
    each.width = 1100;
    each.height = 70;
    each.tolerance = 2;
    for (int i = 0; i < 4; i++) {
        each.repeat = (pixman_repeat_t)i;
        each.mask_kind = 3 - i;
        assert_as_pixman(&each);
    }
}

static void other_source_formats_are_converted(const warp_algorithm *algorithm)
{
    static const pixman_format_code_t formats[] = {
        PIXMAN_x8r8g8b8, PIXMAN_a8b8g8r8,    PIXMAN_r5g6b5,        PIXMAN_r8g8b8,
        PIXMAN_a8,       PIXMAN_x2r10g10b10, PIXMAN_a8r8g8b8_sRGB, PIXMAN_rgba_float};
    scene each = plain_scene(algorithm);
    each.op = PIXMAN_OP_SRC;
    for (size_t i = 0; i < COUNT_OF(formats); i++) {
        each.format = formats[i];
        /* Noise is not valid premultiplied colour once sRGB has rounded it. */
        each.tolerance = each.format == PIXMAN_a8r8g8b8_sRGB ? 2 : 1;
        assert_as_pixman(&each);
    }
}

/* x8r8g8b8 is read in place unless the edge is transparent. */
static void an_opaque_source_is_opaque_under_every_repeat(const warp_algorithm *algorithm)
{
    scene each = plain_scene(algorithm);
    each.format = PIXMAN_x8r8g8b8;
    for (each.repeat = PIXMAN_REPEAT_NONE; each.repeat <= PIXMAN_REPEAT_REFLECT; each.repeat++)
        assert_as_pixman(&each);
}

static void perspective_is_the_librarys_warp_even_in_place(const warp_algorithm *algorithm)
{
    uint64_t seed = 2;
    warp_image picture = noise_image(&seed, 90, 150, WARP_ARGB32);
    warp_request request = {
        .matrix = {0.9, 0.3, -8, -0.2, 1.1, -30, 0.001, 0.002, 1}, .width = 90, .height = 150};
    warp_image expected = must_warp(algorithm, request, &picture);
    struct pixman_f_transform transform;
    memcpy(transform.m, &request.matrix, sizeof transform.m);
    pixman_image_t *image = wrap(&picture, PIXMAN_a8r8g8b8);
    bool is_default = strcmp(algorithm->name, "adaptive") == 0;
    assert_int_equal(warp_pixman_composite32(is_default ? NULL : algorithm, &transform, NULL,
                                             PIXMAN_REPEAT_NONE, PIXMAN_OP_SRC, image, NULL, image,
                                             0, 0, 0, 0, 0, 0, INT32_MAX, INT32_MAX, NULL),
                     WARP_OK);
    pixman_image_unref(image);
    assert_same_bytes(&picture, &expected);
}

static void what_it_cannot_read_is_refused(const warp_algorithm *algorithm)
{
    warp_image canvas = guarded_image(4, 4, WARP_ARGB32, GUARD_END);
    guarded_freeze(&canvas);
    pixman_image_t *dest = wrap(&canvas, PIXMAN_a8r8g8b8);
    const struct {
        pixman_image_t *source;
        const char *filter, *cause;
    } cases[] = {{pixman_image_create_solid_fill(&(pixman_color_t){0}), NULL, "bits"},
                 {pixman_image_create_bits(PIXMAN_c8, 4, 4, NULL, 0), NULL, "palette"},
                 {pixman_image_create_bits(PIXMAN_a8, 40000, 1, NULL, 0), NULL, "32766"},
                 {pixman_image_create_bits(PIXMAN_a8, 4, 4, NULL, 0), "blurry", "filter"}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        warp_message message;
        assert_int_not_equal(warp_pixman_composite32(
                                 algorithm, NULL, cases[i].filter, PIXMAN_REPEAT_PAD, PIXMAN_OP_SRC,
                                 cases[i].source, NULL, dest, 0, 0, 0, 0, 0, 0, 4, 4, &message),
                             WARP_OK);
        assert_non_null(strstr(message.text, cases[i].cause));
        pixman_image_unref(cases[i].source);
    }
    pixman_image_unref(dest);
}

int main(void)
{
    static const walk_test tests[] = {
        WALK(every_operator_mask_and_repeat_gives_pixmans_bytes, SEPARABLE),
        WALK(an_enlargement_matches_bilinear, SEPARABLE),
        WALK(other_source_formats_are_converted, SEPARABLE),
        WALK(an_opaque_source_is_opaque_under_every_repeat, SEPARABLE),
        WALK(perspective_is_the_librarys_warp_even_in_place, SEPARABLE),
        WALK(what_it_cannot_read_is_refused, SEPARABLE),
    };
    return walk_contenders(tests, COUNT_OF(tests));
}

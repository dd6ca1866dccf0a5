/* The companion's plans, and how little of a source a call touches. */
#include "algorithms/filters/shape.h"
#include "pixman/companion/composite.h"
#include "tests/support/walk.h"

#include <math.h>
#include <pthread.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/resource.h>

#define SIDE 48 /* of the destinations */

static pixman_image_t *wrap(const warp_image *image, pixman_format_code_t format)
{
    return pixman_image_create_bits(format, image->width, image->height, image->pixels,
                                    (int)image->stride);
}

static warp_status draw(warp_pixman_plan *plan, pixman_image_t *src, pixman_image_t *dest, int x,
                        int y, int width, int height)
{
    return warp_pixman_plan_composite32(plan, PIXMAN_OP_SRC, src, NULL, dest, x, y, 0, 0, x, y,
                                        width, height, NULL);
}

/* It takes the destination's origin to somewhere on the source or near it. */
static struct pixman_f_transform random_transform(uint64_t *seed, const warp_image *source)
{
    double size = exp(draw_real(seed, -2, draw_integer(seed, 0, 5) ? 1.5 : 4));
    double other = size * (draw_integer(seed, 0, 1) ? 1 : exp(draw_real(seed, -2, 2)));
    double angle = draw_integer(seed, 0, 3) ? draw_real(seed, 0, 2 * M_PI) : 0;
    double shear = draw_integer(seed, 0, 3) ? 0 : draw_real(seed, -2, 2);
    double tilt = draw_integer(seed, 0, 2) ? 0 : exp(draw_real(seed, -7, -3));
    double u = draw_real(seed, -1.2, 1.2) * source->width;
    double v = draw_real(seed, -0.2, 1.2) * source->height;
    double e = tilt * draw_real(seed, -1, 1), f = tilt * draw_real(seed, -1, 1);
    double c = cos(angle), s = sin(angle);
    return (struct pixman_f_transform){{{size * c + u * e, other * (shear * c - s) + u * f, u},
                                        {size * s + v * e, other * (shear * s + c) + v * f, v},
                                        {e, f, 1}}};
}

/* The same opaque colours as a8r8g8b8, which is read in place, and in two formats that are
 * converted wholly or at the outline. Each trial has a new plan, so a pixel that was missed reads
 * as clear. */
static void a_span_converts_all_that_it_reads(const warp_algorithm *algorithm)
{
    static const pixman_format_code_t formats[] = {PIXMAN_a8r8g8b8, PIXMAN_a8b8g8r8,
                                                   PIXMAN_x8r8g8b8};
    uint64_t seed = 3;
    warp_image noise = noise_image(&seed, 900, 700, WARP_ARGB32), drawn[3];
    pixman_image_t *sources[3] = {[2] = wrap(&noise, formats[2])}, *dests[3];
    for (int i = 0; i < 3; i++) {
        drawn[i] = flat_image(SIDE, SIDE, WARP_ARGB32, (double[]){0, 0, 0, 0});
        dests[i] = wrap(&drawn[i], PIXMAN_a8r8g8b8);
        if (sources[i])
            continue;
        sources[i] = pixman_image_create_bits(formats[i], noise.width, noise.height, NULL, 0);
        pixman_image_composite32(PIXMAN_OP_SRC, sources[2], NULL, sources[i], 0, 0, 0, 0, 0, 0,
                                 noise.width, noise.height);
    }
    const char *const *filter = warp_shape_names;
    for (int trial = 0; trial < 400; trial++) {
        filter = filter[1]                   ? filter + 1
                 : draw_integer(&seed, 0, 2) ? warp_shape_names
                                             : warp_shape_aliases;
        walk_context("trial %d, %s", trial, *filter);
        struct pixman_f_transform transform = random_transform(&seed, &noise);
        int y = draw_integer(&seed, 0, SIDE - 1), width = draw_integer(&seed, 1, SIDE);
        pixman_repeat_t repeat = (pixman_repeat_t)draw_integer(&seed, 0, 3);
        for (int i = 0; i < 3; i++) {
            warp_pixman_plan *plan;
            assert_int_equal(warp_pixman_plan_create(algorithm, &transform, *filter, repeat,
                                                     sources[i], 0, 0, SIDE, SIDE, &plan, NULL),
                             WARP_OK);
            assert_int_equal(draw(plan, sources[i], dests[i], 0, y, width, 1), WARP_OK);
            warp_pixman_plan_destroy(plan);
            assert_same_bytes(&drawn[i], &drawn[0]);
        }
    }
    for (int i = 0; i < 3; i++) {
        pixman_image_unref(sources[i]);
        pixman_image_unref(dests[i]);
    }
}

static long page_faults(void)
{
    struct rusage usage;
    getrusage(RUSAGE_SELF, &usage);
    return usage.ru_minflt;
}

/* A turned span, from a source of 8192 by 8192 of which only 128 rows can be read. Nor may the call
 * clear memory of the source's size, which would be 65536 pages or more. */
static void a_span_touches_only_its_surroundings(const warp_algorithm *algorithm)
{
    static const pixman_format_code_t formats[] = {
        PIXMAN_a8r8g8b8,      PIXMAN_x8r8g8b8,  PIXMAN_a8b8g8r8, PIXMAN_r5g6b5,
        PIXMAN_r8g8b8,        PIXMAN_a8,        PIXMAN_a1,       PIXMAN_x2r10g10b10,
        PIXMAN_a8r8g8b8_sRGB, PIXMAN_rgba_float};
    const struct pixman_f_transform turn = {{{1.2, -0.9, 4000}, {0.9, 1.2, 4080}, {0, 0, 1}}};
    const int side = 8192;
    for (size_t i = 0; i < 4 * COUNT_OF(formats); i++) {
        pixman_format_code_t format = formats[i / 4];
        walk_context("format %#x, repeat %zu", format, i % 4);
        size_t stride = (size_t)side * PIXMAN_FORMAT_BPP(format) / 8;
        char *bits = mmap(NULL, stride * side, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
        assert_int_equal(mprotect(bits + 4032 * stride, 128 * stride, PROT_READ | PROT_WRITE), 0);
        const float ones[] = {1, 1, 1, 1};
        for (size_t at = 4032 * stride; at < 4160 * stride; at += sizeof ones)
            memcpy(bits + at, ones, sizeof ones);
        if (format != PIXMAN_rgba_float)
            memset(bits + 4032 * stride, 0xff, 128 * stride);
        uint32_t span[SIDE] = {0};
        pixman_image_t *src =
            pixman_image_create_bits(format, side, side, (uint32_t *)bits, (int)stride);
        pixman_image_t *dest = pixman_image_create_bits(PIXMAN_a8, SIDE, 1, span, sizeof span);
        long before = page_faults();
        assert_int_equal(warp_pixman_composite32(algorithm, &turn, NULL, i % 4, PIXMAN_OP_SRC, src,
                                                 NULL, dest, 0, 0, 0, 0, 0, 0, SIDE, 1, NULL),
                         WARP_OK);
        assert_in_range(page_faults() - before, 0, 4000);
        for (int x = 0; x < SIDE; x++)
            assert_in_range(((uint8_t *)span)[x], 254, 255);
        pixman_image_unref(src);
        pixman_image_unref(dest);
        munmap(bits, stride * side);
    }
}

typedef struct share {
    warp_pixman_plan *plan;
    warp_image source, result;
    int first_row;
    bool failed;
} share;

/* Every other row, in spans. pixman's images are not for sharing, so a thread makes its own. */
static void *draw_spans(void *argument)
{
    share *own = argument;
    pixman_image_t *src = wrap(&own->source, PIXMAN_x8r8g8b8);
    pixman_image_t *dest = wrap(&own->result, PIXMAN_a8r8g8b8);
    for (int y = own->first_row; y < SIDE; y += 2)
        for (int x = 0; x < SIDE; x += y + 1)
            own->failed |= draw(own->plan, src, dest, x, y, y + 1, 1) != WARP_OK;
    pixman_image_unref(src);
    pixman_image_unref(dest);
    return NULL;
}

/* The expected picture is the library's warp of the same pixels, made opaque. */
static void one_plan_serves_spans_frames_and_threads(const warp_algorithm *algorithm)
{
    uint64_t seed = 4;
    const struct pixman_f_transform turn = {{{1.25, -1, 30}, {1, 1.25, -20}, {0, 0, 1}}};
    /* The same from (-8, -5), where the plan's rectangle starts. */
    warp_request request = {
        .matrix = {1.25, -1, 25, 1, 1.25, -34.25, 0, 0, 1}, .width = SIDE + 8, .height = SIDE + 5};
    warp_image source = noise_image(&seed, 70, 60, WARP_ARGB32);
    pixman_image_t *src = wrap(&source, PIXMAN_x8r8g8b8);
    warp_pixman_plan *plan;
    assert_int_equal(warp_pixman_plan_create(algorithm, &turn, NULL, PIXMAN_REPEAT_NONE, src, -8,
                                             -5, request.width, request.height, &plan, NULL),
                     WARP_OK);
    pixman_image_unref(src);
    for (int frame = 0; frame < 2; frame++) {
        warp_image opaque = guarded_image(70, 60, WARP_ARGB32, 0);
        for (int i = 0; i < 70 * 60; i++) {
            ((uint32_t *)source.pixels)[i] = draw_bits(&seed);
            ((uint32_t *)opaque.pixels)[i] = ((uint32_t *)source.pixels)[i] | 0xff000000;
        }
        warp_image whole = must_warp(algorithm, request, &opaque);
        warp_image expected = warp_image_part(&whole, 8, 5, SIDE, SIDE);
        warp_image result = guarded_image(SIDE, SIDE, WARP_ARGB32, 0);
        share shares[] = {{plan, source, result, 0, false}, {plan, source, result, 1, false}};
        pthread_t other;
        assert_int_equal(pthread_create(&other, NULL, draw_spans, &shares[0]), 0);
        draw_spans(&shares[1]);
        pthread_join(other, NULL);
        assert_false(shares[0].failed || shares[1].failed);
        assert_same_bytes(&result, &expected);
    }
    warp_pixman_plan_destroy(plan);
}

static void a_plan_refuses_what_it_was_not_made_for(const warp_algorithm *algorithm)
{
    warp_image canvas = guarded_image(8, 8, WARP_ARGB32, GUARD_END);
    guarded_freeze(&canvas);
    pixman_image_t *images[] = {pixman_image_create_bits(PIXMAN_a8, 4, 4, NULL, 0),
                                pixman_image_create_bits(PIXMAN_a8, 4, 5, NULL, 0),
                                pixman_image_create_bits(PIXMAN_a4, 4, 4, NULL, 0),
                                wrap(&canvas, PIXMAN_a8r8g8b8)};
    pixman_image_t *src = images[0], *dest = images[3];
    warp_pixman_plan *plan;
    assert_int_equal(warp_pixman_plan_create(algorithm, NULL, NULL, PIXMAN_REPEAT_PAD, src, 2, 2, 0,
                                             4, &plan, NULL),
                     WARP_INVALID);
    assert_null(plan);
    assert_int_equal(draw(plan, src, dest, 2, 2, 4, 4), WARP_INVALID);
    assert_int_equal(warp_pixman_plan_create(algorithm, NULL, NULL, PIXMAN_REPEAT_PAD, src, 2, 2, 4,
                                             4, &plan, NULL),
                     WARP_OK);
    assert_int_equal(draw(plan, images[1], dest, 2, 2, 4, 4), WARP_INVALID);
    assert_int_equal(draw(plan, images[2], dest, 2, 2, 4, 4), WARP_INVALID);
    assert_int_equal(draw(plan, src, NULL, 2, 2, 4, 4), WARP_INVALID);
    for (int i = 0; i < 4; i++)
        assert_int_equal(
            draw(plan, src, dest, 2 - (i == 0), 2 - (i == 1), 4 + (i == 2), 4 + (i == 3)),
            WARP_INVALID);
    assert_int_equal(draw(plan, src, dest, 100, 100, 4, 4), WARP_OK);
    warp_pixman_plan_destroy(plan);
    for (size_t i = 0; i < COUNT_OF(images); i++)
        pixman_image_unref(images[i]);
}

int main(void)
{
    static const walk_test tests[] = {
        WALK(a_span_converts_all_that_it_reads, SEPARABLE),
        WALK(a_span_touches_only_its_surroundings, SEPARABLE),
        WALK(one_plan_serves_spans_frames_and_threads, OURS),
        WALK(a_plan_refuses_what_it_was_not_made_for, SEPARABLE),
    };
    return walk_contenders(tests, COUNT_OF(tests));
}

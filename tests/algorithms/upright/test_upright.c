/* The upright path on seeded random warps: against the plain convolution, and against itself. */
#include "algorithms/kernels/isa.h"
#include "algorithms/upright/upright.h"
#include "tests/support/oracle.h"
#include "tests/support/trials.h"

#include <string.h>

/* XRGB32 is refused to algorithms outside the table, so these tests skip the public entry points.
 */
static void *plan_of(const warp_request *request)
{
    void *state;
    warp_message message;
    if (warp_upright.plan(request, &state, &message) != WARP_OK)
        fail_msg("refused: %s", message.text);
    return state;
}

static warp_image draw(const warp_request *request, const warp_image *source, unsigned layout)
{
    warp_image result = guarded_image(request->width, request->height, request->format, layout);
    void *state = plan_of(request);
    assert_int_equal(warp_upright.run(state, source, &result, 0, 0, NULL), WARP_OK);
    warp_upright.destroy(state);
    assert_true(guarded_is_intact(&result));
    return result;
}

/* A step and an offset. Many move by whole pixels, or have dyadic weights. */
static void draw_axis(uint64_t *seed, int source, int outputs, double *step, double *offset)
{
    int kind = draw_integer(seed, 0, 9);
    double octaves = kind < 3 ? 0 : kind == 3 ? draw_real(seed, -8, 7) : draw_real(seed, -2, 2);
    *step = exp2(kind == 4 ? round(octaves) : octaves) * (draw_integer(seed, 0, 3) ? 1 : -1);
    double spread = draw_integer(seed, 0, 5) ? 0.5 : 5;
    *offset = source * (0.5 + draw_real(seed, -spread, spread)) - *step * outputs / 2;
    if (kind < 2 || draw_integer(seed, 0, 3) == 0)
        *offset = kind < 2 ? round(*offset) : round(2 * *offset) / 2;
}

/* Makes the trial upright. A few are long enough for several strips. */
static void make_upright(trial *each)
{
    warp_request *r = &each->request;
    uint64_t *seed = &each->seed;
    bool turned = draw_integer(seed, 0, 3) == 0;
    if (draw_integer(seed, 0, 7) == 0) {
        r->source_width = draw_integer(seed, 1, 5000);
        *(turned ? &r->height : &r->width) = draw_integer(seed, 1, 3000);
        *(turned ? &r->width : &r->height) = draw_integer(seed, 1, 9);
        r->source_height = draw_integer(seed, 1, 9);
    }
    warp_matrix m = warp_identity;
    draw_axis(seed, r->source_width, turned ? r->height : r->width, &m.A, &m.X);
    draw_axis(seed, r->source_height, turned ? r->width : r->height, &m.D, &m.Y);
    r->matrix = turned ? warp_transpose_destination(&m) : m;
    r->format = (warp_format)draw_integer(seed, 0, WARP_FORMAT_COUNT - 1);
    r->variant = "";
}

static int checked_pixels;

/* A position rounds by up to 1/512 of a filter's size, which on noise is half a level an axis and
 * more under a steep kernel. The fine bank leaves only the rounding of fixed point. */
static void check_against_the_oracle(trial *each)
{
    make_upright(each);
    warp_request request = each->request;
    const warp_format_info *format = &warp_formats[request.format];
    bool fine = request.sharp_pixels || draw_integer(&each->seed, 0, 1);
    request.variant = fine ? "phases=4096" : "";
    double sharpest =
        fmin(fabs(request.matrix.A + request.matrix.C), fabs(request.matrix.B + request.matrix.D));
    double phases = !fine                  ? 1.5
                    : request.sharp_pixels ? 0.1 / fmin(fmax(sharpest, 1.0 / 128), 1)
                                           : 0.1;
    warp_image source = trial_noise(each), result = draw(&request, &source, GUARD_END);
    int pixels = result.width * result.height;
    for (int i = 0; i < pixels; i += 1 + pixels / 150) {
        int x = i % result.width, y = i / result.width;
        double rgba[4];
        if (oracle_pixel(&request, &source, x, y, i % 16 ? 8 : 128, rgba) > (i % 16 ? 8 : 128))
            continue;
        /* Scaling back from past opaque starts at 255.5. */
        double scale = format->opaque_bits || format->is_float ? 1 : 255 / fmax(rgba[3], 255);
        double alpha = format->opaque_bits ? 255 : fmax(rgba[3] * scale, 0);
        for (int c = 0; c < 4 && !format->is_float; c++)
            rgba[c] = c == 3 ? alpha : fmin(fmax(rgba[c] * scale, 0), alpha);
        double rounding = format->is_float ? 0 : scale < 1 ? 1.1 : 0.65;
        assert_levels(&result, x, y, rgba, phases + rounding);
        checked_pixels++;
    }
}

TEST(it_is_the_plain_convolution)
{
    run_trials(warp_algorithm_named("direct"), 1000, check_against_the_oracle);
    assert_true(checked_pixels > 30000);
}

static void check_valid_pixels(const warp_image *image)
{
    const warp_format_info *format = &warp_formats[image->format];
    for (int i = 0; !format->is_float && i < image->width * image->height; i++) {
        uint32_t pixel = *(uint32_t *)warp_pixel_at(image, i % image->width, i / image->width);
        assert_int_equal(pixel & format->opaque_bits, format->opaque_bits);
        for (int shift = 0; shift < 24; shift += 8)
            assert_in_range(pixel >> shift & 255, 0, pixel >> 24);
    }
}

static void scramble_unused_bits(const warp_image *image, uint64_t *seed)
{
    uint32_t unused = warp_formats[image->format].opaque_bits;
    for (int i = 0; unused && i < image->width * image->height; i++)
        *(uint32_t *)warp_pixel_at(image, i % image->width, i / image->width) ^=
            draw_bits(seed) & unused;
}

static void draw_in_pieces(const void *state, const warp_image *source, const warp_image *tile,
                           int x, int y, int cuts, uint64_t *seed)
{
    bool across = draw_integer(seed, 0, 1);
    int side = across ? tile->width : tile->height;
    if (cuts == 0 || side == 1) {
        assert_int_equal(warp_upright.run(state, source, tile, x, y, NULL), WARP_OK);
        return;
    }
    int cut = draw_integer(seed, 1, side - 1), left = across ? cut : 0, top = across ? 0 : cut;
    warp_image first =
        warp_image_part(tile, 0, 0, across ? cut : tile->width, across ? tile->height : cut);
    warp_image second = warp_image_part(tile, left, top, tile->width - left, tile->height - top);
    draw_in_pieces(state, source, &second, x + left, y + top, cuts - 1, seed);
    draw_in_pieces(state, source, &first, x, y, cuts - 1, seed);
}

static void check_same_bytes(trial *each)
{
    make_upright(each);
    warp_request request = each->request;
    request.isa = "c";
    warp_image source = trial_noise(each), plain = draw(&request, &source, GUARD_END);
    check_valid_pixels(&plain);
    for (size_t set = 0; (request.isa = warp_isa_name(set)); set++) {
        if (!warp_isa_available(request.isa))
            continue;
        warp_image moved = guarded_copy(&source, draw_bits(&each->seed) % LAYOUT_COUNT);
        scramble_unused_bits(&moved, &each->seed);
        guarded_freeze(&moved);
        warp_image result = guarded_image(request.width, request.height, request.format,
                                          draw_bits(&each->seed) % LAYOUT_COUNT);
        void *state = plan_of(&request);
        draw_in_pieces(state, &moved, &result, 0, 0, draw_integer(&each->seed, 0, 3), &each->seed);
        warp_upright.destroy(state);
        assert_same_bytes(&result, &plain);
        assert_true(guarded_is_intact(&result));
    }
}

TEST(pixels_are_valid_and_the_same_for_any_instruction_set_stride_split_or_unused_bits)
{
    run_trials(warp_algorithm_named("direct"), 600, check_same_bytes);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(it_is_the_plain_convolution),
        cmocka_unit_test(
            pixels_are_valid_and_the_same_for_any_instruction_set_stride_split_or_unused_bits),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

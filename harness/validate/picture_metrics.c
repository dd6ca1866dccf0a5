/* Each metric of two pictures, on a case whose answer is known in closed form. */
#include "algorithms/core/image.h"
#include "algorithms/geometry/matrix.h"
#include "harness/support/memory.h"
#include "harness/validate/validation.h"
#include "metrics/difference.h"
#include "metrics/exact.h"

#include <math.h>

#define SIDE 70

/* grey = mean + the sum of amplitude cos(2 pi (across x + down y) / SIDE) */
typedef struct harmonic {
    int across, down;
    double amplitude;
} harmonic;

static warp_image draw(double mean, const harmonic *waves, int count, const warp_matrix *m)
{
    warp_image image = must_make_image(SIDE, SIDE, WARP_RGBA_FLOAT);
    for (int y = 0; y < SIDE; y++) {
        for (int x = 0; x < SIDE; x++) {
            warp_point p = warp_map(m, x + 0.5, y + 0.5);
            double grey = mean;
            for (int i = 0; i < count; i++)
                grey += waves[i].amplitude *
                        cos(2 * M_PI * (waves[i].across * p.x + waves[i].down * p.y) / SIDE);
            warp_pixel_store(&image, x, y, (const double[]){grey, grey, grey, 1});
        }
    }
    return image;
}

/* Every 7x7 window holds one whole period, so all have the same mean and variance. */
static void check_differences(validation *results)
{
    warp_image a = draw(0.5, &(harmonic){SIDE / 7, 0, 0.2}, 1, &warp_identity);
    warp_image b = draw(0.4, &(harmonic){SIDE / 7, 0, 0.1}, 1, &warp_identity);
    metric_error error = metric_difference(&a, &b, NULL);
    check_at_most(results, fabs(error.psnr_db + 10 * log10(0.1 * 0.1 + 0.1 * 0.1 / 2)), 1e-5, "dB",
                  "PSNR of an offset and a wave");
    check_at_most(results, fabs(error.largest - 0.1 - 0.1 * cos(M_PI / 7)), 1e-6, "of full scale",
                  "largest error of an offset and a wave");
    double variance = 49.0 / 48 / 2; /* of a unit wave, as a sample of 49 */
    double luminance = (2 * 0.5 * 0.4 + 1e-4) / (0.5 * 0.5 + 0.4 * 0.4 + 1e-4);
    double structure = (2 * 0.2 * 0.1 * variance + 9e-4) / ((0.04 + 0.01) * variance + 9e-4);
    check_at_most(results, fabs(metric_ssim(&a, &b, NULL) - luminance * structure), 1e-6, "",
                  "SSIM of two waves");
    warp_image_free(&a);
    warp_image_free(&b);
}

static void check_seam(validation *results)
{
    const int seam = 23;
    warp_image flat = draw(0.5, NULL, 0, &warp_identity),
               marked = draw(0.5, NULL, 0, &warp_identity);
    for (int x = 0; x < SIDE; x++)
        warp_pixel_store(&marked, x, seam, (const double[]){0.75, 0.75, 0.75, 1});
    metric_error rows[SIDE];
    metric_difference_by_row(&marked, &flat, NULL, rows);
    double worst = 0;
    for (int y = 0; y < SIDE; y++)
        worst = worst_high(worst, fabs(sqrt(rows[y].mean_square) - (y == seam ? 0.25 : 0)));
    check_at_most(results, worst, 1e-9, "of full scale", "error per row finds a seam of 0.25");
    warp_image_free(&flat);
    warp_image_free(&marked);
}

/* The moved picture is blurred too, which must not pass for a shift. */
static void check_shift(validation *results, double right, double down)
{
    const harmonic sharp[] = {{3, 1, 0.15}, {-2, 5, 0.1}, {17, 9, 0.1}};
    const harmonic blurred[] = {{3, 1, 0.145}, {-2, 5, 0.09}, {17, 9, 0.04}};
    warp_matrix back = warp_translation(-right, -down);
    warp_image still = draw(0.5, sharp, 3, &warp_identity), moved = draw(0.5, blurred, 3, &back);
    metric_offset found = metric_shift(&moved, &still, NULL);
    check_at_most(results, hypot(found.x - right, found.y - down), 0.01, "pixels",
                  "geometric shift of %g by %g under blur", right, down);
    warp_image_free(&still);
    warp_image_free(&moved);
}

/* The last wave lands beyond 0.5 cycles a pixel, and must vanish. */
static void check_exact_answer(validation *results)
{
    const harmonic waves[] = {{3, 1, 0.1}, {-9, 34, 0.1}, {20, -7, 0.1}, {30, 12, 0.1}};
    warp_request request = {.matrix = {1.3, 0.4, 2.7, 0.2, 0.7, -5.1, 0, 0, 1},
                            .edge = WARP_EDGE_REPEAT};
    warp_image source = draw(0.5, waves, 4, &warp_identity);
    warp_image expected = draw(0.5, waves, 3, &request.matrix);
    warp_image result = must_make_image(SIDE, SIDE, WARP_RGBA_FLOAT);
    warp_message message;
    must_succeed(metric_exact_warp(&request, &source, &result, &message), &message);
    check_at_most(results, metric_difference(&result, &expected, NULL).largest, 1e-6,
                  "of full scale", "the FFT answer for a sum of waves");
    warp_image_free(&source);
    warp_image_free(&expected);
    warp_image_free(&result);
}

/* Away from special angles the phases spread evenly, and a tent's mean gain is sinc^2 f. A long
 * wave turned n times therefore comes back weaker by that to the n-th power. */
static void check_compound_rotation(validation *results)
{
    const int turns = 11;
    const harmonic wave = {5, 0, 0.4};
    warp_image picture = draw(0.5, &wave, 1, &warp_identity);
    metric_subject tent = subject_named("direct", "tent", WARP_RGBA_FLOAT);
    double psnr_db = NAN, f = M_PI * wave.across / SIDE;
    warp_message message;
    must_succeed(metric_compound_rotation(&tent, &picture, turns, &psnr_db, &message), &message);
    double lost = wave.amplitude * (1 - pow(sin(f) / f, 2 * turns));
    check_at_most(results, fabs(psnr_db + 10 * log10(lost * lost / 2)), 0.1, "dB",
                  "compounded rotation of a wave through a tent");
    warp_image_free(&picture);
}

void validate_picture_metrics(validation *results)
{
    check_differences(results);
    check_seam(results);
    check_shift(results, 0, 0);
    check_shift(results, 0.5, -0.125);
    check_exact_answer(results);
    check_compound_rotation(results);
}

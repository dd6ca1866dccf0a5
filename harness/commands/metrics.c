#include "algorithms/core/message.h"
#include "datasets/files/picture.h"
#include "harness/cli/complain.h"
#include "harness/cli/options.h"
#include "harness/commands/commands.h"
#include "metrics/difference.h"

#include <math.h>

#define SSIM_WINDOW 7

static const char *const no_options[][2] = {{NULL, NULL}};

static const command_syntax syntax = {
    .usage = "metrics A B",
    .description = "Prints the PSNR, SSIM and largest error between two pictures of one size.\n"
                   "Full scale is 1, and colours are premultiplied by alpha.",
    .min_operands = 2,
    .max_operands = 2,
    .others = no_options,
};

static warp_status read_pair(char **paths, picture pair[2], warp_message *message)
{
    warp_status status = picture_read(paths[0], &pair[0], message);
    if (status == WARP_OK)
        status = picture_read(paths[1], &pair[1], message);
    if (status != WARP_OK)
        return status;
    const warp_image *a = &pair[0].image, *b = &pair[1].image;
    if (a->width != b->width || a->height != b->height)
        return warp_fail(message, WARP_INVALID, "the pictures differ in size: %dx%d and %dx%d",
                         a->width, a->height, b->width, b->height);
    /* In one format neither is clamped to the other's range, and the order does not matter. */
    for (int i = 0; i < 2 && status == WARP_OK && a->format != b->format; i++)
        status = picture_convert(&pair[i], WARP_RGBA_FLOAT, message);
    return status;
}

static int print_metrics(const warp_image *a, const warp_image *b)
{
    metric_error error = metric_difference(a, b, NULL);
    if (!isfinite(error.mean_square))
        return complain(EXIT_FAILED, "a picture has pixels that are NaN or infinite");
    bool too_small = a->width < SSIM_WINDOW || a->height < SSIM_WINDOW;
    double ssim = metric_ssim(a, b, NULL);
    if (isnan(ssim) && !too_small)
        return complain(EXIT_FAILED, "out of memory for SSIM");
    printf("PSNR %.3f dB\n", error.psnr_db);
    if (too_small)
        printf("SSIM none (it needs %dx%d pixels)\n", SSIM_WINDOW, SSIM_WINDOW);
    else
        printf("SSIM %.6f\n", ssim);
    printf("largest error %.6f\n", error.largest);
    return EXIT_DONE;
}

int command_metrics(int argc, char **argv)
{
    options chosen;
    int exit_status = EXIT_DONE;
    if (!options_parse(argc, argv, &syntax, &chosen, &exit_status))
        return exit_status;
    picture pair[2] = {0};
    warp_message message;
    exit_status = read_pair(chosen.operands, pair, &message) == WARP_OK
                      ? print_metrics(&pair[0].image, &pair[1].image)
                      : complain(EXIT_FAILED, "%s", message.text);
    picture_free(&pair[0]);
    picture_free(&pair[1]);
    return exit_status;
}

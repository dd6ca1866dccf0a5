#include "algorithms/core/message.h"
#include "datasets/files/samples.h"
#include "harness/cli/complain.h"
#include "harness/cli/options.h"
#include "harness/commands/commands.h"
#include "harness/suite/input.h"
#include "harness/support/memory.h"
#include "metrics/difference.h"

#include <math.h>
#include <stdlib.h>

#define SSIM_WINDOW 7

static const char *const metrics_options[][2] = {
    {"source IN", "the picture that TRANSFORM warped; the interior is then as in compare"},
    {"edge MODE", EDGE_HELP},
    {NULL, NULL},
};

static const command_syntax syntax = {
    .usage = "metrics A B [--source IN [TRANSFORM]]",
    .description = "Prints the PSNR, SSIM and largest error between two pictures of one size, and\n"
                   "then the PSNR and SSIM of the interior, away from the outline and the border.\n"
                   "Full scale is 1, and colours are premultiplied by alpha.",
    .min_operands = 2,
    .max_operands = 2,
    .takes_transform = true,
    .others = metrics_options,
};

static warp_status read_pair(char **paths, picture pair[2], warp_message *message)
{
    warp_status status = input_read(paths[0], &pair[0], message);
    if (status == WARP_OK)
        status = input_read(paths[1], &pair[1], message);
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

static warp_status interior_of_warp(const options *chosen, const warp_image *result,
                                    uint8_t **interior, warp_message *message)
{
    picture source;
    warp_request request = chosen->request;
    warp_status status = input_read(chosen->source, &source, message);
    if (status == WARP_OK)
        status = options_resolve(chosen, &source.image, &request, message);
    picture_free(&source);
    if (status != WARP_OK)
        return status;
    if (request.width != result->width || request.height != result->height)
        return warp_fail(message, WARP_INVALID,
                         "the pictures are %dx%d, and the transform's canvas is %dx%d; see --size",
                         result->width, result->height, request.width, request.height);
    *interior = must_exist(metric_interior(&request));
    return WARP_OK;
}

static void print_interior(const warp_image *a, const warp_image *b, const uint8_t *interior)
{
    metric_error error = metric_difference(a, b, interior);
    if (error.pixels == 0) {
        puts("interior none (no pixel is clear of the outline)");
        return;
    }
    printf("interior PSNR %.3f dB\n", error.psnr_db);
    double ssim = metric_ssim(a, b, interior);
    if (!isnan(ssim))
        printf("interior SSIM %.6f\n", ssim);
}

static void warn_of_missing_alpha(char **paths, const picture pair[2])
{
    for (int i = 0; i < 2; i++)
        if (!pair[i].has_alpha && !samples_are_opaque(&pair[!i].image, pair[!i].depth))
            print_warning("'%s' has no alpha and '%s' is transparent in places, so go by the "
                          "interior's scores",
                          paths[i], paths[!i]);
}

int command_metrics(int argc, char **argv)
{
    options chosen;
    int exit_status = EXIT_DONE;
    if (!options_parse(argc, argv, &syntax, &chosen, &exit_status))
        return exit_status;
    if (!chosen.source && (chosen.geometry.given || chosen.has_edge))
        return complain(EXIT_USAGE, "a transform needs --source, the picture that it warped");
    picture pair[2] = {0};
    const warp_image *a = &pair[0].image, *b = &pair[1].image;
    uint8_t *interior = NULL;
    warp_message message;
    warp_status status = read_pair(chosen.operands, pair, &message);
    if (status == WARP_OK && chosen.source)
        status = interior_of_warp(&chosen, a, &interior, &message);
    else if (status == WARP_OK)
        interior = must_exist(metric_interior_by_alpha(a, b));
    exit_status =
        status == WARP_OK ? print_metrics(a, b) : complain(EXIT_FAILED, "%s", message.text);
    if (exit_status == EXIT_DONE)
        print_interior(a, b, interior);
    if (exit_status == EXIT_DONE)
        warn_of_missing_alpha(chosen.operands, pair);
    free(interior);
    picture_free(&pair[0]);
    picture_free(&pair[1]);
    return exit_status;
}

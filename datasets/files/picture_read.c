#include "algorithms/core/image.h"
#include "algorithms/core/message.h"
#include "datasets/files/description.h"
#include "datasets/files/failure.h"
#include "datasets/files/memory.h"
#include "datasets/files/module.h"

#include <errno.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#define READABLE "PNG, JPEG, TIFF, OpenEXR, WebP, PFM, PPM or PGM"

const char *short_read_cause(FILE *stream)
{
    return ferror(stream) ? strerror(errno) : "the file is truncated";
}

static warp_status read_by_content(FILE *stream, picture *result, warp_message *message)
{
    unsigned char head[32] = {0};
    size_t size = fread(head, 1, 2, stream);
    if (size < 2)
        return warp_fail(message, WARP_INVALID, "%s",
                         size == 0 && feof(stream) ? "the file is empty"
                                                   : short_read_cause(stream));
    if (head[0] == 0x89 && head[1] == 'P')
        return read_png(stream, result, message);
    if (head[0] == 0xFF && head[1] == 0xD8)
        return read_jpeg(stream, result, message);
    if (head[0] == 'P' && head[1] && strchr("2356Ff", head[1]))
        return read_netpbm(stream, head[1], result, message);
    size += fread(head + 2, 1, sizeof head - 2, stream);
    const char *name = foreign_format(head, size);
    if (name)
        return warp_fail(message, WARP_UNSUPPORTED, "its format is %s, not " READABLE, name);
    module_id module = module_for_content(head, size);
    if (module != NO_MODULE)
        return module_read(module, head, size, stream, result, message);
    return warp_fail(message, WARP_INVALID, "it is not a " READABLE " picture");
}

warp_status picture_read_stream(FILE *stream, picture *result, warp_message *message)
{
    *result = (picture){0};
    warp_status status = read_by_content(stream, result, message);
    if (status != WARP_OK)
        picture_free(result);
    return status;
}

warp_status picture_read_with_overscan(const char *path, picture *result, warp_message *message)
{
    *result = (picture){0};
    FILE *stream = strcmp(path, "-") == 0 ? stdin : fopen(path, "rbe");
    if (!stream) {
        explain_file_failure(message, "read", path, strerror(errno));
        return WARP_FAILED;
    }
    warp_message cause;
    warp_status status = picture_read_stream(stream, result, &cause);
    if (stream != stdin)
        fclose(stream);
    if (status != WARP_OK)
        explain_file_failure(message, "read", path, cause.text);
    return status;
}

bool picture_has_overscan(const picture *subject)
{
    const picture_margins *over = &subject->overscan;
    return over->left || over->top || over->right || over->bottom;
}

warp_image picture_display_window(const picture *subject)
{
    const picture_margins *over = &subject->overscan;
    return warp_image_part(&subject->image, over->left, over->top,
                           subject->image.width - over->left - over->right,
                           subject->image.height - over->top - over->bottom);
}

warp_status picture_read(const char *path, picture *result, warp_message *message)
{
    warp_status status = picture_read_with_overscan(path, result, message);
    if (status != WARP_OK || !picture_has_overscan(result))
        return status;
    warp_image window = picture_display_window(result), *image = &result->image;
    ptrdiff_t stride = (ptrdiff_t)window.width * warp_pixel_bytes(window.format);
    for (int y = 0; y < window.height; y++)
        memmove((char *)image->pixels + y * stride, warp_pixel_at(&window, 0, y), (size_t)stride);
    *image = (warp_image){image->pixels, window.width, window.height, stride, window.format};
    result->overscan = (picture_margins){0};
    add_warning(&result->warning, OVERSCAN_WARNING);
    return WARP_OK;
}

warp_status picture_read_image(const char *path, warp_format format, warp_image *image,
                               warp_message *message)
{
    picture found;
    warp_status status = picture_read(path, &found, message);
    if (status == WARP_OK)
        status = picture_convert(&found, format, message);
    *image = (warp_image){0};
    if (status == WARP_OK) {
        warp_say(message, "%s", found.warning.text);
        *image = found.image;
        found.image = (warp_image){0};
    }
    picture_free(&found);
    return status;
}

warp_status picture_convert(picture *subject, warp_format format, warp_message *message)
{
    warp_image *image = &subject->image, converted;
    if (image->format == format)
        return WARP_OK;
    warp_status status =
        memory_allocate_image(&converted, image->width, image->height, format, image, message);
    if (status != WARP_OK)
        return status;
    warp_image_convert(image, &converted);
    warp_image_free(image);
    *image = converted;
    return WARP_OK;
}

double picture_own_gamma(const picture *subject)
{
    const picture_colour *colour = &subject->colour;
    if (colour->profile || colour->srgb_intent_plus_one || colour->gamma <= 0)
        return 0;
    /* Programs that mean sRGB commonly write 2.2. */
    double exponent = 1e5 / colour->gamma;
    return fabs(exponent - 2.2) < 0.05 ? 0 : exponent;
}

void picture_free(picture *subject)
{
    warp_image_free(&subject->image);
    free(subject->colour.profile);
    *subject = (picture){0};
}

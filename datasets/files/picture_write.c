#include "algorithms/core/format.h"
#include "algorithms/core/message.h"
#include "algorithms/core/minmax.h"
#include "algorithms/core/text.h"
#include "datasets/files/description.h"
#include "datasets/files/failure.h"
#include "datasets/files/module.h"
#include "datasets/files/output.h"
#include "datasets/files/samples.h"

#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define JPEG_LONGEST_SIDE 65500
#define JPEG_LARGEST_PROFILE (255 * 65519)
#define EXTENSIONS ".png, .jpg, .jpeg, .tif, .tiff, .exr, .pfm, .ppm, .pgm or .pnm"

typedef struct file_format {
    const char *extensions[2], *name;
    picture_writer *write; /* NULL: the module's */
    module_id module;
    int min_depth, max_depth, longest_side;
    unsigned largest_profile;
    bool alpha, grey, colour;
} file_format;

/* clang-format off */
static const file_format formats[] = {
    {{"png"}, "PNG", write_png, NO_MODULE, 8, 16, INT_MAX, INT_MAX, true, true, true},
    {{"jpg", "jpeg"}, "JPEG", write_jpeg, NO_MODULE, 8, 8, JPEG_LONGEST_SIDE, JPEG_LARGEST_PROFILE,
     false, true, true},
    {{"tif", "tiff"}, "TIFF", NULL, MODULE_TIFF, 8, 32, INT_MAX, INT_MAX, true, true, true},
    {{"exr"}, "OpenEXR", NULL, MODULE_EXR, 32, 32, INT_MAX, 0, true, true, true},
    {{"pfm"}, "PFM", write_pfm, NO_MODULE, 32, 32, INT_MAX, 0, false, true, true},
    {{"ppm"}, "PPM", write_pnm, NO_MODULE, 8, 16, INT_MAX, 0, false, false, true},
    {{"pgm"}, "PGM", write_pnm, NO_MODULE, 8, 16, INT_MAX, 0, false, true, false},
    {{"pnm"}, "PNM", write_pnm, NO_MODULE, 8, 16, INT_MAX, 0, false, true, true},
};
/* clang-format on */

/* Standard output, a device or a pipe has no extension to go by, and gets PNG. */
static const file_format *format_of(const picture_output *output)
{
    const char *dot = strrchr(output->path, '.');
    const char *extension = output->format ? output->format : dot ? dot + 1 : NULL;
    for (size_t i = 0; extension && i < sizeof formats / sizeof *formats; i++)
        for (int j = 0; j < 2 && formats[i].extensions[j]; j++)
            if (warp_same_name(extension, formats[i].extensions[j]))
                return &formats[i];
    return !extension && output_is_direct(output->path) ? &formats[0] : NULL;
}

static warp_status find_obstacle(const picture_output *output, int width, int height,
                                 warp_message *cause)
{
    const file_format *format = format_of(output);
    if (!format)
        return warp_fail(cause, WARP_INVALID, "the %s " EXTENSIONS,
                         output->format ? "format must be that of" : "name must end in");
    if (strcmp(output->path, "-") == 0 && isatty(STDOUT_FILENO))
        return warp_fail(cause, WARP_INVALID, "it is a terminal; redirect it to a file or a pipe");
    if (width > format->longest_side || height > format->longest_side)
        return warp_fail(cause, WARP_TOO_LARGE,
                         "the picture is %dx%d, and the limit of %s is %d pixels a side", width,
                         height, format->name, format->longest_side);
    return format->write || module_load(format->module, cause) ? WARP_OK : WARP_UNSUPPORTED;
}

warp_status picture_check_output(const picture_output *output, int width, int height,
                                 warp_message *message)
{
    warp_message cause;
    warp_status status = find_obstacle(output, width, height, &cause);
    if (status != WARP_OK)
        explain_file_failure(message, "write", output->path, cause.text);
    return status;
}

static int stored_depth(const file_format *format, int depth)
{
    return (int)warp_min(warp_max(depth, format->min_depth), format->max_depth);
}

bool picture_output_is_float(const picture_output *output, int depth)
{
    const file_format *format = format_of(output);
    return format && stored_depth(format, depth) == 32;
}

bool picture_output_holds_overscan(const picture_output *output)
{
    const file_format *format = format_of(output);
    return format && format->module == MODULE_EXR;
}

static file_layout choose_layout(const file_format *format, const picture *source)
{
    file_layout layout = {.depth = stored_depth(format, source->depth)};
    layout.grey =
        format->grey && (source->grey || !format->colour) && samples_are_grey(&source->image);
    layout.alpha =
        format->alpha && (source->has_alpha || !samples_are_opaque(&source->image, layout.depth));
    layout.profile = source->colour.profile_size <= format->largest_profile &&
                     profile_is_for(&source->colour, layout.grey ? "GRAY" : "RGB ");
    return layout;
}

/* A reader takes a file that says nothing to have sRGB's. */
static bool has_own_chromaticities(const picture_colour *colour)
{
    static const int32_t srgb[] = {31270, 32900, 64000, 33000, 30000, 60000, 15000, 6000};
    for (int i = 0; i < 8 && colour->chromaticities[1] && !colour->profile; i++)
        if (labs((long)colour->chromaticities[i] - srgb[i]) > 100)
            return true;
    return false;
}

static void describe_colour_losses(const file_format *format, const picture *source,
                                   const file_layout *layout, warp_message *losses)
{
    const picture_colour *colour = &source->colour;
    double gamma = picture_own_gamma(source);
    bool png = format->write == write_png;
    if (colour->profile && !layout->profile)
        add_warning(losses, format->largest_profile
                                ? "leaves out a colour profile that is damaged or does not fit it"
                                : "has no colour profile");
    if (format->module == MODULE_EXR && source->depth != 32 && gamma != 1)
        add_warning(losses, "will be taken for linear light, but has the input's values unchanged");
    else if (!png && gamma == 1 && layout->depth != 32)
        add_warning(losses, "does not record that its values are linear light, and will look dark");
    else if (!png && gamma != 1 && gamma != 0)
        add_warning(losses, "does not record the input's gamma");
    if (has_own_chromaticities(colour) && !layout->chromaticities)
        add_warning(losses, "does not record the input's primaries, which are not sRGB's");
    if (!png && colour->has_cicp && memcmp(colour->cicp, "\1\15\0\1" /* sRGB */, 4) != 0)
        add_warning(losses, "does not record the input's colour space (cICP)");
}

static void describe_losses(const file_format *format, const picture *source,
                            const file_layout *layout, warp_message *message)
{
    warp_message losses = {""};
    if (!format->alpha && !samples_are_opaque(&source->image, layout->depth))
        add_warning(&losses, "has no alpha, so what was transparent is black");
    if (layout->depth < source->depth)
        add_warning(&losses,
                    layout->depth == 8 ? "keeps only 8 bits" : "keeps only 16 bits, from 0 to 1");
    describe_colour_losses(format, source, layout, &losses);
    if (source->density.x && !layout->density)
        add_warning(&losses, "does not record the %s of %g by %g%s",
                    source->density.per_inch ? "density" : "unequal density", source->density.x,
                    source->density.y, source->density.per_inch ? " dpi" : "");
    if (losses.text[0])
        warp_say(message, "the %s file %s", format->name, losses.text);
    else if (message)
        message->text[0] = '\0';
}

static warp_status encode(FILE *stream, const file_format *format, const picture *source,
                          file_layout *layout, warp_message *cause)
{
    if (!format->colour && !layout->grey)
        return warp_fail(cause, WARP_UNSUPPORTED,
                         "the picture has colour, and PGM is grey; use .ppm");
    return format->write ? format->write(stream, source, layout, cause)
                         : module_write(format->module, stream, source, layout, cause);
}

warp_status picture_write_to(const picture_output *output, const picture *source,
                             warp_message *message)
{
    const char *path = output->path;
    output_file file;
    warp_status status =
        picture_check_output(output, source->image.width, source->image.height, message);
    if (status == WARP_OK)
        status = output_open(&file, path, message);
    if (status != WARP_OK)
        return status;
    const file_format *format = format_of(output);
    file_layout layout = choose_layout(format, source);
    layout.quality = output->quality;
    layout.threads = output->threads;
    warp_message cause;
    status = encode(file.stream, format, source, &layout, &cause);
    if (status != WARP_OK) {
        output_abandon(&file);
        explain_file_failure(message, "write", path, cause.text);
        return status;
    }
    describe_losses(format, source, &layout, message);
    return output_commit(&file, message);
}

warp_status picture_write(const char *path, const picture *source, warp_message *message)
{
    return picture_write_to(&(picture_output){.path = path}, source, message);
}

warp_status picture_write_image(const char *path, const warp_image *image, warp_message *message)
{
    picture bare = {.image = *image, .depth = warp_formats[image->format].channel_bits};
    return picture_write(path, &bare, message);
}

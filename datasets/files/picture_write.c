#include "algorithms/core/format.h"
#include "algorithms/core/message.h"
#include "algorithms/core/text.h"
#include "datasets/files/failure.h"
#include "datasets/files/output.h"
#include "datasets/files/samples.h"

#include <limits.h>
#include <stdlib.h>
#include <string.h>

#define JPEG_LONGEST_SIDE 65500
#define JPEG_LARGEST_PROFILE (255 * 65519)
#define ICC_HEADER_BYTES 128
#define ICC_SPACE_OFFSET 16

typedef struct file_format {
    const char *extension, *name;
    picture_writer *write;
    int min_depth, max_depth, longest_side;
    unsigned largest_profile;
    bool alpha, grey, colour;
} file_format;

static const file_format formats[] = {
    {"png", "PNG", write_png, 8, 16, INT_MAX, INT_MAX, true, true, true},
    {"jpg", "JPEG", write_jpeg, 8, 8, JPEG_LONGEST_SIDE, JPEG_LARGEST_PROFILE, false, true, true},
    {"jpeg", "JPEG", write_jpeg, 8, 8, JPEG_LONGEST_SIDE, JPEG_LARGEST_PROFILE, false, true, true},
    {"pfm", "PFM", write_pfm, 32, 32, INT_MAX, 0, false, true, true},
    {"ppm", "PPM", write_pnm, 8, 16, INT_MAX, 0, false, false, true},
    {"pgm", "PGM", write_pnm, 8, 16, INT_MAX, 0, false, true, false},
    {"pnm", "PNM", write_pnm, 8, 16, INT_MAX, 0, false, true, true},
};

/* A device or a pipe, such as /dev/stdout, has no extension to go by, and gets PNG. */
static const file_format *format_of(const char *path)
{
    const char *dot = strrchr(path, '.');
    for (size_t i = 0; dot && i < sizeof formats / sizeof *formats; i++)
        if (warp_same_name(dot + 1, formats[i].extension))
            return &formats[i];
    return !dot && output_is_direct(path) ? &formats[0] : NULL;
}

warp_status picture_check_output(const char *path, int width, int height, warp_message *message)
{
    const file_format *format = format_of(path);
    if (!format) {
        explain_file_failure(message, "write", path,
                             "the name must end in .png, .jpg, .jpeg, .pfm, .ppm, .pgm or .pnm");
        return WARP_INVALID;
    }
    if (width <= format->longest_side && height <= format->longest_side)
        return WARP_OK;
    warp_message cause;
    warp_say(&cause, "the picture is %dx%d, and the limit of %s is %d pixels a side", width, height,
             format->name, format->longest_side);
    explain_file_failure(message, "write", path, cause.text);
    return WARP_TOO_LARGE;
}

bool picture_output_is_float(const char *path)
{
    const file_format *format = format_of(path);
    return format && format->max_depth == 32;
}

static bool profile_is_for(const picture_colour *colour, const char space[4])
{
    return colour->profile_size >= ICC_HEADER_BYTES &&
           memcmp(colour->profile + ICC_SPACE_OFFSET, space, 4) == 0;
}

static file_layout choose_layout(const file_format *format, const picture *source)
{
    file_layout layout = {.depth = source->depth};
    if (layout.depth < format->min_depth)
        layout.depth = format->min_depth;
    if (layout.depth > format->max_depth)
        layout.depth = format->max_depth;
    layout.grey =
        format->grey && (source->grey || !format->colour) && samples_are_grey(&source->image);
    layout.alpha =
        format->alpha && (source->has_alpha || !samples_are_opaque(&source->image, layout.depth));
    layout.profile = source->colour.profile_size <= format->largest_profile &&
                     profile_is_for(&source->colour, layout.grey ? "GRAY" : "RGB ");
    return layout;
}

static void add_loss(warp_message *losses, const char *loss)
{
    warp_message before = *losses;
    warp_say(losses, "%s%s%s", before.text, before.text[0] ? "; " : "", loss);
}

static void describe_losses(const file_format *format, const picture *source,
                            const file_layout *layout, warp_message *message)
{
    warp_message losses = {""};
    if (!format->alpha && !samples_are_opaque(&source->image, layout->depth))
        add_loss(&losses, "has no alpha, so what was transparent is black");
    if (layout->depth < source->depth)
        add_loss(&losses,
                 layout->depth == 8 ? "keeps only 8 bits" : "keeps only 16 bits, from 0 to 1");
    if (source->colour.profile && !layout->profile)
        add_loss(&losses, format->largest_profile
                              ? "leaves out a colour profile that does not fit it"
                              : "has no colour profile");
    if (format->write != write_png && picture_own_gamma(source) != 0)
        add_loss(&losses, "does not record the input's gamma");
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
    unsigned char *row = malloc((size_t)source->image.width * 4 * layout->depth / 8);
    if (!row)
        return warp_fail(cause, WARP_NO_MEMORY, "out of memory");
    warp_status status = format->write(stream, source, layout, row, cause);
    free(row);
    return status;
}

warp_status picture_write(const char *path, const picture *source, warp_message *message)
{
    output_file file;
    warp_status status =
        picture_check_output(path, source->image.width, source->image.height, message);
    if (status == WARP_OK)
        status = output_open(&file, path, message);
    if (status != WARP_OK)
        return status;
    const file_format *format = format_of(path);
    file_layout layout = choose_layout(format, source);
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

warp_status picture_write_image(const char *path, const warp_image *image, warp_message *message)
{
    picture bare = {.image = *image, .depth = warp_formats[image->format].channel_bits};
    return picture_write(path, &bare, message);
}

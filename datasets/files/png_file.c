#include "algorithms/core/image.h"
#include "algorithms/core/message.h"
#include "datasets/files/samples.h"

#include <errno.h>
#include <png.h>
#include <string.h>

/* zlib's default of 6 would take far longer than any warp, for a slightly smaller file. */
#define COMPRESSION_LEVEL 3
#define LARGEST_CHUNK (64 << 20)

static void fail_in_libpng(png_structp png, png_const_charp cause)
{
    warp_say(png_get_error_ptr(png), "PNG: %s", cause);
    png_longjmp(png, 1);
}

static void fail_in_stream(png_structp png, const char *cause)
{
    warp_say(png_get_error_ptr(png), "%s", cause);
    png_longjmp(png, 1);
}

static void ignore_warning(png_structp png, png_const_charp text)
{
    (void)png;
    (void)text;
}

static void read_bytes(png_structp png, png_bytep bytes, size_t size)
{
    FILE *stream = png_get_io_ptr(png);
    if (fread(bytes, 1, size, stream) != size)
        fail_in_stream(png, short_read_cause(stream));
}

static void write_bytes(png_structp png, png_bytep bytes, size_t size)
{
    if (fwrite(bytes, 1, size, png_get_io_ptr(png)) != size)
        fail_in_stream(png, strerror(errno));
}

/* The limits on size are our own, and a colour profile is kept even if libpng knows it to be a
 * faulty sRGB one. */
static void relax_checks(png_structp png)
{
    png_set_user_limits(png, PNG_UINT_31_MAX, PNG_UINT_31_MAX);
    png_set_chunk_malloc_max(png, LARGEST_CHUNK);
    png_set_benign_errors(png, 1);
    png_set_option(png, PNG_SKIP_sRGB_CHECK_PROFILE, PNG_OPTION_ON);
}

static warp_status read_colour(png_structp png, png_infop info, picture *result,
                               warp_message *message)
{
    picture_colour *colour = &result->colour;
    int32_t *xy = colour->chromaticities;
    int intent = 0, compression = 0;
    if (png_get_sRGB(png, info, &intent))
        colour->srgb_intent_plus_one = intent + 1;
    png_get_gAMA_fixed(png, info, &colour->gamma);
    png_get_cHRM_fixed(png, info, xy, xy + 1, xy + 2, xy + 3, xy + 4, xy + 5, xy + 6, xy + 7);
    png_charp name = NULL;
    png_bytep profile = NULL;
    png_uint_32 size = 0;
    if (!png_get_iCCP(png, info, &name, &compression, &profile, &size))
        return WARP_OK;
    return samples_keep_profile(result, profile, size, message);
}

static void read_rows(png_structp png, png_infop info, const warp_image *image)
{
    png_set_expand(png);
    png_set_gray_to_rgb(png);
    png_set_add_alpha(png, 0xFFFF, PNG_FILLER_AFTER);
    int passes = png_set_interlace_handling(png);
    png_read_update_info(png, info);
    for (int pass = 0; pass < passes; pass++)
        for (int y = 0; y < image->height; y++)
            png_read_row(png, warp_pixel_at(image, 0, y), NULL);
    png_read_end(png, info);
}

static warp_status decode(png_structp png, png_infop info, picture *result, warp_message *message)
{
    png_read_info(png, info);
    int type = png_get_color_type(png, info);
    result->grey = !(type & PNG_COLOR_MASK_COLOR);
    result->has_alpha = (type & PNG_COLOR_MASK_ALPHA) || png_get_valid(png, info, PNG_INFO_tRNS);
    warp_status status =
        samples_allocate(result, png_get_image_width(png, info), png_get_image_height(png, info),
                         png_get_bit_depth(png, info) == 16 ? 16 : 8, message);
    if (status == WARP_OK)
        status = read_colour(png, info, result, message);
    if (status != WARP_OK)
        return status;
    read_rows(png, info, &result->image);
    status = samples_premultiply(result, message);
    png_bytep exif = NULL;
    png_uint_32 size = 0;
    if (status == WARP_OK && png_get_eXIf_1(png, info, &size, &exif))
        status = turn_upright(&result->image, exif_orientation(exif, size), message);
    return status;
}

static warp_status decode_or_fail(png_structp png, png_infop info, picture *result,
                                  warp_message *message)
{
    if (setjmp(png_jmpbuf(png)))
        return WARP_INVALID;
    return decode(png, info, result, message);
}

warp_status read_png(FILE *stream, picture *result, warp_message *message)
{
    png_structp png =
        png_create_read_struct(PNG_LIBPNG_VER_STRING, message, fail_in_libpng, ignore_warning);
    png_infop info = png_create_info_struct(png);
    if (!info) {
        png_destroy_read_struct(&png, NULL, NULL);
        return warp_fail(message, WARP_NO_MEMORY, "out of memory");
    }
    relax_checks(png);
    png_set_read_fn(png, stream, read_bytes);
    png_set_sig_bytes(png, 2);
    /* Text is of no use here, and compressed text can be made to fill the memory. */
    png_set_keep_unknown_chunks(png, PNG_HANDLE_CHUNK_NEVER, (png_const_bytep) "tEXt\0zTXt\0iTXt",
                                3);
    warp_status status = decode_or_fail(png, info, result, message);
    png_destroy_read_struct(&png, &info, NULL);
    return status;
}

static void describe_colour(png_structp png, png_infop info, const picture_colour *colour,
                            file_layout *layout)
{
    const int32_t *xy = colour->chromaticities;
    if (layout->profile) {
        png_set_iCCP(png, info, "ICC profile", PNG_COMPRESSION_TYPE_BASE, colour->profile,
                     (png_uint_32)colour->profile_size);
        layout->profile = png_get_valid(png, info, PNG_INFO_iCCP);
    } else if (colour->srgb_intent_plus_one) {
        png_set_sRGB(png, info, colour->srgb_intent_plus_one - 1);
    }
    if (colour->gamma)
        png_set_gAMA_fixed(png, info, colour->gamma);
    if (xy[1])
        png_set_cHRM_fixed(png, info, xy[0], xy[1], xy[2], xy[3], xy[4], xy[5], xy[6], xy[7]);
}

static void encode(png_structp png, png_infop info, const picture *source, file_layout *layout,
                   unsigned char *row)
{
    const warp_image *image = &source->image;
    int type =
        (layout->grey ? 0 : PNG_COLOR_MASK_COLOR) | (layout->alpha ? PNG_COLOR_MASK_ALPHA : 0);
    png_set_IHDR(png, info, (png_uint_32)image->width, (png_uint_32)image->height, layout->depth,
                 type, PNG_INTERLACE_NONE, PNG_COMPRESSION_TYPE_BASE, PNG_FILTER_TYPE_BASE);
    describe_colour(png, info, &source->colour, layout);
    png_set_compression_level(png, COMPRESSION_LEVEL);
    png_set_filter(png, PNG_FILTER_TYPE_BASE, PNG_FAST_FILTERS);
    png_write_info(png, info);
    for (int y = 0; y < image->height; y++) {
        samples_pack_row(image, y, layout, row);
        png_write_row(png, row);
    }
    png_write_end(png, NULL);
}

static warp_status encode_or_fail(png_structp png, png_infop info, const picture *source,
                                  file_layout *layout, unsigned char *row)
{
    if (setjmp(png_jmpbuf(png)))
        return WARP_FAILED;
    encode(png, info, source, layout, row);
    return WARP_OK;
}

warp_status write_png(FILE *stream, const picture *source, file_layout *layout, unsigned char *row,
                      warp_message *message)
{
    png_structp png =
        png_create_write_struct(PNG_LIBPNG_VER_STRING, message, fail_in_libpng, ignore_warning);
    png_infop info = png_create_info_struct(png);
    if (!info) {
        png_destroy_write_struct(&png, NULL);
        return warp_fail(message, WARP_NO_MEMORY, "out of memory");
    }
    relax_checks(png);
    png_set_write_fn(png, stream, write_bytes, NULL);
    warp_status status = encode_or_fail(png, info, source, layout, row);
    png_destroy_write_struct(&png, &info);
    return status;
}

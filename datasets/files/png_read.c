#include "algorithms/core/image.h"
#include "algorithms/core/message.h"
#include "datasets/files/description.h"
#include "datasets/files/samples.h"

#include <png.h>
#include <string.h>

#define LARGEST_CHUNK (64 << 20)

typedef struct reader {
    picture *result;
    warp_message *message;
} reader;

/* Chunks that libpng hands over unread, whether or not its version knows them. */
static const struct {
    char name[5];
    const char *warning;
} other_chunks[] = {
    {"cICP", "a damaged cICP chunk is left out"},
    {"acTL", "only the still picture of the animation is read"},
    {"mDCV", "the mastering display (mDCV) is not carried"},
    {"cLLI", "the content light level (cLLI) is not carried"},
    {"pCAL", "the calibration of the values (pCAL) is not carried"},
    {"sCAL", "the physical scale (sCAL) is not carried"},
    {"sTER", "the stereo layout (sTER) is not carried"},
};

static void fail_in_libpng(png_structp png, png_const_charp cause)
{
    warp_say(((reader *)png_get_error_ptr(png))->message, "PNG: %s", cause);
    png_longjmp(png, 1);
}

/* libpng only warns of a chunk that it drops as unsound, and of a wrong checksum on the pixels. */
static void pass_warning_on(png_structp png, png_const_charp text)
{
    add_warning(&((reader *)png_get_error_ptr(png))->result->warning, "libpng reports \"%s\"",
                text);
}

static int read_other_chunk(png_structp png, png_unknown_chunkp chunk)
{
    picture *result = ((reader *)png_get_error_ptr(png))->result;
    if (memcmp(chunk->name, "cICP", 4) == 0 && chunk->size == sizeof result->colour.cicp) {
        memcpy(result->colour.cicp, chunk->data, chunk->size);
        result->colour.has_cicp = true;
        return 1;
    }
    for (size_t i = 0; i < sizeof other_chunks / sizeof *other_chunks; i++)
        if (memcmp(chunk->name, other_chunks[i].name, 4) == 0)
            add_warning(&result->warning, "%s", other_chunks[i].warning);
    /* A capital first letter marks a chunk that cannot be skipped, and 0 has libpng refuse it. */
    return chunk->name[0] >= 'a';
}

static void read_bytes(png_structp png, png_bytep bytes, size_t size)
{
    FILE *stream = png_get_io_ptr(png);
    if (fread(bytes, 1, size, stream) == size)
        return;
    warp_say(((reader *)png_get_error_ptr(png))->message, "%s", short_read_cause(stream));
    png_longjmp(png, 1);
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
    return keep_profile(result, profile, size, message);
}

static void read_density(png_structp png, png_infop info, picture *result)
{
    png_uint_32 x = 0, y = 0;
    int unit = 0;
    if (png_get_pHYs(png, info, &x, &y, &unit))
        keep_density(result, x, y, unit == PNG_RESOLUTION_METER ? METRES_PER_INCH : 0);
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
    result->bilevel = result->grey && png_get_bit_depth(png, info) == 1;
    result->has_alpha = (type & PNG_COLOR_MASK_ALPHA) || png_get_valid(png, info, PNG_INFO_tRNS);
    warp_status status =
        samples_allocate(result, png_get_image_width(png, info), png_get_image_height(png, info),
                         png_get_bit_depth(png, info) == 16 ? 16 : 8, message);
    if (status == WARP_OK)
        status = read_colour(png, info, result, message);
    if (status != WARP_OK)
        return status;
    read_rows(png, info, &result->image);
    read_density(png, info, result);
    status = samples_premultiply(result, message);
    png_bytep exif = NULL;
    png_uint_32 size = 0;
    if (status == WARP_OK && png_get_eXIf_1(png, info, &size, &exif))
        status = turn_upright(result, read_exif(exif, size, result), message);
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
    reader in = {result, message};
    png_structp png =
        png_create_read_struct(PNG_LIBPNG_VER_STRING, &in, fail_in_libpng, pass_warning_on);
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
    for (size_t i = 0; i < sizeof other_chunks / sizeof *other_chunks; i++)
        png_set_keep_unknown_chunks(png, PNG_HANDLE_CHUNK_NEVER,
                                    (png_const_bytep)other_chunks[i].name, 1);
    png_set_read_user_chunk_fn(png, NULL, read_other_chunk);
    warp_status status = decode_or_fail(png, info, result, message);
    png_destroy_read_struct(&png, &info, NULL);
    return status;
}

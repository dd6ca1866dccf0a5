#include "tests/support/raw_files.h"

#include "algorithms/core/image.h"
#include "tests/support/sandbox.h"

#include <png.h>

#include <jpeglib.h>

#define EXIF_BYTES 26

static void make_exif(int orientation, bool big_endian, unsigned char exif[EXIF_BYTES])
{
    static const char orders[2][EXIF_BYTES] = {"II*\0\10\0\0\0\1\0\22\1\3\0\1\0\0\0",
                                               "MM\0*\0\0\0\10\0\1\1\22\0\3\0\0\0\1"};
    memcpy(exif, orders[big_endian], EXIF_BYTES);
    exif[18 + big_endian] = (unsigned char)orientation;
}

void raw_profile(const char *space, unsigned char profile[RAW_PROFILE_BYTES])
{
    static const unsigned char d50[] = {0, 0, 0xF6, 0xD6, 0, 1, 0, 0, 0, 0, 0xD3, 0x2D};
    /* libpng takes a chunk that compresses to almost nothing for a broken one. */
    for (int i = 0; i < RAW_PROFILE_BYTES; i++)
        profile[i] = i < 132 ? 0 : (unsigned char)(i * i / 7);
    png_save_uint_32(profile, RAW_PROFILE_BYTES);
    profile[8] = 2;
    snprintf((char *)profile + 12, 13, "mntr%.4sXYZ ", space);
    snprintf((char *)profile + 36, 5, "acsp");
    memcpy(profile + 68, d50, sizeof d50);
}

unsigned raw_palette(unsigned index, int c)
{
    return (index * (37 + 20 * (unsigned)c) + 50 * (unsigned)c) % 256;
}

int raw_png_channels(const raw_png *file)
{
    static const int by_type[] = {1, 0, 3, 1, 2, 0, 4};
    return by_type[file->type];
}

static void set_transparency_and_palette(png_structp png, png_infop info, const raw_png *file)
{
    png_color colours[256];
    png_byte alphas[256];
    for (unsigned i = 0; i < 256; i++) {
        colours[i] = (png_color){raw_palette(i, 0), raw_palette(i, 1), raw_palette(i, 2)};
        alphas[i] = raw_palette(i, 3);
    }
    const unsigned *first = file->samples;
    png_color_16 key = {0, first[0], first[1], first[2], first[0]};
    bool indexed = file->type == PNG_COLOR_TYPE_PALETTE;
    if (indexed)
        png_set_PLTE(png, info, colours, 1 << file->depth);
    if (file->keyed)
        png_set_tRNS(png, info, indexed ? alphas : NULL, indexed ? 1 << file->depth : 1,
                     indexed ? NULL : &key);
}

void raw_png_write(const char *path, const raw_png *file)
{
    FILE *stream = fopen(path, "wb");
    png_structp png = png_create_write_struct(PNG_LIBPNG_VER_STRING, NULL, NULL, NULL);
    png_infop info = png_create_info_struct(png);
    png_init_io(png, stream);
    png_set_IHDR(png, info, file->width, file->height, file->depth, file->type, file->interlaced, 0,
                 0);
    set_transparency_and_palette(png, info, file);
    if (file->gamma)
        png_set_gAMA_fixed(png, info, file->gamma);
    if (file->srgb)
        png_set_sRGB(png, info, PNG_sRGB_INTENT_PERCEPTUAL);
    if (file->profile_size)
        png_set_iCCP(png, info, "test", 0, file->profile, file->profile_size);
    unsigned char exif[EXIF_BYTES];
    make_exif(file->orientation, true, exif);
    if (file->orientation)
        png_set_eXIf_1(png, info, EXIF_BYTES, exif);
    png_write_info(png, info);
    png_set_packing(png);
    int length = file->width * raw_png_channels(file);
    for (int pass = png_set_interlace_handling(png); pass > 0; pass--) {
        for (int y = 0; y < file->height; y++) {
            static png_byte row[2 * RAW_MAX_SAMPLES];
            for (int i = 0; i < length; i++) {
                if (file->depth == 16)
                    png_save_uint_16(row + 2 * i, file->samples[y * length + i]);
                else
                    row[i] = file->samples[y * length + i];
            }
            png_write_row(png, row);
        }
    }
    png_write_end(png, NULL);
    png_destroy_write_struct(&png, &info);
    fclose(stream);
}

void raw_png_read(const char *path, raw_png *file)
{
    FILE *stream = fopen(path, "rb");
    assert_non_null(stream);
    png_structp png = png_create_read_struct(PNG_LIBPNG_VER_STRING, NULL, NULL, NULL);
    png_infop info = png_create_info_struct(png);
    png_init_io(png, stream);
    png_read_png(png, info, PNG_TRANSFORM_PACKING, NULL);
    *file = (raw_png){.width = (int)png_get_image_width(png, info),
                      .height = (int)png_get_image_height(png, info),
                      .depth = png_get_bit_depth(png, info),
                      .type = png_get_color_type(png, info),
                      .srgb = png_get_valid(png, info, PNG_INFO_sRGB)};
    png_get_gAMA_fixed(png, info, &file->gamma);
    png_charp name = NULL;
    png_bytep profile = NULL;
    png_uint_32 size = 0;
    if (png_get_iCCP(png, info, &name, &(int){0}, &profile, &size) && size <= RAW_PROFILE_BYTES)
        memcpy(file->profile, profile, size);
    file->profile_size = size;
    int length = file->width * raw_png_channels(file);
    assert_true(length * file->height <= RAW_MAX_SAMPLES);
    for (int y = 0; y < file->height; y++) {
        png_const_bytep row = png_get_rows(png, info)[y];
        for (int i = 0; i < length; i++)
            file->samples[y * length + i] =
                file->depth == 16 ? png_get_uint_16(row + 2 * i) : row[i];
    }
    png_destroy_read_struct(&png, &info, NULL);
    fclose(stream);
}

static void write_markers(j_compress_ptr codec, const raw_jpeg *file)
{
    static const JOCTET xmp[] = "http://ns.adobe.com/xap/1.0/";
    unsigned char segment[6 + EXIF_BYTES] = "Exif\0", profile[RAW_PROFILE_BYTES];
    make_exif(file->orientation, file->big_endian, segment + 6);
    /* XMP shares EXIF's marker, and may come first. */
    jpeg_write_marker(codec, JPEG_APP0 + 1, xmp, sizeof xmp);
    if (file->orientation)
        jpeg_write_marker(codec, JPEG_APP0 + 1, segment, sizeof segment);
    if (file->profile_space) {
        raw_profile(file->profile_space, profile);
        jpeg_write_icc_profile(codec, profile, sizeof profile);
    }
}

void raw_jpeg_write(const char *path, const raw_jpeg *file)
{
    FILE *stream = fopen(path, "wb");
    struct jpeg_error_mgr errors;
    struct jpeg_compress_struct codec = {.err = jpeg_std_error(&errors)};
    jpeg_create_compress(&codec);
    jpeg_stdio_dest(&codec, stream);
    codec.image_width = file->width;
    codec.image_height = file->height;
    codec.in_color_space = file->given;
    codec.input_components = file->given == JCS_GRAYSCALE ? 1 : file->given == JCS_RGB ? 3 : 4;
    jpeg_set_defaults(&codec);
    jpeg_set_colorspace(&codec, file->stored);
    jpeg_set_quality(&codec, 100, TRUE);
    if (file->progressive)
        jpeg_simple_progression(&codec);
    jpeg_start_compress(&codec, TRUE);
    write_markers(&codec, file);
    for (int y = 0; y < file->height; y++) {
        JSAMPROW row = (JSAMPROW)file->samples + y * file->width * codec.input_components;
        jpeg_write_scanlines(&codec, &row, 1);
    }
    jpeg_finish_compress(&codec);
    jpeg_destroy_compress(&codec);
    fclose(stream);
}

picture must_read(const char *path)
{
    picture found;
    warp_message message;
    if (picture_read(path, &found, &message) != WARP_OK)
        fail_msg("%s", message.text);
    return found;
}

void assert_refused(const char *path, const char *cause)
{
    picture found;
    warp_message message = {""};
    assert_int_not_equal(picture_read(path, &found, &message), WARP_OK);
    assert_null(found.image.pixels);
    assert_contains(message.text, cause);
}

void assert_straight(const picture *found, int x, int y, const double straight[4], double tolerance)
{
    double rgba[4];
    warp_pixel_load(&found->image, x, y, rgba);
    for (int c = 0; c < 4; c++)
        assert_near(rgba[c], straight[c] * (c < 3 ? straight[3] : 1), tolerance);
}

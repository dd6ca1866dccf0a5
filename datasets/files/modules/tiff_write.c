#include "algorithms/core/message.h"
#include "datasets/files/description.h"
#include "datasets/files/modules/tiff_file.h"
#include "datasets/files/samples.h"

#include <stdlib.h>

#define STRIP_BYTES (256 << 10)
#define DEFLATE_LEVEL 3
/* Classic TIFF ends at 4 GiB, and compression may gain nothing. */
#define BIG_TIFF_BYTES 4e9

static bool is_black_and_white(const warp_image *image, const file_layout *layout,
                               unsigned char *row)
{
    if (!layout->grey || layout->alpha || layout->depth != 8)
        return false;
    for (int y = 0; y < image->height; y++) {
        samples_pack_row(image, y, layout, row);
        for (int x = 0; x < image->width; x++)
            if (row[x] != 0 && row[x] != 255)
                return false;
    }
    return true;
}

static void describe_storage(TIFF *tiff, const warp_image *image, const file_layout *layout,
                             bool bilevel)
{
    bool floats = layout->depth == 32;
    TIFFSetField(tiff, TIFFTAG_IMAGEWIDTH, (uint32_t)image->width);
    TIFFSetField(tiff, TIFFTAG_IMAGELENGTH, (uint32_t)image->height);
    TIFFSetField(tiff, TIFFTAG_BITSPERSAMPLE, bilevel ? 1 : layout->depth);
    TIFFSetField(tiff, TIFFTAG_SAMPLESPERPIXEL, samples_channels(layout));
    TIFFSetField(tiff, TIFFTAG_SAMPLEFORMAT, floats ? SAMPLEFORMAT_IEEEFP : SAMPLEFORMAT_UINT);
    TIFFSetField(tiff, TIFFTAG_PLANARCONFIG, PLANARCONFIG_CONTIG);
    TIFFSetField(tiff, TIFFTAG_PHOTOMETRIC,
                 bilevel        ? PHOTOMETRIC_MINISWHITE
                 : layout->grey ? PHOTOMETRIC_MINISBLACK
                                : PHOTOMETRIC_RGB);
    uint16_t alpha = floats ? EXTRASAMPLE_ASSOCALPHA : EXTRASAMPLE_UNASSALPHA;
    if (layout->alpha)
        TIFFSetField(tiff, TIFFTAG_EXTRASAMPLES, 1, &alpha);
    TIFFSetField(tiff, TIFFTAG_COMPRESSION,
                 bilevel ? COMPRESSION_CCITTFAX4 : COMPRESSION_ADOBE_DEFLATE);
    if (!bilevel) {
        TIFFSetField(tiff, TIFFTAG_ZIPQUALITY, DEFLATE_LEVEL);
        TIFFSetField(tiff, TIFFTAG_PREDICTOR,
                     floats ? PREDICTOR_FLOATINGPOINT : PREDICTOR_HORIZONTAL);
    }
    tmsize_t rows = bilevel ? image->height : 1 + STRIP_BYTES / (TIFFScanlineSize(tiff) + 1);
    TIFFSetField(tiff, TIFFTAG_ROWSPERSTRIP, (uint32_t)rows);
}

static void describe_meaning(TIFF *tiff, const picture *source, file_layout *layout)
{
    const picture_density *density = &source->density;
    layout->density = density->x > 0 && density->x < 1e9 && density->y < 1e9;
    TIFFSetField(tiff, TIFFTAG_XRESOLUTION, layout->density ? density->x : 1.0);
    TIFFSetField(tiff, TIFFTAG_YRESOLUTION, layout->density ? density->y : 1.0);
    TIFFSetField(tiff, TIFFTAG_RESOLUTIONUNIT,
                 layout->density && density->per_inch ? RESUNIT_INCH : RESUNIT_NONE);
    if (layout->profile)
        TIFFSetField(tiff, TIFFTAG_ICCPROFILE, (uint32_t)source->colour.profile_size,
                     source->colour.profile);
    layout->chromaticities = chromaticities_are_positive(&source->colour);
    if (layout->chromaticities) {
        float xy[8];
        for (int i = 0; i < 8; i++)
            xy[i] = (float)(source->colour.chromaticities[i] / 1e5);
        TIFFSetField(tiff, TIFFTAG_WHITEPOINT, xy);
        TIFFSetField(tiff, TIFFTAG_PRIMARYCHROMATICITIES, xy + 2);
    }
}

static void pack_row(const warp_image *image, int y, const file_layout *layout, bool bilevel,
                     unsigned char *row)
{
    if (layout->depth == 32)
        samples_pack_floats(image, y, layout, (float *)row);
    else
        samples_pack_row(image, y, layout, row);
    if (layout->depth == 16 && __BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__)
        TIFFSwabArrayOfShort((uint16_t *)row, (tmsize_t)image->width * samples_channels(layout));
    for (int x = 0; bilevel && x < image->width; x++) {
        int black = row[x] == 0;
        row[x / 8] = (unsigned char)((x % 8 ? row[x / 8] : 0) | black << (7 - x % 8));
    }
}

static warp_status encode(byte_file *bytes, const picture *source, file_layout *layout,
                          unsigned char *row, warp_message *message)
{
    const warp_image *image = &source->image;
    double size = (double)samples_row_bytes(image, layout) * image->height;
    tiff_file file;
    if (!tiff_open(&file, bytes, size > BIG_TIFF_BYTES ? "w8" : "w"))
        return tiff_fail(&file, WARP_FAILED, message);
    bool bilevel = source->bilevel && is_black_and_white(image, layout, row);
    describe_storage(file.tiff, image, layout, bilevel);
    describe_meaning(file.tiff, source, layout);
    bool sound = !file.error.text[0];
    for (int y = 0; sound && y < image->height; y++) {
        pack_row(image, y, layout, bilevel, row);
        sound = TIFFWriteScanline(file.tiff, row, (uint32_t)y, 0) == 1;
    }
    sound = sound && TIFFFlush(file.tiff);
    TIFFClose(file.tiff);
    return sound ? WARP_OK : tiff_fail(&file, WARP_FAILED, message);
}

warp_status tiff_write(byte_file *bytes, const picture *source, file_layout *layout,
                       warp_message *message)
{
    unsigned char *row = malloc(samples_row_bytes(&source->image, layout));
    warp_status status = row ? encode(bytes, source, layout, row, message)
                             : warp_fail(message, WARP_NO_MEMORY, "out of memory");
    free(row);
    return status;
}

/* From TIFF's strips or tiles, in one plane or several, to premultiplied pixels. */
#include "algorithms/core/image.h"
#include "algorithms/core/message.h"
#include "algorithms/core/minmax.h"
#include "datasets/files/description.h"
#include "datasets/files/memory.h"
#include "datasets/files/modules/tiff_file.h"
#include "datasets/files/samples.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#define MAX_CHANNELS 5 /* CMYK and alpha */

typedef struct storage {
    uint32_t width, height, block_width, block_height; /* a block is a strip or a tile */
    uint16_t bits, samples, photometric;
    bool floats, planar, premultiplied;
    int colours, channels;    /* those that we read; alpha is last */
    int sample[MAX_CHANNELS]; /* where each lies in a pixel, or its plane */
    uint16_t *palette[3];
    double palette_max;
    size_t row_bytes, block_bytes;
} storage;

static warp_status find_colours(TIFF *tiff, storage *form, warp_message *message)
{
    uint16_t inks = INKSET_CMYK;
    TIFFGetField(tiff, TIFFTAG_INKSET, &inks);
    switch (form->photometric) {
    case PHOTOMETRIC_MINISWHITE:
    case PHOTOMETRIC_MINISBLACK:
    case PHOTOMETRIC_PALETTE:
        form->colours = 1;
        return WARP_OK;
    case PHOTOMETRIC_RGB:
    case PHOTOMETRIC_YCBCR:
        form->colours = 3;
        return WARP_OK;
    case PHOTOMETRIC_SEPARATED:
        form->colours = 4;
        if (inks == INKSET_CMYK)
            return WARP_OK;
        break;
    default:
        break;
    }
    bool lab = form->photometric >= PHOTOMETRIC_CIELAB && form->photometric <= PHOTOMETRIC_ITULAB;
    return warp_fail(message, WARP_UNSUPPORTED,
                     "the TIFF's colours are %s (photometric %d), not grey, palette, RGB, YCbCr "
                     "or CMYK",
                     lab ? "Lab" : "of another kind", form->photometric);
}

static void find_alpha(TIFF *tiff, storage *form, picture *result)
{
    uint16_t count = 0, *kinds = NULL;
    TIFFGetField(tiff, TIFFTAG_EXTRASAMPLES, &count, &kinds);
    for (form->channels = 0; form->channels < form->colours; form->channels++)
        form->sample[form->channels] = form->channels;
    for (int i = 0; i < count && !result->has_alpha; i++) {
        if (kinds[i] != EXTRASAMPLE_UNSPECIFIED && form->samples - count + i >= form->colours) {
            result->has_alpha = true;
            form->premultiplied = kinds[i] == EXTRASAMPLE_ASSOCALPHA;
            form->sample[form->channels++] = form->samples - count + i;
        }
    }
    if (form->samples > form->channels)
        add_warning(&result->warning,
                    "channels that are marked as neither colour nor alpha are left out");
}

/* Entries have 16 bits, but some writers store 8. Both 257 v and 256 v are used for the byte v. */
static bool find_palette(TIFF *tiff, storage *form)
{
    if (form->floats || form->bits > 16 ||
        !TIFFGetField(tiff, TIFFTAG_COLORMAP, form->palette, form->palette + 1, form->palette + 2))
        return false;
    unsigned used = 0;
    for (int i = 0; i < 3 << form->bits; i++)
        used |= form->palette[i % 3][i / 3];
    form->palette_max = used < 256 ? 255 : used & 255 ? 65535 : 255 * 256;
    return true;
}

static warp_status find_storage(TIFF *tiff, storage *form, picture *result, warp_message *message)
{
    uint16_t format = 0, planes = 0;
    TIFFGetField(tiff, TIFFTAG_IMAGEWIDTH, &form->width);
    TIFFGetField(tiff, TIFFTAG_IMAGELENGTH, &form->height);
    TIFFGetFieldDefaulted(tiff, TIFFTAG_BITSPERSAMPLE, &form->bits);
    TIFFGetFieldDefaulted(tiff, TIFFTAG_SAMPLESPERPIXEL, &form->samples);
    TIFFGetFieldDefaulted(tiff, TIFFTAG_SAMPLEFORMAT, &format);
    TIFFGetFieldDefaulted(tiff, TIFFTAG_PLANARCONFIG, &planes);
    if (!TIFFGetField(tiff, TIFFTAG_PHOTOMETRIC, &form->photometric)) {
        form->photometric = form->samples >= 3 ? PHOTOMETRIC_RGB : form->bits > 1;
        add_warning(&result->warning, "the TIFF does not say what its colours are");
    }
    form->planar = planes == PLANARCONFIG_SEPARATE;
    form->floats = format == SAMPLEFORMAT_IEEEFP;
    int bits = form->bits;
    bool whole = format == SAMPLEFORMAT_UINT || format == SAMPLEFORMAT_VOID;
    if (form->floats ? bits != 16 && bits != 32 && bits != 64 : !whole || bits < 1 || bits > 16)
        return warp_fail(message, WARP_UNSUPPORTED,
                         "the TIFF has %d-bit %s samples, not unsigned ones of up to 16 bits or "
                         "floats of 16, 32 or 64",
                         bits,
                         form->floats ? "float"
                         : whole      ? "unsigned"
                                      : "signed or complex");
    warp_status status = find_colours(tiff, form, message);
    if (status != WARP_OK)
        return status;
    if (form->samples < form->colours ||
        (form->photometric == PHOTOMETRIC_PALETTE && !find_palette(tiff, form)))
        return warp_fail(message, WARP_INVALID, "the TIFF lacks a channel or its palette");
    find_alpha(tiff, form, result);
    return WARP_OK;
}

static double from_half(unsigned bits)
{
    int exponent = (int)(bits >> 10 & 31), fraction = (int)(bits & 1023);
    double size = exponent == 31  ? (fraction ? NAN : INFINITY)
                  : exponent == 0 ? ldexp(fraction, -24)
                                  : ldexp(fraction + 1024, exponent - 25);
    return bits >> 15 ? -size : size;
}

/* libtiff has put whole words in the machine's byte order. Other sizes are packed from the top. */
static double sample_at(const storage *form, const unsigned char *row, size_t index)
{
    union {
        uint16_t word;
        float single;
        double twice;
    } value;
    switch (form->bits) {
    case 8:
        return row[index];
    case 16:
        memcpy(&value, row + 2 * index, 2);
        return form->floats ? from_half(value.word) : value.word;
    case 32:
        memcpy(&value, row + 4 * index, 4);
        return value.single;
    case 64:
        memcpy(&value, row + 8 * index, 8);
        return fabs(value.twice) > 0x1.fffffep127 ? value.twice * INFINITY : value.twice;
    default:
        break;
    }
    unsigned packed = 0;
    for (size_t bit = index * form->bits; bit < (index + 1) * form->bits; bit++)
        packed = packed << 1 | (row[bit / 8] >> (7 - bit % 8) & 1U);
    return packed;
}

static void make_pixel(const storage *form, const double values[MAX_CHANNELS], double rgba[4])
{
    double max = form->bits > 16 || form->floats ? 1 : (1 << form->bits) - 1;
    rgba[3] = form->channels > form->colours ? values[form->colours] / max : 1;
    double white = form->premultiplied ? rgba[3] : 1;
    for (int c = 0; c < 3; c++) {
        double value = values[form->colours == 1 ? 0 : c] / max;
        if (form->photometric == PHOTOMETRIC_PALETTE)
            value = white * form->palette[c][(int)values[0]] / form->palette_max;
        else if (form->photometric == PHOTOMETRIC_MINISWHITE)
            value = white - value;
        else if (form->photometric == PHOTOMETRIC_SEPARATED)
            value = white > 0 ? (white - value) * (white - values[3] / max) / white : 0;
        rgba[c] = form->premultiplied ? value : value * rgba[3];
    }
}

static void store_block(const storage *form, const unsigned char *block, const warp_image *part)
{
    double values[MAX_CHANNELS] = {0}, rgba[4];
    for (int y = 0; y < part->height; y++, block += form->row_bytes) {
        for (int x = 0; x < part->width; x++) {
            for (int c = 0; c < form->channels; c++)
                values[c] = form->planar ? sample_at(form, block + c * form->block_bytes, (size_t)x)
                                         : sample_at(form, block,
                                                     (size_t)x * form->samples + form->sample[c]);
            make_pixel(form, values, rgba);
            warp_pixel_store(part, x, y, rgba);
        }
    }
}

static bool read_block(TIFF *tiff, const storage *form, uint32_t x, uint32_t y,
                       unsigned char *block, const warp_image *image)
{
    warp_image part =
        warp_image_part(image, (int)x, (int)y, (int)warp_min(form->block_width, form->width - x),
                        (int)warp_min(form->block_height, form->height - y));
    for (int c = 0; c < (form->planar ? form->channels : 1); c++) {
        uint16_t plane = (uint16_t)form->sample[c];
        unsigned char *bytes = block + c * form->block_bytes;
        tmsize_t room = (tmsize_t)form->block_bytes;
        tmsize_t size =
            TIFFIsTiled(tiff)
                ? TIFFReadEncodedTile(tiff, TIFFComputeTile(tiff, x, y, 0, plane), bytes, room)
                : TIFFReadEncodedStrip(tiff, TIFFComputeStrip(tiff, y, plane), bytes, room);
        if (size < (tmsize_t)form->row_bytes * part.height)
            return false;
    }
    store_block(form, block, &part);
    return true;
}

static bool find_blocks(TIFF *tiff, storage *form)
{
    bool tiled = TIFFIsTiled(tiff);
    form->block_width = form->width;
    if (tiled)
        TIFFGetField(tiff, TIFFTAG_TILEWIDTH, &form->block_width);
    TIFFGetFieldDefaulted(tiff, tiled ? TIFFTAG_TILELENGTH : TIFFTAG_ROWSPERSTRIP,
                          &form->block_height);
    form->row_bytes = (size_t)(tiled ? TIFFTileRowSize(tiff) : TIFFScanlineSize(tiff));
    form->block_bytes = (size_t)(tiled ? TIFFTileSize(tiff) : TIFFStripSize(tiff));
    double row_bits = (double)form->block_width * form->bits * (form->planar ? 1 : form->samples);
    return form->block_height > 0 && row_bits > 0 && form->block_bytes > 0 &&
           8 * (double)form->row_bytes >= row_bits;
}

static warp_status read_blocks(tiff_file *file, storage *form, const warp_image *image,
                               warp_message *message)
{
    if (!find_blocks(file->tiff, form))
        return warp_fail(message, WARP_INVALID, "the TIFF's strips or tiles have no sound size");
    size_t planes = form->planar ? (size_t)form->channels : 1;
    warp_status status = memory_check((double)planes * (double)form->block_bytes +
                                          (double)image->stride * image->height,
                                      message);
    if (status != WARP_OK)
        return status;
    unsigned char *block = calloc(planes, form->block_bytes);
    if (!block)
        return warp_fail(message, WARP_NO_MEMORY, "out of memory");
    bool sound = true;
    for (uint64_t y = 0; sound && y < form->height; y += form->block_height)
        for (uint64_t x = 0; sound && x < form->width; x += form->block_width)
            sound = read_block(file->tiff, form, (uint32_t)x, (uint32_t)y, block, image);
    free(block);
    return sound ? WARP_OK : tiff_fail(file, WARP_INVALID, message);
}

/* libtiff's own conversion knows every subsampling, and the old kind of JPEG. */
static warp_status read_ycbcr(tiff_file *file, const warp_image *image, warp_message *message)
{
    uint16_t stored = ORIENTATION_TOPLEFT;
    TIFFGetField(file->tiff, TIFFTAG_ORIENTATION, &stored);
    uint32_t *words = image->pixels;
    if (!TIFFReadRGBAImageOriented(file->tiff, (uint32_t)image->width, (uint32_t)image->height,
                                   words, stored, 1))
        return tiff_fail(file, WARP_INVALID, message);
    for (size_t i = 0; i < (size_t)image->width * (size_t)image->height; i++)
        words[i] =
            0xFF000000U | TIFFGetR(words[i]) << 16 | TIFFGetG(words[i]) << 8 | TIFFGetB(words[i]);
    return WARP_OK;
}

warp_status tiff_read_pixels(tiff_file *file, picture *result, warp_message *message)
{
    storage form = {0};
    warp_status status = find_storage(file->tiff, &form, result, message);
    if (status != WARP_OK)
        return status;
    result->grey = form.colours == 1 && !form.palette[0];
    result->bilevel = result->grey && form.bits == 1;
    result->half = form.floats && form.bits == 16;
    int depth = form.floats ? 32 : form.bits > 8 ? 16 : 8;
    bool ycbcr = form.photometric == PHOTOMETRIC_YCBCR;
    if (ycbcr && (form.bits != 8 || form.samples != 3))
        return warp_fail(message, WARP_UNSUPPORTED, "the TIFF's YCbCr is not three bytes a pixel");
    /* Alpha needs floats, which any depth above 8 gets. */
    status =
        samples_allocate(result, form.width, form.height, result->has_alpha ? 32 : depth, message);
    if (status != WARP_OK)
        return status;
    result->depth = depth;
    file->error.text[0] = file->warning.text[0] = '\0';
    status = ycbcr ? read_ycbcr(file, &result->image, message)
                   : read_blocks(file, &form, &result->image, message);
    if (status != WARP_OK)
        return status;
    /* The fax and JPEG decoders report damage, make pixels up, and succeed. */
    if (file->error.text[0] || ((byte_file *)TIFFClientdata(file->tiff))->ran_out)
        return tiff_fail(file, WARP_INVALID, message);
    if (file->warning.text[0])
        add_warning(&result->warning, "the TIFF may be damaged: libtiff reports \"%s\"",
                    file->warning.text);
    if (depth == 8 && result->has_alpha && samples_are_opaque(&result->image, 8))
        return picture_convert(result, WARP_ARGB32, message);
    return WARP_OK;
}

/* PNG's chunks. libpng compresses on one thread, and its versions differ over which colour
 * information they refuse to write, so it only reads. */
#include "algorithms/core/message.h"
#include "algorithms/core/minmax.h"
#include "datasets/files/description.h"
#include "datasets/files/png_rows.h"
#include "datasets/files/samples.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <zlib.h>

#define BAND_BYTES (2 << 20)

typedef struct encoder {
    FILE *stream;
    const warp_image *image;
    const file_layout *layout;
    size_t row_bytes; /* with the byte that names the filter */
    uLong adler;
} encoder;

static void put_number(unsigned char *bytes, uint32_t number)
{
    for (int i = 0; i < 4; i++)
        bytes[i] = (unsigned char)(number >> (24 - 8 * i));
}

static warp_status write_chunk(FILE *stream, const char name[4], const unsigned char *bytes,
                               size_t size, warp_message *message)
{
    unsigned char head[8], check[4];
    put_number(head, (uint32_t)size);
    memcpy(head + 4, name, 4);
    put_number(check, (uint32_t)crc32_z(crc32_z(0, head + 4, 4), bytes, size));
    if (fwrite(head, 1, 8, stream) != 8 || fwrite(bytes, 1, size, stream) != size ||
        fwrite(check, 1, 4, stream) != 4)
        return warp_fail(message, WARP_FAILED, "%s", strerror(errno));
    return WARP_OK;
}

/* A failed write of a small chunk shows when the next large one is written, or the file closed. */
static void write_header(FILE *stream, const warp_image *image, const file_layout *layout)
{
    unsigned char header[13] = {[8] = (unsigned char)layout->depth,
                                (layout->grey ? 0 : 2) | (layout->alpha ? 4 : 0)};
    put_number(header, (uint32_t)image->width);
    put_number(header + 4, (uint32_t)image->height);
    fputs("\x89PNG\r\n\x1A\n", stream);
    write_chunk(stream, "IHDR", header, sizeof header, NULL);
}

static warp_status write_profile(FILE *stream, const picture_colour *colour, warp_message *message)
{
    static const char name_and_method[] = "ICC profile\0";
    uLongf size = compressBound(colour->profile_size);
    unsigned char *chunk = malloc(sizeof name_and_method + size);
    warp_status status = warp_fail(message, WARP_NO_MEMORY, "out of memory");
    if (chunk && compress(chunk + sizeof name_and_method, &size, colour->profile,
                          colour->profile_size) == Z_OK) {
        memcpy(chunk, name_and_method, sizeof name_and_method);
        status = write_chunk(stream, "iCCP", chunk, sizeof name_and_method + size, message);
    }
    free(chunk);
    return status;
}

static void write_colour(FILE *stream, const picture_colour *colour, file_layout *layout)
{
    unsigned char bytes[32] = {(unsigned char)(colour->srgb_intent_plus_one - 1)};
    if (colour->srgb_intent_plus_one && !layout->profile)
        write_chunk(stream, "sRGB", bytes, 1, NULL);
    if (colour->has_cicp)
        write_chunk(stream, "cICP", colour->cicp, sizeof colour->cicp, NULL);
    put_number(bytes, (uint32_t)colour->gamma);
    if (colour->gamma)
        write_chunk(stream, "gAMA", bytes, 4, NULL);
    for (int i = 0; i < 8; i++)
        put_number(bytes + 4 * i, (uint32_t)colour->chromaticities[i]);
    layout->chromaticities = chromaticities_are_positive(colour);
    if (layout->chromaticities)
        write_chunk(stream, "cHRM", bytes, 32, NULL);
}

static void write_density(FILE *stream, const picture_density *density, file_layout *layout)
{
    uint32_t whole[2];
    layout->density = density_in_whole_numbers(density, METRES_PER_INCH, INT32_MAX, whole);
    if (!layout->density)
        return;
    unsigned char bytes[9] = {[8] = density->per_inch};
    put_number(bytes, whole[0]);
    put_number(bytes + 4, whole[1]);
    write_chunk(stream, "pHYs", bytes, sizeof bytes, NULL);
}

static warp_status compress_band(const void *state, band *piece, warp_message *message)
{
    const encoder *work = state;
    if (!png_rows_compress(work->image, work->layout, piece))
        return warp_fail(message, WARP_NO_MEMORY, "out of memory");
    return WARP_OK;
}

static warp_status write_band(void *state, const band *piece, warp_message *message)
{
    encoder *work = state;
    work->adler =
        adler32_combine(work->adler, piece->checksum, (z_off_t)work->row_bytes * piece->rows);
    return write_chunk(work->stream, "IDAT", piece->bytes, piece->size, message);
}

/* One zlib stream, which may be cut into chunks anywhere. */
static warp_status write_pixels(FILE *stream, const warp_image *image, const file_layout *layout,
                                warp_message *message)
{
    encoder work = {stream, image, layout, 1 + samples_row_bytes(image, layout),
                    adler32(0, NULL, 0)};
    int band_rows = (int)warp_max(1, BAND_BYTES / (int64_t)work.row_bytes);
    unsigned char bytes[4] = {0x78, 0x01}; /* deflate, with a window of 32 KB */
    write_chunk(stream, "IDAT", bytes, 2, NULL);
    warp_status status =
        bands_encode(image, &(band_encoder){band_rows, compress_band, write_band, &work},
                     layout->threads, message);
    if (status != WARP_OK)
        return status;
    put_number(bytes, (uint32_t)work.adler);
    write_chunk(stream, "IDAT", bytes, 4, NULL);
    return write_chunk(stream, "IEND", bytes, 0, message);
}

warp_status write_png(FILE *stream, const picture *source, file_layout *layout,
                      warp_message *message)
{
    write_header(stream, &source->image, layout);
    write_colour(stream, &source->colour, layout);
    write_density(stream, &source->density, layout);
    warp_status status =
        layout->profile ? write_profile(stream, &source->colour, message) : WARP_OK;
    return status == WARP_OK ? write_pixels(stream, &source->image, layout, message) : status;
}

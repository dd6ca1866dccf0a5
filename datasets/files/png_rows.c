#include "datasets/files/png_rows.h"

#include "algorithms/core/minmax.h"
#include "datasets/files/samples.h"

#include <stdlib.h>
#include <string.h>
#include <zlib.h>

#define SAMPLE_BYTES (24 << 10)
/* Rows are filtered in blocks, which compilers vectorise. One block of zeros precedes a row. */
#define BLOCK 16

enum { FILTER_NONE = 0, FILTER_UP = 2, FILTER_PAETH = 4 };

typedef struct method {
    int filter, level, strategy;
} method;

/* A filtered photograph is noise, in which a search for repeats is slow and finds nothing: the
 * first method looks only for runs. Drawings, text and tiled pictures need one of the others. */
static const method methods[] = {{FILTER_PAETH, 1, Z_RLE},
                                 {FILTER_UP, 4, Z_DEFAULT_STRATEGY},
                                 {FILTER_NONE, 6, Z_DEFAULT_STRATEGY}};

static unsigned char paeth(short left, short above, short corner)
{
    short up = (short)(above - corner), across = (short)(left - corner),
          both = (short)(up + across);
    short from_left = (short)(up < 0 ? -up : up),
          from_above = (short)(across < 0 ? -across : across);
    short from_corner = (short)(both < 0 ? -both : both);
    short other = (short)(from_above <= from_corner ? above : corner);
    return (unsigned char)(((from_left <= from_above) & (from_left <= from_corner)) ? left : other);
}

static void filter_row(int filter, const unsigned char *restrict row,
                       const unsigned char *restrict above, ptrdiff_t step, size_t size,
                       unsigned char *restrict out)
{
    for (size_t done = 0; done < size; done += BLOCK, row += BLOCK, above += BLOCK, out += BLOCK) {
        if (filter == FILTER_PAETH)
            for (int i = 0; i < BLOCK; i++)
                out[i] = (unsigned char)(row[i] - paeth(row[i - step], above[i], above[i - step]));
        else if (filter == FILTER_UP)
            for (int i = 0; i < BLOCK; i++)
                out[i] = (unsigned char)(row[i] - above[i]);
        else
            memcpy(out, row, BLOCK);
    }
}

static void deflate_rows(const warp_image *image, const file_layout *layout, int filter,
                         z_stream *zlib, unsigned char *scratch, band *piece)
{
    size_t size = samples_row_bytes(image, layout), room = size + 2 * BLOCK;
    unsigned char *row = scratch + BLOCK, *above = row + room, *filtered = above + room;
    if (piece->top > 0)
        samples_pack_row(image, piece->top - 1, layout, above);
    piece->checksum = adler32(0, NULL, 0);
    for (int y = piece->top; y < piece->top + piece->rows; y++) {
        samples_pack_row(image, y, layout, row);
        filtered[0] = (unsigned char)filter;
        filter_row(filter, row, above, (ptrdiff_t)size / image->width, size, filtered + 1);
        zlib->next_in = filtered;
        zlib->avail_in = (uInt)size + 1;
        piece->checksum = adler32(piece->checksum, filtered, zlib->avail_in);
        deflate(zlib, Z_NO_FLUSH);
        unsigned char *spare = above;
        above = row;
        row = spare;
    }
    deflate(zlib, piece->top + piece->rows == image->height ? Z_FINISH : Z_SYNC_FLUSH);
}

static bool compress_by(const method *way, const warp_image *image, const file_layout *layout,
                        band *piece)
{
    z_stream zlib = {0};
    if (deflateInit2(&zlib, way->level, Z_DEFLATED, -MAX_WBITS, 8, way->strategy) != Z_OK)
        return false;
    size_t size = samples_row_bytes(image, layout);
    /* deflateBound does not count the empty block that a flush adds. */
    size_t room = deflateBound(&zlib, (size + 1) * (size_t)piece->rows) + 16;
    unsigned char *scratch = calloc(3, size + 3 * BLOCK);
    piece->bytes = malloc(room);
    if (scratch && piece->bytes) {
        zlib.next_out = piece->bytes;
        zlib.avail_out = (uInt)room;
        deflate_rows(image, layout, way->filter, &zlib, scratch, piece);
        piece->size = zlib.total_out;
    }
    free(scratch);
    deflateEnd(&zlib);
    return zlib.avail_out > 0;
}

/* Tries each method on rows from the middle of the band. A slow one must save a twentieth.
 * Returns NULL if memory ran out. */
static const method *try_methods(const warp_image *image, const file_layout *layout,
                                 const band *piece, int rows, size_t *size)
{
    const method *best = NULL;
    for (size_t i = 0; i < sizeof methods / sizeof *methods; i++) {
        band trial = {.top = piece->top + (piece->rows - rows) / 2, .rows = rows};
        bool done = compress_by(&methods[i], image, layout, &trial);
        free(trial.bytes);
        if (!done)
            return NULL;
        if (!best || trial.size < *size - (best == methods ? *size / 20 : 0)) {
            best = &methods[i];
            *size = trial.size;
        }
    }
    return best;
}

bool png_rows_compress(const warp_image *image, const file_layout *layout, band *piece)
{
    int64_t row_bytes = (int64_t)samples_row_bytes(image, layout);
    int rows = (int)warp_min(piece->rows, warp_max(2, SAMPLE_BYTES / row_bytes));
    size_t size = 0;
    const method *best = try_methods(image, layout, piece, rows, &size);
    /* Nearly blank rows say little about the rest, and are quick to compress. */
    if (best && rows < piece->rows / 2 && (int64_t)size < rows * row_bytes / 10)
        best = try_methods(image, layout, piece, piece->rows / 2, &size);
    return best && compress_by(best, image, layout, piece);
}

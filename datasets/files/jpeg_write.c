/* Each band of rows is compressed as a JPEG of its own, with the same tables. A restart marker
 * resets a decoder to the state in which a scan begins, so their scans join into one. */
#include "algorithms/core/image.h"
#include "algorithms/core/message.h"
#include "algorithms/core/minmax.h"
#include "datasets/files/bands.h"
#include "datasets/files/description.h"
#include "datasets/files/samples.h"

#include <errno.h>
#include <math.h>
#include <setjmp.h>
#include <stdlib.h>
#include <string.h>

#include <jpeglib.h>

#define DEFAULT_QUALITY 95
/* Subsampled chroma blurs more than any of our kernels, so only a low quality gets it. */
#define FULL_CHROMA_QUALITY 90
/* Even at one block to an MCU, this is well within the restart interval's 16 bits. */
#define BAND_PIXELS (1 << 20)
#define LARGEST_MCU 16
#define START_OF_FRAME 0xC0
#define START_OF_SCAN 0xDA

typedef struct encoder {
    FILE *stream;
    const picture *source;
    const file_layout *layout;
    int band_rows, density_unit;
    uint32_t density[2];
} encoder;

typedef struct error_handler {
    struct jpeg_error_mgr manager; /* first, because libjpeg points to it */
    jmp_buf escape;
} error_handler;

static void escape(j_common_ptr codec)
{
    longjmp(((error_handler *)codec->err)->escape, 1);
}

static bool choose_density(const picture_density *density, encoder *work)
{
    /* Centimetres, if the density is a whole number of pixels to them and not to the inch. */
    double metric = density->x / CENTIMETRES_PER_INCH;
    bool centimetres = density->x != round(density->x) && fabs(metric - round(metric)) < 1e-3;
    work->density_unit = !density->per_inch ? 0 : centimetres ? 2 : 1;
    return density_in_whole_numbers(density, centimetres ? CENTIMETRES_PER_INCH : 1, UINT16_MAX,
                                    work->density);
}

static void set_parameters(j_compress_ptr codec, const encoder *work)
{
    int quality = work->layout->quality ? work->layout->quality : DEFAULT_QUALITY;
    jpeg_set_defaults(codec);
    jpeg_set_quality(codec, quality, TRUE);
    if (quality >= FULL_CHROMA_QUALITY)
        codec->comp_info[0].h_samp_factor = codec->comp_info[0].v_samp_factor = 1;
    if (work->band_rows < work->source->image.height)
        codec->restart_in_rows = work->band_rows / (DCTSIZE * codec->comp_info[0].v_samp_factor);
    if (work->layout->density) {
        codec->density_unit = (UINT8)work->density_unit;
        codec->X_density = (UINT16)work->density[0];
        codec->Y_density = (UINT16)work->density[1];
    }
}

static void encode(j_compress_ptr codec, const encoder *work, const band *piece, unsigned char *row)
{
    const picture *source = work->source;
    const file_layout *layout = work->layout;
    bool as_words = !layout->grey && !warp_formats[source->image.format].is_float;
    codec->image_width = (JDIMENSION)source->image.width;
    codec->image_height = (JDIMENSION)piece->rows;
    codec->input_components = as_words ? 4 : samples_channels(layout);
    codec->in_color_space = as_words ? JPEG_ARGB32 : layout->grey ? JCS_GRAYSCALE : JCS_RGB;
    set_parameters(codec, work);
    jpeg_start_compress(codec, TRUE);
    if (layout->profile && piece->top == 0)
        jpeg_write_icc_profile(codec, source->colour.profile,
                               (unsigned)source->colour.profile_size);
    for (int y = piece->top; y < piece->top + piece->rows; y++) {
        if (as_words)
            row = warp_pixel_at(&source->image, 0, y);
        else
            samples_pack_row(&source->image, y, layout, row);
        jpeg_write_scanlines(codec, &row, 1);
    }
    jpeg_finish_compress(codec);
}

static bool encode_or_fail(j_compress_ptr codec, FILE *memory, const encoder *work,
                           const band *piece, unsigned char *row)
{
    if (setjmp(((error_handler *)codec->err)->escape))
        return false;
    jpeg_create_compress(codec);
    jpeg_stdio_dest(codec, memory);
    encode(codec, work, piece, row);
    return true;
}

/* The size has been checked and the parameters are ours, so only memory can fail. */
static warp_status compress_band(const void *state, band *piece, warp_message *message)
{
    const encoder *work = state;
    error_handler handler;
    struct jpeg_compress_struct codec = {.err = jpeg_std_error(&handler.manager)};
    handler.manager.error_exit = escape;
    char *bytes = NULL;
    FILE *memory = open_memstream(&bytes, &piece->size);
    unsigned char *row = malloc(3 * (size_t)work->source->image.width);
    bool done = memory && row && encode_or_fail(&codec, memory, work, piece, row);
    jpeg_destroy_compress(&codec);
    free(row);
    if (memory && fclose(memory) != 0)
        done = false;
    piece->bytes = (unsigned char *)bytes;
    return done && bytes ? WARP_OK : warp_fail(message, WARP_NO_MEMORY, "out of memory");
}

/* A segment is FF, its marker, and a length that counts itself and what follows. */
static unsigned char *after_segment(unsigned char *segment)
{
    return segment + 2 + (segment[2] << 8 | segment[3]);
}

static unsigned char *find_segment(unsigned char *file, int marker)
{
    unsigned char *segment = file + 2;
    while (segment[1] != marker)
        segment = after_segment(segment);
    return segment;
}

static warp_status write_band(void *state, const band *piece, warp_message *message)
{
    const encoder *work = state;
    int height = work->source->image.height;
    unsigned char *start = piece->bytes, *end = start + piece->size;
    if (piece->top == 0) {
        unsigned char *frame = find_segment(start, START_OF_FRAME);
        frame[5] = (unsigned char)(height >> 8);
        frame[6] = (unsigned char)height;
    } else {
        start = after_segment(find_segment(start, START_OF_SCAN));
    }
    if (piece->top + piece->rows < height) /* in place of the end marker */
        end[-1] = (unsigned char)(JPEG_RST0 + piece->top / work->band_rows % 8);
    if (fwrite(start, 1, (size_t)(end - start), work->stream) != (size_t)(end - start))
        return warp_fail(message, WARP_FAILED, "%s", strerror(errno));
    return WARP_OK;
}

warp_status write_jpeg(FILE *stream, const picture *source, file_layout *layout,
                       warp_message *message)
{
    encoder work = {.stream = stream, .source = source, .layout = layout};
    int64_t mcu_row = LARGEST_MCU * (int64_t)(source->image.width + LARGEST_MCU);
    work.band_rows = LARGEST_MCU * (int)warp_max(1, BAND_PIXELS / mcu_row);
    layout->density = choose_density(&source->density, &work);
    return bands_encode(&source->image,
                        &(band_encoder){work.band_rows, compress_band, write_band, &work},
                        layout->threads, message);
}

#include "algorithms/core/image.h"
#include "algorithms/core/message.h"
#include "datasets/files/samples.h"

#include <errno.h>
#include <setjmp.h>
#include <stdlib.h>
#include <string.h>

#include <jpeglib.h>

#include <jerror.h>

#define QUALITY 95
/* Real files have about ten scans; each one costs a pass over the whole picture. */
#define MAX_SCANS 256
#define EXIF_MARKER (JPEG_APP0 + 1)
#define ICC_MARKER (JPEG_APP0 + 2)

typedef struct error_handler {
    struct jpeg_error_mgr manager; /* first, because libjpeg points to it */
    jmp_buf escape;
    FILE *stream;
    warp_message *message;
} error_handler;

static void fail(j_common_ptr codec)
{
    error_handler *handler = (error_handler *)codec->err;
    int code = codec->err->msg_code;
    char cause[JMSG_LENGTH_MAX];
    if (code == JERR_FILE_WRITE) {
        warp_say(handler->message, "%s", strerror(errno));
    } else if (code == JWRN_JPEG_EOF || code == JERR_INPUT_EMPTY || code == JERR_INPUT_EOF) {
        warp_say(handler->message, "%s", short_read_cause(handler->stream));
    } else if (code == JERR_OUT_OF_MEMORY) {
        warp_say(handler->message, "out of memory");
    } else {
        codec->err->format_message(codec, cause);
        warp_say(handler->message, "JPEG: %s", cause);
    }
    longjmp(handler->escape, 1);
}

/* libjpeg only warns of missing or corrupt data, and makes pixels up. These warnings are the ones
 * that do not mean lost pixels. */
static void fail_on_damage(j_common_ptr codec, int level)
{
    int code = codec->err->msg_code;
    bool harmless = code == JWRN_EXTRANEOUS_DATA || code == JWRN_JFIF_MAJOR ||
                    code == JWRN_ADOBE_XFORM || code == JWRN_NOT_SEQUENTIAL ||
                    code == JWRN_BOGUS_ICC;
    if (level < 0 && !harmless)
        fail(codec);
}

static struct jpeg_error_mgr *handle_errors(error_handler *handler, FILE *stream,
                                            warp_message *message)
{
    jpeg_std_error(&handler->manager);
    handler->manager.error_exit = fail;
    handler->manager.emit_message = fail_on_damage;
    handler->stream = stream;
    handler->message = message;
    return &handler->manager;
}

static void limit_scans(j_common_ptr codec)
{
    error_handler *handler = (error_handler *)codec->err;
    if (((j_decompress_ptr)codec)->input_scan_number <= MAX_SCANS)
        return;
    warp_say(handler->message, "JPEG: more than the limit of %d scans", MAX_SCANS);
    longjmp(handler->escape, 1);
}

static int find_orientation(j_decompress_ptr codec)
{
    for (jpeg_saved_marker_ptr each = codec->marker_list; each; each = each->next)
        if (each->marker == EXIF_MARKER && each->data_length > 6 &&
            memcmp(each->data, "Exif", 5) == 0)
            return exif_orientation(each->data + 6, each->data_length - 6);
    return 1;
}

/* Inks are stored inverted, as Adobe's programs write them: 255 is bare paper. */
static void inks_to_rgba(unsigned char *row, int width)
{
    for (int x = 0; x < width; x++, row += 4) {
        for (int c = 0; c < 3; c++)
            row[c] = (unsigned char)((row[c] * row[3] + 127) / 255);
        row[3] = 255;
    }
}

static void read_profile(j_decompress_ptr codec, picture *result)
{
    unsigned size = 0;
    if (!jpeg_read_icc_profile(codec, &result->colour.profile, &size))
        return;
    result->colour.profile_size = size;
    if (codec->out_color_space == JCS_CMYK) {
        free(result->colour.profile);
        result->colour = (picture_colour){0};
        result->warning = "CMYK became RGB without its colour profile, so colours are approximate";
    }
}

static warp_status decode(j_decompress_ptr codec, picture *result, warp_message *message)
{
    jpeg_save_markers(codec, EXIF_MARKER, 0xFFFF);
    jpeg_save_markers(codec, ICC_MARKER, 0xFFFF);
    jpeg_read_header(codec, TRUE);
    warp_status status =
        samples_allocate(result, codec->image_width, codec->image_height, 8, message);
    if (status != WARP_OK)
        return status;
    result->grey = codec->jpeg_color_space == JCS_GRAYSCALE;
    if (codec->out_color_space != JCS_CMYK)
        codec->out_color_space = JCS_EXT_RGBA;
    int orientation = find_orientation(codec);
    read_profile(codec, result);
    jpeg_start_decompress(codec);
    for (int y = 0; y < result->image.height; y++) {
        JSAMPROW row = warp_pixel_at(&result->image, 0, y);
        jpeg_read_scanlines(codec, &row, 1);
        if (codec->out_color_space == JCS_CMYK)
            inks_to_rgba(row, result->image.width);
    }
    jpeg_finish_decompress(codec);
    status = samples_premultiply(result, message);
    return status == WARP_OK ? turn_upright(&result->image, orientation, message) : status;
}

static warp_status decode_or_fail(j_decompress_ptr codec, error_handler *handler, picture *result)
{
    static const JOCTET start_of_image[] = {0xFF, 0xD8};
    struct jpeg_progress_mgr progress = {.progress_monitor = limit_scans};
    if (setjmp(handler->escape))
        return WARP_INVALID;
    jpeg_create_decompress(codec);
    codec->progress = &progress;
    jpeg_stdio_src(codec, handler->stream);
    codec->src->next_input_byte = start_of_image;
    codec->src->bytes_in_buffer = sizeof start_of_image;
    return decode(codec, result, handler->message);
}

warp_status read_jpeg(FILE *stream, picture *result, warp_message *message)
{
    error_handler handler;
    struct jpeg_decompress_struct codec = {.err = handle_errors(&handler, stream, message)};
    warp_status status = decode_or_fail(&codec, &handler, result);
    jpeg_destroy_decompress(&codec);
    return status;
}

static void encode(j_compress_ptr codec, const picture *source, const file_layout *layout,
                   unsigned char *row)
{
    codec->image_width = (JDIMENSION)source->image.width;
    codec->image_height = (JDIMENSION)source->image.height;
    codec->input_components = layout->grey ? 1 : 3;
    codec->in_color_space = layout->grey ? JCS_GRAYSCALE : JCS_RGB;
    jpeg_set_defaults(codec);
    jpeg_set_quality(codec, QUALITY, TRUE);
    /* Subsampled chroma would blur more than any of our kernels. */
    codec->comp_info[0].h_samp_factor = codec->comp_info[0].v_samp_factor = 1;
    jpeg_start_compress(codec, TRUE);
    if (layout->profile)
        jpeg_write_icc_profile(codec, source->colour.profile,
                               (unsigned)source->colour.profile_size);
    for (int y = 0; y < source->image.height; y++) {
        samples_pack_row(&source->image, y, layout, row);
        jpeg_write_scanlines(codec, &row, 1);
    }
    jpeg_finish_compress(codec);
}

static warp_status encode_or_fail(j_compress_ptr codec, error_handler *handler,
                                  const picture *source, const file_layout *layout,
                                  unsigned char *row)
{
    if (setjmp(handler->escape))
        return WARP_FAILED;
    jpeg_create_compress(codec);
    jpeg_stdio_dest(codec, handler->stream);
    encode(codec, source, layout, row);
    return WARP_OK;
}

warp_status write_jpeg(FILE *stream, const picture *source, file_layout *layout, unsigned char *row,
                       warp_message *message)
{
    error_handler handler;
    struct jpeg_compress_struct codec = {.err = handle_errors(&handler, stream, message)};
    warp_status status = encode_or_fail(&codec, &handler, source, layout, row);
    jpeg_destroy_compress(&codec);
    return status;
}

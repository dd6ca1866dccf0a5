#include "algorithms/core/image.h"
#include "algorithms/core/message.h"
#include "datasets/files/description.h"
#include "datasets/files/samples.h"

#include <setjmp.h>
#include <stdlib.h>
#include <string.h>

#include <jpeglib.h>

#include <jerror.h>

/* Real files have about ten scans; each one costs a pass over the whole picture. */
#define MAX_SCANS 256
#define EXIF_MARKER (JPEG_APP0 + 1)
#define ICC_MARKER (JPEG_APP0 + 2)

typedef struct error_handler {
    struct jpeg_error_mgr manager; /* first, because libjpeg points to it */
    jmp_buf escape;
    FILE *stream;
    warp_message *message, *warning;
    bool ran_out; /* the file ended, and libjpeg supplied an end marker */
} error_handler;

static void fail(j_common_ptr codec)
{
    error_handler *handler = (error_handler *)codec->err;
    int code = codec->err->msg_code;
    char cause[JMSG_LENGTH_MAX];
    if (handler->ran_out || code == JERR_INPUT_EMPTY || code == JERR_INPUT_EOF) {
        warp_say(handler->message, "%s", short_read_cause(handler->stream));
    } else if (code == JERR_OUT_OF_MEMORY) {
        warp_say(handler->message, "out of memory");
    } else {
        codec->err->format_message(codec, cause);
        warp_say(handler->message, "JPEG: %s", cause);
    }
    longjmp(handler->escape, 1);
}

/* libjpeg only warns of missing or corrupt data, and makes pixels up. Reading goes on only after
 * the warnings that need not mean lost pixels. */
static void judge_warning(j_common_ptr codec, int level)
{
    error_handler *handler = (error_handler *)codec->err;
    int code = codec->err->msg_code;
    if (level >= 0 || code == JWRN_JFIF_MAJOR || code == JWRN_NOT_SEQUENTIAL)
        return;
    if (code == JWRN_JPEG_EOF) {
        handler->ran_out = true;
    } else if (code == JWRN_BOGUS_ICC) {
        add_warning(handler->warning, "a damaged colour profile is left out");
    } else if (code == JWRN_ADOBE_XFORM) {
        add_warning(handler->warning, "the JPEG's colour transform is unknown, and was guessed");
    } else if (code != JWRN_EXTRANEOUS_DATA) {
        fail(codec);
    } else if (((j_decompress_ptr)codec)->input_scan_number > 0 && !handler->ran_out) {
        /* Damage puts the decoder out of step, so that a scan ends before its data does. */
        add_warning(handler->warning, "the JPEG has bytes left over after its pixels, which is "
                                      "often the only sign of damage; look at the picture");
    }
}

static void limit_scans(j_common_ptr codec)
{
    error_handler *handler = (error_handler *)codec->err;
    if (((j_decompress_ptr)codec)->input_scan_number <= MAX_SCANS)
        return;
    warp_say(handler->message, "JPEG: more than the limit of %d scans", MAX_SCANS);
    longjmp(handler->escape, 1);
}

/* Returns the orientation. */
static int read_markers(j_decompress_ptr codec, picture *result)
{
    /* How XMP, or a marker of its own, announces something that changes what the pixels mean. */
    static const char *const signs[][2] = {{"hdr-gain-map", "the HDR gain map"},
                                           {"HDRGainMap", "the HDR gain map"},
                                           {"urn:iso:std:iso:ts:21496", "the HDR gain map"},
                                           {"GPano:ProjectionType", "the panorama's projection"}};
    if (codec->saw_JFIF_marker)
        keep_density(result, codec->X_density, codec->Y_density,
                     codec->density_unit == 2 ? CENTIMETRES_PER_INCH : codec->density_unit == 1);
    int orientation = 0;
    for (jpeg_saved_marker_ptr each = codec->marker_list; each; each = each->next) {
        if (!orientation && each->marker == EXIF_MARKER && each->data_length > 6 &&
            memcmp(each->data, "Exif", 5) == 0)
            orientation = read_exif(each->data + 6, each->data_length - 6, result);
        if (each->data_length > 4 && memcmp(each->data, "MPF", 4) == 0 &&
            mpf_lists_more_pictures(each->data + 4, each->data_length - 4))
            add_warning(&result->warning, "only the first of the file's pictures is read");
        for (size_t i = 0; i < sizeof signs / sizeof *signs; i++)
            if (memmem(each->data, each->data_length, signs[i][0], strlen(signs[i][0])))
                add_warning(&result->warning, "%s is not carried", signs[i][1]);
    }
    return orientation;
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

static warp_status read_profile(j_decompress_ptr codec, picture *result, warp_message *message)
{
    JOCTET *profile = NULL;
    unsigned size = 0;
    if (!jpeg_read_icc_profile(codec, &profile, &size))
        return WARP_OK;
    warp_status status = keep_profile(result, profile, size, message);
    free(profile);
    return status;
}

/* A file that ends inside a Huffman-coded scan fails there. This finds one that ends between scans.
 * The arithmetic decoder takes missing data for zeros, so it can vouch for nothing. */
static bool has_every_scan(j_decompress_ptr codec)
{
    for (int c = 0; c < codec->num_components; c++) {
        if (!codec->comp_info[c].quant_table)
            return false;
        for (int i = 0; codec->progressive_mode && i < DCTSIZE2; i++)
            if (codec->coef_bits[c][i] != 0)
                return false;
    }
    return !codec->arith_code;
}

/* Every pixel is there by now, so whatever stands in place of the end marker only gets a warning.
 */
static void read_ending(j_decompress_ptr codec, error_handler *handler)
{
    if (setjmp(handler->escape) == 0) {
        jpeg_finish_decompress(codec);
        if (!handler->ran_out)
            return;
    }
    add_warning(handler->warning, "the JPEG has no end marker; if it was cut short and padded, "
                                  "its last rows are wrong");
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
    bool inks = codec->out_color_space == JCS_CMYK;
    if (!inks)
        codec->out_color_space = JPEG_ARGB32;
    status = read_profile(codec, result, message);
    if (status != WARP_OK)
        return status;
    int orientation = read_markers(codec, result);
    jpeg_start_decompress(codec);
    for (int y = 0; y < result->image.height; y++) {
        JSAMPROW row = warp_pixel_at(&result->image, 0, y);
        jpeg_read_scanlines(codec, &row, 1);
        if (inks)
            inks_to_rgba(row, result->image.width);
    }
    error_handler *handler = (error_handler *)codec->err;
    if (handler->ran_out && !has_every_scan(codec))
        fail((j_common_ptr)codec);
    read_ending(codec, handler);
    status = inks ? samples_premultiply(result, message) : WARP_OK;
    return status == WARP_OK ? turn_upright(result, orientation, message) : status;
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
    error_handler handler = {.stream = stream, .message = message, .warning = &result->warning};
    struct jpeg_decompress_struct codec = {.err = jpeg_std_error(&handler.manager)};
    handler.manager.error_exit = fail;
    handler.manager.emit_message = judge_warning;
    warp_status status = decode_or_fail(&codec, &handler, result);
    jpeg_destroy_decompress(&codec);
    return status;
}

#include "algorithms/core/image.h"
#include "algorithms/core/message.h"
#include "datasets/files/description.h"
#include "datasets/files/module.h"
#include "datasets/files/samples.h"

#include <string.h>
#include <webp/decode.h>
#include <webp/demux.h>

static warp_status fail(VP8StatusCode code, warp_message *message)
{
    if (code == VP8_STATUS_OUT_OF_MEMORY)
        return warp_fail(message, WARP_NO_MEMORY, "out of memory");
    return warp_fail(message, WARP_INVALID, "the WebP data is damaged");
}

/* An animation's first frame may cover only part of the canvas, which starts transparent. */
static warp_status read_frame(const WebPIterator *frame, picture *result, warp_message *message)
{
    const warp_image *image = &result->image;
    WebPDecoderConfig config;
    if (!WebPInitDecoderConfig(&config) || frame->x_offset + frame->width > image->width ||
        frame->y_offset + frame->height > image->height)
        return fail(VP8_STATUS_BITSTREAM_ERROR, message);
    result->has_alpha =
        frame->has_alpha || frame->width < image->width || frame->height < image->height;
    if (frame->num_frames > 1)
        add_warning(&result->warning, "only the first frame of the animation is read");
    config.output.colorspace = MODE_RGBA;
    config.output.is_external_memory = 1;
    config.output.u.RGBA = (WebPRGBABuffer){
        warp_pixel_at(image, frame->x_offset, frame->y_offset), (int)image->stride,
        (size_t)image->stride * (size_t)(frame->height - 1) + 4 * (size_t)frame->width};
    VP8StatusCode code = WebPDecode(frame->fragment.bytes, frame->fragment.size, &config);
    return code == VP8_STATUS_OK ? samples_premultiply(result, message) : fail(code, message);
}

/* The bytes belong to the file. */
static WebPData chunk_named(const WebPDemuxer *file, const char name[4])
{
    WebPChunkIterator found;
    WebPData data = WebPDemuxGetChunk(file, name, 1, &found) ? found.chunk : (WebPData){0};
    WebPDemuxReleaseChunkIterator(&found);
    return data;
}

static warp_status read_description(const WebPDemuxer *file, picture *result, warp_message *message)
{
    WebPData profile = chunk_named(file, "ICCP"), exif = chunk_named(file, "EXIF");
    warp_status status =
        profile.size ? keep_profile(result, profile.bytes, profile.size, message) : WARP_OK;
    if (status != WARP_OK || exif.size < 6)
        return status;
    /* Some writers keep the prefix that EXIF has in a JPEG. */
    size_t prefix = memcmp(exif.bytes, "Exif", 5) == 0 ? 6 : 0;
    return turn_upright(result, read_exif(exif.bytes + prefix, exif.size - prefix, result),
                        message);
}

static warp_status read_picture(const WebPDemuxer *file, picture *result, warp_message *message)
{
    WebPIterator frame;
    if (!WebPDemuxGetFrame(file, 1, &frame))
        return fail(VP8_STATUS_BITSTREAM_ERROR, message);
    warp_status status = samples_allocate(result, WebPDemuxGetI(file, WEBP_FF_CANVAS_WIDTH),
                                          WebPDemuxGetI(file, WEBP_FF_CANVAS_HEIGHT), 8, message);
    if (status == WARP_OK)
        status = read_frame(&frame, result, message);
    WebPDemuxReleaseIterator(&frame);
    return status == WARP_OK ? read_description(file, result, message) : status;
}

static warp_status read_webp(byte_file *bytes, picture *result, warp_message *message)
{
    const unsigned char *length = bytes->bytes + 4; /* of all that follows it */
    if (bytes->size - 8 < (length[0] | length[1] << 8 | length[2] << 16 | (size_t)length[3] << 24))
        return warp_fail(message, WARP_INVALID, "the file is truncated");
    WebPDemuxer *file = WebPDemux(&(WebPData){bytes->bytes, bytes->size});
    if (!file)
        return fail(VP8_STATUS_BITSTREAM_ERROR, message);
    warp_status status = read_picture(file, result, message);
    WebPDemuxDelete(file);
    return status;
}

const format_module warp_format_module = {FORMAT_MODULE_VERSION, read_webp, NULL};

#include "algorithms/core/image.h"
#include "datasets/files/formats.h"
#include "datasets/files/memory.h"

#include <libexif/exif-data.h>
#include <string.h>

/* libexif reads no further than a JPEG segment could hold. */
#define MAX_EXIF_BYTES 65528
#define BAND_ROWS 32

int exif_orientation(const unsigned char *tiff, size_t size)
{
    unsigned char segment[6 + MAX_EXIF_BYTES] = "Exif\0";
    size = size < MAX_EXIF_BYTES ? size : MAX_EXIF_BYTES;
    memcpy(segment + 6, tiff, size);
    ExifData *data = exif_data_new();
    if (!data)
        return 1;
    exif_data_unset_option(data, EXIF_DATA_OPTION_FOLLOW_SPECIFICATION);
    exif_data_load_data(data, segment, (unsigned)size + 6);
    const ExifEntry *entry = exif_content_get_entry(data->ifd[EXIF_IFD_0], EXIF_TAG_ORIENTATION);
    ExifByteOrder order = exif_data_get_byte_order(data);
    ExifLong value = 1;
    if (entry && entry->format == EXIF_FORMAT_SHORT && entry->size >= 2)
        value = exif_get_short(entry->data, order);
    else if (entry && entry->format == EXIF_FORMAT_LONG && entry->size >= 4)
        value = exif_get_long(entry->data, order);
    exif_data_unref(data);
    return value >= 1 && value <= 8 ? (int)value : 1;
}

/* Where the stored pixel that belongs at (x, y) lies. */
static const void *stored_pixel(const warp_image *stored, int orientation, int x, int y)
{
    static const struct {
        bool transposed, from_right, from_bottom;
    } ways[] = {[2] = {false, true, false}, [3] = {false, true, true}, [4] = {false, false, true},
                [5] = {true, false, false}, [6] = {true, false, true}, [7] = {true, true, true},
                [8] = {true, true, false}};
    int u = ways[orientation].transposed ? y : x, v = ways[orientation].transposed ? x : y;
    return warp_pixel_at(stored, ways[orientation].from_right ? stored->width - 1 - u : u,
                         ways[orientation].from_bottom ? stored->height - 1 - v : v);
}

warp_status turn_upright(warp_image *image, int orientation, warp_message *message)
{
    if (orientation == 1)
        return WARP_OK;
    bool transposed = orientation >= 5;
    warp_image upright;
    warp_status status = memory_allocate_image(&upright, transposed ? image->height : image->width,
                                               transposed ? image->width : image->height,
                                               image->format, image, message);
    if (status != WARP_OK)
        return status;
    /* Bands keep both sides of a transposition in the cache. */
    for (int top = 0; top < upright.height; top += BAND_ROWS)
        for (int x = 0; x < upright.width; x++)
            for (int y = top; y < top + BAND_ROWS && y < upright.height; y++)
                memcpy(warp_pixel_at(&upright, x, y), stored_pixel(image, orientation, x, y),
                       (size_t)warp_pixel_bytes(image->format));
    warp_image_free(image);
    *image = upright;
    return WARP_OK;
}

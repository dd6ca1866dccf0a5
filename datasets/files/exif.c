#include "datasets/files/description.h"

#include <libexif/exif-data.h>
#include <string.h>

/* libexif reads no further than a JPEG segment could hold. */
#define MAX_EXIF_BYTES 65528

static double number_in(ExifData *data, ExifIfd directory, ExifTag tag, double otherwise)
{
    const ExifEntry *entry = exif_content_get_entry(data->ifd[directory], tag);
    ExifByteOrder order = exif_data_get_byte_order(data);
    if (entry && entry->format == EXIF_FORMAT_SHORT && entry->size >= 2)
        return exif_get_short(entry->data, order);
    if (entry && entry->format == EXIF_FORMAT_LONG && entry->size >= 4)
        return exif_get_long(entry->data, order);
    if (!entry || entry->format != EXIF_FORMAT_RATIONAL || entry->size < 8)
        return otherwise;
    ExifRational ratio = exif_get_rational(entry->data, order);
    return ratio.denominator ? (double)ratio.numerator / ratio.denominator : otherwise;
}

/* A camera set to Adobe RGB embeds no profile, and says "R03" here instead. */
static void read_colour_space(ExifData *data, picture *result)
{
    static const float adobe_rgb[] = {0.3127F, 0.329F, 0.64F, 0.33F, 0.21F, 0.71F, 0.15F, 0.06F};
    const ExifEntry *index = exif_content_get_entry(data->ifd[EXIF_IFD_INTEROPERABILITY],
                                                    EXIF_TAG_INTEROPERABILITY_INDEX);
    if (index && index->size >= 3 && memcmp(index->data, "R03", 3) == 0 &&
        !result->colour.profile && !result->colour.chromaticities[1]) {
        keep_chromaticities(result, adobe_rgb);
        result->colour.gamma = 45471; /* 256 / 563 */
    }
}

int read_exif(const unsigned char *tiff, size_t size, picture *result)
{
    unsigned char segment[6 + MAX_EXIF_BYTES] = "Exif\0";
    size = size < MAX_EXIF_BYTES ? size : MAX_EXIF_BYTES;
    memcpy(segment + 6, tiff, size);
    ExifData *data = exif_data_new();
    if (!data) {
        add_warning(&result->warning, "there was no memory to read the EXIF data");
        return 1;
    }
    exif_data_unset_option(data, EXIF_DATA_OPTION_FOLLOW_SPECIFICATION);
    exif_data_load_data(data, segment, (unsigned)size + 6);
    double unit = number_in(data, EXIF_IFD_0, EXIF_TAG_RESOLUTION_UNIT, 2);
    if (!result->density.x)
        keep_density(result, number_in(data, EXIF_IFD_0, EXIF_TAG_X_RESOLUTION, 0),
                     number_in(data, EXIF_IFD_0, EXIF_TAG_Y_RESOLUTION, 0),
                     unit == 3 ? CENTIMETRES_PER_INCH : unit == 2);
    read_colour_space(data, result);
    double orientation = number_in(data, EXIF_IFD_0, EXIF_TAG_ORIENTATION, 1);
    exif_data_unref(data);
    return orientation >= 1 && orientation <= 8 ? (int)orientation : 1;
}

/* The Multi-Picture Format (CIPA DC-007) has one tag with a 16-byte entry for each picture. */
bool mpf_lists_more_pictures(const unsigned char *tiff, size_t size)
{
    enum { ENTRIES_TAG = 0xB002, PREVIEW_CLASS = 1 };
    if (size < 8)
        return false;
    ExifByteOrder order = tiff[0] == 'I' ? EXIF_BYTE_ORDER_INTEL : EXIF_BYTE_ORDER_MOTOROLA;
    uint64_t tag = (uint64_t)exif_get_long(tiff + 4, order) + 2;
    while (tag + 12 <= size && exif_get_short(tiff + tag, order) != ENTRIES_TAG)
        tag += 12;
    if (tag + 12 > size)
        return false;
    uint64_t first = exif_get_long(tiff + tag + 8, order);
    uint64_t end = first + exif_get_long(tiff + tag + 4, order);
    for (uint64_t entry = first + 16; entry < end && entry + 4 <= size; entry += 16)
        if ((exif_get_long(tiff + entry, order) >> 16 & 0xFF) != PREVIEW_CLASS)
            return true;
    return false;
}

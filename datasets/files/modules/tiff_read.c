/* A TIFF file's first page, and what its tags say about the pixels. */
#include "algorithms/core/message.h"
#include "datasets/files/description.h"
#include "datasets/files/modules/tiff_file.h"

#include <string.h>

static bool has_tag(TIFF *tiff, uint32_t tag)
{
    /* Room for a count and a pointer, or for three pointers, whichever the tag gives. */
    void *values[3];
    return TIFFFindField(tiff, tag, TIFF_ANY) &&
           TIFFGetField(tiff, tag, &values[0], &values[1], &values[2]);
}

/* Most cameras' raw files are TIFF files whose first page is a preview. */
static bool is_camera_raw(TIFF *tiff)
{
    uint32_t kind = 0;
    TIFFGetField(tiff, TIFFTAG_SUBFILETYPE, &kind);
    return has_tag(tiff, TIFFTAG_DNGVERSION) ||
           ((kind & FILETYPE_REDUCEDIMAGE) && has_tag(tiff, TIFFTAG_SUBIFD));
}

static void warn_of_tags(TIFF *tiff, picture *result)
{
    static const struct {
        uint32_t tag;
        const char *what;
    } tags[] = {{TIFFTAG_TRANSFERFUNCTION, "the transfer function"},
                {TIFFTAG_STONITS, "the scale to nits"},
                {33550, "the GeoTIFF georeferencing"}, /* pixel scale */
                {33922, "the GeoTIFF georeferencing"}, /* tie points */
                {34264, "the GeoTIFF georeferencing"}, /* transformation */
                {42113, "GDAL's no-data value"}};
    for (size_t i = 0; i < sizeof tags / sizeof *tags; i++)
        if (has_tag(tiff, tags[i].tag))
            add_warning(&result->warning, "%s is not carried", tags[i].what);
    if (!TIFFLastDirectory(tiff))
        add_warning(&result->warning, "only the first page is read");
}

static void read_density(TIFF *tiff, picture *result)
{
    float x = 0, y = 0;
    uint16_t unit = RESUNIT_INCH;
    TIFFGetField(tiff, TIFFTAG_XRESOLUTION, &x);
    TIFFGetField(tiff, TIFFTAG_YRESOLUTION, &y);
    TIFFGetField(tiff, TIFFTAG_RESOLUTIONUNIT, &unit);
    keep_density(result, x, y ? y : x,
                 unit == RESUNIT_CENTIMETER ? CENTIMETRES_PER_INCH : unit == RESUNIT_INCH);
}

static warp_status read_colour(TIFF *tiff, picture *result, warp_message *message)
{
    float xy[8] = {0.3127F, 0.329F}, *given = NULL; /* D65, unless it says otherwise */
    if (TIFFGetField(tiff, TIFFTAG_WHITEPOINT, &given))
        memcpy(xy, given, 2 * sizeof *xy);
    if (TIFFGetField(tiff, TIFFTAG_PRIMARYCHROMATICITIES, &given)) {
        memcpy(xy + 2, given, 6 * sizeof *xy);
        keep_chromaticities(result, xy);
    } else if (given) {
        add_warning(&result->warning, "a white point without primaries is not carried");
    }
    uint32_t size = 0;
    unsigned char *profile = NULL;
    if (!TIFFGetField(tiff, TIFFTAG_ICCPROFILE, &size, &profile))
        return WARP_OK;
    return keep_profile(result, profile, size, message);
}

static warp_status read_page(tiff_file *file, picture *result, warp_message *message)
{
    if (is_camera_raw(file->tiff))
        return warp_fail(message, WARP_UNSUPPORTED,
                         "it is a camera's raw file, which must be developed first");
    /* libtiff drops a tag that it cannot read, and goes on. */
    if (((byte_file *)TIFFClientdata(file->tiff))->ran_out)
        return warp_fail(message, WARP_INVALID, "the file is truncated");
    if (file->error.text[0])
        add_warning(&result->warning, "libtiff reports \"%s\"", file->error.text);
    uint16_t orientation = ORIENTATION_TOPLEFT;
    TIFFGetField(file->tiff, TIFFTAG_ORIENTATION, &orientation);
    read_density(file->tiff, result);
    warn_of_tags(file->tiff, result);
    warp_status status = read_colour(file->tiff, result, message);
    if (status == WARP_OK)
        status = tiff_read_pixels(file, result, message);
    return status == WARP_OK ? turn_upright(result, orientation, message) : status;
}

warp_status tiff_read(byte_file *bytes, picture *result, warp_message *message)
{
    tiff_file file;
    if (!tiff_open(&file, bytes, "rm"))
        return tiff_fail(&file, WARP_INVALID, message);
    warp_status status = read_page(&file, result, message);
    TIFFClose(file.tiff);
    return status;
}

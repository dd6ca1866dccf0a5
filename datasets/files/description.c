#include "datasets/files/description.h"

#include "algorithms/core/message.h"

#include <math.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

/* Offsets and sizes in an ICC profile. */
#define ICC_SPACE 16
#define ICC_SIGNATURE 36
#define ICC_TAG_COUNT 128
#define ICC_TAGS 132
#define ICC_TAG_BYTES 12

void add_warning(warp_message *warning, const char *format, ...)
{
    warp_message before = *warning, clause;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(clause.text, sizeof clause.text, format, arguments);
    va_end(arguments);
    if (!strstr(before.text, clause.text))
        warp_say(warning, "%s%s%s", before.text, before.text[0] ? "; " : "", clause.text);
}

static uint64_t number_at(const unsigned char *bytes)
{
    return (uint64_t)bytes[0] << 24 | (uint64_t)(bytes[1] << 16 | bytes[2] << 8 | bytes[3]);
}

warp_status keep_profile(picture *result, const unsigned char *profile, size_t size,
                         warp_message *message)
{
    if (size < ICC_TAGS) {
        add_warning(&result->warning, "a damaged colour profile is left out");
        return WARP_OK;
    }
    if (memcmp(profile + ICC_SPACE, "CMYK", 4) == 0) {
        add_warning(&result->warning,
                    "CMYK became RGB without its colour profile, so colours are approximate");
        return WARP_OK;
    }
    if (number_at(profile) >= ICC_TAGS && number_at(profile) < size)
        size = number_at(profile);
    result->colour.profile = malloc(size);
    if (!result->colour.profile)
        return warp_fail(message, WARP_NO_MEMORY, "out of memory for its colour profile");
    memcpy(result->colour.profile, profile, size);
    result->colour.profile_size = size;
    return WARP_OK;
}

bool profile_is_for(const picture_colour *colour, const char space[4])
{
    const unsigned char *profile = colour->profile;
    size_t size = colour->profile_size;
    if (size < ICC_TAGS || number_at(profile) != size ||
        memcmp(profile + ICC_SPACE, space, 4) != 0 ||
        memcmp(profile + ICC_SIGNATURE, "acsp", 4) != 0)
        return false;
    uint64_t end = ICC_TAGS + ICC_TAG_BYTES * number_at(profile + ICC_TAG_COUNT);
    /* A tag is a name, an offset and a length. */
    for (uint64_t tag = ICC_TAGS; tag < end; tag += ICC_TAG_BYTES)
        if (end > size || number_at(profile + tag + 4) + number_at(profile + tag + 8) > size)
            return false;
    return true;
}

/* PNG counts whole pixels to the metre, so its 300 dpi is 299.9994. */
static double per_inch(double count, double units_per_inch)
{
    double exact = count * units_per_inch, whole = round(exact);
    return fabs(exact - whole) <= METRES_PER_INCH / 2 && whole > 0 ? whole : exact;
}

void keep_density(picture *result, double x, double y, double units_per_inch)
{
    if (x == 0 || y == 0 || (x == y && units_per_inch == 0))
        return;
    if (!(x > 1e-6 && x < 1e9 && y > x / 1e5 && y < x * 1e5))
        add_warning(&result->warning, "a density of %g by %g is left out", x, y);
    else if (units_per_inch == 0)
        result->density = (picture_density){x, y, false};
    else
        result->density =
            (picture_density){per_inch(x, units_per_inch), per_inch(y, units_per_inch), true};
}

bool density_in_whole_numbers(const picture_density *density, double units_per_inch, uint32_t max,
                              uint32_t whole[2])
{
    double exact[2] = {density->x, density->y}, scale = 1;
    if (density->per_inch)
        scale = 1 / units_per_inch;
    else if (exact[0] != round(exact[0]) || exact[1] != round(exact[1]) ||
             fmax(exact[0], exact[1]) > max)
        scale = 60000 / fmax(exact[0], exact[1]); /* a number with many factors, in 16 bits */
    for (int i = 0; i < 2; i++) {
        double count = exact[i] * scale;
        if (!(count > 0 && count <= max && fabs(round(count) - count) <= 0.01 * count))
            return false;
        whole[i] = (uint32_t)round(count);
    }
    return true;
}

void keep_chromaticities(picture *result, const float xy[8])
{
    for (int i = 0; i < 8; i++) {
        if (!(fabsf(xy[i]) < 100 && xy[1] > 1e-4F)) {
            add_warning(&result->warning, "impossible chromaticities are left out");
            return;
        }
    }
    for (int i = 0; i < 8; i++)
        result->colour.chromaticities[i] = (int32_t)lround(xy[i] * 1e5);
}

bool chromaticities_are_positive(const picture_colour *colour)
{
    const int32_t *xy = colour->chromaticities;
    for (int i = 0; i < 8; i += 2)
        if (xy[i] < 0 || xy[i + 1] < 0 || (int64_t)xy[i] + xy[i + 1] > 100000)
            return false;
    return xy[1] > 0;
}

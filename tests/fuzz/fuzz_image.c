/* Any bytes as a picture file: they are refused in one line, or read and written consistently. */
#include "algorithms/core/image.h"
#include "datasets/files/description.h"
#include "datasets/files/module.h"
#include "datasets/files/samples.h"
#include "tests/fuzz/targets.h"

#define MAX_CHECKED_PIXELS 4096

static uint32_t crc_of(const uint8_t *bytes, size_t size)
{
    uint32_t crc = UINT32_MAX;
    for (size_t i = 0; i < size; i++) {
        crc ^= bytes[i];
        for (int bit = 0; bit < 8; bit++)
            crc = crc >> 1 ^ (crc & 1) * 0xEDB88320U;
    }
    return ~crc;
}

/* Otherwise nearly every mutation would stop at a checksum, short of our code. */
static void repair_png_checksums(uint8_t *bytes, size_t size)
{
    for (size_t at = 8; at + 12 <= size && bytes[0] == 0x89;) {
        size_t length = (size_t)bytes[at + 2] << 8 | bytes[at + 3];
        if (length > size - at - 12)
            return;
        uint32_t crc = crc_of(bytes + at + 4, length + 4);
        for (int i = 0; i < 4; i++)
            bytes[at + 8 + length + i] = (uint8_t)(crc >> (24 - 8 * i));
        at += 12 + length;
    }
}

static bool read_bytes(void *bytes, size_t size, picture *found)
{
    FILE *stream = fmemopen(bytes, size, "rb");
    REQUIRE(stream);
    warp_message message = {""};
    bool accepted = fuzz_accepted(picture_read_stream(stream, found, &message), &message);
    fclose(stream);
    REQUIRE(accepted == (found->image.pixels != NULL));
    return accepted;
}

static bool same_pixels(const warp_image *a, const warp_image *b)
{
    return a->width == b->width && a->height == b->height && a->format == b->format &&
           memcmp(a->pixels, b->pixels, (size_t)a->stride * a->height) == 0;
}

static warp_status write_tiff(FILE *stream, const picture *source, file_layout *layout,
                              warp_message *message)
{
    return module_write(MODULE_TIFF, stream, source, layout, message);
}

static warp_status write_exr(FILE *stream, const picture *source, file_layout *layout,
                             warp_message *message)
{
    return module_write(MODULE_EXR, stream, source, layout, message);
}

static void write_and_read_again(const picture *first, picture_writer *write, bool exact)
{
    file_layout layout = {.depth = first->depth,
                          .grey = first->grey,
                          .alpha = first->has_alpha,
                          .profile = profile_is_for(&first->colour, first->grey ? "GRAY" : "RGB ")};
    char *bytes = NULL;
    size_t size = 0;
    FILE *stream = open_memstream(&bytes, &size);
    warp_message message = {""};
    REQUIRE(stream);
    /* OpenEXR refuses the most extreme windows and pixel shapes. */
    bool written = fuzz_accepted(write(stream, first, &layout, &message), &message);
    REQUIRE(written || write == write_exr);
    fclose(stream);
    picture second = {0};
    if (written) {
        REQUIRE(read_bytes(bytes, size, &second));
        REQUIRE(second.image.width == first->image.width);
        REQUIRE(second.image.height == first->image.height);
        REQUIRE(!exact || same_pixels(&first->image, &second.image));
    }
    picture_free(&second);
    free(bytes);
}

static void write_in_its_own_format(const picture *found, uint8_t first_byte)
{
    /* Writing may turn a signalling NaN into a quiet one, so floats are not compared. A TIFF's
     * other depths and its premultiplied samples are rounded. */
    if (first_byte == 'I' || first_byte == 'M')
        write_and_read_again(found, write_tiff, found->image.format == WARP_ARGB32);
    else if (first_byte == 'v')
        write_and_read_again(found, write_exr, false);
    else if (first_byte == 'P')
        write_and_read_again(found, found->depth == 32 ? write_pfm : write_pnm, found->depth < 32);
    else
        write_and_read_again(found, write_png, true);
    if (first_byte == 0xFF)
        write_and_read_again(found, write_jpeg, false);
}

void fuzz_image(const uint8_t *data, size_t size)
{
    uint8_t *bytes = malloc(size + 1);
    REQUIRE(bytes);
    memcpy(bytes, data, size);
    repair_png_checksums(bytes, size);
    picture found = {0};
    if (size > 0 && read_bytes(bytes, size, &found) &&
        (int64_t)found.image.width * found.image.height <= MAX_CHECKED_PIXELS) {
        REQUIRE(!found.grey || samples_are_grey(&found.image));
        REQUIRE(found.has_alpha || samples_are_opaque(&found.image, 16));
        write_in_its_own_format(&found, bytes[0]);
    }
    picture_free(&found);
    free(bytes);
}

/* Formats that we recognise only to name them in a refusal. */
#include "datasets/files/formats.h"

#include <string.h>

/* clang-format off */
#define SIGNATURE(name, offset, bytes) {name, bytes, offset, sizeof(bytes) - 1}
static const struct {
    const char *name, *bytes;
    size_t offset, length;
} signatures[] = {
    SIGNATURE("Canon raw", 8, "CR\2"),
    SIGNATURE("Canon raw", 4, "ftypcrx"),
    SIGNATURE("Fujifilm raw", 0, "FUJIFILM"),
    SIGNATURE("AVIF", 4, "ftypavi"),
    SIGNATURE("HEIC", 4, "ftyphe"),
    SIGNATURE("HEIC/HEIF", 4, "ftypmif"),
    SIGNATURE("HEIC/HEIF", 4, "ftypmsf"),
    SIGNATURE("MP4 or QuickTime", 4, "ftyp"),
    SIGNATURE("GIF", 0, "GIF8"),
    SIGNATURE("BMP", 0, "BM"),
    SIGNATURE("JPEG XL", 0, "\xFF\x0A"),
    SIGNATURE("JPEG XL", 4, "JXL "),
    SIGNATURE("JPEG 2000", 4, "jP  "),
    SIGNATURE("JPEG 2000", 0, "\xFF\x4F\xFF\x51"),
    SIGNATURE("Radiance HDR", 0, "#?R"),
    SIGNATURE("DPX", 0, "SDPX"),
    SIGNATURE("DPX", 0, "XPDS"),
    SIGNATURE("Photoshop", 0, "8BPS"),
    SIGNATURE("QOI", 0, "qoif"),
    SIGNATURE("PBM", 0, "P1"),
    SIGNATURE("PBM", 0, "P4"),
    SIGNATURE("PAM", 0, "P7"),
    SIGNATURE("PDF", 0, "%PDF"),
    SIGNATURE("SVG", 0, "<svg"),
    SIGNATURE("SVG or XML", 0, "<?xml"),
    SIGNATURE("HTML", 0, "<!DOCTYPE html"),
    SIGNATURE("HTML", 0, "<!doctype html"),
    SIGNATURE("HTML", 0, "<html"),
    SIGNATURE("gzip", 0, "\x1F\x8B"),
    SIGNATURE("ZIP", 0, "PK\3\4"),
    SIGNATURE("Git LFS pointer", 0, "version https://git-lfs"),
};
/* clang-format on */

const char *foreign_format(const unsigned char *head, size_t size)
{
    for (size_t i = 0; i < sizeof signatures / sizeof *signatures; i++)
        if (signatures[i].offset + signatures[i].length <= size &&
            memcmp(head + signatures[i].offset, signatures[i].bytes, signatures[i].length) == 0)
            return signatures[i].name;
    return NULL;
}

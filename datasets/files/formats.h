/* The readers and writers behind picture.h. Their messages give a cause and name no file. */
#ifndef DATASETS_FILES_FORMATS_H
#define DATASETS_FILES_FORMATS_H

#include "datasets/files/picture.h"

/* How a writer stores a picture. */
typedef struct file_layout {
    int depth;
    bool grey, alpha;
    bool profile;
    int quality, threads;         /* as in picture_output */
    bool density, chromaticities; /* the writer sets these if it stored them */
} file_layout;

/* Each reader starts after the first two bytes, which chose it. */
warp_status read_png(FILE *stream, picture *result, warp_message *message);
warp_status read_jpeg(FILE *stream, picture *result, warp_message *message);
warp_status read_netpbm(FILE *stream, int type, picture *result, warp_message *message);

typedef warp_status picture_writer(FILE *stream, const picture *source, file_layout *layout,
                                   warp_message *message);
picture_writer write_png, write_jpeg, write_pnm, write_pfm;

/* libjpeg's name for ARGB32 as it lies in memory. */
#define JPEG_ARGB32 (__BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__ ? JCS_EXT_BGRA : JCS_EXT_ARGB)

/* Why a read came up short: the system's error, or a truncated file. */
const char *short_read_cause(FILE *stream);

/* "GIF", "HEIC"... for the first bytes of a file in a format that we do not read; or NULL. */
const char *foreign_format(const unsigned char *head, size_t size);

#endif

/* A file in memory. The libraries of TIFF, OpenEXR and WebP seek, and a pipe cannot. */
#ifndef DATASETS_FILES_BYTE_FILE_H
#define DATASETS_FILES_BYTE_FILE_H

#include "algorithms/warp.h"

#include <stdint.h>

/* All zero is empty. Free `bytes`. */
typedef struct byte_file {
    unsigned char *bytes;
    size_t size, capacity;
    uint64_t position;  /* may lie past the end */
    bool ran_out, full; /* a read came up short; a write found no memory */
} byte_file;

/* Both return how many bytes they moved. */
size_t byte_file_read(byte_file *file, void *bytes, size_t size);
size_t byte_file_write(byte_file *file, const void *bytes, size_t size);

#endif

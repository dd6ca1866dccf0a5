/* The optional formats. Each is a shared object, built from modules/ if its library is there, and
 * loaded when a file first needs it. So the command starts without those libraries. */
#ifndef DATASETS_FILES_MODULE_H
#define DATASETS_FILES_MODULE_H

#include "datasets/files/byte_file.h"
#include "datasets/files/formats.h"

/* Raise it with any change to what a module is handed: picture, file_layout or byte_file. */
#define FORMAT_MODULE_VERSION 1

typedef struct format_module {
    int version;
    warp_status (*read)(byte_file *file, picture *result, warp_message *message);
    warp_status (*write)(byte_file *file, const picture *source, file_layout *layout,
                         warp_message *message);
} format_module;

/* The one name that a module exports. */
__attribute__((visibility("default"))) extern const format_module warp_format_module;

typedef enum module_id { NO_MODULE, MODULE_TIFF, MODULE_EXR, MODULE_WEBP } module_id;

module_id module_for_content(const unsigned char *head, size_t size);

/* NULL if it is missing, and then the message says how to get it. Call from one thread only. */
const format_module *module_load(module_id id, warp_message *message);

/* `head` is what has been taken from the stream already. */
warp_status module_read(module_id id, const unsigned char *head, size_t size, FILE *stream,
                        picture *result, warp_message *message);

warp_status module_write(module_id id, FILE *stream, const picture *source, file_layout *layout,
                         warp_message *message);

#endif

#include "datasets/files/modules/tiff_file.h"

#include "algorithms/core/message.h"

#include <string.h>

const format_module warp_format_module = {FORMAT_MODULE_VERSION, tiff_read, tiff_write};

static tmsize_t read_bytes(thandle_t file, void *bytes, tmsize_t size)
{
    return (tmsize_t)byte_file_read(file, bytes, (size_t)size);
}

static tmsize_t write_bytes(thandle_t file, void *bytes, tmsize_t size)
{
    return (tmsize_t)byte_file_write(file, bytes, (size_t)size);
}

static toff_t seek(thandle_t handle, toff_t offset, int whence)
{
    byte_file *file = handle;
    file->position = offset + (whence == SEEK_CUR   ? file->position
                               : whence == SEEK_END ? file->size
                                                    : 0);
    return file->position;
}

static int leave_open(thandle_t file)
{
    (void)file;
    return 0;
}

static toff_t size_of(thandle_t file)
{
    return ((byte_file *)file)->size;
}

__attribute__((format(printf, 4, 0))) static int
keep_first(TIFF *tiff, void *kept, const char *function, const char *format, va_list arguments)
{
    (void)tiff;
    (void)function;
    warp_message *message = kept;
    if (!message->text[0])
        vsnprintf(message->text, sizeof message->text, format, arguments);
    return 1; /* handled, so not printed */
}

bool tiff_open(tiff_file *file, byte_file *bytes, const char *mode)
{
    *file = (tiff_file){0};
    TIFFOpenOptions *options = TIFFOpenOptionsAlloc();
    if (!options)
        return false;
    TIFFOpenOptionsSetErrorHandlerExtR(options, keep_first, &file->error);
    TIFFOpenOptionsSetWarningHandlerExtR(options, keep_first, &file->warning);
    file->tiff = TIFFClientOpenExt("TIFF", mode, bytes, read_bytes, write_bytes, seek, leave_open,
                                   size_of, NULL, NULL, options);
    TIFFOpenOptionsFree(options);
    return file->tiff;
}

warp_status tiff_fail(const tiff_file *file, warp_status status, warp_message *message)
{
    const char *cause = file->error.text[0] ? file->error.text : file->warning.text;
    return warp_fail(message, status, "%s%s", strncmp(cause, "TIFF: ", 6) == 0 ? "" : "TIFF: ",
                     cause[0] ? cause : "libtiff gives no cause");
}

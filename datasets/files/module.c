#include "datasets/files/module.h"

#include "algorithms/core/message.h"
#include "datasets/location.h"

#include <dlfcn.h>
#include <errno.h>
#include <stdlib.h>
#include <string.h>

static struct {
    const char *file, *name, *library;
    const format_module *loaded;
} modules[] = {[MODULE_TIFF] = {"tiff", "TIFF", "libtiff 4.5 or later", NULL},
               [MODULE_EXR] = {"exr", "OpenEXR", "OpenEXR 3 and a C++ compiler", NULL},
               [MODULE_WEBP] = {"webp", "WebP", "libwebp", NULL}};

module_id module_for_content(const unsigned char *head, size_t size)
{
    /* TIFF and BigTIFF, in each byte order. */
    static const char tiff[][5] = {"II*\0", "MM\0*", "II+\0", "MM\0+"};
    for (int i = 0; i < 4 && size >= 4; i++)
        if (memcmp(head, tiff[i], 4) == 0)
            return MODULE_TIFF;
    if (size >= 4 && memcmp(head, "v/1\1", 4) == 0)
        return MODULE_EXR;
    bool webp = size >= 12 && memcmp(head, "RIFF", 4) == 0 && memcmp(head + 8, "WEBP", 4) == 0;
    return webp ? MODULE_WEBP : NO_MODULE;
}

const format_module *module_load(module_id id, warp_message *message)
{
    if (modules[id].loaded)
        return modules[id].loaded;
    char *path = installed_module_path("WARPBENCH_FORMATS", "formats", modules[id].file);
    void *object = path ? dlopen(path, RTLD_NOW | RTLD_LOCAL) : NULL;
    const format_module *found = object ? dlsym(object, "warp_format_module") : NULL;
    if (!path)
        warp_say(message, "this build has no %s support; `make formats` adds it, with %s",
                 modules[id].name, modules[id].library);
    else if (!found || found->version != FORMAT_MODULE_VERSION)
        warp_say(message, "the %s module does not load (%s); run `make formats` again",
                 modules[id].name, found ? "built for another version" : dlerror());
    else
        modules[id].loaded = found;
    free(path);
    return modules[id].loaded;
}

static warp_status read_rest(FILE *stream, byte_file *file, warp_message *message)
{
    unsigned char block[1 << 16];
    for (size_t size; !file->full && (size = fread(block, 1, sizeof block, stream)) > 0;)
        byte_file_write(file, block, size);
    file->position = 0;
    if (file->full)
        return warp_fail(message, WARP_NO_MEMORY, "out of memory for the file");
    return ferror(stream) ? warp_fail(message, WARP_FAILED, "%s", strerror(errno)) : WARP_OK;
}

warp_status module_read(module_id id, const unsigned char *head, size_t size, FILE *stream,
                        picture *result, warp_message *message)
{
    const format_module *module = module_load(id, message);
    if (!module)
        return WARP_UNSUPPORTED;
    byte_file file = {0};
    byte_file_write(&file, head, size);
    warp_status status = read_rest(stream, &file, message);
    if (status == WARP_OK)
        status = module->read(&file, result, message);
    if (status == WARP_INVALID && file.ran_out)
        warp_say(message, "the file is truncated");
    free(file.bytes);
    /* A library's message may have line breaks of its own, or quote the file's. */
    for (char *c; status != WARP_OK && message && (c = strchr(message->text, '\n'));)
        *c = ' ';
    return status;
}

warp_status module_write(module_id id, FILE *stream, const picture *source, file_layout *layout,
                         warp_message *message)
{
    const format_module *module = module_load(id, message);
    if (!module)
        return WARP_UNSUPPORTED;
    byte_file file = {0};
    warp_status status = module->write(&file, source, layout, message);
    if (file.full)
        status = warp_fail(message, WARP_NO_MEMORY, "out of memory for the file");
    if (status == WARP_OK && fwrite(file.bytes, 1, file.size, stream) != file.size)
        status = warp_fail(message, WARP_FAILED, "%s", strerror(errno));
    free(file.bytes);
    return status;
}

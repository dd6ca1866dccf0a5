/* No exception leaves the module. */
#include "datasets/files/modules/exr.h"

#include <exception>
#include <new>

template <typename Work>
static warp_status catching(warp_status failure, warp_message *message, Work work)
{
    try {
        return work();
    } catch (const std::bad_alloc &) {
        return warp_fail(message, WARP_NO_MEMORY, "out of memory");
    } catch (const std::exception &error) {
        return warp_fail(message, failure, "OpenEXR: %s", error.what());
    }
}

static warp_status read_exr(byte_file *file, picture *result, warp_message *message)
{
    return catching(WARP_INVALID, message, [&] { return exr_read(file, result, message); });
}

static warp_status write_exr(byte_file *file, const picture *source, file_layout *layout,
                             warp_message *message)
{
    return catching(WARP_FAILED, message, [&] {
        exr_write(file, source, layout);
        return WARP_OK;
    });
}

const format_module warp_format_module = {FORMAT_MODULE_VERSION, read_exr, write_exr};

#include "datasets/files/memory.h"

#include "algorithms/core/image.h"
#include "algorithms/core/message.h"
#include "datasets/files/cgroup.h"

#include <math.h>
#include <sys/mman.h>
#include <sys/sysinfo.h>

/* Reading the system's limits is slow, so small pictures skip the check. */
#define ALWAYS_FITS 16e6

static double memory_in_all(void)
{
    struct sysinfo machine;
    if (sysinfo(&machine) != 0)
        return INFINITY;
    cgroup_limits limits = cgroup_read_limits("");
    return cgroup_usable_bytes(&limits, (double)machine.totalram * machine.mem_unit,
                               (double)machine.totalswap * machine.mem_unit);
}

warp_status memory_check(double bytes, warp_message *message)
{
    double available = bytes <= ALWAYS_FITS ? INFINITY : memory_in_all();
    if (bytes <= available)
        return WARP_OK;
    return warp_fail(message, WARP_NO_MEMORY,
                     "out of memory: the pixels need %.0f MB, and there is %.0f MB in all",
                     bytes / 1e6, available / 1e6);
}

/* Faulting a large picture in, 4 KB at a time, takes longer than warping it. */
static void ask_for_huge_pages(const warp_image *image)
{
    const size_t huge = 2 << 20, size = (size_t)image->stride * (size_t)image->height;
    size_t before = -(uintptr_t)image->pixels % huge;
    if (size > ALWAYS_FITS)
        madvise((char *)image->pixels + before, (size - before) / huge * huge, MADV_HUGEPAGE);
}

warp_status memory_allocate_image(warp_image *image, int width, int height, warp_format format,
                                  const warp_image *beside, warp_message *message)
{
    *image = (warp_image){0};
    double bytes = (double)width * height * warp_pixel_bytes(format);
    if (beside)
        bytes += (double)beside->width * beside->height * warp_pixel_bytes(beside->format);
    warp_status status = warp_check_size(width, height, "the picture", message);
    if (status == WARP_OK)
        status = memory_check(bytes, message);
    if (status == WARP_OK)
        status = warp_image_allocate(image, width, height, format, message);
    if (status == WARP_OK)
        ask_for_huge_pages(image);
    return status;
}

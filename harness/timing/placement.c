#include "harness/timing/placement.h"

#include "algorithms/core/image.h"
#include "algorithms/core/message.h"

#include <math.h>
#include <stdint.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <sys/resource.h>
#ifdef __GLIBC__
#include <malloc.h>
#endif

#define CACHE_LINE 64
#define SMALL_PAGE 4096
#define HUGE_PAGE ((size_t)2 << 20)
#define LINES_BETWEEN_LAYOUTS 23 /* odd, so that layouts visit all 64 lines of a page */

/* Asks for huge pages from the first boundary of one, and returns that boundary. */
static char *advise_huge_pages(char *start, size_t bytes)
{
    size_t skipped = -(uintptr_t)start % HUGE_PAGE;
#ifdef MADV_HUGEPAGE
    madvise(start + skipped, (bytes - skipped) / HUGE_PAGE * HUGE_PAGE, MADV_HUGEPAGE);
#else
    (void)bytes;
#endif
    return start + skipped;
}

warp_status placement_allocate(placed_image *placed, int width, int height, warp_format format,
                               bool power_of_two_stride, int layout, warp_message *message)
{
    *placed = (placed_image){0};
    warp_status status = warp_check_size(width, height, "the picture", message);
    if (status != WARP_OK)
        return status;
    size_t columns = power_of_two_stride ? (size_t)exp2(ceil(log2(width))) : (size_t)width;
    size_t stride = columns * warp_pixel_bytes(format);
    size_t offset = (size_t)layout * LINES_BETWEEN_LAYOUTS * CACHE_LINE % SMALL_PAGE;
    /* One spare huge page to reach a boundary, and one to complete the last. */
    size_t bytes = offset + stride * height + 2 * HUGE_PAGE;
    void *mapping = mmap(NULL, bytes, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (mapping == MAP_FAILED)
        return warp_fail(message, WARP_NO_MEMORY, "out of memory for a %dx%d picture", width,
                         height);
    char *pixels = advise_huge_pages(mapping, bytes) + offset;
    *placed = (placed_image){{pixels, width, height, (ptrdiff_t)stride, format}, mapping, bytes};
    return WARP_OK;
}

void placement_free(placed_image *placed)
{
    if (placed->mapping)
        munmap(placed->mapping, placed->mapped_bytes);
    *placed = (placed_image){0};
}

void placement_touch(const warp_image *image)
{
    const volatile char *bytes = image->pixels;
    for (size_t i = 0; i < (size_t)image->stride * image->height; i += SMALL_PAGE)
        (void)bytes[i];
}

void placement_prepare_heap(size_t bytes)
{
#ifdef __GLIBC__
    mallopt(M_MMAP_MAX, 0);
    if (!mallopt(M_TRIM_THRESHOLD, -1))
        return;
    /* The freed block stays in the heap with its advice. Until it is used it costs only addresses.
     */
    char *block = malloc(bytes + 2 * HUGE_PAGE);
    if (block)
        advise_huge_pages(block, bytes + 2 * HUGE_PAGE);
    free(block);
#else
    (void)bytes;
#endif
}

double placement_peak_megabytes(void)
{
    struct rusage usage = {0};
    getrusage(RUSAGE_SELF, &usage);
    return (double)usage.ru_maxrss / 1024;
}

/* Refuses each thing that the companion asks of the heap, of the system and of pixman. */
#include "pixman/companion/composite.h"
#include "tests/algorithms/guest/heap.h"
#include "tests/support/testing.h"

#include <string.h>
#include <sys/mman.h>

extern __typeof__(mmap) __real_mmap, __wrap_mmap;
extern __typeof__(pixman_image_create_bits) __real_pixman_image_create_bits,
    __wrap_pixman_image_create_bits, __real_pixman_image_create_bits_no_clear,
    __wrap_pixman_image_create_bits_no_clear;

static long refused_request;

static bool grant_the_others(long request)
{
    return request != refused_request;
}

static void count_destruction(pixman_image_t *image, void *data)
{
    (void)image;
    (void)data;
    heap_blocks--;
}

static pixman_image_t *counted(pixman_image_t *image)
{
    heap_blocks++;
    pixman_image_set_destroy_function(image, count_destruction, NULL);
    return image;
}

void *__wrap_mmap(void *address, size_t bytes, int protection, int flags, int file, off_t offset)
{
    return heap_ask() ? __real_mmap(address, bytes, protection, flags, file, offset) : MAP_FAILED;
}

pixman_image_t *__wrap_pixman_image_create_bits(pixman_format_code_t format, int width, int height,
                                                uint32_t *bits, int stride)
{
    return heap_ask()
               ? counted(__real_pixman_image_create_bits(format, width, height, bits, stride))
               : NULL;
}

pixman_image_t *__wrap_pixman_image_create_bits_no_clear(pixman_format_code_t format, int width,
                                                         int height, uint32_t *bits, int stride)
{
    return heap_ask() ? counted(__real_pixman_image_create_bits_no_clear(format, width, height,
                                                                         bits, stride))
                      : NULL;
}

/* White stays white under any turn. */
static warp_status turn_white(pixman_format_code_t format, long refused)
{
    uint32_t white[16], drawn[4] = {0};
    memset(white, 0xff, sizeof white);
    pixman_image_t *src = pixman_image_create_bits(format, 4, 4, white, 16);
    pixman_image_t *dest = pixman_image_create_bits(PIXMAN_a8r8g8b8, 2, 2, drawn, 8);
    struct pixman_f_transform turn;
    pixman_f_transform_init_rotate(&turn, 0.96, 0.28);
    warp_message message;
    heap_requests = 0;
    refused_request = refused;
    heap_grants = grant_the_others;
    warp_status status =
        warp_pixman_composite32(NULL, &turn, "tent", PIXMAN_REPEAT_PAD, PIXMAN_OP_SRC, src, NULL,
                                dest, 0, 0, 0, 0, 0, 0, 2, 2, &message);
    heap_grants = NULL;
    pixman_image_unref(src);
    pixman_image_unref(dest);
    if (status == WARP_OK)
        assert_memory_equal(drawn, white, sizeof drawn);
    else
        assert_non_null(strstr(message.text, "memory"));
    return status;
}

TEST(each_refusal_is_reported_and_leaks_nothing)
{
    const pixman_format_code_t formats[] = {PIXMAN_a8r8g8b8, PIXMAN_x8r8g8b8, PIXMAN_r5g6b5,
                                            PIXMAN_a2r10g10b10};
    for (size_t i = 0; i < COUNT_OF(formats); i++) {
        /* The first call also builds the bank, which stays. */
        assert_int_equal(turn_white(formats[i], 0), WARP_OK);
        assert_int_equal(turn_white(formats[i], 0), WARP_OK);
        long kept = heap_blocks, requests = heap_requests;
        assert_true(requests > 0);
        for (long refused = 1; refused <= requests; refused++) {
            assert_int_equal(turn_white(formats[i], refused), WARP_NO_MEMORY);
            assert_int_equal(heap_blocks, kept);
        }
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_refusal_is_reported_and_leaks_nothing)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}

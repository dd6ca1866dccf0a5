/* Tests that walk the table of contenders, and what they share.
 * WARP_ALGORITHM=NAME in the environment runs them on one contender alone. */
#ifndef TESTS_SUPPORT_WALK_H
#define TESTS_SUPPORT_WALK_H

#include "algorithms/geometry/matrix.h"
#include "tests/support/guarded.h"
#include "tests/support/testing.h"

/* Whom a test binds. */
enum {
    SEPARABLE = 1, /* the library's algorithms that use the kernels as they are */
    ROUND = 2,     /* supersample and ewa */
    OURS = SEPARABLE | ROUND,
    PIXMAN = 4,
    CAIRO = 8,
    PEERS = 16,
    ALL_PEERS = PIXMAN | CAIRO | PEERS
};

typedef struct walk_test {
    const char *name;
    void (*check)(const warp_algorithm *algorithm);
    unsigned binds;
} walk_test;

/* clang-format off */
#define WALK(check, binds) {#check, check, binds}
/* clang-format on */

/* One cmocka test for each test and each contender that it binds. Returns the exit status. */
int walk_contenders(const walk_test *tests, size_t count);

/* Tests live in BUILD/tests, and so do not find BUILD/peers as the command does. */
void find_built_peers(void);

/* What to print if the test now running fails or crashes. */
void walk_context(const char *format, ...) __attribute__((format(printf, 1, 2)));

bool walk_is_ours(const warp_algorithm *algorithm);
const char *const *walk_filters(const warp_algorithm *algorithm);
bool walk_has_filter(const warp_algorithm *algorithm, const char *filter);

/* The same for a seed on every machine. */
uint32_t draw_bits(uint64_t *seed);
int draw_integer(uint64_t *seed, int min, int max);
double draw_real(uint64_t *seed, double min, double max);

/* Valid premultiplied noise; and one colour, in 8-bit levels. */
warp_image noise_image(uint64_t *seed, int width, int height, warp_format format);
warp_image flat_image(int width, int height, warp_format format, const double rgba[4]);

/* A channel in 8-bit levels, whatever the format; and an opaque grey pixel. */
double level_at(const warp_image *image, int x, int y, int channel);
void set_grey(const warp_image *image, int x, int y, double level);

/* A request from a source-to-destination matrix, with the format and source size still to come. */
warp_request forward_request(warp_matrix forward, int width, int height, const char *filter,
                             warp_edge edge);
warp_matrix turn_about(double degrees, double x, double y);

/* Completes the request from the source, and plans it; the test fails if that is refused. */
warp_plan *must_plan(const warp_algorithm *algorithm, warp_request request,
                     const warp_image *source);
warp_image must_warp(const warp_algorithm *algorithm, warp_request request,
                     const warp_image *source);

/* The tolerance is in 8-bit levels. */
void assert_levels(const warp_image *image, int x, int y, const double rgba[4], double tolerance);
void assert_flat(const warp_image *image, const double rgba[4], double tolerance);
void assert_alike(const warp_image *actual, const warp_image *expected, double tolerance);
void assert_same_bytes(const warp_image *actual, const warp_image *expected);

#endif

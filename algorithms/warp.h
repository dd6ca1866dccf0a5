/* libwarpbench: filtered affine and perspective image warps.
 *
 * Pixel (i, j) covers [i, i+1) x [j, j+1) and y points down. The library never prints or exits. */
#ifndef WARPBENCH_WARP_H
#define WARPBENCH_WARP_H

#include <stdbool.h>
#include <stddef.h>

#ifdef __cplusplus
extern "C" {
#endif

#if defined(__GNUC__)
#define WARP_PUBLIC __attribute__((visibility("default")))
#else
#define WARP_PUBLIC
#endif

/* Later versions only append to warp_request and warp_algorithm, and accept every earlier one. */
#define WARP_INTERFACE_VERSION 1

typedef enum warp_status {
    WARP_OK = 0,
    WARP_INVALID = 1,     /* the request or an image is wrong */
    WARP_UNSUPPORTED = 2, /* sound, but this algorithm or this CPU cannot do it */
    WARP_TOO_LARGE = 3,   /* past a documented limit on size or work */
    WARP_NO_MEMORY = 4,
    WARP_FAILED = 5
} warp_status;

/* One line that names the cause of a failure. After a successful plan: empty, or a warning. */
typedef struct warp_message {
    char text[512];
} warp_message;

typedef enum warp_format {
    WARP_ARGB32 = 0,     /* premultiplied 0xAARRGGBB words, pixman's a8r8g8b8 */
    WARP_RGBA_FLOAT = 1, /* four premultiplied floats, never clamped */
    /* 0xXXRRGGBB words, pixman's x8r8g8b8: X is ignored when read, and written as 0xFF. What would
     * be transparent is black. A plugin is never given this format. */
    WARP_XRGB32 = 2
} warp_format;

typedef enum warp_edge {
    WARP_EDGE_NONE = 0, /* transparent outside the source */
    WARP_EDGE_PAD = 1,
    WARP_EDGE_REPEAT = 2,
    WARP_EDGE_REFLECT = 3
} warp_edge;

/* A view of pixels that the caller owns. Pixels and stride are aligned to four bytes. */
typedef struct warp_image {
    void *pixels; /* the top left pixel */
    int width, height;
    ptrdiff_t stride; /* bytes from one row to the next; may be negative */
    warp_format format;
} warp_image;

/* Destination (x, y) to source (u, v); only points with w > 0 are visible.
 *
 *     |u w|   |A C X|   |x|
 *     |v w| = |B D Y| * |y|
 *     | w |   |E F W|   |1|                                                                     */
typedef struct warp_matrix {
    double A, C, X;
    double B, D, Y;
    double E, F, W;
} warp_matrix;

/* Set interface_version, the matrix and the sizes; zero is the default of everything else. */
typedef struct warp_request {
    int interface_version; /* WARP_INTERFACE_VERSION */
    warp_matrix matrix;
    int source_width, source_height;
    int width, height; /* of the whole destination */
    warp_format format;
    warp_edge edge;
    const char *filter;  /* "catmull-rom", "lanczos3", "cubic:0,0.75"...; NULL: the default */
    bool sharp_pixels;   /* enlarge pixels into antialiased squares */
    const char *isa;     /* "c", "avx2", "avx512", "neon"; NULL: the best that the CPU has */
    const char *variant; /* the algorithm's research switches, "key=value,key=value"; or NULL */
} warp_request;

/* An algorithm. Its functions receive a checked request whose filter is set and in lower case,
 * whose variant is not NULL, and whose matrix has the visible sign and, if affine, W = 1. The
 * request's strings last only for the call. */
typedef struct warp_algorithm {
    int interface_version; /* WARP_INTERFACE_VERSION */
    const char *name;
    const char *summary;
    /* Its filters, ending in NULL, the default first. NULL: the library's kernels. */
    const char *const *filters;
    /* The keys that it accepts in a variant, ending in NULL. NULL: none. */
    const char *const *variant_keys;
    /* The piece of the destination that a thread takes at a time. Zero: the whole side. */
    int piece_width, piece_height;
    warp_status (*supports)(const warp_request *request, warp_message *why_not);
    warp_status (*plan)(const warp_request *request, void **state, warp_message *message);
    /* Fills all of `tile`, whose top left is pixel (x, y) of the destination. Threads share one
     * state, and any split into tiles gives the same bytes. */
    warp_status (*run)(const void *state, const warp_image *source, const warp_image *tile, int x,
                       int y, warp_message *message);
    void (*destroy)(void *state);
} warp_algorithm;

/* The one name that a plugin defines. */
WARP_PUBLIC extern const warp_algorithm warp_plugin;

/* An immutable prepared warp, which threads may share. */
typedef struct warp_plan warp_plan;

/* The library's algorithms in turn, then NULL. */
WARP_PUBLIC const warp_algorithm *warp_algorithm_at(size_t index);

/* By name, in any letter case; NULL if there is none. */
WARP_PUBLIC const warp_algorithm *warp_algorithm_named(const char *name);

/* False if the matrix is singular or not finite. The two arguments may be the same. */
WARP_PUBLIC bool warp_matrix_invert(const warp_matrix *matrix, warp_matrix *inverse);

/* In the functions below, `message` may be NULL. */
WARP_PUBLIC warp_status warp_plan_create(const warp_algorithm *algorithm,
                                         const warp_request *request, warp_plan **plan,
                                         warp_message *message);

/* Fills the whole destination, which must not overlap the source, on one thread or more. */
WARP_PUBLIC warp_status warp_run(const warp_plan *plan, const warp_image *source,
                                 const warp_image *destination, int threads, warp_message *message);

/* Fills `tile`, whose top left is pixel (x, y) of the destination, on the calling thread. */
WARP_PUBLIC warp_status warp_run_tile(const warp_plan *plan, const warp_image *source,
                                      const warp_image *tile, int x, int y, warp_message *message);

WARP_PUBLIC void warp_plan_destroy(warp_plan *plan);

#ifdef __cplusplus
}
#endif

#endif

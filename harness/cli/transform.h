/* A transform as the user states it, and the matrix and canvas that it gives for a source. */
#ifndef HARNESS_CLI_TRANSFORM_H
#define HARNESS_CLI_TRANSFORM_H

#include "algorithms/geometry/matrix.h"

typedef enum transform_key {
    TRANSFORM_ROTATE,
    TRANSFORM_SCALE,
    TRANSFORM_MATRIX,
    TRANSFORM_INVERSE,
    TRANSFORM_QUAD,
    TRANSFORM_RECTIFY,
    TRANSFORM_SIZE
} transform_key;

/* Names by transform_key ("rotate", "scale"...), ending in NULL. */
extern const char *const transform_keys[];

/* All zero is the identity. */
typedef struct transform {
    unsigned given; /* a bit for each transform_key */
    double degrees, scale_x, scale_y;
    warp_matrix matrix; /* destination to source */
    warp_point corners[4];
    int width, height;
} transform;

/* Takes one setting, by a name from transform_keys, and refuses whatever is wrong for any source.
 * Rotate and scale combine (scale first), and size combines with anything; no key may come twice.
 * Messages do not name the key: the caller puts that in front. */
warp_status transform_set(transform *parsed, const char *key, const char *text,
                          warp_message *message);

/* Sets the request's interface version, matrix and both sizes, and leaves the rest alone.
 * A matrix that draws nothing with the request's edge is negated, if then it does; after WARP_OK
 * the message says so, or is empty.
 * Without a size, the canvas
 *   rotate, scale:    fits the result (with a size, centre still goes to centre)
 *   matrix, inverse:  is the source's size
 *   quad:             reaches from the origin to the furthest corners
 *   rectify:          has the lengths of the quad's longer sides */
warp_status transform_resolve(const transform *parsed, int source_width, int source_height,
                              warp_request *request, warp_message *message);

/* Whether it is an upright scale, flip or quarter turn that leaves no margin on the canvas. */
bool transform_fills_canvas(const transform *parsed, int source_width, int source_height);

/* Whether any of the canvas shows the source, or what the edge mode puts round it. */
bool transform_draws(const warp_request *request);

#endif

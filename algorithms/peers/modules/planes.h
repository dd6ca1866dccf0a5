/* Pictures as four planes, one for each channel, for libraries that work on those. */
#ifndef PEERS_MODULES_PLANES_H
#define PEERS_MODULES_PLANES_H

#include "algorithms/warp.h"

/* Of every row; what AVX-512 code asks for. */
#define PLANE_ALIGNMENT 64

enum { ALPHA_PLANE = 3, PLANE_COUNT };

typedef struct peer_planes {
    char *plane[PLANE_COUNT]; /* red, green, blue and alpha */
    ptrdiff_t stride;
} peer_planes;

/* Allocates planes that hold the picture's samples, in bytes or floats as it has them. */
bool peer_split(const warp_image *image, peer_planes *planes);

/* Copies them back. If `opaque`, the alpha plane is not read. */
void peer_merge(const peer_planes *planes, bool opaque, const warp_image *image);

void peer_planes_free(peer_planes *planes);

#endif

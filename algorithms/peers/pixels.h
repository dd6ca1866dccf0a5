/* Preparing pictures for a peer's library, and tidying what it returns. */
#ifndef PEERS_PIXELS_H
#define PEERS_PIXELS_H

#include "algorithms/core/image.h"
#include "algorithms/peers/geometry.h"

/* A cleared picture whose pages are mapped already, so that the library does not pay for that. */
bool peer_allocate(warp_image *image, int width, int height, warp_format format);

/* Allocates a copy of these columns and rows of the source, with the edge mode written out. */
bool peer_extend(const warp_image *source, warp_edge edge, warp_span columns, warp_span rows,
                 warp_image *copy);

/* Whether each row follows the one above without a gap. */
bool peer_is_packed(const warp_image *image);

bool peer_is_opaque(const warp_image *image);

/* Other libraries clamp each 8-bit channel by itself, which can leave colour above alpha. */
void peer_clamp_to_alpha(const warp_image *image);

#endif

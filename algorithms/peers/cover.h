/* Rectangles that hug the warped source. pixman runs its whole filter loop on pixels that turn out
 * empty, so a careful caller draws only these and clears the rest. */
#ifndef PEERS_COVER_H
#define PEERS_COVER_H

#include "algorithms/peers/geometry.h"

/* From the top down. No two boxes share a row. */
typedef struct cover {
    peer_box *boxes;
    int count;
} cover;

warp_status cover_create(const warp_request *request, warp_point reach, cover *made,
                         warp_message *message);
void cover_free(cover *made);

/* The part of a box inside the tile at (x, y); false if there is none. */
bool cover_clip(peer_box *box, const warp_image *tile, int x, int y);

void cover_clear_outside(const cover *drawn, const warp_image *tile, int x, int y);

#endif

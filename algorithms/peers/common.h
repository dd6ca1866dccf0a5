/* What the adapters and the peers have in common. */
#ifndef PEERS_COMMON_H
#define PEERS_COMMON_H

#include "algorithms/geometry/matrix.h"

/* Refusals read "reason" or "reason: detail". The reason is stable: results use it as a status. */
warp_status peer_refuse_float(const warp_request *request, warp_message *why_not);
warp_status peer_refuse_perspective(const warp_request *request, warp_message *why_not);

/* Refuses sharp pixels and a chosen instruction set, and finds the filter in the list. */
warp_status peer_check_options(const warp_request *request, const char *const *filters,
                               warp_message *why_not);

/* How many source pixels one destination pixel spans, along each of the source's axes. */
warp_point peer_reduction(const warp_matrix *matrix, double x, double y);

/* Whether it is affine with whole-number entries. */
bool peer_moves_whole_pixels(const warp_matrix *m);

/* The period of an edge mode along a side; zero for none and pad. */
double peer_period(warp_edge edge, int length);

typedef struct peer_interval {
    int first, end;
} peer_interval;

/* Narrows a run of pixels to those whose centre x has slope * x + offset > 0. */
peer_interval peer_where_positive(peer_interval run, double slope, double offset);

/* The pixels of a destination row that are on the visible side and, if the edge is none, sample
 * within `reach` of the source. */
peer_interval peer_drawn_part(const warp_request *request, warp_point reach, int y);

/* Allocates a copy of these columns and rows of the source, with the edge mode written out. */
bool peer_extend(const warp_image *source, warp_edge edge, peer_interval columns,
                 peer_interval rows, warp_image *copy);

/* Of an ARGB32 picture. */
bool peer_is_opaque(const warp_image *image);

/* Other libraries clamp each channel by itself, which can leave colour above alpha. */
void peer_clamp_to_alpha(const warp_image *image);

typedef warp_status peer_draw(const void *state, const warp_image *source,
                              const warp_image *destination, warp_message *message);

/* A run function for a library whose bytes depend on the area drawn: `draw` always gets the whole
 * destination, and packed rows. Copying, clamping and clearing beyond the horizon are untimed. */
warp_status peer_run_whole(peer_draw *draw, const void *state, const warp_request *request,
                           const warp_image *source, const warp_image *tile, int x, int y,
                           warp_message *message);

#endif

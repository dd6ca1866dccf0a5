/* What peers refuse. A refusal reads "reason" or "reason: detail". The reason is stable, because
 * results use it as a status. */
#ifndef PEERS_CHECKS_H
#define PEERS_CHECKS_H

#include "algorithms/warp.h"

/* Each peer names the formats that it is set up for, so that a new one is refused. */
enum { PEER_ARGB32 = 1 << WARP_ARGB32, PEER_FLOAT = 1 << WARP_RGBA_FLOAT };

warp_status peer_check_format(const warp_request *request, unsigned formats, warp_message *why_not);
warp_status peer_check_affine(const warp_request *request, warp_message *why_not);

/* Accepts a positive scale along each axis, with any offset. */
warp_status peer_check_upright(const warp_request *request, warp_message *why_not);

/* Finds the filter and the format, and refuses sharp pixels and a chosen instruction set. */
warp_status peer_check_options(const warp_request *request, const char *const *filters,
                               unsigned formats, warp_message *why_not);

/* These return WARP_UNSUPPORTED. */
warp_status peer_refuse_large_copy(warp_message *why_not);
warp_status peer_refuse_fractional_offset(warp_message *why_not);

#endif

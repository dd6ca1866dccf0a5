/* Putting a colour behind a warp. Colours here are straight RGBA. */
#ifndef HARNESS_PIXELS_BACKGROUND_H
#define HARNESS_PIXELS_BACKGROUND_H

#include "algorithms/warp.h"

/* Composites the image over the colour, in place. */
void background_put_behind(const warp_image *image, const double colour[4]);

/* Most peers clamp a kernel's overshoot in alpha but not in colour, so an outline that is
 * composited afterwards gets a bright rim. A source with a one-pixel frame of the colour, padded
 * outwards, gives the exact result instead. These two change the request and the source to that. */
void background_frame_request(warp_request *request);
warp_status background_frame_source(warp_image *source, const double colour[4],
                                    warp_message *message);

#endif

/* What becomes of a picture's density and overscan under a warp. */
#ifndef HARNESS_WARP_DESCRIPTION_H
#define HARNESS_WARP_DESCRIPTION_H

#include "datasets/files/picture.h"

/* The numbers stay, and follow their axes through a quarter turn. Pixels that are not square get
 * a warning under any warp that would change their shape. */
void carry_density(picture *current, const warp_matrix *matrix);

/* Takes a request that was made for the display window, and has it draw from the overscan too.
 * If the output can hold overscan, the canvas grows by the same margins. */
void carry_overscan(picture *current, bool output_holds_it, warp_request *request);

#endif

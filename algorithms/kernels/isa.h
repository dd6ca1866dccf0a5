/* Choosing an instruction set at run time. */
#ifndef WARP_KERNELS_ISA_H
#define WARP_KERNELS_ISA_H

#include "algorithms/kernels/kernels.h"

/* The sets' names in turn, plainest first, then NULL. */
const char *warp_isa_name(size_t index);

/* Whether this build and this CPU can run the named set. */
bool warp_isa_available(const char *name);

/* The set that a request without one gets. */
const char *warp_isa_best(void);

/* Fills the table for a set, or for the best one if `isa` is NULL. */
warp_status warp_choose_kernels(const char *isa, warp_format format, warp_kernels *kernels,
                                warp_message *message);

#endif

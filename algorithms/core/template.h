/* Functions that are specialised by their constant arguments, as a C++ template would be. */
#ifndef WARP_CORE_TEMPLATE_H
#define WARP_CORE_TEMPLATE_H

/* Inlining makes the constants fold. Without optimisation nothing folds, and each call would paste
 * in every branch of every level: gigabytes of code. */
#ifdef __OPTIMIZE__
#define WARP_TEMPLATE static inline __attribute__((always_inline))
#else
#define WARP_TEMPLATE static inline
#endif

#endif

/* A job for each entry of the kernel table. The same-bytes test runs them in random shapes, and the
 * microbenchmark in typical ones. Neither uses cmocka, so that they can be cross-compiled. */
#ifndef TESTS_KERNELS_CASES_H
#define TESTS_KERNELS_CASES_H

#include "algorithms/kernels/isa.h"

#define CASE_OUTPUT_BYTES (4 * WARP_RUN_CAPACITY * 16)

/* Jobs start in the middle of the noise, and a full run may go either way at a step of 1.2. */
#define CASE_SIDE 2570
/* Rows overlap in memory, which keeps the noise small. It is an odd number of cache lines. */
#define CASE_ROW_BYTES (33 * 64)
#define CASE_NOISE_BYTES ((size_t)CASE_SIDE * (CASE_ROW_BYTES + 16))

/* Where a pass's taps lie, and where the next output's do. */
typedef enum case_layout {
    ALONG_ONE_ROW,
    ALONG_ROWS,
    DOWN_COLUMNS,
    UP_COLUMNS,
    BACK_ALONG_ROWS,
    DOWN_MIRRORED_COLUMNS,
    DOWN_ONE_COLUMN,
    CASE_LAYOUTS
} case_layout;

typedef struct case_shape {
    const char *name, *filter;
    double size;
    double step; /* of the sample position, from one output to the next */
    case_layout layout;
    bool uniform;
    int count; /* of outputs; up to WARP_RUN_CAPACITY */
} case_shape;

typedef struct kernel_case {
    const char *name;
    size_t entry; /* its offset in warp_kernels */
    /* Sets up the one current job, and returns its number of outputs. What the shape leaves open
     * is random; with `extreme`, it also goes far from what usual warps ask for. */
    int (*prepare)(const warp_kernels *plain, const case_shape *shape, bool extreme);
    /* Runs the job, and returns how many bytes of `out` are to be compared. */
    size_t (*call)(const warp_kernels *kernels, char *out);
    const case_shape *typical; /* ends in one without a name */
} kernel_case;

/* The cases in turn, then NULL. */
const kernel_case *kernel_case_at(size_t index);

/* Those that upright_cases.c holds. They end in one without a name. */
extern const kernel_case upright_cases[];

/* Whether two tables have different functions for the case. */
bool case_differs(const kernel_case *each, const warp_kernels *a, const warp_kernels *b);

void case_seed(uint64_t seed);
int case_below(int limit);
double case_between(double low, double high);
case_shape case_random_shape(void);

/* Fills the picture that jobs read, and returns it. `opaque` is for timing. */
warp_image case_noise(warp_format format, bool opaque);

#endif

/* The cases of the upright kernels. */
#include "tests/algorithms/kernels/cases.h"

const kernel_case upright_cases[] = {{0}};

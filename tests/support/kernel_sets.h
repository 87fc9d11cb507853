/* Every set of kernels that this processor runs, and last the eight-lane source compiled for any
 * processor. */
#ifndef IRF_TESTS_KERNEL_SETS_H
#define IRF_TESTS_KERNEL_SETS_H

#include "harmonics/kernels.h"

/* NULL past the last. */
const irf_kernels *kernel_set(size_t index);

#endif

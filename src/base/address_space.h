/* The limits of `ulimit -v` and `ulimit -d`, which count what is mapped, whether used or not. */
#ifndef IRF_BASE_ADDRESS_SPACE_H
#define IRF_BASE_ADDRESS_SPACE_H

#include <stdbool.h>
#include <stddef.h>

bool irf_address_space_is_limited(void);

/* Bytes that may still be mapped; infinite where there is no limit. */
double irf_address_space_left(void);

/* FFTW and OpenMP end the process when they cannot allocate. So under a limit, our own allocations
 * fail first, and leave them a margin. It is 0 until it is set. */
void irf_set_address_margin(size_t bytes);
size_t irf_address_margin(void);
bool irf_leaves_address_margin(size_t bytes);

#endif

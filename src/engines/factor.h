/* The Cholesky factor of one block's normal matrix, packed. */
#ifndef IRF_ENGINES_FACTOR_H
#define IRF_ENGINES_FACTOR_H

#include "engines/monitor.h"

#include <stdbool.h>

typedef struct irf_factor {
    int size;
    bool is_complex;
    double least_eigenvalue; /* an estimate, which errs high */
    double *packed;
} irf_factor;

/* Factorises a matrix of doubles or of complex numbers from its lower triangle, which it
 * overwrites. The scale is that of irf_weight, and the size may be 0. Returns IRF_OK,
 * IRF_UNDETERMINED or IRF_NO_MEMORY; release the factor either way. */
irf_status irf_factor_create(irf_factor *factor, int size, bool is_complex, void *matrix);
void irf_factor_release(irf_factor *factor);

/* In place. With one column and a real factor, the imaginary parts are left alone. */
void irf_factor_solve(const irf_factor *factor, int columns, irf_complex *vector);

/* Calls factorise(context, k), which returns what irf_factor_create does, for each block on
 * `threads` threads. Returns the first failure with its message, or IRF_CANCELLED. */
irf_status irf_factor_blocks(size_t count, irf_status (*factorise)(void *context, size_t block),
                             void *context, int threads, const irf_monitor *monitor,
                             irf_error *error);

#endif

/* Level-3 BLAS shared out over OpenMP's threads; see irf_begin_work for why. Matrices are
 * by columns, with no padding. */
#ifndef IRF_ENGINES_ALGEBRA_H
#define IRF_ENGINES_ALGEBRA_H

#include "engines/monitor.h"

#include <stdbool.h>

/* c (rows x columns) = a b, or a^T b if `transposed`; b is inner x columns. */
void irf_matrix_product(int threads, bool transposed, size_t rows, size_t columns, size_t inner,
                        const double *a, const double *b, double *c);

/* Adds sign a a^T to the lower triangle of c (size x size); a is size x inner. Both have their
 * columns `stride` apart. */
void irf_add_square(int threads, size_t size, size_t inner, double sign, const double *a, double *c,
                    size_t stride);

/* Replaces the lower triangle by its Cholesky factor, and touches nothing above it. Returns IRF_OK,
 * IRF_CANCELLED, or IRF_UNDETERMINED with no message if it is not positive definite. */
irf_status irf_cholesky(int threads, size_t size, double *matrix, const irf_monitor *monitor,
                        irf_error *error);

/* Solves in place for `count` vectors. */
void irf_cholesky_solve(int threads, size_t size, const double *factor, size_t count,
                        double *vectors);

#endif

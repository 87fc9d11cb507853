/* Least squares on any basis, owing nothing to the library: Goldberg's explicit sum for the spin
 * harmonics, and LAPACK's singular values. For band-limits up to about 20. */
#ifndef IRF_TESTS_SUPPORT_SPIN_ORACLE_H
#define IRF_TESTS_SUPPORT_SPIN_ORACLE_H

#include "support/scene.h"

#include <stdbool.h>

/* Y for the options' spin, by columns: a row for each value of a signal, and a column for each
 * coefficient. */
irf_complex *oracle_spin_matrix(int bandlimit, int spin, const irf_points *points);

typedef struct oracle_solution {
    irf_complex *coefficients, *residuals;
    irf_complex *covariance; /* A^-1, by columns; 0 where a harmonic is left out */
    size_t unknowns;
    double rms, condition;
    double influence; /* the trace of the matrix that takes the values to their fit */
} oracle_solution;

/* With the options' basis and penalty. `prior` is as for irf_plan_set_prior. */
oracle_solution oracle_solve(int bandlimit, const irf_points *points, const irf_options *options,
                             const double *prior, const irf_complex *values);

#endif

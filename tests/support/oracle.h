/* Answers that owe nothing to the library: GSL's harmonics and LAPACK's singular values. */
#ifndef IRF_TESTS_ORACLE_H
#define IRF_TESTS_ORACLE_H

#include "support/scene.h"

/* Y, M x L^2, by columns. */
irf_complex *oracle_matrix(int bandlimit, const irf_points *points);

typedef struct oracle_fit {
    irf_complex *coefficients, *residuals;
    double rms;
    double condition; /* as irf_report defines it */
    double influence; /* the trace of the matrix that takes the values to their fit */
} oracle_fit;

oracle_fit oracle_least_squares(int bandlimit, const irf_points *points, const irf_complex *values,
                                double smooth, double ridge);

#endif

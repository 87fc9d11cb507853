/* What irf_fit_real and irf_fit_complex share. */
#ifndef IRF_SOLVER_FIT_H
#define IRF_SOLVER_FIT_H

#include "solver/plan.h"

typedef struct irf_fit {
    irf_plan *plan;
    size_t signal_count;
    int parts;
    const double *values;
    irf_complex *coefficients; /* or NULL */
    double *residuals;         /* or NULL */
    double *rms;               /* for each signal; or NULL */
} irf_fit;

/* The caller has checked the pointers and made BLAS serial. `report` is a whole, fresh one. */
irf_status irf_run_fit(const irf_fit *fit, irf_report *report, irf_error *error);

#endif

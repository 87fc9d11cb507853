/* Fitting a batch of signals on a plan that is ready. */
#ifndef IRF_SOLVER_SOLVE_H
#define IRF_SOLVER_SOLVE_H

#include "solver/signal.h"

typedef struct irf_batch {
    irf_plan *plan;
    const irf_signal *signals; /* one, unless the method is direct */
    size_t first, count;       /* the first's number among the caller's, and how many */
    int parts;                 /* of each */
    double *work;              /* M for each part */
    double *forms;             /* L^2 for each part */
    double *scratch;           /* IRF_BATCH_SCRATCH times as much */
    irf_report *report;        /* its counts rise to the worst signal's, and its times add up */
} irf_batch;

enum { IRF_BATCH_SCRATCH = 5 };

/* Both leave the coefficients in `forms` and the residuals in `work`, as irf_signal takes them.
 * They return IRF_OK or IRF_CANCELLED. */

/* Least squares, to the plan's tolerance. */
irf_status irf_solve(const irf_batch *batch, irf_error *error);

/* The plan's number of plain passes. */
irf_status irf_solve_by_passes(const irf_batch *batch, irf_error *error);

#endif

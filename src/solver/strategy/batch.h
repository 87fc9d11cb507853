/* Signals that are fitted together, and the way between their values and the normal equations. */
#ifndef IRF_SOLVER_STRATEGY_BATCH_H
#define IRF_SOLVER_STRATEGY_BATCH_H

#include "solver/signal.h"

typedef struct irf_batch {
    const irf_system *system;
    const irf_signal *signals;
    size_t count;
    int columns;          /* of each signal */
    bool wants_residuals; /* a fit must leave them in `residuals` */
    irf_report *report;   /* its counts rise to the worst signal's, and its times add up */

    /* For each column, as irf_signal scales them. */
    double *residuals;
    double *coefficients, *right, *correction;
    double *workspace; /* three more such */
    double *norms;     /* one for each signal */
} irf_batch;

/* With room for `capacity` signals. False if memory runs out; release it either way. */
bool irf_batch_create(irf_batch *batch, const irf_system *system, size_t capacity, int columns);
void irf_batch_release(irf_batch *batch);

/* Sets the residuals to the values, less the model that `coefficients` holds if it `has_model`. */
void irf_batch_find_residuals(const irf_batch *batch, bool has_model);

/* Uses up those residuals to set `right` to the normal equations' own: Y^T W r - penalty a. */
void irf_batch_find_right_side(const irf_batch *batch, bool has_model);

void irf_batch_enter_outcome(const irf_batch *batch, int iterations, int refinements,
                             double relative_residual, irf_stop_reason reason);

#endif

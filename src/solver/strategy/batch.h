/* Signals that are fitted together, and the way between their values and the normal equations. */
#ifndef IRF_SOLVER_STRATEGY_BATCH_H
#define IRF_SOLVER_STRATEGY_BATCH_H

#include "sampling/moments/stand_in.h"
#include "solver/signal.h"

typedef struct irf_misfit {
    double rms;    /* in the caller's unit */
    bool is_bound; /* the true one is lower, and lost in rounding */
} irf_misfit;

typedef struct irf_batch {
    const irf_system *system;
    const irf_signal *signals;
    size_t count;
    int columns;          /* of each signal */
    bool wants_residuals; /* a fit must leave its model in `residuals` */
    irf_report *report;   /* its counts rise to the worst signal's, and its times add up */

    /* For each column, as irf_signal scales them. */
    double *residuals;
    double *coefficients, *right, *correction;
    double *workspace; /* three more such */
    double *norms;     /* one for each signal */

    /* NULL unless moments stand in for the samples, and there are no `residuals`. */
    irf_sums *residual_sums; /* of the last refinement; with no values before the first */
    irf_misfit *misfits;     /* for each signal */
} irf_batch;

/* With room for `capacity` signals. False if memory runs out; release it either way. */
bool irf_batch_create(irf_batch *batch, const irf_system *system, size_t capacity, int columns);
void irf_batch_release(irf_batch *batch);

/* Writes the model that `coefficients` holds to `residuals`. */
void irf_batch_find_model(const irf_batch *batch);

/* Sets `right` to the normal equations' residual, Y^T W (g - Y a) - penalty a, where a is
 * `coefficients` if it `has_model` and otherwise 0. Overwrites `residuals`. */
void irf_batch_find_right_side(const irf_batch *batch, bool has_model);

/* That, or the same from moments, which alone can fail. */
irf_status irf_batch_pose(const irf_batch *batch, bool has_model, irf_error *error);

/* After the last solve: leaves the model or the misfits, if residuals are wanted. */
irf_status irf_batch_finish(const irf_batch *batch, irf_error *error);

void irf_batch_enter_outcome(const irf_batch *batch, int iterations, int refinements,
                             double relative_residual, irf_stop_reason reason);

#endif

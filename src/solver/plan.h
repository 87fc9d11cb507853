/* What a plan holds. Its normal matrix is A = Y^T W Y + penalty, in the real form. */
#ifndef IRF_SOLVER_PLAN_H
#define IRF_SOLVER_PLAN_H

#include "engines/engine.h"
#include "solver/preconditioners/preconditioner.h"
#include "solver/sweeper.h"

struct irf_plan {
    irf_options options; /* with the defaults filled in */
    irf_sampling sampling;
    size_t dimension, samples_used;
    double *coordinates;      /* owns the sampling's arrays */
    double weight_unit;       /* the caller's weights over ours: a power of two */
    irf_partition *partition; /* the caller's; otherwise NULL until the default is needed */

    /* On the scale of irf_weight. The last three have an entry for each coefficient, and are NULL
     * without a penalty. Lengths of coefficients are measured with `metric`, and of residuals with
     * its inverse, so that a heavy penalty on some degrees does not hide the others. */
    double *degree_penalty;
    double *penalty, *metric /* 1 + penalty */, *inverse_metric;

    const irf_engine_type *engine_type;

    /* Made when first needed. */
    void *engine;
    void *bulk;      /* a dense engine that moves many signals to and from the samples; or NULL */
    double too_slow; /* iterations have proved so with this penalty on the top degree; else -1 */

    /* Made when first needed, and dropped with the penalty. */
    irf_preconditioner preconditioner;
    irf_sweeper sweeper;
    bool checked;
    int check_iterations;
    double condition;
    irf_error verdict; /* IRF_OK, or why the check refused */
};

static inline int irf_plan_threads(const irf_plan *plan)
{
    return plan->sampling.workers.threads;
}

static inline double irf_plan_top_penalty(const irf_plan *plan)
{
    return plan->degree_penalty[plan->sampling.bandlimit - 1];
}

/* Makes sure that there is an engine, fit to move about `parts` real signals, and with `prepared`
 * that its normal equations are ready. */
irf_status irf_plan_start_engine(irf_plan *plan, size_t parts, bool prepared, irf_error *error);

/* Makes sure that plan->partition is set. */
irf_status irf_plan_need_partition(irf_plan *plan, irf_error *error);

/* IRF_UNDETERMINED if there is no penalty and there are fewer samples than coefficients. */
irf_status irf_plan_count_samples(const irf_plan *plan, irf_error *error);

/* The engine's synthesis and its adjoint, on `count` real signals. */
void irf_plan_synthesize(const irf_plan *plan, size_t count, const double *forms, double *values);
void irf_plan_adjoint(const irf_plan *plan, size_t count, const double *values, double *forms);

/* product = A form, for each of `parts`; `rough` is as for the engine. */
void irf_plan_multiply(const irf_plan *plan, int parts, bool rough, const double *form,
                       double *product);

#endif

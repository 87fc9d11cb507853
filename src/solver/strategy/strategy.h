/* How A x = b is solved: by its factor, or by conjugate gradients with a preconditioner. */
#ifndef IRF_SOLVER_STRATEGY_STRATEGY_H
#define IRF_SOLVER_STRATEGY_STRATEGY_H

#include "solver/factorisation.h"
#include "solver/iteration/conjugate_gradients.h"
#include "solver/strategy/job.h"

/* Start from {0}. Once it is made, it has either a factor or a preconditioner. */
typedef struct irf_strategy {
    const irf_system *system;
    irf_method method; /* IRF_METHOD_AUTO until it is made */
    irf_factorisation factorisation;
    irf_preconditioner preconditioner;
} irf_strategy;

/* NULL unless the strategy is direct. It can then solve for many signals at once. */
static inline const irf_factorisation *irf_strategy_factor(const irf_strategy *strategy)
{
    return strategy->factorisation.matrix ? &strategy->factorisation : NULL;
}

/* With the job's method, or one that suits it, on a system that is prepared. Returns IRF_OK; or
 * IRF_UNDETERMINED, IRF_NO_MEMORY or IRF_CANCELLED with nothing to release. */
irf_status irf_strategy_create(irf_strategy *strategy, const irf_system *system, const irf_job *job,
                               bool iterations_proved_slow, irf_error *error);
void irf_strategy_release(irf_strategy *strategy);

/* A series of solves for the same signals: the first, and then any corrections. The caller sets the
 * fields down to `max_iterations`, and starts the rest from zeros. */
typedef struct irf_equations {
    size_t signals;      /* one, unless the strategy has a factor */
    int columns;         /* of each */
    double *right;       /* used up by a solve */
    double *workspace;   /* IRF_CG_VECTORS times as long */
    double *first_norms; /* for each signal: of its first right-hand side */
    irf_precision precision;
    irf_stage stage; /* under which progress is reported */
    int max_iterations;

    int iterations;           /* of all the solves so far */
    double relative_residual; /* the worst, over the first right-hand side */
    bool stalled;             /* the iterations ran out, or broke down */
} irf_equations;

/* Iterations go on until the residual is `target` times the first right-hand side, and a tenth of
 * this one. Returns IRF_OK or IRF_CANCELLED. */
irf_status irf_strategy_solve(const irf_strategy *strategy, irf_equations *equations, double target,
                              double *solution, irf_error *error);

#endif

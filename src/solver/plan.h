/* What a plan holds: what is unknown, where the samples are, the equations that follow from the
 * two, and how they are solved. */
#ifndef IRF_SOLVER_PLAN_H
#define IRF_SOLVER_PLAN_H

#include "solver/iteration/sweeper.h"
#include "solver/trust/verdict.h"

struct irf_plan {
    irf_options options;      /* with the defaults filled in */
    irf_partition *partition; /* our copy of the caller's, or NULL */
    double *prior;            /* and of the caller's spectrum, or NULL */
    irf_monitor monitor;
    irf_basis basis;
    irf_sampling sampling;
    irf_system system;
    double slow_penalty; /* iterations have proved slow with this greatest penalty; otherwise -1 */

    /* Made when first needed, and dropped with the penalty. */
    irf_strategy strategy;
    irf_sweeper sweeper; /* for plain passes */
    irf_verdict verdict;
};

#endif

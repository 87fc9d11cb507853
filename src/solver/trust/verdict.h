/* Whether a fit can be trusted: decided once for a system, before any signal is fitted. */
#ifndef IRF_SOLVER_TRUST_VERDICT_H
#define IRF_SOLVER_TRUST_VERDICT_H

#include "solver/strategy/strategy.h"

/* Start from IRF_NO_VERDICT. */
typedef struct irf_verdict {
    bool checked;
    double condition;
    int iterations;
    bool iterations_proved_slow; /* so that the check turned to the direct solve */
    /* The points determine the fit, but the weights are so uneven that no solve can be trusted to
     * have found it. */
    bool is_out_of_reach;
    irf_error refusal; /* IRF_OK, or why the samples do not determine the fit */
} irf_verdict;

#define IRF_NO_VERDICT ((irf_verdict){.condition = NAN})

/* The condition number above which a fit is refused. */
double irf_limit_of_refusal(const irf_system *system);

/* Whether the positive weights differ so much that they may multiply the condition number by 100.
 */
bool irf_weights_are_uneven(const irf_points *points);

/* The condition number that the system would have if its positive weights were equal; infinite if
 * it would then be refused. Returns IRF_OK, IRF_NO_MEMORY or IRF_CANCELLED. */
irf_status irf_judge_points(const irf_system *system, const irf_job *job, double *condition,
                            irf_error *error);

/* Where the check turns to a stronger method and the job leaves the method open, that replaces the
 * strategy. Returns IRF_OK whatever the verdict; or IRF_UNDETERMINED, IRF_NO_MEMORY or
 * IRF_CANCELLED with none reached. */
irf_status irf_reach_verdict(irf_verdict *verdict, irf_strategy *strategy, const irf_job *job,
                             irf_error *error);

/* IRF_OK, or IRF_UNDETERMINED with the reason. Without a check it still refuses a singular factor.
 */
irf_status irf_apply_verdict(const irf_verdict *verdict, const irf_strategy *strategy,
                             irf_error *error);

/* For the outcome of any solve: IRF_OK, or IRF_NOT_CONVERGED if the fit is out of reach. */
irf_status irf_trust_solution(const irf_verdict *verdict, irf_error *error);

#endif

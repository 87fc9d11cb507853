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
    irf_error refusal;           /* IRF_OK, or why the samples do not determine the fit */
} irf_verdict;

#define IRF_NO_VERDICT ((irf_verdict){.condition = NAN})

/* Where the check turns to the direct solve and the job leaves the method open, that replaces the
 * strategy. Returns IRF_OK whatever the verdict; or IRF_UNDETERMINED, IRF_NO_MEMORY or
 * IRF_CANCELLED with none reached. */
irf_status irf_reach_verdict(irf_verdict *verdict, irf_strategy *strategy, const irf_job *job,
                             irf_error *error);

/* IRF_OK, or IRF_UNDETERMINED with the reason. Without a check it still refuses a singular factor.
 */
irf_status irf_apply_verdict(const irf_verdict *verdict, const irf_strategy *strategy,
                             irf_error *error);

#endif

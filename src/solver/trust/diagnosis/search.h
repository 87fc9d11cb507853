/* The highest band-limits at which a plan's points give a fit. */
#ifndef IRF_SOLVER_TRUST_DIAGNOSIS_SEARCH_H
#define IRF_SOLVER_TRUST_DIAGNOSIS_SEARCH_H

#include "solver/plan.h"

/* All of these return IRF_OK, IRF_TOO_LARGE, IRF_NO_MEMORY or IRF_CANCELLED. */

/* A plan like this one, which has points, but for the arguments. `*variant` is NULL if that leaves
 * nothing to fit; otherwise the caller destroys it, even on failure. */
irf_status irf_vary_plan(const irf_plan *plan, int bandlimit, bool even_degrees, irf_plan **variant,
                         irf_error *error);

/* The condition number of the degrees below `bandlimit`; infinite unless it is soon settled. */
irf_status irf_try_bandlimit(irf_plan *plan, int bandlimit, double *condition, irf_error *error);

/* Sets `bandlimit` and `steady_bandlimit` as irf_diagnosis describes them, up to `highest`.
 * `condition` is that at `highest`: infinite for a refusal, or NaN if it is not known. */
irf_status irf_search_bandlimits(irf_plan *plan, int highest, double condition, int *bandlimit,
                                 int *steady_bandlimit, irf_error *error);

#endif

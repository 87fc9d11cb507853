/* A plan does its work on the points at the first call that needs it, here, and keeps it. */
#ifndef IRF_SOLVER_PREPARATION_H
#define IRF_SOLVER_PREPARATION_H

#include "solver/plan.h"

/* Synthesis of that many real signals; the caller adds what else it means to do. */
irf_job irf_plan_job(const irf_plan *plan, size_t columns);

/* Checks the job's size, and starts what it needs of the system. Returns IRF_OK, IRF_UNDETERMINED
 * (too few samples for a fit), IRF_TOO_LARGE, IRF_NO_MEMORY or IRF_CANCELLED. */
irf_status irf_plan_start(irf_plan *plan, const irf_job *job, irf_error *error);

/* Does whatever is not yet done for fitting about `columns` real signals, the check included, and
 * enters what it knows in the report. Returns the same. */
irf_status irf_plan_prepare(irf_plan *plan, size_t columns, irf_report *report, irf_error *error);

#endif

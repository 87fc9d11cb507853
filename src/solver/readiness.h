/* All that a fit needs before it sees a signal, and the verdict on whether it can be trusted. */
#ifndef IRF_SOLVER_READINESS_H
#define IRF_SOLVER_READINESS_H

#include "solver/plan.h"

/* Does whatever is not yet done for fitting about `parts` real signals, and enters what it knows in
 * the report. Returns IRF_OK, IRF_UNDETERMINED, IRF_TOO_LARGE, IRF_NO_MEMORY or IRF_CANCELLED. */
irf_status irf_make_ready(irf_plan *plan, size_t parts, irf_report *report, irf_error *error);

#endif

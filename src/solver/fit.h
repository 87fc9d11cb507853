/* A fit, for the parts of the library that run one. */
#ifndef IRF_SOLVER_FIT_H
#define IRF_SOLVER_FIT_H

#include "solver/plan.h"

/* IRF_INVALID unless the request names signals that the plan, which may be NULL, can fit. */
irf_status irf_validate_signals(const irf_plan *plan, const irf_fit_request *request,
                                irf_error *error);

/* The caller has checked the request and begun the work. `report` is a whole, fresh one; with
 * `wants_rms` it gets the RMS residual even if the request asks for none. */
irf_status irf_run_fit(irf_plan *plan, const irf_fit_request *request, bool wants_rms,
                       irf_report *report, irf_error *error);

#endif

/* A fit, for the parts of the library that run one. */
#ifndef IRF_SOLVER_FIT_H
#define IRF_SOLVER_FIT_H

#include "solver/plan.h"

/* IRF_INVALID unless the request names signals that the plan, which may be NULL, can fit. */
irf_status irf_validate_signals(const irf_plan *plan, const irf_fit_request *request,
                                irf_error *error);

/* A fit for its RMS residuals. Iterations start from the request's coefficients, and end when their
 * residual is `reduction` times what it was. The caller has checked the request and begun the work,
 * and `report` is a whole, fresh one. */
irf_status irf_run_trial(irf_plan *plan, const irf_fit_request *request, double reduction,
                         irf_report *report, irf_error *error);

#endif

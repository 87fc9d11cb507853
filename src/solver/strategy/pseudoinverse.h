/* Very many real signals on few points: each fit is a product with P = A^-1 Y^T W, which is formed
 * once. It takes out no mean and makes no correction, so it is for low condition numbers alone. */
#ifndef IRF_SOLVER_STRATEGY_PSEUDOINVERSE_H
#define IRF_SOLVER_STRATEGY_PSEUDOINVERSE_H

#include "basis/packed_layout.h"
#include "solver/factorisation.h"
#include "solver/strategy/job.h"

#define IRF_PSEUDOINVERSE_CONDITION 100.0

/* The signals of one product: few enough that OpenBLAS need not copy them, at a low band-limit. */
enum { IRF_PSEUDOINVERSE_CHUNK = 128 };

/* Whether forming P would repay itself. The system then holds its matrix. */
bool irf_pseudoinverse_pays(const irf_job *job);

/* Fits the request's signals a chunk at a time, and raises the report's figures. A chunk with a
 * value that is not finite, or near an end of a double's range, is left alone and marked in
 * `skipped`. Returns IRF_OK, IRF_NO_MEMORY or IRF_CANCELLED. */
irf_status irf_fit_by_pseudoinverse(const irf_factorisation *factor,
                                    const irf_packed_layout *layout, const irf_fit_request *request,
                                    bool wants_residuals, bool *skipped, irf_report *report,
                                    irf_error *error);

#endif

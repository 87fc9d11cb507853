/* What the user leaves to the plan: the engine, and the method. */
#ifndef IRF_SOLVER_CHOICE_H
#define IRF_SOLVER_CHOICE_H

#include "solver/size.h"

const irf_engine_type *irf_choose_engine(const irf_options *options);

/* Whether the job has so many signals, at so low a band-limit, that products with Y itself beat the
 * ring engine's transforms. */
bool irf_moves_in_bulk(const irf_job *job);

/* Makes the plan's preconditioner, for about `parts` real signals. The engine is prepared. */
irf_status irf_choose_preconditioner(irf_plan *plan, size_t parts, irf_error *error);

/* Whether the direct solve is a fair last resort: it fits in memory, and takes seconds. */
bool irf_direct_is_feasible(const irf_plan *plan);

#endif

/* IRF passes over a plan's partition, on its engine. */
#ifndef IRF_SOLVER_SWEEPER_H
#define IRF_SOLVER_SWEEPER_H

#include "engines/engine.h"

typedef struct irf_sweeper {
    const irf_sweep_type *engine;
    const irf_partition *partition;
    void *state; /* NULL until it is made */
} irf_sweeper;

/* Starts the plan's engine and factorises the blocks, unless the sweeper is made already. Returns
 * what irf_passes_create does, and on failure leaves nothing to release. */
irf_status irf_sweeper_start(irf_sweeper *sweeper, irf_plan *plan, irf_error *error);
void irf_sweeper_release(irf_sweeper *sweeper);

void irf_sweeper_pass(const irf_sweeper *sweeper);

/* The way back after a pass, which makes the two together symmetric. */
void irf_sweeper_return(const irf_sweeper *sweeper);

#endif

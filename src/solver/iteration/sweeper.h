/* IRF passes over a partition, on a system's engine. */
#ifndef IRF_SOLVER_ITERATION_SWEEPER_H
#define IRF_SOLVER_ITERATION_SWEEPER_H

#include "solver/system.h"

#define IRF_DEFAULT_PARTITION "order-pair"

typedef struct irf_sweeper {
    const irf_sweep_type *engine;
    const irf_partition *partition;
    irf_partition *own_partition; /* the default, if none was given */
    void *state;                  /* NULL until it is made */
} irf_sweeper;

/* Factorises the blocks of a system that is prepared, with its penalty as it is now. Keeps
 * `partition`, which is NULL for the default. Returns IRF_OK, or IRF_UNDETERMINED, IRF_NO_MEMORY or
 * IRF_CANCELLED with nothing to release. */
irf_status irf_sweeper_create(irf_sweeper *sweeper, const irf_system *system,
                              const irf_partition *partition, irf_error *error);
void irf_sweeper_release(irf_sweeper *sweeper);

void irf_sweeper_pass(const irf_sweeper *sweeper);

/* The way back after a pass, which makes the two together symmetric. */
void irf_sweeper_return(const irf_sweeper *sweeper);

#endif

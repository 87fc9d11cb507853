/* A grid that repeats g times round the axis couples the order m only to the orders +-m mod g. If
 * it is also its own mirror image in the equator and in longitude 0, neither the parities of l - m
 * nor cosines and sines couple. A then falls into blocks, whose factors solve it exactly: on a
 * whole HEALPix map (g = 4), with a hundredth of the direct solve's work. That settles fits so near
 * to aliasing that iterations alone would take thousands of steps. */
#ifndef IRF_SOLVER_TRUST_SYMMETRY_BLOCKS_H
#define IRF_SOLVER_TRUST_SYMMETRY_BLOCKS_H

#include "solver/strategy/strategy.h"

/* Makes a strategy that is preconditioned by those factors, for a scalar field. It stays {0} if the
 * weights lack the symmetry or the blocks are too large; the first block may still show that A is
 * singular. Returns IRF_OK, IRF_NO_MEMORY, IRF_CANCELLED, or IRF_UNDETERMINED with no message if a
 * block is singular to rounding. */
irf_status irf_strategy_by_symmetry(irf_strategy *strategy, const irf_system *system,
                                    const irf_job *job, irf_error *error);

#endif

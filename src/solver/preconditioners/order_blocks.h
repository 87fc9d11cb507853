/* Solves each order alone: block Jacobi. An order's block depends only on how the weight is spread
 * in latitude, and its cosines and sines share it. Exact where nothing depends on longitude. */
#ifndef IRF_SOLVER_PRECONDITIONERS_ORDER_BLOCKS_H
#define IRF_SOLVER_PRECONDITIONERS_ORDER_BLOCKS_H

#include "solver/system.h"

/* The least eigenvalue of the block of order 0, or 0 if that is singular. It is small where a band
 * of latitudes is empty. Needs rings. Returns IRF_OK or IRF_NO_MEMORY. */
irf_status irf_least_zonal_eigenvalue(const irf_system *system, double *eigenvalue,
                                      irf_error *error);

#endif

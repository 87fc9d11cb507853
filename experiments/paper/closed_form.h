/* The paper's closed form for the residual after pass i,
 *
 *     r(i) = [(I - C_K) ... (I - C_1)]^i G,    C_k = Y_k A_k,    A_k = (Y_k^H Y_k)^-1 Y_k^H,
 *
 * beside the running residual of the library's passes. The M x M product is formed from the
 * harmonics with LAPACK, and shares no step with the engines. */
#ifndef IRF_EXPERIMENTS_PAPER_CLOSED_FORM_H
#define IRF_EXPERIMENTS_PAPER_CLOSED_FORM_H

#include "experiments/problem.h"

#include <irf/partition.h>

/* Writes |running residual - r(i)| / |G| for each of the passes to `gaps`. `reversed_gap` is the
 * first of these with the factors in the opposite order. The points must have no weights, and the
 * blocks must be sets of harmonics. */
irf_status irf_check_closed_form(const irf_problem *problem, const irf_partition *partition,
                                 int passes, double *gaps, double *reversed_gap, irf_error *error);

#endif

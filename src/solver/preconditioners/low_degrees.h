/* An exact solve on the low degrees, to add to a preconditioner. Inside a wide gap only the penalty
 * holds a signal, and it holds the smooth ones least; no division by a density reaches those. */
#ifndef IRF_SOLVER_PRECONDITIONERS_LOW_DEGREES_H
#define IRF_SOLVER_PRECONDITIONERS_LOW_DEGREES_H

#include "engines/factor.h"
#include "solver/plan.h"

typedef struct irf_low_degrees {
    int bandlimit; /* 0 if it adds nothing */
    irf_factor factor;
    irf_complex *members;
} irf_low_degrees;

double irf_low_degrees_bytes(int bandlimit);

/* Needs the ring engine, prepared. False if memory runs out; release it either way. */
bool irf_low_degrees_create(irf_low_degrees *low, const irf_plan *plan);
void irf_low_degrees_release(irf_low_degrees *low);

/* Adds the solution for `residual` to `step`. */
void irf_low_degrees_add(const irf_low_degrees *low, const irf_plan *plan, int parts,
                         const double *residual, double *step);

#endif

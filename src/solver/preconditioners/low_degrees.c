#include "solver/preconditioners/low_degrees.h"

#include "base/memory.h"
#include "engines/rings/gram.h"
#include "harmonics/real_form.h"

#include <math.h>

/* As many degrees as keep this solve about as cheap as the rest of an iteration. */
static int low_bandlimit(int bandlimit)
{
    return (int)fmin(80, 0.75 * pow(bandlimit, 0.75));
}

double irf_low_degrees_bytes(int bandlimit)
{
    return 12 * pow(low_bandlimit(bandlimit), 4);
}

bool irf_low_degrees_create(irf_low_degrees *low, const irf_plan *plan)
{
    const int bandlimit = low_bandlimit(plan->sampling.bandlimit);
    *low =
        (irf_low_degrees){.members = irf_allocate(irf_dimension(bandlimit), sizeof(irf_complex))};
    if (bandlimit == 0)
        return low->members != NULL;
    irf_blocks whole;
    irf_status status = IRF_NO_MEMORY;
    if (irf_blocks_create_whole(&whole, bandlimit) && low->members)
        status = irf_ring_factor(&low->factor, plan->engine, whole.blocks, plan->degree_penalty);
    irf_blocks_release(&whole);
    /* If these degrees are singular so is the fit, and the check will say so. */
    low->bandlimit = status == IRF_OK ? bandlimit : 0;
    return status != IRF_NO_MEMORY;
}

void irf_low_degrees_release(irf_low_degrees *low)
{
    irf_factor_release(&low->factor);
    irf_release(low->members);
    *low = (irf_low_degrees){0};
}

/* Copies the low degrees of `from` to the members, or adds the members to `to` if there is one. */
static void exchange(const irf_low_degrees *low, int bandlimit, int part, const double *from,
                     double *to)
{
    double *member = (double *)low->members + part;
    for (int m = 0; m < low->bandlimit; m++) {
        for (int half = 0; half < (m ? 2 : 1); half++) {
            const size_t first = irf_order_offset(bandlimit, m) + (size_t)half * (bandlimit - m);
            for (size_t i = first; i < first + low->bandlimit - m; i++, member += 2) {
                if (to)
                    to[i] += *member;
                else if (from)
                    *member = from[i];
            }
        }
    }
}

void irf_low_degrees_add(const irf_low_degrees *low, const irf_plan *plan, int parts,
                         const double *residual, double *step)
{
    if (low->bandlimit == 0)
        return;
    for (int part = 0; part < parts; part++)
        exchange(low, plan->sampling.bandlimit, part, residual + part * plan->dimension, NULL);
    irf_factor_solve(&low->factor, parts, low->members);
    for (int part = 0; part < parts; part++)
        exchange(low, plan->sampling.bandlimit, part, NULL, step + part * plan->dimension);
}

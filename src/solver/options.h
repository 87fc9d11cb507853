/* The caller's options: their limits and their defaults. */
#ifndef IRF_SOLVER_OPTIONS_H
#define IRF_SOLVER_OPTIONS_H

#include "basis/basis.h"
#include "harmonics/kernels.h"
#include "sampling/moments/sums.h"

#include <irf/plan.h>

/* Checks the band-limit, copies the options (or NULL), checks them and fills in the defaults. */
irf_status irf_read_options(irf_options *ours, const irf_options *theirs, int bandlimit,
                            irf_error *error);

irf_status irf_validate_penalty(double smooth, double ridge, irf_error *error);

/* IRF_INVALID if there are none, or if the partition cannot do without the others. */
irf_status irf_validate_unknowns(const irf_options *options, int bandlimit, size_t unknowns,
                                 irf_error *error);

/* The best for a NULL name; NULL if this processor does not run that set. */
const irf_kernels *irf_kernels_named(const char *name);

/* What valid options say is unknown. */
const irf_basis_type *irf_basis_type_of(const irf_options *options);
irf_restriction irf_restriction_of(const irf_options *options);

/* irf_read_options for a plan made from these sums, whose spin it takes. */
irf_status irf_read_options_for_moments(irf_options *ours, const irf_options *theirs, int bandlimit,
                                        const irf_sums *sums, irf_error *error);

#endif

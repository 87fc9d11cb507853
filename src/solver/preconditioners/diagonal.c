/* Divides each degree by its mean diagonal entry: all that evenly spread points need. */
#include "solver/preconditioners/preconditioner.h"

#include "harmonics/vectors.h"

static double bytes(const irf_extent *extent)
{
    (void)extent;
    return 0;
}

static void apply(void *state, const irf_system *system, int columns, const double *residual,
                  double *step)
{
    (void)state;
    const size_t n = irf_length(system);
    for (size_t first = 0; first < columns * n; first += n)
        irf_products(irf_threads(&system->design), n, system->penalty.inverse_metric,
                     residual + first, step + first);
}

const irf_preconditioner_type irf_diagonal = {
    .method = IRF_METHOD_DIAGONAL, .bytes = bytes, .apply = apply, false};

#include "solver/penalty.h"

#include "base/memory.h"

#include <math.h>

static bool spread_over_coefficients(irf_penalty *penalty, const irf_basis *basis)
{
    const size_t n = basis->length;
    penalty->weights = irf_allocate_uncleared(3 * n, sizeof(double));
    if (!penalty->weights)
        return false;
    penalty->metric = penalty->weights + n;
    penalty->inverse_metric = penalty->metric + n;
    for (ptrdiff_t set = 0; set < basis->components; set++)
        irf_spread_by_degree(basis->bandlimit, penalty->by_degree + set * basis->bandlimit,
                             penalty->weights + set * irf_dimension(basis->bandlimit));
    for (size_t i = 0; i < n; i++) {
        penalty->metric[i] = 1 + penalty->weights[i];
        penalty->inverse_metric[i] = 1 / penalty->metric[i];
    }
    return true;
}

bool irf_penalty_create(irf_penalty *penalty, const irf_design *design, double smooth, double ridge,
                        const double *prior)
{
    const irf_basis *basis = design->basis;
    const irf_sampling *sampling = design->sampling;
    const int count = basis->components * basis->bandlimit;
    *penalty = (irf_penalty){.by_degree = irf_allocate((size_t)count, sizeof(double))};
    if (!penalty->by_degree)
        return false;
    bool any = smooth > 0;
    for (int i = 0; i < count; i++) {
        const double l = i % basis->bandlimit;
        const double given =
            smooth * pow(l * (l + 1), 2) + ridge + (prior && prior[i] > 0 ? 1 / prior[i] : 0);
        /* The cap keeps squares finite, and already leaves nothing of a coefficient. */
        penalty->by_degree[i] = fmin(given / sampling->weight_unit * sampling->weight_scale, 1e100);
        any = any || given > 0;
    }
    if (!any || spread_over_coefficients(penalty, basis))
        return true;
    irf_penalty_release(penalty);
    return false;
}

void irf_penalty_release(irf_penalty *penalty)
{
    irf_release(penalty->by_degree);
    irf_release(penalty->weights);
    *penalty = (irf_penalty){0};
}

double irf_least_penalty(const irf_penalty *penalty, const irf_basis *basis)
{
    double least = INFINITY;
    for (int i = irf_basis_has_mean(basis); i < basis->components * basis->bandlimit; i++)
        if (basis->fitted[i])
            least = fmin(least, penalty->by_degree[i]);
    return least;
}

double irf_greatest_penalty(const irf_penalty *penalty, const irf_basis *basis)
{
    double greatest = 0;
    for (int i = 0; i < basis->components * basis->bandlimit; i++)
        if (basis->fitted[i])
            greatest = fmax(greatest, penalty->by_degree[i]);
    return greatest;
}

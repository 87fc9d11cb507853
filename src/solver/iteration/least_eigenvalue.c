#include "solver/iteration/least_eigenvalue.h"

#include "harmonics/vectors.h"

#include <lapacke.h>
#include <math.h>
#include <string.h>

enum { SIGNAL, CORRECTION, LAST_STEP, SPAN };

static double inner(const irf_system *system, const double *x, const double *y,
                    const double *metric)
{
    return irf_dot(irf_threads(&system->design), irf_length(system), x, y, metric);
}

/* vector `to` = a vector `from` + b vector `to`, and likewise its image */
static void combine(const irf_least_eigenvalue *search, double a, int from, double b, int to)
{
    const irf_system *system = search->preconditioner->system;
    const int threads = irf_threads(&system->design);
    irf_combine(threads, irf_length(system), a, search->vectors[from], b, search->vectors[to]);
    irf_combine(threads, irf_length(system), a, search->images[from], b, search->images[to]);
}

/* Makes a vector of unit length from the residual that its image holds. */
static void precondition(const irf_least_eigenvalue *search, int k)
{
    const irf_system *system = search->preconditioner->system;
    double *vector = search->vectors[k];
    irf_precondition(search->preconditioner, 1, search->images[k], vector);
    const double length = sqrt(inner(system, vector, vector, system->penalty.metric));
    irf_combine(irf_threads(&system->design), irf_length(system), 0, vector,
                length > 0 ? 1 / length : 0, vector);
    irf_system_multiply(system, 1, IRF_DOUBLE, vector, search->images[k]);
}

void irf_least_eigenvalue_start(irf_least_eigenvalue *search,
                                const irf_preconditioner *preconditioner, double *workspace)
{
    const irf_system *system = preconditioner->system;
    const size_t n = irf_length(system);
    *search = (irf_least_eigenvalue){.preconditioner = preconditioner, .size = LAST_STEP};
    memset(workspace + n, 0, (IRF_EIGENVALUE_VECTORS - 1) * n * sizeof *workspace);
    for (size_t k = 0; k < SPAN; k++) {
        search->vectors[k] = workspace + k * n;
        search->images[k] = workspace + (SPAN + k) * n;
    }
    irf_copy(irf_threads(&system->design), n, workspace, search->images[SIGNAL]);
    precondition(search, SIGNAL);
    search->quotient = inner(system, workspace, search->images[SIGNAL], NULL);
}

/* The Rayleigh-Ritz step: writes the factors of the span's weakest signal. */
static bool find_weakest(irf_least_eigenvalue *search, double factors[SPAN])
{
    const irf_system *system = search->preconditioner->system;
    double energies[SPAN * SPAN] = {0}, overlaps[SPAN * SPAN] = {0}, values[SPAN], work[8 * SPAN];
    for (int j = 0; j < search->size; j++) {
        for (int i = 0; i <= j; i++) {
            energies[j * SPAN + i] = inner(system, search->vectors[i], search->images[j], NULL);
            overlaps[j * SPAN + i] =
                inner(system, search->vectors[i], search->vectors[j], system->penalty.metric);
        }
    }
    if (LAPACKE_dsygv_work(LAPACK_COL_MAJOR, 1, 'V', 'U', search->size, energies, SPAN, overlaps,
                           SPAN, values, work, 8 * SPAN) != 0 ||
        !(values[0] < search->quotient))
        return false;
    search->quotient = values[0];
    memcpy(factors, energies, SPAN * sizeof *factors);
    return true;
}

bool irf_least_eigenvalue_step(irf_least_eigenvalue *search)
{
    const irf_system *system = search->preconditioner->system;
    const int threads = irf_threads(&system->design);
    const size_t n = irf_length(system);
    double *residual = search->images[CORRECTION], factors[SPAN];
    irf_products(threads, n, system->penalty.metric, search->vectors[SIGNAL], residual);
    irf_combine(threads, n, 1, search->images[SIGNAL], -search->quotient, residual);
    precondition(search, CORRECTION);
    if (!find_weakest(search, factors))
        return false;
    combine(search, factors[CORRECTION], CORRECTION, factors[LAST_STEP], LAST_STEP);
    combine(search, 1, LAST_STEP, factors[SIGNAL], SIGNAL);
    search->size = SPAN;
    return true;
}

/* H = W^1/2 Y A^-1 Y^T W^1/2, and its trace is N less that of penalty^1/2 A^-1 penalty^1/2. For
 * random signs z, the mean of z^T B z is the trace of B.
 * M. F. Hutchinson, "A stochastic estimator of the trace of the influence matrix for Laplacian
 * smoothing splines", Communications in Statistics: Simulation and Computation 18, 1989. */
#include "solver/trust/freedom.h"

#include "base/error.h"
#include "base/memory.h"
#include "harmonics/vectors.h"
#include "solver/trust/covariance.h"

#include <math.h>
#include <string.h>

enum { PROBED_VALUES = 40000, CHEAP_FACTOR = 64 * 64 };

static double count_unknowns(const irf_system *system)
{
    return (double)system->design.basis->unknowns;
}

irf_freedom irf_exact_freedom(const irf_system *system, const double *variances)
{
    const double *penalty = system->penalty.weights;
    const double held = penalty ? irf_dot(1, irf_length(system), variances, penalty, NULL) : 0;
    return (irf_freedom){fmax(irf_count_values(system) - count_unknowns(system) + held, 0), 0};
}

/* Probes of H itself cost a transform, but stay accurate where little freedom is left. */
static bool probes_samples(const irf_system *system)
{
    return irf_has_samples(system) && irf_count_values(system) < 2 * count_unknowns(system);
}

static double random_sign(irf_random *random)
{
    return gsl_rng_get(&random->generator) & 1 ? -1 : 1;
}

/* z^T B z, for whichever matrix is probed. */
static irf_status probe(const irf_perturbation *s, irf_random *random, double tolerance,
                        double *form, irf_error *error)
{
    const int threads = irf_threads(&s->system->design);
    const size_t n = irf_length(s->system);
    double *right = s->spare, *solution = s->spare + n;
    if (probes_samples(s->system)) {
        irf_perturb_samples(s, random_sign, random);
    } else {
        memset(s->right, 0, n * sizeof *s->right);
        irf_perturb_penalty(s, random_sign, random);
    }
    irf_copy(threads, n, s->right, right);
    const irf_status status = irf_solve_perturbed(s, tolerance, solution, error);
    /* 2 b.x - x.A x errs only by the square of the error in x. */
    irf_system_multiply(s->system, 1, IRF_DOUBLE, solution, s->right);
    irf_combine(threads, n, 2, right, -1, s->right);
    *form = irf_dot(threads, n, s->right, solution, NULL);
    return status;
}

irf_status irf_estimate_freedom(irf_covariance *covariance, double tolerance, int most_probes,
                                irf_freedom *freedom, irf_error *error)
{
    const irf_system *system = covariance->strategy->system;
    const double values = irf_count_values(system), unknowns = count_unknowns(system);
    const int probes = (int)fmin(1 + PROBED_VALUES / values, most_probes);
    if (tolerance == 0)
        tolerance = irf_tolerance_for(covariance, 1e-2 * sqrt(fmax(values - unknowns, 1)));
    irf_perturbation s;
    irf_status status = irf_perturbation_create(&s, covariance, error);
    irf_random random;
    irf_random_seed(&random, 0, 1);
    double trace = 0;
    for (int k = 0; status == IRF_OK && k < probes; k++) {
        double form = 0;
        system->design.monitor->signal = (size_t)k;
        status = probe(&s, &random, fmin(tolerance, 1e-3), &form, error);
        trace += form / probes;
    }
    irf_perturbation_release(&s);
    /* A probe's variance is twice the sum of the squares off B's diagonal. B's eigenvalues lie in
     * [0, 1], so that is at most twice the trace of B, and of the identity less B. */
    const double rest = (probes_samples(system) ? values : unknowns) - trace;
    *freedom = (irf_freedom){fmax(probes_samples(system) ? rest : values - rest, 0),
                             sqrt(2 * fmax(fmin(trace, rest), 1e-6) / probes)};
    return status;
}

irf_status irf_find_freedom(irf_covariance *covariance, double tolerance, irf_freedom *freedom,
                            irf_error *error)
{
    const irf_system *system = covariance->strategy->system;
    const irf_factorisation *factor = irf_strategy_factor(covariance->strategy);
    if (!system->penalty.weights) {
        *freedom = irf_exact_freedom(system, NULL);
        return IRF_OK;
    }
    if (!factor || factor->size > CHEAP_FACTOR)
        return irf_estimate_freedom(covariance, tolerance, IRF_MOST_PROBES, freedom, error);
    double *variances = irf_allocate(irf_length(system), sizeof *variances);
    const irf_status status =
        variances ? irf_exact_variances(factor, variances, error) : irf_out_of_memory(error);
    if (status == IRF_OK)
        *freedom = irf_exact_freedom(system, variances);
    irf_release(variances);
    return status;
}

#include "solver/trust/perturbation.h"

#include "base/error.h"
#include "base/memory.h"

#include <math.h>

irf_status irf_perturbation_create(irf_perturbation *s, irf_covariance *covariance,
                                   irf_error *error)
{
    const irf_system *system = covariance->strategy->system;
    const size_t n = irf_length(system);
    double *room =
        irf_allocate_uncleared((3 + IRF_CG_VECTORS) * n + irf_rows(&system->design), sizeof *room);
    *s = (irf_perturbation){.covariance = covariance, .system = system, .right = room};
    if (!room)
        return irf_out_of_memory(error);
    s->spare = room + n;
    s->workspace = room + 3 * n;
    s->values = s->workspace + IRF_CG_VECTORS * n;
    return IRF_OK;
}

void irf_perturbation_release(irf_perturbation *s)
{
    irf_release(s->right);
    *s = (irf_perturbation){0};
}

double irf_tolerance_for(const irf_covariance *covariance, double allowed)
{
    /* A right-hand side's length is about sqrt(N), and the least eigenvalue 1 / condition^2. */
    const double condition =
        isnan(covariance->condition) ? IRF_CONDITION_WARN : covariance->condition;
    return allowed / condition / sqrt((double)covariance->strategy->system->design.basis->unknowns);
}

irf_status irf_solve_perturbed(const irf_perturbation *s, double tolerance, double *solution,
                               irf_error *error)
{
    irf_covariance *covariance = s->covariance;
    double norm = 0;
    irf_equations equations = {
        .signals = 1,
        .columns = 1,
        .right = s->right,
        .workspace = s->workspace,
        .first_norms = &norm,
        .precision =
            covariance->condition < irf_single_condition_limit(s->system) ? IRF_SINGLE : IRF_DOUBLE,
        .stage = IRF_STAGE_UNCERTAINTY,
        .max_iterations = covariance->max_iterations};
    const irf_status status =
        irf_strategy_solve(covariance->strategy, &equations, tolerance, solution, error);
    covariance->stalled = covariance->stalled || equations.stalled;
    return status;
}

void irf_perturb_samples(const irf_perturbation *s, irf_random_number *number, irf_random *random)
{
    const irf_design *design = &s->system->design;
    const size_t count = design->sampling->points.count;
    for (size_t first = 0; first < irf_rows(design); first += count)
        for (size_t p = 0; p < count; p++)
            s->values[first + p] = sqrt(irf_weight(design->sampling, p)) * number(random);
    irf_system_adjoint(s->system, 1, s->values, s->right);
    irf_basis_project(design->basis, 1, s->right);
}

void irf_perturb_penalty(const irf_perturbation *s, irf_random_number *number, irf_random *random)
{
    const double *penalty = s->system->penalty.weights;
    for (size_t i = 0; penalty && i < irf_length(s->system); i++)
        s->right[i] += sqrt(penalty[i]) * number(random);
    irf_basis_project(s->system->design.basis, 1, s->right);
}

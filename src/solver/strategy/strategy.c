#include "solver/strategy/strategy.h"

#include "harmonics/vectors.h"
#include "solver/preconditioners/order_blocks.h"
#include "solver/strategy/choice.h"

#include <math.h>
#include <string.h>

/* A correction's own residual may be far smaller than rounding lets the solution's be. */
static const double LEAST_RESIDUAL = 1e-16;

static irf_circumstances circumstances_of(const irf_system *system, bool iterations_proved_slow)
{
    const irf_basis *basis = system->design.basis;
    return (irf_circumstances){
        (double)system->design.sampling->samples_used * basis->components / (double)basis->unknowns,
        irf_least_penalty(&system->penalty, basis), irf_greatest_penalty(&system->penalty, basis),
        iterations_proved_slow};
}

/* The inverse density surveys the samples as it is made, and stays if it is the one chosen. */
static irf_status choose_by_survey(irf_strategy *strategy, const irf_job *job,
                                   const irf_circumstances *known, const irf_ingredients *from,
                                   irf_error *error)
{
    irf_status status = irf_preconditioner_create(&strategy->preconditioner,
                                                  IRF_METHOD_INVERSE_DENSITY, from, error);
    if (status != IRF_OK)
        return status;
    const irf_density_survey survey = irf_survey_density(strategy->preconditioner.state);
    double least_zonal = INFINITY;
    if (irf_gaps_are_bands(survey))
        status = irf_least_zonal_eigenvalue(strategy->system, &least_zonal, error);
    strategy->method = irf_choose_by_spread(job, known, survey, least_zonal);
    if (strategy->method != IRF_METHOD_INVERSE_DENSITY)
        irf_preconditioner_release(&strategy->preconditioner);
    return status;
}

irf_status irf_strategy_create(irf_strategy *strategy, const irf_system *system, const irf_job *job,
                               bool iterations_proved_slow, irf_error *error)
{
    const irf_circumstances known = circumstances_of(system, iterations_proved_slow);
    irf_density density = {0};
    const irf_ingredients from = {system, job->options->partition, &density};
    *strategy = (irf_strategy){
        .system = system,
        .method = job->method != IRF_METHOD_AUTO ? job->method : irf_choose_by_size(job, &known)};
    irf_status status = strategy->method == IRF_METHOD_AUTO
                            ? choose_by_survey(strategy, job, &known, &from, error)
                            : IRF_OK;
    if (status == IRF_OK && strategy->method == IRF_METHOD_DIRECT)
        status = irf_factorisation_create(&strategy->factorisation, system,
                                          system->design.basis->bandlimit, error);
    else if (status == IRF_OK && !strategy->preconditioner.type)
        status =
            irf_preconditioner_create(&strategy->preconditioner, strategy->method, &from, error);
    irf_density_release(&density);
    if (status != IRF_OK)
        irf_strategy_release(strategy);
    return status;
}

void irf_strategy_release(irf_strategy *strategy)
{
    irf_factorisation_release(&strategy->factorisation);
    irf_preconditioner_release(&strategy->preconditioner);
    *strategy = (irf_strategy){0};
}

static irf_status count_iteration(const irf_system *system, irf_equations *equations,
                                  double relative_residual, irf_error *error)
{
    equations->relative_residual = relative_residual;
    return irf_monitor_report(system->design.monitor, equations->stage, ++equations->iterations,
                              relative_residual, error);
}

static irf_status solve_directly(const irf_factorisation *factor, irf_equations *equations,
                                 double *solution, irf_error *error)
{
    const irf_system *system = factor->system;
    const size_t columns = equations->signals * equations->columns,
                 length = equations->columns * irf_length(system);
    for (size_t s = 0; equations->iterations == 0 && s < equations->signals; s++)
        equations->first_norms[s] =
            irf_residual_norm(system, equations->columns, equations->right + s * length);
    memset(solution, 0, equations->signals * length * sizeof *solution);
    irf_factorisation_solve(factor, columns, equations->right, solution, equations->workspace);
    irf_factorisation_residuals(factor, columns, equations->right, equations->workspace);
    double worst = 0;
    for (size_t s = 0; s < equations->signals; s++) {
        const double norm =
            irf_residual_norm(system, equations->columns, equations->right + s * length);
        if (equations->first_norms[s] > 0)
            worst = fmax(worst, fmax(norm / equations->first_norms[s], LEAST_RESIDUAL));
    }
    return count_iteration(system, equations, worst, error);
}

/* With an exact quadrature rule A is the metric, and the first iteration would do just this. */
static irf_status solve_diagonal(const irf_system *system, irf_equations *equations,
                                 double *solution, irf_error *error)
{
    const size_t n = irf_length(system);
    for (size_t first = 0; first < equations->columns * n; first += n)
        irf_products(irf_threads(&system->design), n, system->penalty.inverse_metric,
                     equations->right + first, solution + first);
    return count_iteration(system, equations, LEAST_RESIDUAL, error);
}

static irf_status iterate(const irf_strategy *strategy, irf_equations *equations, double target,
                          double *solution, irf_error *error)
{
    irf_cg cg = {.system = strategy->system,
                 .preconditioner = &strategy->preconditioner,
                 .columns = equations->columns,
                 .precision = equations->precision,
                 .solution = solution,
                 .residual = equations->right};
    irf_cg_start(&cg, equations->workspace);
    const bool is_first = equations->iterations == 0;
    if (is_first)
        *equations->first_norms = cg.right_norm;
    const double share = cg.right_norm > 0 ? cg.right_norm / *equations->first_norms : 0;
    const double tolerance = fmax(is_first ? target : fmin(target / share, 0.1), LEAST_RESIDUAL);
    irf_status status = IRF_OK;
    while (status == IRF_OK && !equations->stalled && !irf_cg_has_converged(&cg, tolerance)) {
        equations->stalled =
            equations->iterations >= equations->max_iterations || !irf_cg_step(&cg);
        if (!equations->stalled)
            status = count_iteration(strategy->system, equations,
                                     fmax(share * cg.relative_residual, LEAST_RESIDUAL), error);
    }
    if (cg.right_norm > 0)
        equations->relative_residual = fmax(share * cg.relative_residual, LEAST_RESIDUAL);
    return status;
}

irf_status irf_strategy_solve(const irf_strategy *strategy, irf_equations *equations, double target,
                              double *solution, irf_error *error)
{
    const irf_factorisation *factor = irf_strategy_factor(strategy);
    if (strategy->method == IRF_METHOD_DIAGONAL && strategy->system->design.sampling->is_exact)
        return solve_diagonal(strategy->system, equations, solution, error);
    return factor ? solve_directly(factor, equations, solution, error)
                  : iterate(strategy, equations, target, solution, error);
}

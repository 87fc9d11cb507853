/* Making a plan, changing its penalty and destroying it. */
#include "solver/plan.h"

#include "base/error.h"
#include "base/memory.h"
#include "base/work.h"
#include "harmonics/arguments.h"
#include "sampling/moments/stand_in.h"
#include "sampling/rings/rings.h"
#include "solver/options.h"

#include <irf/harmonics.h>
#include <math.h>

static irf_job job_before_plan(const irf_options *options, int bandlimit, size_t points,
                               size_t columns)
{
    const irf_basis_type *type = irf_basis_type_of(options);
    return (irf_job){.options = options,
                     .extent = {bandlimit, type->components, points,
                                irf_count_unknowns(type, bandlimit, irf_restriction_of(options))},
                     .sampling = &irf_scattered_sampling,
                     .columns = columns};
}

irf_status irf_check_size(int bandlimit, size_t point_count, size_t signal_count,
                          const irf_options *options, irf_error *error)
{
    irf_options ours;
    const bool is_too_high = bandlimit > IRF_MAX_BANDLIMIT;
    const int feasible = is_too_high ? IRF_MAX_BANDLIMIT : bandlimit;
    const irf_status status =
        irf_read_options(&ours, is_too_high ? NULL : options, feasible, error);
    if (status != IRF_OK)
        return status;
    irf_job job = job_before_plan(&ours, feasible, point_count, signal_count);
    job.fits = true;
    job.method = ours.method;
    job.sweeps = ours.passes > 0;
    if (is_too_high)
        return irf_fail(error, IRF_TOO_LARGE,
                        "band-limit %d is above the limit of %d (degree %d), and would need about "
                        "%.3g GB of memory; lower it",
                        bandlimit, IRF_MAX_BANDLIMIT, IRF_MAX_BANDLIMIT - 1,
                        irf_job_bytes(&job) / 1e9 * pow((double)bandlimit / IRF_MAX_BANDLIMIT, 2));
    return irf_require_memory(&job, error);
}

/* What a plan is made from: points, or else moments. */
typedef struct origin {
    const irf_points *points;
    const irf_moments *moments;
    irf_reader reader;
} origin;

static irf_status sample_points(irf_plan *plan, const irf_points *points, irf_workers workers,
                                irf_error *error)
{
    const irf_sampling_kind kind = plan->options.sampling;
    if (kind == IRF_SAMPLING_MOMENTS)
        return irf_fail(error, IRF_INVALID, "the sampling \"moments\" takes no points");
    if (!irf_sampling_create(&plan->sampling, plan->basis.bandlimit, points, workers))
        return irf_out_of_memory(error);
    const bool insists = kind == IRF_SAMPLING_RINGS;
    return insists || (kind == IRF_SAMPLING_AUTO && plan->system.engine_type->rings)
               ? irf_sampling_find_rings(&plan->sampling, insists, error)
               : IRF_OK;
}

static irf_status fill_plan(irf_plan *plan, int bandlimit, const origin *from, irf_error *error)
{
    irf_options *options = &plan->options;
    const irf_workers workers = {irf_kernels_named(options->instruction_set), options->threads};
    plan->monitor = (irf_monitor){options->progress, options->progress_context, 0};
    plan->system = (irf_system){.design = {&plan->basis, &plan->sampling, &plan->monitor},
                                .engine_type = irf_engine_for(options),
                                .allows_single = !options->double_precision};
    plan->slow_penalty = -1;
    if (!irf_basis_create(&plan->basis, irf_basis_type_of(options), bandlimit,
                          irf_restriction_of(options)))
        return irf_out_of_memory(error);
    irf_status status = from->moments
                            ? irf_sampling_from_moments(&plan->sampling, bandlimit, from->moments,
                                                        from->reader, workers, error)
                            : sample_points(plan, from->points, workers, error);
    if (status == IRF_OK && options->partition)
        status = irf_partition_copy(&plan->partition, options->partition, error);
    options->partition = plan->partition;
    return status == IRF_OK ? irf_plan_set_penalty(plan, options->smooth, options->ridge, error)
                            : status;
}

static irf_status make_plan(irf_plan **plan, int bandlimit, const origin *from,
                            const irf_options *options, irf_error *error)
{
    irf_work work;
    irf_status status = irf_begin_work(&work, options->threads, error);
    if (status != IRF_OK)
        return status;
    irf_plan *made = irf_allocate(1, sizeof *made);
    if (made) {
        made->options = *options;
        made->options.threads = work.threads;
    }
    status = made ? fill_plan(made, bandlimit, from, error) : irf_out_of_memory(error);
    irf_end_work(&work);
    if (status == IRF_OK)
        *plan = made;
    else
        irf_plan_destroy(made);
    return status;
}

irf_status irf_plan_create(irf_plan **plan, int bandlimit, const irf_points *points,
                           const irf_options *options, irf_error *error)
{
    if (!plan)
        return irf_fail(error, IRF_INVALID, "the place for the plan is NULL");
    *plan = NULL;
    irf_options ours;
    irf_status status = irf_read_options(&ours, options, bandlimit, error);
    if (status == IRF_OK)
        status = irf_validate_points(points, error);
    if (status != IRF_OK)
        return status;
    const irf_job job = job_before_plan(&ours, bandlimit, points->count, 1);
    status = irf_require_memory(&job, error);
    return status == IRF_OK ? make_plan(plan, bandlimit, &(origin){.points = points}, &ours, error)
                            : status;
}

irf_status irf_plan_create_from_moments(irf_plan **plan, int bandlimit, irf_moments *moments,
                                        irf_reread_callback reread, void *context,
                                        const irf_options *options, irf_error *error)
{
    if (!plan)
        return irf_fail(error, IRF_INVALID, "the place for the plan is NULL");
    *plan = NULL;
    irf_options ours;
    irf_status status = irf_moments_open(moments, error);
    if (status == IRF_OK)
        status = irf_read_options_for_moments(&ours, options, bandlimit, &moments->sums, error);
    if (status != IRF_OK)
        return status;
    irf_job job = job_before_plan(&ours, bandlimit, 0, 1);
    job.sampling = &irf_moment_sampling;
    status = irf_require_memory(&job, error);
    const origin from = {.moments = moments, .reader = {reread, context}};
    return status == IRF_OK ? make_plan(plan, bandlimit, &from, &ours, error) : status;
}

static void drop_penalised_work(irf_plan *plan)
{
    irf_strategy_release(&plan->strategy);
    irf_sweeper_release(&plan->sweeper);
    plan->verdict = IRF_NO_VERDICT;
}

void irf_plan_destroy(irf_plan *plan)
{
    if (!plan)
        return;
    drop_penalised_work(plan);
    irf_system_release(&plan->system);
    irf_sampling_release(&plan->sampling);
    irf_basis_release(&plan->basis);
    irf_partition_destroy(plan->partition);
    irf_release(plan->prior);
    irf_release(plan);
}

/* The plan is unchanged on failure. */
static irf_status replace_penalty(irf_plan *plan, double smooth, double ridge, const double *prior,
                                  irf_error *error)
{
    irf_penalty penalty;
    if (!irf_penalty_create(&penalty, &plan->system.design, smooth, ridge, prior))
        return irf_out_of_memory(error);
    drop_penalised_work(plan);
    irf_penalty_release(&plan->system.penalty);
    plan->system.penalty = penalty;
    plan->options.smooth = smooth;
    plan->options.ridge = ridge;
    return IRF_OK;
}

irf_status irf_plan_set_penalty(irf_plan *plan, double smooth, double ridge, irf_error *error)
{
    if (!plan)
        return irf_fail(error, IRF_INVALID, "the plan is NULL");
    const irf_status status = irf_validate_penalty(smooth, ridge, error);
    return status == IRF_OK ? replace_penalty(plan, smooth, ridge, plan->prior, error) : status;
}

static irf_status validate_prior(const irf_basis *basis, const double *spectrum, irf_error *error)
{
    for (int i = 0; spectrum && i < basis->components * basis->bandlimit; i++)
        if (!(spectrum[i] >= 0))
            return irf_fail(error, IRF_INVALID,
                            "the prior's C_l at degree %d is %g; give a power of 0 or more",
                            i % basis->bandlimit, spectrum[i]);
    return IRF_OK;
}

irf_status irf_plan_set_prior(irf_plan *plan, const double *spectrum, irf_error *error)
{
    if (!plan)
        return irf_fail(error, IRF_INVALID, "the plan is NULL");
    irf_basis *basis = &plan->basis;
    irf_status status = validate_prior(basis, spectrum, error);
    if (status != IRF_OK)
        return status;
    double *prior = spectrum ? irf_duplicate(spectrum, (size_t)basis->components * basis->bandlimit,
                                             sizeof *prior)
                             : NULL;
    if (spectrum && !prior)
        return irf_out_of_memory(error);
    irf_basis_fix_degrees(basis, prior);
    status = irf_validate_unknowns(&plan->options, basis->bandlimit, basis->unknowns, error);
    if (status == IRF_OK)
        status = replace_penalty(plan, plan->options.smooth, plan->options.ridge, prior, error);
    if (status != IRF_OK) {
        irf_basis_fix_degrees(basis, plan->prior);
        irf_release(prior);
        return status;
    }
    irf_release(plan->prior);
    plan->prior = prior;
    plan->slow_penalty = -1;
    return IRF_OK;
}

size_t irf_plan_unknowns(const irf_plan *plan)
{
    return plan ? plan->basis.unknowns : 0;
}

/* The degrees of freedom, standard errors and random draws of `irf fit`. */
#include "base/error.h"
#include "base/machine.h"
#include "base/memory.h"
#include "cli/fit/job.h"
#include "cli/frame/console.h"

#include <math.h>

/* A map from n draws is good to 1 / sqrt(2 n), and each may cost a fit. */
enum { MANY_MAP_DRAWS = 200, FEW_MAP_DRAWS = 32 };

/* What a figure may spend unasked, in iterations times L^3: about a second. */
static const double unasked_work = 4e8;

static irf_status allocate_draws(irf_coefficients *target, size_t count, irf_error *error)
{
    const size_t size = target->signal_count * irf_signal_size(target) * sizeof(irf_complex);
    /* They are held twice while they are put in the file's order. */
    const double bytes = 2.0 * (double)count * (double)size, available = irf_memory_available();
    if (bytes > available)
        return irf_fail(error, IRF_TOO_LARGE,
                        "%zu draws would need %.3g GB of memory, and there is %.3g GB; ask for "
                        "fewer with --draws, or lower --lmax",
                        count, bytes / 1e9, available / 1e9);
    target->draw_count = count;
    target->draws = irf_allocate_uncleared(count, size);
    return target->draws ? IRF_OK : irf_out_of_memory(error);
}

static void note_assumptions(const cli_fit_job *job)
{
    if (job->has_area_weights)
        cli_note("the errors take each sample's variance to fall as its area weight grows; if the "
                 "samples are equally noisy, give --weights none");
    else if (cli_has(job->arguments, "absolute-sigma") && !job->samples.weights &&
             !job->samples.has_sigma)
        cli_note("the samples have no sigma, so --absolute-sigma takes it as 1");
}

irf_status cli_prepare_uncertainty(cli_fit_job *job, irf_error *error)
{
    irf_coefficients *coefficients = &job->coefficients;
    const bool wants_errors = cli_has(job->arguments, "errors");
    const size_t draw_count = (size_t)cli_integer(job->arguments, "draws", 0);
    if (wants_errors || draw_count)
        note_assumptions(job);
    job->scatters = irf_allocate(job->rms_count, sizeof *job->scatters);
    if (wants_errors)
        coefficients->sigma = irf_allocate(coefficients->signal_count,
                                           irf_signal_size(coefficients) * sizeof(irf_complex));
    if (!job->scatters || (wants_errors && !coefficients->sigma))
        return irf_out_of_memory(error);
    return draw_count ? allocate_draws(coefficients, draw_count, error) : IRF_OK;
}

/* Fills the errors and draws that `target` has room for, in the components of `signals`. */
static irf_status fill(const cli_fit_job *job, cli_fit_group *group, irf_spin_group signals,
                       size_t first_rms, irf_coefficients *target, irf_uncertainty *uncertainty,
                       irf_error *error)
{
    const size_t size = irf_signal_size(target), start = signals.first * size;
    irf_complex *draws = target->draws
                             ? irf_allocate_uncleared(target->draw_count * signals.component_count,
                                                      size * sizeof *draws)
                             : NULL;
    if (target->draws && !draws)
        return irf_out_of_memory(error);
    const irf_uncertainty_request request = {
        .size = sizeof request,
        .signal_count = signals.signal_count,
        .is_complex = target->is_complex,
        .absolute_sigma = cli_has(job->arguments, "absolute-sigma"),
        .rms = job->rms_residuals + first_rms,
        .coefficients = target->values + start,
        .draw_count = target->draw_count,
        /* I and Q, U are independent, so their draws must be. */
        .seed = cli_seed(job->arguments, "seed", 1) ^ (group == job->groups ? 0 : UINT64_MAX),
        .scatter = uncertainty ? job->scatters + first_rms : NULL,
        .errors = target->sigma ? target->sigma + start : NULL,
        .draws = draws,
    };
    const irf_status status = irf_find_uncertainty(group->plan, &request, uncertainty, error);
    if (draws && (status == IRF_OK || status == IRF_NOT_CONVERGED))
        irf_store_draws(target, signals, draws);
    irf_release(draws);
    return status;
}

static size_t count_map_draws(const cli_fit_job *job)
{
    const irf_coefficients *coefficients = &job->coefficients;
    if (!cli_has(job->arguments, "plot") || coefficients->draw_count >= FEW_MAP_DRAWS)
        return 0;
    for (size_t i = 0; i < job->group_count; i++)
        if (isnan(job->scatters[job->shown_field + i]) &&
            !cli_has(job->arguments, "absolute-sigma"))
            return 0;
    const double affordable =
        unasked_work / (fmax(job->report.iterations, 1) * pow(coefficients->bandlimit, 3));
    if (job->report.method == IRF_METHOD_DIRECT || affordable >= MANY_MAP_DRAWS)
        return MANY_MAP_DRAWS;
    return affordable >= FEW_MAP_DRAWS || coefficients->sigma || coefficients->draws ? FEW_MAP_DRAWS
                                                                                     : 0;
}

/* The fit is worth more than this map, so without room for it the figure goes without. */
static irf_status draw_for_map(cli_fit_job *job, size_t count, irf_error *error)
{
    irf_coefficients *shown = &job->shown_draws;
    *shown = irf_view_field(&job->coefficients, job->shown_field);
    shown->sigma = NULL;
    irf_status status = allocate_draws(shown, count, error);
    irf_spin_group signals;
    for (size_t i = 0;
         status == IRF_OK && irf_spin_group_at(shown->kind, shown->signal_count, i, &signals); i++)
        status = fill(job, &job->groups[i], signals, job->shown_field + i, shown, NULL, error);
    if (status == IRF_OK || status == IRF_CANCELLED)
        return status;
    cli_note("the figure has no map of the standard error: %s", irf_status_message(status));
    irf_release(shown->draws);
    shown->draws = NULL;
    return IRF_OK;
}

static void record_freedom(cli_fit_job *job)
{
    irf_fit_record *record = &job->coefficients.fit;
    for (size_t i = 0; i < job->group_count; i++)
        record->degrees_of_freedom += job->groups[i].uncertainty.residual_freedom;
    for (size_t s = 0; s < job->rms_count && cli_has_chi_square(job); s++)
        record->reduced_chi_square = fmax(record->reduced_chi_square, pow(job->scatters[s], 2));
}

irf_status cli_find_uncertainty(cli_fit_job *job, irf_error *error)
{
    irf_coefficients *coefficients = &job->coefficients;
    if (job->options.passes)
        return IRF_OK;
    for (size_t i = 0; i < job->group_count; i++) {
        cli_fit_group *group = &job->groups[i];
        group->uncertainty = (irf_uncertainty)IRF_UNCERTAINTY_INIT;
        const irf_status status =
            fill(job, group, group->signals, i, coefficients, &group->uncertainty, error);
        if (status != IRF_OK && status != IRF_NOT_CONVERGED)
            return status;
        if (status == IRF_NOT_CONVERGED && (coefficients->sigma || coefficients->draws)) {
            cli_warn("the errors or draws reached the limit of iterations, and may be too small");
            job->report.stop_reason = coefficients->fit.stop_reason = IRF_STOP_LIMIT;
        }
    }
    record_freedom(job);
    const size_t map_draws = count_map_draws(job);
    return map_draws ? draw_for_map(job, map_draws, error) : IRF_OK;
}

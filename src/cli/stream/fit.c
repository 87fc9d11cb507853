#include "cli/stream/fit.h"

#include "base/error.h"
#include "base/memory.h"
#include "cli/frame/console.h"
#include "cli/stream/held.h"

typedef struct undecided {
    const cli_fit_job *job;
    cli_sum *sum;
    cli_held held;
} undecided;

/* Holds the chunks until they would not fit, and from then on sums them. */
static irf_status hold_or_sum(irf_samples *chunk, const char *name, void *context, irf_error *error)
{
    undecided *u = context;
    const size_t columns = chunk->signal_count * (chunk->is_complex ? 2 : 1);
    if (!u->sum->first_name &&
        (chunk->count == 0 || chunk->is_grid ||
         cli_samples_fit_in_memory(u->job, (double)(u->held.samples + chunk->count), columns)))
        return cli_hold(&u->held, chunk, name, error);
    const irf_status status = cli_pass_held(&u->held, cli_sum_chunk, u->sum, error);
    return status == IRF_OK ? cli_sum_chunk(chunk, name, u->sum, error) : status;
}

static irf_status read_operands(cli_fit_job *job, cli_sum *sum, cli_keeping keeping,
                                irf_error *error)
{
    const cli_arguments *arguments = job->arguments;
    undecided u = {job, sum, {0}};
    irf_status status = cli_sum_begin(sum, arguments, job->coefficients.bandlimit, error);
    const cli_walk summing = sum->walk;
    if (keeping == CLI_KEEP_WHAT_FITS) {
        sum->walk.activity = "reading";
        sum->walk.visit = hold_or_sum;
        sum->walk.context = &u;
    }
    for (size_t i = 0; status == IRF_OK && i < arguments->operand_count; i++)
        status = cli_sum_operand(sum, arguments->operands[i], error);
    sum->walk = summing;
    if (status == IRF_OK)
        status = sum->first_name ? cli_pass_held(&u.held, cli_sum_chunk, sum, error)
                                 : cli_join_held(&u.held, &job->samples, error);
    cli_release_held(&u.held);
    return status;
}

irf_status cli_stream_inputs(cli_fit_job *job, cli_keeping keeping, irf_error *error)
{
    cli_stream *stream = irf_allocate(1, sizeof *stream);
    if (!stream)
        return irf_out_of_memory(error);
    cli_sum *sum = &stream->sum;
    irf_status status = read_operands(job, sum, keeping, error);
    if (status != IRF_OK || !sum->first_name) {
        cli_stream_destroy(stream);
        return status;
    }
    job->stream = stream;
    job->samples = sum->set.about;
    sum->set.about = (irf_samples){0};
    if (!cli_has(job->arguments, "stream") && sum->moment_files == 0)
        cli_note("the samples would not fit in memory, so only their moments are kept");
    status = cli_check_streaming(job, sum->unrepeatable, error);
    return status == IRF_OK ? cli_sum_end(sum, error) : status;
}

typedef struct refinement {
    irf_moments *into;
    const cli_fit_job *job;
    size_t group;
} refinement;

static irf_status add_again(irf_samples *chunk, const char *name, void *context, irf_error *error)
{
    const refinement *r = context;
    const irf_status status = cli_check_unchanged(r->job, chunk, name, error);
    return status == IRF_OK ? irf_add_group(r->into, chunk, r->group, error) : status;
}

static irf_status read_again(irf_moments *into, void *context, irf_error *error)
{
    const struct cli_rereading *rereading = context;
    refinement r = {into, rereading->job, rereading->group};
    return cli_walk_again(r.job, "refining", add_again, &r, error);
}

irf_status cli_walk_again(const cli_fit_job *job, const char *activity, cli_chunk_visitor visit,
                          void *context, irf_error *error)
{
    const cli_walk *first = &job->stream->sum.walk;
    const cli_walk walk = {first->options, first->bandlimit, false, activity, visit, context};
    return cli_walk_files(&walk, job->arguments->operands, job->arguments->operand_count, error);
}

irf_status cli_check_unchanged(const cli_fit_job *job, const irf_samples *chunk, const char *name,
                               irf_error *error)
{
    const irf_samples *about = &job->samples;
    if (chunk->count == 0 || (chunk->signal_count == about->signal_count &&
                              chunk->is_complex == about->is_complex && chunk->kind == about->kind))
        return IRF_OK;
    return irf_fail(error, IRF_IO, "%s changed between two readings", name);
}

irf_status cli_plan_from_moments(cli_fit_job *job, size_t group, const irf_options *options,
                                 irf_error *error)
{
    cli_stream *stream = job->stream;
    irf_moments **moments = &stream->sum.set.groups[group];
    stream->rereadings[group] = (struct cli_rereading){job, group};
    const irf_status status = irf_plan_create_from_moments(
        &job->groups[group].plan, job->coefficients.bandlimit, *moments,
        stream->sum.unrepeatable ? NULL : read_again, &stream->rereadings[group], options, error);
    irf_moments_destroy(*moments);
    *moments = NULL;
    return status;
}

void cli_report_streaming(const cli_fit_job *job)
{
    const double lost = job->report.unrefined_error;
    cli_json_boolean("streamed", job->stream != NULL);
    cli_json_boolean("rms_is_bound", job->report.rms_is_bound);
    cli_json_number("unrefined_error", lost);
    if (job->report.rms_is_bound && (job->coefficients.sigma || job->coefficients.draws) &&
        !cli_has(job->arguments, "absolute-sigma"))
        cli_warn("the RMS residual is too small for moments to tell, so the errors and draws are "
                 "scaled by a bound on it, and are too large");
    if (job->stream && cli_has(job->arguments, "plot"))
        cli_note("the figure has no map of residuals, since the samples were not kept");
    if (job->stream && lost > 0)
        cli_warn("the fit could not be refined, since %s cannot give the samples again: rounding "
                 "may have left a relative error of up to %.1g in the coefficients. Fit the files "
                 "of samples, with --stream, to remove it",
                 job->stream->sum.unrepeatable, lost);
}

void cli_stream_destroy(cli_stream *stream)
{
    if (stream)
        irf_moment_set_release(&stream->sum.set);
    irf_release(stream);
}

/* The residuals of a streamed fit, by reading the samples again. */
#include "base/error.h"
#include "base/memory.h"
#include "cli/stream/fit.h"

typedef struct table {
    const cli_fit_job *job;
    irf_sample_layout layout;
    irf_output *output;
    size_t samples, rows;
    size_t rows_before; /* in the earlier files, since rows are numbered on through them all */
} table;

static irf_status subtract_fit(const irf_coefficients *coefficients, irf_samples *chunk,
                               irf_error *error)
{
    const size_t count = chunk->count * chunk->signal_count * (chunk->is_complex ? 2 : 1);
    const irf_points points = {chunk->count, chunk->theta, chunk->phi, NULL};
    double *fitted = irf_allocate_uncleared(count, sizeof *fitted);
    if (!fitted)
        return irf_out_of_memory(error);
    const irf_status status = irf_evaluate_fields(coefficients, &points, fitted, error);
    for (size_t i = 0; status == IRF_OK && i < count; i++)
        chunk->values[i] -= fitted[i];
    irf_release(fitted);
    return status;
}

static irf_status write_chunk(irf_samples *chunk, const char *name, void *context, irf_error *error)
{
    table *t = context;
    t->samples += chunk->count;
    t->rows += chunk->count + chunk->dropped_missing + chunk->dropped_zero_weight;
    if (chunk->count == 0) {
        t->rows_before = t->rows;
        return IRF_OK;
    }
    for (size_t p = 0; chunk->rows && p < chunk->count; p++)
        chunk->rows[p] += t->rows_before;
    irf_status status = cli_check_unchanged(t->job, chunk, name, error);
    if (status == IRF_OK)
        status = subtract_fit(&t->job->coefficients, chunk, error);
    if (status == IRF_OK)
        status = irf_write_samples(t->output, chunk, &t->layout, error);
    t->layout.continues = true;
    return status;
}

irf_status cli_stream_residuals(const cli_fit_job *job, const irf_sample_layout *layout,
                                irf_output *output, irf_error *error)
{
    table t = {.job = job, .layout = *layout, .output = output};
    const irf_status status = cli_walk_again(job, "residuals", write_chunk, &t, error);
    if (status == IRF_OK && t.samples != job->samples.count)
        return irf_fail(error, IRF_IO,
                        "the samples changed between two readings: there were %zu, and then %zu",
                        job->samples.count, t.samples);
    return status;
}

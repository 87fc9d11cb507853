/* Area weights in `irf fit`: the default for files that are grids, and a suggestion for the rest.
 */
#include "base/error.h"
#include "base/memory.h"
#include "cli/fit/job.h"
#include "cli/frame/console.h"

#include <string.h>

static irf_status apply_area_weights(cli_fit_job *job, irf_error *error)
{
    irf_samples *samples = &job->samples;
    const irf_points points = irf_sample_points(samples);
    if (samples->weights &&
        cli_forbid(job->arguments, "prior absolute-sigma ",
                   "needs the file's own weights, which area weights rescale; give --weights none",
                   error))
        return CLI_BAD_USAGE;
    if (!samples->weights)
        samples->weights = irf_allocate(samples->count, sizeof *samples->weights);
    job->has_area_weights = true;
    return samples->weights ? irf_area_weights(&points, samples->weights, &job->survey, error)
                            : irf_out_of_memory(error);
}

static irf_status suggest_area_weights(cli_fit_job *job, irf_error *error)
{
    const irf_points points = irf_sample_points(&job->samples);
    const irf_status status = irf_survey_points(&points, &job->survey, error);
    const irf_layout layout = job->survey.layout;
    if (status != IRF_OK)
        return status;
    if (layout != IRF_LAYOUT_SCATTERED && layout != IRF_LAYOUT_HEALPIX)
        cli_note("the points are a grid, and equal weights favour the rows where they crowd. With "
                 "detail beyond lmax that biases the coefficients: use --weights area");
    else if (job->survey.is_uneven)
        cli_note("the samples are %.0f times as dense in some regions as in others, and equal "
                 "weights favour those regions; --weights area evens that out",
                 job->survey.density_ratio);
    return IRF_OK;
}

irf_status cli_weigh_samples(cli_fit_job *job, irf_error *error)
{
    const char *choice = cli_text(job->arguments, "weights", job->samples.is_grid ? "area" : "");
    job->survey = (irf_survey)IRF_SURVEY_INIT;
    if (strcmp(choice, "area") == 0)
        return apply_area_weights(job, error);
    /* Whoever gave weights, or asked for none, has thought about them. */
    return *choice || job->samples.weights ? IRF_OK : suggest_area_weights(job, error);
}

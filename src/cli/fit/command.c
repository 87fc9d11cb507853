/* irf fit: coefficients from samples. */
#include "base/error.h"
#include "base/memory.h"
#include "cli/fit/job.h"
#include "cli/options/files.h"
#include "cli/stream/fit.h"

static irf_status solve_and_save(cli_fit_job *job, irf_error *error)
{
    cli_report_problem(job);
    const irf_status outcome = cli_solve_fit(job, error);
    if (outcome == IRF_UNDETERMINED)
        cli_explain_refusal(job, error);
    if (outcome != IRF_OK && outcome != IRF_NOT_CONVERGED)
        return outcome;
    cli_report_fit(job);
    cli_report_streaming(job);
    cli_destroy_plans(job);
    const irf_status status = cli_save_fit(job, error);
    if (status != IRF_OK || outcome == IRF_OK)
        return status;
    /* Only uneven weights get this far with a condition number that no iterations can overcome. */
    const bool is_out_of_reach = job->report.condition_estimate > IRF_CONDITION_REFUSE;
    return irf_fail(error, outcome,
                    "not converged after %d iterations; the estimate is written, and marked so. %s",
                    job->report.iterations,
                    is_out_of_reach ? "Make the weights less uneven, or lower --lmax"
                                    : "Raise --max-iterations, lower --lmax or add --smooth");
}

static irf_status run(const cli_arguments *arguments, irf_error *error)
{
    cli_fit_job job = {.arguments = arguments};
    irf_status status = cli_read_fit_options(&job, error);
    if (status == IRF_OK)
        status = cli_read_fit_inputs(&job, error);
    if (status == IRF_OK)
        status = cli_choose_fit_formats(&job, error);
    if (status == IRF_OK && cli_has(arguments, "plot"))
        status = cli_pick_field(arguments, job.samples.kind, job.samples.signal_count,
                                &job.shown_field, error);
    if (status == IRF_OK && !job.stream)
        status = cli_weigh_samples(&job, error);
    if (status == IRF_OK)
        status = cli_plan_fit(&job, error);
    if (status == IRF_OK)
        status = solve_and_save(&job, error);
    cli_destroy_plans(&job);
    irf_release(job.prior);
    irf_release(job.rms_residuals);
    irf_release(job.rms_is_bound);
    irf_release(job.scatters);
    irf_release(job.coefficients.values);
    irf_release(job.coefficients.sigma);
    irf_release(job.coefficients.draws);
    irf_release(job.shown_draws.draws);
    irf_samples_release(&job.samples);
    cli_stream_destroy(job.stream);
    return status;
}

const cli_command cli_fit_command = {
    .name = "fit",
    .summary = "find coefficients from samples",
    .usage = "FILE... (--lmax N | --bandlimit L) [-o FILE] [options]",
    .description =
        "Fits spherical harmonics by weighted least squares to a table, a matrix, netCDF, HDF5, a "
        "HEALPix map, a FreeSurfer surface or saved moments. Several files are one data set. It "
        "chooses how to "
        "solve from the points, and the summary says what it chose.\n"
        "Every fit estimates its condition number. Above 1e3 it warns. Above 1e7 the samples do "
        "not determine the coefficients, and it refuses. Both name the cause and the remedies.",
    .examples = "irf fit heights.csv --lmax 12 -o heights.sh --plot heights.png\n"
                "irf fit survey.txt --columns lon,lat,value,sigma --lmax 30 --errors\n"
                "irf fit sst.nc --field tos --slice time@1 --lmax 60 --smooth auto\n"
                "irf fit u.nc v.nc --vector uwnd,vwnd --lmax 20 -o wind.h5\n"
                "irf fit sky.fits --pol --lmax 256 -o alm.fits",
    .operand = "FILE",
    .operand_repeats = true,
    .options = cli_fit_options,
    .run = run,
};

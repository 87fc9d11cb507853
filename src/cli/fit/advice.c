/* What `irf fit` advises when the samples determine the coefficients poorly, or not at all. */
#include "base/error.h"
#include "cli/console.h"
#include "cli/fit/job.h"

#include <ctype.h>
#include <math.h>

/* Two sentences: where the samples are thinnest, and what to do. */
static void advise(const cli_fit_job *job, char *text, size_t size)
{
    const irf_points points = irf_sample_points(&job->samples);
    const double degrees = 180 / M_PI;
    const int lmax = job->coefficients.bandlimit - 1;
    double theta = 0, phi = 0, radius = 0;
    size_t length = 0;
    if (irf_largest_gap(&points, &theta, &phi, &radius, NULL) == IRF_OK) {
        const double gap[] = {remainder(phi * degrees, 360), 90 - theta * degrees,
                              radius * degrees};
        length = (size_t)snprintf(
            text, size,
            "The largest gap is %.1f degrees in radius, centred at lon %.1f, lat %.1f; "
            "degree %d has features %.3g degrees across.\n",
            gap[2], gap[0], gap[1], lmax, 180.0 / fmax(lmax, 1));
        cli_json_number("gap_lon", gap[0]);
        cli_json_number("gap_lat", gap[1]);
        cli_json_number("gap_radius", gap[2]);
    }
    const bool is_smoothed = job->chooses_smooth || job->options.smooth > 0;
    (void)snprintf(text + length, size - length, "Use a lower --lmax, or %s.",
                   is_smoothed ? "a larger --smooth" : "fill the gaps with --smooth auto");
}

void cli_warn_of_condition(const cli_fit_job *job)
{
    char advice[400];
    advise(job, advice, sizeof advice);
    cli_warn("the fit is ill-conditioned: its condition number is about %.2g, so noise in the "
             "samples may be amplified that much between them.\n%s",
             job->report.condition_estimate, advice);
}

void cli_explain_refusal(const cli_fit_job *job, irf_error *error)
{
    char advice[400];
    cli_json_text("stop_reason", "undetermined");
    cli_json_number("condition_estimate",
                    job->report.condition_estimate > 0 ? job->report.condition_estimate : NAN);
    advise(job, advice, sizeof advice);
    irf_set_error(error, IRF_UNDETERMINED, "refused as undetermined.\n%c%s.\n%s",
                  toupper((unsigned char)error->message[0]), error->message + 1, advice);
}

/* What `irf fit` advises when the samples determine the coefficients poorly, or not at all. The
 * library finds the cause and the remedies; here they become options. */
#include "base/error.h"
#include "cli/fit/job.h"
#include "cli/frame/console.h"

#include <ctype.h>
#include <irf/diagnosis.h>
#include <math.h>

typedef struct advice {
    char text[sizeof(irf_diagnosis) + 512];
} advice;

static void report_gap(const cli_fit_job *job, irf_diagnosis found)
{
    const irf_points points = irf_sample_points(&job->samples);
    const double degrees = 180 / M_PI;
    if (isnan(found.gap_radius) && points.theta)
        (void)irf_largest_gap(&points, &found.gap_theta, &found.gap_phi, &found.gap_radius, NULL);
    cli_json_number("gap_lon", remainder(found.gap_phi * degrees, 360));
    cli_json_number("gap_lat", 90 - found.gap_theta * degrees);
    cli_json_number("gap_radius", found.gap_radius * degrees);
}

static void report_diagnosis(const cli_fit_job *job, const irf_diagnosis *found)
{
    cli_json_text("cause", irf_cause_name(found->cause));
    cli_json_number("working_lmax", found->bandlimit ? found->bandlimit - 1.0 : NAN);
    cli_json_number("steady_lmax", found->steady_bandlimit ? found->steady_bandlimit - 1.0 : NAN);
    cli_json_boolean("even_degrees_work", found->even_degrees_work);
    report_gap(job, *found);
}

/* Where the penalty alone holds up the least eigenvalue, the condition number falls as its root. */
static void suggest_more_smoothing(FILE *stream, const cli_fit_group *group)
{
    const double excess = group->report.condition_estimate / (IRF_CONDITION_WARN / 3);
    (void)fputs("\n  a larger --smooth", stream);
    if (group->smooth > 0 && group->report.condition_estimate <= IRF_CONDITION_REFUSE && excess > 1)
        (void)fprintf(stream, ": try %.1g or more", group->smooth * excess * excess);
}

static void write_remedies(FILE *stream, const cli_fit_job *job, const cli_fit_group *group,
                           const irf_diagnosis *found)
{
    const int steady = found->steady_bandlimit, highest = found->bandlimit;
    if (found->even_degrees_work)
        (void)fputs("\n  --degrees even   if the signal is the same at opposite points", stream);
    if (steady > 0)
        (void)fprintf(stream, "\n  --lmax %-9d is well-conditioned", steady - 1);
    if (highest > steady && highest < job->coefficients.bandlimit)
        (void)fprintf(stream, "\n  --lmax %-9d gives a fit, though an ill-conditioned one",
                      highest - 1);
    if (found->cause == IRF_CAUSE_WEIGHTS)
        (void)fputs("\n  a floor under the smallest sigmas, if they are not to be believed",
                    stream);
    else if (job->chooses_smooth || group->smooth > 0)
        suggest_more_smoothing(stream, group);
    else
        (void)fputs("\n  --smooth auto    makes a smooth guess at what the samples leave open",
                    stream);
}

/* The cause, and a line for each remedy. Without the memory to find them, it is general. */
static advice advise(const cli_fit_job *job, const cli_fit_group *group)
{
    advice result = {"Use a lower --lmax, or a penalty such as --smooth."};
    irf_diagnosis found = IRF_DIAGNOSIS_INIT;
    if (irf_diagnose(group->plan, &found, NULL) != IRF_OK || found.cause == IRF_CAUSE_NONE)
        return result;
    report_diagnosis(job, &found);
    FILE *stream = fmemopen(result.text, sizeof result.text - 1, "w");
    if (stream) {
        (void)fprintf(stream, "%s\nRemedies:", found.explanation);
        write_remedies(stream, job, group, &found);
        (void)fclose(stream);
    }
    return result;
}

void cli_warn_of_condition(const cli_fit_job *job)
{
    const cli_fit_group *first = job->groups, *last = &job->groups[job->group_count - 1];
    const bool is_first = first->report.condition_estimate >= last->report.condition_estimate;
    cli_warn("the fit is ill-conditioned: its condition number is about %.2g, so noise in the "
             "samples may be amplified that much between them.\n%s",
             job->report.condition_estimate, advise(job, is_first ? first : last).text);
}

void cli_explain_refusal(const cli_fit_job *job, irf_error *error)
{
    cli_json_text("stop_reason", "undetermined");
    cli_json_number("condition_estimate",
                    job->report.condition_estimate > 0 ? job->report.condition_estimate : NAN);
    irf_set_error(error, IRF_UNDETERMINED, "refused as undetermined.\n%c%s.\n%s",
                  toupper((unsigned char)error->message[0]), error->message + 1,
                  advise(job, &job->groups[job->current_group]).text);
}

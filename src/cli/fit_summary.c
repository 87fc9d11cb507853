/* What `irf fit` says about a fit. */
#include "cli/console.h"
#include "cli/fit_job.h"

#include <math.h>

enum { MOST_LISTED_SIGNALS = 6 };

static const char *plural(size_t count)
{
    return count == 1 ? "" : "s";
}

void cli_report_problem(const cli_fit_job *job)
{
    const irf_samples *samples = &job->samples;
    const int bandlimit = job->coefficients.bandlimit;
    const size_t dropped = samples->dropped_missing + samples->dropped_zero_weight;
    const size_t unknowns = (size_t)bandlimit * bandlimit;
    char causes[80] = "";
    if (dropped > 0)
        (void)snprintf(causes, sizeof causes, " (%zu missing, %zu of weight 0)",
                       samples->dropped_missing, samples->dropped_zero_weight);
    cli_say("samples       %zu used%s, %zu dropped%s", samples->count,
            samples->weights ? " with weights" : "", dropped, causes);
    cli_say("model         lmax %d: %zu coefficient%s for %s%zu %s signal%s", bandlimit - 1,
            unknowns, plural(unknowns), samples->signal_count > 1 ? "each of " : "",
            samples->signal_count, samples->is_complex ? "complex" : "real",
            plural(samples->signal_count));
    cli_json_text("input", job->arguments->operand);
    cli_json_number("inputs", (double)job->arguments->operand_count);
    cli_json_number("samples_used", (double)samples->count);
    cli_json_number("samples_dropped", (double)dropped);
    cli_json_number("dropped_missing", (double)samples->dropped_missing);
    cli_json_number("dropped_zero_weight", (double)samples->dropped_zero_weight);
    cli_json_number("lmax", bandlimit - 1);
    cli_json_number("bandlimit", bandlimit);
    cli_json_number("signals", (double)samples->signal_count);
    cli_json_boolean("complex", samples->is_complex);
}

void cli_describe_method(const cli_fit_job *job, char *text, size_t size)
{
    const irf_report *report = &job->report;
    if (report->stop_reason == IRF_STOP_PASSES)
        (void)snprintf(text, size, "plain IRF passes");
    else if (report->method == IRF_METHOD_DIRECT)
        (void)snprintf(text, size, "direct solve");
    else
        (void)snprintf(text, size, "conjugate gradients with %s", irf_method_name(report->method));
}

static void report_solver(const cli_fit_job *job)
{
    const irf_report *report = &job->report;
    if (job->chooses_smooth || job->options.smooth > 0 || job->options.ridge > 0)
        cli_say("penalty       smooth %.6g%s, ridge %.6g", job->options.smooth,
                job->chooses_smooth ? " (by generalised cross-validation)" : "",
                job->options.ridge);
    char method[80];
    cli_describe_method(job, method, sizeof method);
    cli_say("solver        %s engine, %s%s%s, %.3g s", irf_engine_name(report->engine), method,
            report->partition ? ", partition " : "", report->partition ? report->partition : "",
            job->seconds);
    cli_json_number("smooth", job->options.smooth);
    cli_json_number("ridge", job->options.ridge);
    cli_json_text("engine", irf_engine_name(report->engine));
    cli_json_text("method", irf_method_name(report->method));
    cli_json_text("partition", report->partition);
    cli_json_text("instruction_set", report->instruction_set);
    cli_json_number("seconds", job->seconds);
}

static void report_stop(const irf_report *report)
{
    const size_t count = (size_t)report->iterations;
    if (report->stop_reason == IRF_STOP_PASSES)
        cli_say("stopped       after the %zu pass%s asked for, relative residual %.1e", count,
                count == 1 ? "" : "es", report->relative_residual);
    else
        cli_say("stopped       %s after %zu iteration%s, relative residual %.1e",
                report->stop_reason == IRF_STOP_LIMIT ? "at the limit, NOT converged,"
                                                      : "converged",
                count, plural(count), report->relative_residual);
    cli_json_text("stop_reason", irf_stop_reason_name(report->stop_reason));
    cli_json_number("iterations", report->iterations);
    cli_json_number("refinements", report->refinements);
    cli_json_number("relative_residual", report->relative_residual);
}

static void report_residuals(const cli_fit_job *job)
{
    const size_t count = job->samples.signal_count;
    char text[MOST_LISTED_SIGNALS * (sizeof(irf_name) + 24)];
    size_t length = 0;
    for (size_t s = 0; s < count && count <= MOST_LISTED_SIGNALS; s++) {
        const char *name = count > 1 && job->samples.names ? job->samples.names[s].text : "";
        length +=
            (size_t)snprintf(text + length, sizeof text - length, "%s%.7g%s%s%s", s ? ", " : "",
                             job->rms_residuals[s], *name ? " (" : "", name, *name ? ")" : "");
    }
    if (length == 0)
        (void)snprintf(text, sizeof text, "%.7g at most", job->report.rms_residual);
    cli_say("RMS residual  %s", text);
    cli_json_number("rms_residual", job->report.rms_residual);
    cli_json_numbers("rms_residuals", job->rms_residuals, count);
}

void cli_report_fit(const cli_fit_job *job)
{
    const double condition = job->report.condition_estimate;
    report_solver(job);
    report_stop(&job->report);
    report_residuals(job);
    cli_say("condition     %.3g (estimate)", condition);
    cli_json_number("condition_estimate", condition);
    if (condition > IRF_CONDITION_WARN)
        cli_warn_of_condition(job);
}

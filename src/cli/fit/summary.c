/* What `irf fit` says about a fit. */
#include "cli/console.h"
#include "cli/field_words.h"
#include "cli/fit/job.h"

#include <math.h>

enum { MOST_LISTED_SIGNALS = 6 };

static void report_samples(const cli_fit_job *job)
{
    const irf_samples *samples = &job->samples;
    const size_t dropped = samples->dropped_missing + samples->dropped_zero_weight;
    char weights[80] = "", causes[80] = "";
    if (job->has_area_weights)
        (void)snprintf(weights, sizeof weights, " with area weights (%s)",
                       irf_layout_name(job->survey.layout));
    else if (samples->weights)
        (void)snprintf(weights, sizeof weights, " with weights");
    if (dropped > 0)
        (void)snprintf(causes, sizeof causes, " (%zu missing, %zu of weight 0)",
                       samples->dropped_missing, samples->dropped_zero_weight);
    cli_say("samples       %zu used%s, %zu dropped%s", samples->count, weights, dropped, causes);
    cli_json_text("input", job->arguments->operand);
    cli_json_number("inputs", (double)job->arguments->operand_count);
    cli_json_number("samples_used", (double)samples->count);
    cli_json_number("samples_dropped", (double)dropped);
    cli_json_number("dropped_missing", (double)samples->dropped_missing);
    cli_json_number("dropped_zero_weight", (double)samples->dropped_zero_weight);
    cli_json_text("weights", job->has_area_weights ? "area" : samples->weights ? "given" : "none");
}

static void report_model(const cli_fit_job *job)
{
    const irf_coefficients *coefficients = &job->coefficients;
    const irf_options *options = &job->options;
    const int lmax = coefficients->bandlimit - 1;
    size_t unknowns = 0;
    for (size_t i = 0; i < job->group_count; i++)
        unknowns += irf_plan_unknowns(job->groups[i].plan);
    char lmin[32] = "", mmax[32] = "";
    if (options->lmin > 0)
        (void)snprintf(lmin, sizeof lmin, ", lmin %d", options->lmin);
    if (options->order_limit > 0)
        (void)snprintf(mmax, sizeof mmax, ", mmax %d", options->order_limit - 1);
    cli_say(
        "model         lmax %d%s%s%s: %zu coefficient%s for %s%s", lmax, lmin, mmax,
        options->even_degrees ? ", even degrees" : "", unknowns, cli_plural(unknowns),
        coefficients->signal_count > irf_component_count(coefficients->kind) ? "each of " : "",
        cli_count_fields(coefficients->kind, coefficients->signal_count, coefficients->is_complex));
    cli_json_number("lmax", lmax);
    cli_json_number("bandlimit", coefficients->bandlimit);
    cli_json_number("lmin", options->lmin);
    cli_json_number("mmax", options->order_limit > 0 ? fmin(options->order_limit - 1, lmax) : lmax);
    cli_json_text("degrees", options->even_degrees ? "even" : "all");
    cli_json_number("unknowns", (double)unknowns);
    cli_json_number("signals", (double)coefficients->signal_count);
    cli_json_boolean("complex", coefficients->is_complex);
    cli_json_field_kind(coefficients->kind);
}

void cli_report_problem(const cli_fit_job *job)
{
    report_samples(job);
    report_model(job);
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

static void report_penalty(const cli_fit_job *job)
{
    const double smooth = job->groups[0].smooth;
    char second[64] = "";
    if (job->group_count > 1 && job->chooses_smooth)
        (void)snprintf(second, sizeof second, " for I and %.6g for Q, U", job->groups[1].smooth);
    if (job->chooses_smooth || smooth > 0 || job->options.ridge > 0)
        cli_say("penalty       smooth %.6g%s%s, ridge %.6g", smooth, second,
                job->chooses_smooth ? " (by generalised cross-validation)" : "",
                job->options.ridge);
    if (job->prior)
        cli_say("prior         C_l from %s", cli_text(job->arguments, "prior", ""));
    cli_json_text("prior", cli_text(job->arguments, "prior", NULL));
    cli_json_number("smooth", smooth);
    if (job->group_count > 1)
        cli_json_number("smooth_qu", job->groups[1].smooth);
    cli_json_number("ridge", job->options.ridge);
}

static void report_solver(const cli_fit_job *job)
{
    const irf_report *report = &job->report;
    const bool used_rings = report->sampling != IRF_SAMPLING_SCATTERED;
    char method[80];
    cli_describe_method(job, method, sizeof method);
    cli_say("solver        %s engine%s, %s%s%s, %.3g s", irf_engine_name(report->engine),
            used_rings ? " on the samples' own rings" : "", method,
            report->partition ? ", partition " : "", report->partition ? report->partition : "",
            job->seconds);
    cli_json_text("sampling", irf_sampling_name(report->sampling));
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
                count, cli_plural(count), report->relative_residual);
    cli_json_text("stop_reason", irf_stop_reason_name(report->stop_reason));
    cli_json_number("iterations", report->iterations);
    cli_json_number("refinements", report->refinements);
    cli_json_number("relative_residual", report->relative_residual);
}

static const char *name_of_residual(const cli_fit_job *job, size_t index)
{
    const irf_samples *samples = &job->samples;
    if (samples->kind == IRF_FIELD_POLARISED)
        return index == 0 ? "I" : "Q, U";
    const bool is_named = samples->kind == IRF_FIELD_SCALAR && job->rms_count > 1 && samples->names;
    return is_named ? samples->names[index].text : "";
}

static void report_residuals(const cli_fit_job *job)
{
    const size_t count = job->rms_count;
    char text[MOST_LISTED_SIGNALS * (sizeof(irf_name) + 24)];
    size_t length = 0;
    for (size_t s = 0; s < count && count <= MOST_LISTED_SIGNALS; s++) {
        const char *name = name_of_residual(job, s);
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
    report_penalty(job);
    report_solver(job);
    report_stop(&job->report);
    report_residuals(job);
    cli_say("condition     %.3g (estimate)", condition);
    cli_json_number("condition_estimate", condition);
    if (condition > IRF_CONDITION_WARN)
        cli_warn_of_condition(job);
}

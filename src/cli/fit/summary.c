/* What `irf fit` says about a fit. */
#include "cli/fit/job.h"
#include "cli/frame/console.h"
#include "cli/results/field_words.h"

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
    const bool used_rings = report->sampling == IRF_SAMPLING_RINGS;
    char method[80];
    cli_describe_method(job, method, sizeof method);
    cli_say("solver        %s engine%s, %s%s%s, %.3g s", irf_engine_name(report->engine),
            used_rings    ? " on the samples' own rings"
            : job->stream ? " on the samples' moments"
                          : "",
            method, report->partition ? ", partition " : "",
            report->partition ? report->partition : "", job->seconds);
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

typedef struct number_list {
    char text[MOST_LISTED_SIGNALS * (sizeof(irf_name) + 32)];
    double largest;
} number_list;

/* A number for each signal, raised to `power`; or of many signals, the largest. */
static number_list list_by_signal(const cli_fit_job *job, const double *numbers, int power,
                                  int digits)
{
    const size_t count = job->rms_count;
    number_list list = {.largest = NAN};
    size_t length = 0;
    for (size_t s = 0; s < count; s++) {
        const char *name = name_of_residual(job, s);
        const double number = pow(numbers[s], power);
        list.largest = fmax(list.largest, number);
        if (count <= MOST_LISTED_SIGNALS)
            length += (size_t)snprintf(
                list.text + length, sizeof list.text - length, "%s%s%.*g%s%s%s", s ? ", " : "",
                job->rms_is_bound[s] ? "below " : "", job->rms_is_bound[s] ? 2 : digits, number,
                *name ? " (" : "", name, *name ? ")" : "");
    }
    if (length == 0)
        (void)snprintf(list.text, sizeof list.text, "%.*g at most", digits, list.largest);
    return list;
}

static void report_residuals(const cli_fit_job *job)
{
    cli_say("RMS residual  %s", list_by_signal(job, job->rms_residuals, 1, 7).text);
    cli_json_number("rms_residual", job->report.rms_residual);
    cli_json_numbers("rms_residuals", job->rms_residuals, job->rms_count);
}

static void report_freedom(const cli_fit_job *job)
{
    const double left = job->coefficients.fit.degrees_of_freedom;
    double fitted = 0, doubt = 0;
    for (size_t i = 0; i < job->group_count; i++) {
        fitted += job->groups[i].uncertainty.fitted_freedom;
        doubt = hypot(doubt, job->groups[i].uncertainty.freedom_error);
    }
    char estimate[48] = "";
    if (doubt > 0)
        (void)snprintf(estimate, sizeof estimate, " (estimate, to about %.0f)", ceil(doubt));
    cli_say("freedom       %.12g in the residuals, %.12g in the fit%s", round(10 * left) / 10,
            round(10 * fitted) / 10, estimate);
    cli_json_number("degrees_of_freedom", left);
    cli_json_number("fitted_freedom", fitted);
    cli_json_number("freedom_error", doubt);
    cli_json_number("scatter", list_by_signal(job, job->scatters, 1, 7).largest);
    cli_json_numbers("scatters", job->scatters, job->rms_count);
    const number_list chi_square = list_by_signal(job, job->scatters, 2, 4);
    if (cli_has_chi_square(job) && !isnan(chi_square.largest))
        cli_say("chi-square    %s, reduced", chi_square.text);
    cli_json_number("reduced_chi_square", cli_has_chi_square(job) ? chi_square.largest : NAN);
}

static void report_errors(const cli_fit_job *job)
{
    const bool is_absolute = cli_has(job->arguments, "absolute-sigma");
    const number_list scatters = list_by_signal(job, job->scatters, 1, 7);
    const char *scale = is_absolute ? "1 (--absolute-sigma)" : scatters.text;
    const irf_uncertainty *first = &job->groups[0].uncertainty,
                          *last = &job->groups[job->group_count - 1].uncertainty;
    const irf_uncertainty *worst = first->relative_error > last->relative_error ? first : last;
    cli_json_boolean("absolute_sigma", is_absolute);
    cli_json_number("draws", (double)job->coefficients.draw_count);
    if (job->coefficients.sigma) {
        if (worst->error_draws)
            cli_say("errors        from %zu draws, each good to %.2g%%, with s = %s",
                    worst->error_draws, 100 * worst->relative_error, scale);
        else
            cli_say("errors        exact, with s = %s", scale);
        cli_json_number("error_draws", (double)worst->error_draws);
        cli_json_number("errors_relative_uncertainty", worst->relative_error);
    }
    if (job->coefficients.draws)
        cli_say("draws         %zu from seed %s, with s = %s", job->coefficients.draw_count,
                cli_text(job->arguments, "seed", "1"), scale);
}

void cli_report_fit(const cli_fit_job *job)
{
    const double condition = job->report.condition_estimate;
    report_penalty(job);
    report_solver(job);
    report_stop(&job->report);
    report_residuals(job);
    if (!job->options.passes)
        report_freedom(job);
    if (job->coefficients.sigma || job->coefficients.draws)
        report_errors(job);
    cli_say("condition     %.3g (estimate)", condition);
    cli_json_number("condition_estimate", condition);
    if (condition > IRF_CONDITION_WARN)
        cli_warn_of_condition(job);
}

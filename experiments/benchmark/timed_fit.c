#include "experiments/benchmark/timed_fit.h"

#include "base/error.h"
#include "base/machine.h"
#include "base/memory.h"
#include "experiments/statistics.h"

#include <cblas.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { TIMED_ITERATIONS = 256 };

/* experiments/peers/clock.py gives the peers the same three. OpenBLAS's idle threads spin for a
 * moment after it loads. */
enum { SETTLE_MICROSECONDS = 100000, MOST_WARM_FITS = 200 };
static const double WARM_SECONDS = 0.3;

/* The intervals between successive iterations, which leave out the work before and after them. */
typedef struct stopwatch {
    double intervals[TIMED_ITERATIONS];
    size_t count;
    double last_time;
    int last_iteration;
} stopwatch;

typedef struct timing {
    const fit_job *job;
    irf_plan *plan;
    double *residuals;
    stopwatch watch;
    irf_report report;
    double smooth;
    double seconds, first_seconds, create_seconds;
} timing;

static int time_iteration(const irf_progress *progress, void *context)
{
    stopwatch *watch = context;
    const int iteration = progress->stage == IRF_STAGE_SOLVE ? progress->iteration : 0;
    const double now = irf_seconds();
    if (iteration > 1 && iteration == watch->last_iteration + 1 && watch->count < TIMED_ITERATIONS)
        watch->intervals[watch->count++] = now - watch->last_time;
    watch->last_time = now;
    watch->last_iteration = iteration;
    return 0;
}

/* getrusage would count the memory of the process that started this one. */
static double peak_bytes(void)
{
    FILE *status = fopen("/proc/self/status", "r");
    if (!status)
        return 0;
    double peak = 0;
    for (char line[256]; fgets(line, sizeof line, status);)
        if (strncmp(line, "VmHWM:", 6) == 0)
            peak = 1024 * strtod(line + 6, NULL);
    fclose(status);
    return peak;
}

static void print_record(timing *state)
{
    const irf_report *report = &state->report;
    stopwatch *watch = &state->watch;
    printf("{\"seconds\": %.9g, \"iterations\": %d, \"check_iterations\": %d, "
           "\"seconds_per_iteration\": %.9g, \"peak_bytes\": %.0f, \"stages\": {",
           state->seconds, report->iterations, report->check_iterations,
           watch->count > 0 ? irf_spread_of(watch->intervals, watch->count).median : 0,
           peak_bytes());
    if (state->job->reuse_plan)
        printf("\"first_fit\": %.9g, ", state->first_seconds);
    printf("\"plan\": %.9g, \"check\": %.9g, \"transform\": %.9g, \"solve\": %.9g}, ",
           state->create_seconds + report->plan_seconds, report->check_seconds,
           report->transform_seconds, report->solve_seconds);
    printf("\"details\": {\"version\": \"%s\", \"engine\": \"%s\", \"method\": \"%s\", "
           "\"stop_reason\": \"%s\", \"refinements\": \"%d\", \"condition_estimate\": \"%.3g\", "
           "\"smooth\": \"%.17g\", \"instruction_set\": \"%s\", \"blas_kernel\": \"%s\"}}\n",
           irf_version(), irf_engine_name(report->engine), irf_method_name(report->method),
           irf_stop_reason_name(report->stop_reason), report->refinements,
           report->condition_estimate, state->smooth, report->instruction_set,
           openblas_get_corename());
}

static irf_status make_plan(timing *state, irf_error *error)
{
    const fit_job *job = state->job;
    irf_options options = job->options;
    options.progress = time_iteration;
    options.progress_context = &state->watch;
    irf_points points = job->points;
    double *weights = NULL;
    irf_status status = IRF_OK;
    if (job->area_weights) {
        weights = irf_allocate_uncleared(points.count, sizeof *weights);
        status =
            weights ? irf_area_weights(&points, weights, NULL, error) : irf_out_of_memory(error);
        points.weights = weights;
    }
    if (status == IRF_OK)
        status = irf_plan_create(&state->plan, job->bandlimit, &points, &options, error);
    irf_release(weights);
    if (status == IRF_OK && job->use_prior)
        status = irf_plan_set_prior(state->plan, job->prior, error);
    if (status == IRF_OK && job->choose_smooth)
        status = irf_choose_smooth_real(state->plan, job->signal_count, job->values, &state->smooth,
                                        error);
    return status;
}

static irf_status solve(timing *state, irf_error *error)
{
    const fit_job *job = state->job;
    if (job->pack) {
        irf_fit_request request = IRF_FIT_REQUEST_INIT;
        request.signal_count = job->signal_count;
        request.values = job->values;
        request.packed = job->packed;
        return irf_fit_signals(state->plan, &request, &state->report, error);
    }
    return irf_fit_real(state->plan, job->signal_count, job->values, job->coefficients,
                        state->residuals, &state->report, error);
}

static irf_status fit_once(timing *state, double *seconds, irf_error *error)
{
    const double start = irf_seconds();
    irf_status status = state->plan ? IRF_OK : make_plan(state, error);
    state->create_seconds = irf_seconds() - start;
    if (status == IRF_OK)
        status = solve(state, error);
    if (!state->job->reuse_plan) {
        irf_plan_destroy(state->plan);
        state->plan = NULL;
    }
    *seconds = irf_seconds() - start;
    return status == IRF_NOT_CONVERGED ? IRF_OK : status;
}

static irf_status fit_warm(timing *state, irf_error *error)
{
    double seconds[MOST_WARM_FITS], total = 0;
    size_t count = 0;
    irf_status status = IRF_OK;
    while (status == IRF_OK && total <= WARM_SECONDS && count < MOST_WARM_FITS) {
        status = fit_once(state, &seconds[count], error);
        total += seconds[count++];
    }
    state->seconds = irf_spread_of(seconds, count).median;
    return status;
}

irf_status time_fit(const fit_job *job, irf_error *error)
{
    timing state = {.job = job, .report = IRF_REPORT_INIT, .smooth = job->options.smooth};
    if (job->reuse_plan) {
        state.residuals =
            irf_allocate_uncleared(job_field_count(job), job->points.count * sizeof(double));
        if (!state.residuals)
            return irf_out_of_memory(error);
    }
    usleep(SETTLE_MICROSECONDS);
    irf_status status = fit_once(&state, &state.first_seconds, error);
    state.seconds = state.first_seconds;
    if (status == IRF_OK && job->warm)
        status = fit_warm(&state, error);
    if (status == IRF_OK)
        print_record(&state);
    if (status == IRF_OK && job->pack)
        status = irf_from_real((irf_real_convention){0}, job->bandlimit, 0, job->signal_count,
                               job->packed, job->coefficients, error);
    irf_plan_destroy(state.plan);
    irf_release(state.residuals);
    return status;
}

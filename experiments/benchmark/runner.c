/* irf's side of the benchmark: one timed fit in a process of its own, through the public API.
 * Arrays are raw doubles in the files `theta`, `phi`, `values` and `coefficients` of the current
 * folder, so that reading them adds nothing to the peak memory. */
#include "base/error.h"
#include "base/machine.h"
#include "base/memory.h"
#include "experiments/statistics.h"

#include <cblas.h>
#include <irf/irf.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static const char USAGE[] = "usage: irf-benchmark sample COUNT SAMPLER SEED INCLINATION\n"
                            "       irf-benchmark fit COUNT BANDLIMIT SIGNALS THREADS TOLERANCE "
                            "METHOD";

enum { TIMED_ITERATIONS = 256 };

/* OpenBLAS's idle threads spin for a moment after it loads. The peers get the same pause. */
enum { SETTLE_MICROSECONDS = 100000 };

/* The intervals between successive iterations, which leave out the work before and after them. */
typedef struct stopwatch {
    double intervals[TIMED_ITERATIONS];
    size_t count;
    double last_time;
    int last_iteration;
} stopwatch;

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

static irf_status transfer(const char *path, const char *mode, void *items, size_t count,
                           size_t item_size, irf_error *error)
{
    FILE *file = fopen(path, mode);
    if (!file)
        return irf_fail(error, IRF_IO, "cannot open '%s'", path);
    const size_t moved = mode[0] == 'r' ? fread(items, item_size, count, file)
                                        : fwrite(items, item_size, count, file);
    if (fclose(file) != 0 || moved != count)
        return irf_fail(error, IRF_IO, "'%s': moved %zu of %zu items", path, moved, count);
    return IRF_OK;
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

static void print_record(const irf_report *report, double seconds, double create_seconds,
                         stopwatch *watch)
{
    printf("{\"seconds\": %.9g, \"iterations\": %d, \"check_iterations\": %d, "
           "\"seconds_per_iteration\": %.9g, \"peak_bytes\": %.0f, ",
           seconds, report->iterations, report->check_iterations,
           watch->count > 0 ? irf_spread_of(watch->intervals, watch->count).median : 0,
           peak_bytes());
    printf("\"stages\": {\"plan\": %.9g, \"check\": %.9g, \"transform\": %.9g, \"solve\": %.9g}, ",
           create_seconds + report->plan_seconds, report->check_seconds, report->transform_seconds,
           report->solve_seconds);
    printf("\"details\": {\"version\": \"%s\", \"engine\": \"%s\", \"method\": \"%s\", "
           "\"stop_reason\": \"%s\", \"refinements\": \"%d\", \"condition_estimate\": \"%.3g\", "
           "\"instruction_set\": \"%s\", \"blas_kernel\": \"%s\"}}\n",
           irf_version(), irf_engine_name(report->engine), irf_method_name(report->method),
           irf_stop_reason_name(report->stop_reason), report->refinements,
           report->condition_estimate, report->instruction_set, openblas_get_corename());
}

static irf_status timed_fit(const irf_points *points, int bandlimit, size_t signal_count,
                            const double *values, irf_options options, irf_error *error)
{
    const size_t unknowns = signal_count * (size_t)bandlimit * (size_t)bandlimit;
    stopwatch watch = {0};
    options.progress = time_iteration;
    options.progress_context = &watch;
    irf_report report = IRF_REPORT_INIT;
    irf_plan *plan = NULL;

    usleep(SETTLE_MICROSECONDS);
    const double start = irf_seconds();
    irf_complex *coefficients = irf_allocate_uncleared(unknowns, sizeof *coefficients);
    irf_status status = coefficients ? irf_plan_create(&plan, bandlimit, points, &options, error)
                                     : irf_out_of_memory(error);
    const double create_seconds = irf_seconds() - start;
    if (status == IRF_OK)
        status = irf_fit_real(plan, signal_count, values, coefficients, NULL, &report, error);
    irf_plan_destroy(plan);
    const double seconds = irf_seconds() - start;

    if (status == IRF_OK || status == IRF_NOT_CONVERGED)
        status = transfer("coefficients", "w", coefficients, unknowns, sizeof *coefficients, error);
    if (status == IRF_OK)
        print_record(&report, seconds, create_seconds, &watch);
    irf_release(coefficients);
    return status;
}

static irf_status find_method(const char *name, irf_method *method, irf_error *error)
{
    for (*method = IRF_METHOD_AUTO; irf_method_name(*method); (*method)++)
        if (strcmp(irf_method_name(*method), name) == 0)
            return IRF_OK;
    return irf_fail(error, IRF_INVALID, "there is no method '%s'", name);
}

static irf_status fit(size_t count, double *theta, double *phi, char **arguments, irf_error *error)
{
    const int bandlimit = (int)strtol(arguments[0], NULL, 10);
    const size_t signal_count = strtoull(arguments[1], NULL, 10);
    irf_options options = IRF_OPTIONS_INIT;
    options.threads = (int)strtol(arguments[2], NULL, 10);
    options.tolerance = strtod(arguments[3], NULL);
    double *values = irf_allocate_uncleared(signal_count, count * sizeof(double));
    irf_status status =
        values ? find_method(arguments[4], &options.method, error) : irf_out_of_memory(error);
    if (status == IRF_OK)
        status = transfer("theta", "r", theta, count, sizeof(double), error);
    if (status == IRF_OK)
        status = transfer("phi", "r", phi, count, sizeof(double), error);
    if (status == IRF_OK)
        status = transfer("values", "r", values, signal_count * count, sizeof(double), error);
    if (status == IRF_OK)
        status = timed_fit(&(irf_points){count, theta, phi, NULL}, bandlimit, signal_count, values,
                           options, error);
    irf_release(values);
    return status;
}

static irf_status sample(size_t count, double *theta, double *phi, char **arguments,
                         irf_error *error)
{
    irf_sampler_options options = IRF_SAMPLER_OPTIONS_INIT;
    options.seed = strtoull(arguments[1], NULL, 10);
    options.inclination = strtod(arguments[2], NULL) * M_PI / 180;
    irf_status status = irf_sample(arguments[0], count, &options, theta, phi, error);
    if (status == IRF_OK)
        status = transfer("theta", "w", theta, count, sizeof(double), error);
    if (status == IRF_OK)
        status = transfer("phi", "w", phi, count, sizeof(double), error);
    return status;
}

int main(int argc, char **argv)
{
    const int fitting = argc == 8 && strcmp(argv[1], "fit") == 0;
    if (!fitting && !(argc == 6 && strcmp(argv[1], "sample") == 0)) {
        fprintf(stderr, "%s\n", USAGE);
        return 2;
    }
    const size_t count = strtoull(argv[2], NULL, 10);
    double *theta = irf_allocate_uncleared(count, sizeof(double));
    double *phi = irf_allocate_uncleared(count, sizeof(double));
    irf_error error;
    const irf_status status = theta && phi
                                  ? (fitting ? fit : sample)(count, theta, phi, argv + 3, &error)
                                  : irf_out_of_memory(&error);
    if (status != IRF_OK)
        fprintf(stderr, "irf-benchmark: %s\n", error.message);
    irf_release(theta);
    irf_release(phi);
    return status == IRF_OK ? 0 : 1;
}

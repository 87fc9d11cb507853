/* irf's side of the benchmark: one timed job in a process of its own. Arrays are raw doubles in
 * files of the current folder, which experiments/peers/arrays.py describes, so that reading them
 * adds nothing to the peak memory. The words before the options are those of release 1.0's runner,
 * so that the harness can time either. */
#include "base/error.h"
#include "base/memory.h"
#include "experiments/benchmark/timed_fit.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static const char USAGE[] = "usage: irf-benchmark sample COUNT SAMPLER SEED INCLINATION\n"
                            "       irf-benchmark fit COUNT BANDLIMIT SIGNALS THREADS TOLERANCE "
                            "METHOD [OPTION=NUMBER]...";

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

static irf_status find_method(const char *name, irf_method *method, irf_error *error)
{
    for (*method = IRF_METHOD_AUTO; irf_method_name(*method); (*method)++)
        if (strcmp(irf_method_name(*method), name) == 0)
            return IRF_OK;
    return irf_fail(error, IRF_INVALID, "there is no method '%s'", name);
}

static irf_status read_option(fit_job *job, char *word, irf_error *error)
{
    const struct {
        const char *name;
        int *integer;
        double *real;
    } options[] = {
        {"warm", &job->warm, NULL},
        {"reuse_plan", &job->reuse_plan, NULL},
        {"area_weights", &job->area_weights, NULL},
        {"choose_smooth", &job->choose_smooth, NULL},
        {"prior", &job->use_prior, NULL},
        {"packed", &job->pack, NULL},
        {"spin", &job->options.spin, NULL},
        {"double_precision", &job->options.double_precision, NULL},
        {"max_iterations", &job->options.max_iterations, NULL},
        {"skip_check", &job->options.skip_check, NULL},
        {"smooth", NULL, &job->options.smooth},
    };
    const char *name = strsep(&word, "=");
    for (size_t i = 0; word && i < sizeof options / sizeof *options; i++) {
        if (strcmp(name, options[i].name) != 0)
            continue;
        if (options[i].integer)
            *options[i].integer = (int)strtol(word, NULL, 10);
        else
            *options[i].real = strtod(word, NULL);
        return IRF_OK;
    }
    return irf_fail(error, IRF_INVALID, "there is no option '%s=NUMBER'", name);
}

static irf_status read_job(fit_job *job, char **arguments, irf_error *error)
{
    job->bandlimit = (int)strtol(arguments[0], NULL, 10);
    job->signal_count = strtoull(arguments[1], NULL, 10);
    job->options.threads = (int)strtol(arguments[2], NULL, 10);
    job->options.tolerance = strtod(arguments[3], NULL);
    irf_status status = find_method(arguments[4], &job->options.method, error);
    for (char **word = arguments + 5; *word && status == IRF_OK; word++)
        status = read_option(job, *word, error);
    return status;
}

static irf_status run_job(fit_job *job, irf_error *error)
{
    const size_t fields = job_field_count(job), samples = fields * job->points.count;
    const size_t unknowns = fields * (size_t)job->bandlimit * (size_t)job->bandlimit;
    const size_t degrees = fields / job->signal_count * (size_t)job->bandlimit;
    double *values = irf_allocate_uncleared(samples, sizeof *values);
    double *prior = irf_allocate_uncleared(degrees, sizeof *prior);
    job->values = values;
    job->prior = prior;
    /* Only the one that the fit writes becomes resident. */
    job->packed = irf_allocate_uncleared(unknowns, sizeof(double));
    job->coefficients = irf_allocate_uncleared(unknowns, sizeof(irf_complex));
    irf_status status = values && prior && job->packed && job->coefficients
                            ? transfer("values", "r", values, samples, sizeof *values, error)
                            : irf_out_of_memory(error);
    if (status == IRF_OK && job->use_prior)
        status = transfer("prior", "r", prior, degrees, sizeof *prior, error);
    if (status == IRF_OK)
        status = time_fit(job, error);
    if (status == IRF_OK)
        status =
            transfer("coefficients", "w", job->coefficients, unknowns, sizeof(irf_complex), error);
    irf_release(values);
    irf_release(prior);
    irf_release(job->packed);
    irf_release(job->coefficients);
    return status;
}

static irf_status fit(size_t count, double *theta, double *phi, char **arguments, irf_error *error)
{
    fit_job job = {.points = {count, theta, phi, NULL}, .options = IRF_OPTIONS_INIT};
    irf_status status = read_job(&job, arguments, error);
    if (status == IRF_OK)
        status = transfer("theta", "r", theta, count, sizeof(double), error);
    if (status == IRF_OK)
        status = transfer("phi", "r", phi, count, sizeof(double), error);
    return status == IRF_OK ? run_job(&job, error) : status;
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
    const int fitting = argc >= 8 && strcmp(argv[1], "fit") == 0;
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

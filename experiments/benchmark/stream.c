/* irf's side of the benchmark on large data: one timed job, whose answer is a JSON object. */
#include "base/error.h"
#include "base/machine.h"
#include "base/memory.h"
#include "base/random.h"
#include "base/work.h"
#include "io/samples/samples.h"

#include <complex.h>
#include <gsl/gsl_errno.h>
#include <gsl/gsl_sf_legendre.h>
#include <irf/irf.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

static const char USAGE[] = "usage: irf-benchmark-stream THREADS read TABLE\n"
                            "       irf-benchmark-stream THREADS stream|memory COUNT BANDLIMIT";

enum { TERMS = 4, ANGLES = 1 << 16, CHUNK = 1 << 18 };

/* A signal of a few harmonics from GSL, up to the highest degree. Each is a product, so tables of
 * its factors at random angles make a sample in a few steps. */
typedef struct generator {
    int degrees[TERMS], orders[TERMS];
    struct {
        double angle, factors[TERMS];
    } thetas[ANGLES], phis[ANGLES];
} generator;

static void fill_generator(generator *g, int bandlimit)
{
    const int top = bandlimit - 1;
    memcpy(g->degrees, (int[]){1, top / 3, top, top}, sizeof g->degrees);
    memcpy(g->orders, (int[]){1, top / 7, 2, top}, sizeof g->orders);
    irf_random random;
    irf_random_seed(&random, 1, 0);
    for (int i = 0; i < ANGLES; i++) {
        g->thetas[i].angle = M_PI * irf_random_uniform(&random, i, i + 1) / ANGLES;
        g->phis[i].angle = 2 * M_PI * irf_random_uniform(&random, i, i + 1) / ANGLES;
    }
#pragma omp parallel for
    for (int i = 0; i < ANGLES; i++)
        for (int t = 0; t < TERMS; t++) {
            const int m = g->orders[t];
            g->thetas[i].factors[t] =
                gsl_sf_legendre_sphPlm(g->degrees[t], m, cos(g->thetas[i].angle));
            g->phis[i].factors[t] = m ? 2 * cos(m * g->phis[i].angle) : 1;
        }
}

/* Samples `first` onwards, uniform in area. SplitMix64 needs no state from one to the next. */
static void generate(const generator *g, size_t first, size_t count, double *arrays)
{
#pragma omp parallel for
    for (size_t p = 0; p < count; p++) {
        const uint64_t bits = irf_mix_bits((first + p) * IRF_SPLITMIX_STEP);
        const double z = ((double)(bits >> 32) + 0.5) * 0x1p-31 - 1;
        const size_t i = (size_t)(acos(z) / M_PI * ANGLES), j = bits % ANGLES;
        double value = 0;
        for (int t = 0; t < TERMS; t++)
            value += g->thetas[i].factors[t] * g->phis[j].factors[t];
        arrays[p] = g->thetas[i].angle;
        arrays[count + p] = g->phis[j].angle;
        arrays[2 * count + p] = value;
    }
}

static double largest_error(const generator *g, int bandlimit, irf_complex *coefficients)
{
    for (int t = 0; t < TERMS; t++)
        coefficients[irf_index(g->degrees[t], g->orders[t])] -= 1;
    double largest = 0;
    for (int l = 0; l < bandlimit; l++)
        for (int m = 0; m <= l; m++) {
            const double error = cabs(coefficients[irf_index(l, m)]);
            largest = error > largest || isnan(error) ? error : largest;
        }
    return largest;
}

typedef struct job {
    const generator *generator;
    size_t count;
    int bandlimit;
    double *arrays;  /* theta, phi and the values: of a chunk, or of all the samples */
    double summing;  /* seconds, without the making of the samples */
    double planning; /* likewise */
} job;

static irf_status plan_streamed(job *j, irf_plan **plan, irf_error *error)
{
    irf_moments *moments = NULL;
    irf_status status = irf_moments_create(&moments, j->bandlimit, NULL, error);
    for (size_t first = 0; status == IRF_OK && first < j->count; first += CHUNK) {
        const size_t count = j->count - first < CHUNK ? j->count - first : CHUNK;
        generate(j->generator, first, count, j->arrays);
        const double start = irf_seconds();
        status = irf_moments_add(moments, &(irf_points){count, j->arrays, j->arrays + count, NULL},
                                 j->arrays + 2 * count, error);
        j->summing += irf_seconds() - start;
    }
    const double start = irf_seconds();
    if (status == IRF_OK)
        status = irf_plan_create_from_moments(plan, j->bandlimit, moments, NULL, NULL, NULL, error);
    irf_moments_destroy(moments);
    j->planning = irf_seconds() - start;
    return status;
}

static irf_status plan_in_memory(job *j, irf_plan **plan, irf_error *error)
{
    const irf_options options = {.size = sizeof options, .sampling = IRF_SAMPLING_SCATTERED};
    const irf_points points = {j->count, j->arrays, j->arrays + j->count, NULL};
    generate(j->generator, 0, j->count, j->arrays);
    const double start = irf_seconds();
    const irf_status status = irf_plan_create(plan, j->bandlimit, &points, &options, error);
    j->planning = irf_seconds() - start;
    return status;
}

static irf_status fit(job *j, bool streams, irf_complex *coefficients, irf_error *error)
{
    irf_plan *plan = NULL;
    irf_report report = IRF_REPORT_INIT;
    irf_status status = streams ? plan_streamed(j, &plan, error) : plan_in_memory(j, &plan, error);
    const double start = irf_seconds();
    if (status == IRF_OK)
        status = irf_fit_real(plan, 1, streams ? NULL : j->arrays + 2 * j->count, coefficients,
                              NULL, &report, error);
    const double rest = j->planning + irf_seconds() - start;
    irf_plan_destroy(plan);
    if (status == IRF_OK)
        printf("{\"seconds\": %.6f, \"stages\": {\"summing\": %.6f, \"solving\": %.6f}, "
               "\"iterations\": %d, \"error\": %.3e}\n",
               j->summing + rest, j->summing, rest, report.iterations,
               largest_error(j->generator, j->bandlimit, coefficients));
    return status;
}

static irf_status fit_generated(bool streams, size_t count, int bandlimit, irf_error *error)
{
    if (bandlimit < 8 || bandlimit > IRF_MAX_BANDLIMIT)
        return irf_fail(error, IRF_INVALID, "the band-limit must be 8 to %d", IRF_MAX_BANDLIMIT);
    generator *g = irf_allocate(1, sizeof *g);
    job j = {g, count, bandlimit,
             .arrays = irf_allocate_uncleared(streams ? CHUNK : count, 3 * sizeof(double))};
    irf_complex *coefficients =
        irf_allocate_uncleared((size_t)bandlimit * bandlimit, sizeof *coefficients);
    irf_status status = g && j.arrays && coefficients ? IRF_OK : irf_out_of_memory(error);
    if (status == IRF_OK) {
        fill_generator(g, bandlimit);
        status = fit(&j, streams, coefficients, error);
    }
    irf_release(g);
    irf_release(j.arrays);
    irf_release(coefficients);
    return status;
}

static irf_status read_table(const char *path, irf_error *error)
{
    irf_samples samples;
    const double start = irf_seconds();
    const irf_status status = irf_read_samples(path, NULL, &samples, NULL, error);
    const double seconds = irf_seconds() - start;
    long double total = 0;
    for (size_t p = 0; p < samples.count; p++)
        total += samples.values[p];
    if (status == IRF_OK)
        printf("{\"seconds\": %.6f, \"stages\": {}, \"total\": %.17g}\n", seconds, (double)total);
    irf_samples_release(&samples);
    return status;
}

int main(int argc, char **argv)
{
    const bool reads = argc == 4 && strcmp(argv[2], "read") == 0;
    const bool streams = argc == 5 && strcmp(argv[2], "stream") == 0;
    if (!reads && !streams && !(argc == 5 && strcmp(argv[2], "memory") == 0)) {
        fprintf(stderr, "%s\n", USAGE);
        return 2;
    }
    (void)gsl_set_error_handler_off(); /* high orders underflow near the poles */
    irf_set_default_threads((int)strtol(argv[1], NULL, 10));
    irf_error error;
    const irf_status status = reads ? read_table(argv[3], &error)
                                    : fit_generated(streams, strtoull(argv[3], NULL, 10),
                                                    (int)strtol(argv[4], NULL, 10), &error);
    if (status != IRF_OK)
        fprintf(stderr, "irf-benchmark-stream: %s\n", error.message);
    return status == IRF_OK ? 0 : 1;
}

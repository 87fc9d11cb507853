#include "experiments/problem.h"

#include "base/error.h"
#include "base/memory.h"
#include "base/random.h"

#include <complex.h>
#include <irf/plan.h>
#include <irf/sampler.h>
#include <math.h>
#include <string.h>

enum { SIGNAL_STREAM = 1 };

size_t irf_problem_coefficient_count(const irf_problem *problem)
{
    return (size_t)problem->bandlimit * (size_t)problem->bandlimit * (problem->spin ? 2 : 1);
}

size_t irf_problem_value_count(const irf_problem *problem)
{
    return problem->points.count * (problem->spin ? 2 : 1);
}

static void draw_signal(irf_problem *problem)
{
    const size_t harmonics = (size_t)problem->bandlimit * (size_t)problem->bandlimit;
    const size_t absent = (size_t)problem->spin * (size_t)problem->spin;
    irf_random random;
    irf_random_seed(&random, problem->seed, SIGNAL_STREAM);
    for (size_t i = 0; i < irf_problem_coefficient_count(problem); i++) {
        const double real = irf_random_uniform(&random, -1, 1);
        const double imaginary = irf_random_uniform(&random, -1, 1);
        problem->truth[i] = i % harmonics < absent ? 0 : real + I * imaginary;
    }
}

/* Allocates the angles, which the caller fills, and draws the signal. */
static irf_status begin(irf_problem *problem, size_t count, int bandlimit, uint64_t seed,
                        irf_error *error)
{
    const irf_status status = irf_check_size(bandlimit, count, 2, NULL, error);
    if (status != IRF_OK)
        return status;
    const size_t unknowns = (size_t)bandlimit * (size_t)bandlimit;
    *problem = (irf_problem){
        .bandlimit = bandlimit,
        .seed = seed,
        .points = {count, irf_allocate(count, sizeof(double)), irf_allocate(count, sizeof(double)),
                   NULL},
        .truth = irf_allocate(unknowns, sizeof(irf_complex)),
    };
    if (!problem->points.theta || !problem->points.phi || !problem->truth)
        return irf_out_of_memory(error);
    draw_signal(problem);
    return IRF_OK;
}

irf_status irf_problem_from_sampler(irf_problem *problem, const char *sampler, size_t wanted,
                                    int bandlimit, uint64_t seed, irf_error *error)
{
    *problem = (irf_problem){0};
    irf_sampler_options options = IRF_SAMPLER_OPTIONS_INIT;
    options.seed = seed;
    options.bandlimit = bandlimit;
    size_t count = 0;
    irf_status status = irf_check_size(bandlimit, wanted, 2, NULL, error);
    if (status == IRF_OK)
        status = irf_sampler_nearest_count(sampler, wanted, &options, &count, error);
    if (status == IRF_OK)
        status = begin(problem, count, bandlimit, seed, error);
    if (status == IRF_OK)
        status = irf_sample(sampler, count, &options, (double *)problem->points.theta,
                            (double *)problem->points.phi, error);
    if (status != IRF_OK)
        irf_problem_release(problem);
    return status;
}

irf_status irf_problem_from_points(irf_problem *problem, const irf_points *points, int bandlimit,
                                   uint64_t seed, irf_error *error)
{
    *problem = (irf_problem){0};
    irf_status status = begin(problem, points->count, bandlimit, seed, error);
    if (status == IRF_OK && points->weights) {
        problem->points.weights = irf_duplicate(points->weights, points->count, sizeof(double));
        if (!problem->points.weights)
            status = irf_out_of_memory(error);
    }
    if (status != IRF_OK) {
        irf_problem_release(problem);
        return status;
    }
    memcpy((double *)problem->points.theta, points->theta, points->count * sizeof(double));
    memcpy((double *)problem->points.phi, points->phi, points->count * sizeof(double));
    return IRF_OK;
}

irf_status irf_problem_set_spin(irf_problem *problem, int spin, irf_error *error)
{
    if (spin == 0)
        return IRF_OK;
    irf_complex *truth = irf_allocate(irf_problem_coefficient_count(problem), 2 * sizeof *truth);
    if (!truth)
        return irf_out_of_memory(error);
    irf_release(problem->truth);
    problem->truth = truth;
    problem->spin = spin;
    draw_signal(problem);
    return IRF_OK;
}

void irf_problem_release(irf_problem *problem)
{
    irf_release((double *)problem->points.theta);
    irf_release((double *)problem->points.phi);
    irf_release((double *)problem->points.weights);
    irf_release(problem->truth);
    *problem = (irf_problem){0};
}

double irf_problem_error(const irf_problem *problem, const irf_complex *coefficients)
{
    double largest = 0;
    for (size_t i = 0; i < irf_problem_coefficient_count(problem); i++) {
        const double error = cabs(coefficients[i] - problem->truth[i]);
        if (error > largest || isnan(error))
            largest = error;
    }
    return largest;
}

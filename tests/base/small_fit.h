/* A fit with a known answer, which any thread or child process may make: it asserts nothing. */
#ifndef IRF_TESTS_SMALL_FIT_H
#define IRF_TESTS_SMALL_FIT_H

#include <complex.h>
#include <irf/irf.h>
#include <math.h>

/* Fits 2 + cos theta, and returns IRF_INVALID if the coefficients are wrong. */
static inline irf_status fit_known_field(int bandlimit, const irf_options *options)
{
    enum { MOST_POINTS = 2400 };
    double theta[MOST_POINTS], phi[MOST_POINTS], values[MOST_POINTS];
    irf_complex found[MOST_POINTS / 4];
    const size_t count = 4 * (size_t)bandlimit * (size_t)bandlimit;
    if (count > MOST_POINTS)
        return IRF_TOO_LARGE;
    for (size_t p = 0; p < count; p++) {
        theta[p] = acos(1 - (2 * (double)p + 1) / (double)count);
        phi[p] = (double)p * M_PI * (3 - sqrt(5));
        values[p] = 2 + cos(theta[p]);
    }
    irf_plan *plan = NULL;
    irf_status status =
        irf_plan_create(&plan, bandlimit, &(irf_points){count, theta, phi, NULL}, options, NULL);
    if (status == IRF_OK)
        status = irf_fit_real(plan, 1, values, found, NULL, NULL, NULL);
    irf_plan_destroy(plan);
    if (status != IRF_OK)
        return status;
    const double error = cabs(found[0] - 2 * sqrt(4 * M_PI)) + cabs(found[2] - sqrt(4 * M_PI / 3));
    return error < 1e-9 ? IRF_OK : IRF_INVALID;
}

static inline irf_options options_for(irf_engine engine, int threads)
{
    irf_options options = IRF_OPTIONS_INIT;
    options.engine = engine;
    options.threads = threads;
    return options;
}

#endif

/* Timing a fit through the public API. */
#ifndef IRF_EXPERIMENTS_BENCHMARK_TIMED_FIT_H
#define IRF_EXPERIMENTS_BENCHMARK_TIMED_FIT_H

#include <irf/irf.h>

typedef struct fit_job {
    int bandlimit;
    size_t signal_count;
    irf_points points;
    const double *values;
    irf_options options;
    int warm;          /* fit once unseen, and then take the median of some more fits */
    int reuse_plan;    /* those share the first fit's plan, and give residuals too */
    int area_weights;  /* finding them is part of planning */
    int choose_smooth; /* before the fit */
    int use_prior;     /* `prior`, as irf_plan_set_prior takes it */
    int pack; /* ask for `packed` and no residual, and convert once the clock has stopped */
    const double *prior;
    double *packed;
    irf_complex *coefficients;
} fit_job;

/* The arrays of M values, or of L^2 coefficients: one for each component of each signal. */
static inline size_t job_field_count(const fit_job *job)
{
    return job->signal_count * (job->options.spin ? 2 : 1);
}

/* Fills the job's coefficients, and prints the times as a JSON object. A fit that stops at its
 * limit is no failure. */
irf_status time_fit(const fit_job *job, irf_error *error);

#endif

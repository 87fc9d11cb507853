/* The paper's experiment on one problem and one partition: plain IRF passes from zero, with the
 * error recorded after each. */
#ifndef IRF_EXPERIMENTS_CONVERGENCE_H
#define IRF_EXPERIMENTS_CONVERGENCE_H

#include "experiments/problem.h"
#include "experiments/spectral_radius.h"

#define IRF_RUN_TOLERANCE 1e-13
enum { IRF_RUN_MAX_PASSES = 2000 };

/* Every run also ends at `max_passes`. */
typedef enum irf_run_end {
    IRF_END_AT_TOLERANCE = 0, /* or at the rounding floor, if that lies above the tolerance */
    IRF_END_AT_FLOOR,         /* a few passes after the error stops falling */
    IRF_END_AT_CAP
} irf_run_end;

/* Zero is every field's default. */
typedef struct irf_run_options {
    irf_engine engine;
    irf_run_end end;
    int max_passes;   /* default IRF_RUN_MAX_PASSES */
    double tolerance; /* on eps_max; default IRF_RUN_TOLERANCE */
    bool with_radius;
    irf_radius_method radius_method;
    bool skip_residual; /* on the ring engine each norm costs a synthesis */
    int threads;
    irf_progress_callback progress; /* the plan's, and called before each pass */
    void *progress_context;
} irf_run_options;

/* It owns its arrays. Zeros are an empty run. */
typedef struct irf_run {
    const char *partition; /* the built-in name, in static storage */
    size_t block_count, largest_block;
    int passes;
    double *eps_max;         /* element i is after pass i + 1 */
    double *residual_norm;   /* likewise; NaN with skip_residual */
    int passes_to_tolerance; /* 0: not reached */
    bool capped;             /* max_passes came before the tolerance and the floor */
    double observed_rate;    /* NaN: not measurable */
    irf_radius radius;       /* its value is NaN without with_radius */
    double seconds;          /* factorising and passes; not the signal, the records or the radius */
    double seconds_to_tolerance; /* the same until then; infinite if it was not reached */
} irf_run;

/* The samples come from the run's own plan and engine, so the floor is that of rounding. `options`
 * may be NULL. On failure `run` is empty. Returns what irf_passes_create does. */
irf_status irf_run_convergence(irf_run *run, const irf_problem *problem, const char *partition,
                               const irf_run_options *options, irf_error *error);

/* The same on a partition that the caller keeps, to share a costly one between runs. */
irf_status irf_run_partition(irf_run *run, const irf_problem *problem,
                             const irf_partition *partition, const irf_run_options *options,
                             irf_error *error);

void irf_run_release(irf_run *run);

/* The passes to the tolerance; infinite if it was not reached, so that it ranks last. */
double irf_run_passes_needed(const irf_run *run);

#endif

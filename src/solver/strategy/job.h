/* A description of a job, and the memory that it would need, known before any is taken. */
#ifndef IRF_SOLVER_STRATEGY_JOB_H
#define IRF_SOLVER_STRATEGY_JOB_H

#include "engines/engine.h"

typedef struct irf_job {
    const irf_options *options; /* as irf_read_options leaves them */
    irf_extent extent;
    const irf_sampling_type *sampling;
    bool is_uniform, is_exact; /* see irf_sampling */
    size_t columns;            /* real signals */
    bool fits;                 /* false for synthesis alone */
    irf_method method;         /* IRF_METHOD_AUTO counts no factor or preconditioner */
    bool sweeps;               /* plain passes too */
} irf_job;

const irf_engine_type *irf_engine_for(const irf_options *options);

/* Whether the job has so many signals, at so low a band-limit, that products with Y itself beat the
 * ring engine's transforms. */
bool irf_job_holds_matrix(const irf_job *job);

/* How many of its columns to take at once. */
size_t irf_batch_size(const irf_job *job);

double irf_job_bytes(const irf_job *job);

/* IRF_OK, or IRF_TOO_LARGE with the size in the message. */
irf_status irf_require_memory(const irf_job *job, irf_error *error);

#endif

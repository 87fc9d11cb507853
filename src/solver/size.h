/* The memory that a job would need, known before any is taken. */
#ifndef IRF_SOLVER_SIZE_H
#define IRF_SOLVER_SIZE_H

#include "engines/engine.h"

typedef struct irf_job {
    const irf_options *options; /* as irf_read_options leaves them */
    int bandlimit;
    size_t points, parts;           /* parts: real signals */
    bool fits;                      /* false for synthesis alone */
    irf_method method;              /* IRF_METHOD_AUTO counts no preconditioner */
    const irf_partition *partition; /* of a sweep; NULL counts none */
} irf_job;

/* Synthesis on the plan's points; the caller adds what else it means to do. */
irf_job irf_plan_job(const irf_plan *plan, size_t parts);

/* How many of the job's real signals to take at once. */
size_t irf_batch_size(const irf_job *job);

/* IRF_OK, or IRF_TOO_LARGE with the size in the message. */
irf_status irf_require_memory(const irf_job *job, irf_error *error);

#endif

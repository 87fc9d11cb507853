#include "solver/strategy/job.h"

#include "base/error.h"
#include "solver/factorisation.h"
#include "solver/preconditioners/preconditioner.h"

#include <limits.h>
#include <math.h>
#include <stdio.h>

enum {
    LAST_MATRIX = 56, /* the band-limit above which a row of Y costs more than spreading a point */
    MANY_COLUMNS = 64
};

const irf_engine_type *irf_engine_for(const irf_options *options)
{
    return options->engine == IRF_ENGINE_DENSE || (options->partition && options->partition->basis)
               ? &irf_dense_engine
               : &irf_ring_engine;
}

bool irf_job_holds_matrix(const irf_job *job)
{
    const irf_extent *extent = &job->extent;
    return job->options->engine == IRF_ENGINE_AUTO && irf_engine_for(job->options)->rings &&
           job->columns >= MANY_COLUMNS && extent->points > 0 &&
           extent->components * irf_dimension(extent->bandlimit) <= irf_dimension(LAST_MATRIX) &&
           irf_dense_engine.bytes(extent, false) <=
               fmin(256e6, (double)job->options->memory_limit / 4);
}

size_t irf_batch_size(const irf_job *job)
{
    /* Enough columns for level-3 BLAS to run at full speed, in at most 32 MB. */
    const irf_extent *extent = &job->extent;
    const size_t room = ((size_t)4 << 20) / extent->components /
                        (extent->points + 4 * irf_dimension(extent->bandlimit));
    const size_t batch = room > 256 ? 256 : room < 2 ? 2 : room;
    return batch < job->columns ? batch : job->columns;
}

static double sweep_bytes(const irf_job *job)
{
    const irf_partition *partition = job->options->partition;
    const size_t bandlimit = (size_t)job->extent.bandlimit;
    double squares = 0, largest = 0;
    for (size_t k = 0; k < (partition ? partition->block_count : bandlimit); k++) {
        /* The default partition pairs the orders. */
        const size_t harmonics = partition ? irf_partition_block_size(partition, k)
                                           : irf_halves((int)k) * (bandlimit - k);
        const double size = job->extent.components * (double)harmonics;
        squares += size * size;
        largest = fmax(largest, size);
    }
    return irf_engine_for(job->options)->sweep->bytes(&job->extent, squares, largest);
}

static double method_bytes(const irf_job *job)
{
    if (job->method == IRF_METHOD_DIRECT)
        return irf_factorisation_bytes(job->extent.unknowns, job->extent.bandlimit);
    const irf_preconditioner_type *type = irf_preconditioner_for(job->method);
    return (type ? type->bytes(&job->extent) : 0) +
           (job->method == IRF_METHOD_IRF_PASSES ? sweep_bytes(job) : 0);
}

double irf_job_bytes(const irf_job *job)
{
    const irf_extent *extent = &job->extent;
    const irf_engine_type *engine = irf_engine_for(job->options);
    const double n = extent->components * (double)irf_dimension(extent->bandlimit);
    const double rows = extent->components * (double)extent->points;
    /* The points, ours and the caller's; the caller's signals; and a batch of ours. */
    double bytes = 48 * (double)extent->points + (double)job->columns * (8 * rows + 16 * n) +
                   (double)irf_batch_size(job) * 8 * (rows + (job->fits ? 9 : 1) * n);
    bytes += engine->bytes(extent, job->fits) + method_bytes(job);
    if (engine->rings)
        bytes += job->sampling->bytes(extent->bandlimit, extent->points, job->fits);
    if (irf_job_holds_matrix(job))
        bytes += irf_dense_engine.bytes(extent, false);
    return bytes + (job->sweeps ? sweep_bytes(job) : 0);
}

irf_status irf_require_memory(const irf_job *job, irf_error *error)
{
    const double bytes = irf_job_bytes(job), limit = (double)job->options->memory_limit;
    const size_t points = job->extent.points;
    if (bytes > limit) {
        const bool chosen = job->sweeps || job->options->method != IRF_METHOD_AUTO;
        char where[40] = "";
        if (points > 1)
            (void)snprintf(where, sizeof where, " on %zu points", points);
        return irf_fail(error, IRF_TOO_LARGE,
                        "band-limit %d%s would need %.3g GB of memory, and there is %.3g GB; lower "
                        "the band-limit%s",
                        job->extent.bandlimit, where, bytes / 1e9, limit / 1e9,
                        !irf_engine_for(job->options)->rings ? ", or use the ring engine"
                        : chosen ? ", or leave the method and the partition to their defaults"
                                 : "");
    }
    const size_t most = INT_MAX / (size_t)job->extent.components;
    if (points > most)
        return irf_fail(error, IRF_TOO_LARGE, "%zu points are more than the limit of %zu", points,
                        most);
    return IRF_OK;
}

#include "solver/size.h"

#include "base/error.h"
#include "harmonics/real_form.h"
#include "solver/choice.h"
#include "solver/options.h"
#include "solver/plan.h"

#include <irf/harmonics.h>
#include <limits.h>
#include <math.h>

irf_job irf_plan_job(const irf_plan *plan, size_t parts)
{
    return (irf_job){.options = &plan->options,
                     .bandlimit = plan->sampling.bandlimit,
                     .points = plan->sampling.points.count,
                     .parts = parts};
}

size_t irf_batch_size(const irf_job *job)
{
    /* Enough columns for level-3 BLAS to run at full speed, in at most 32 MB. */
    const size_t room = ((size_t)4 << 20) / (job->points + 4 * irf_dimension(job->bandlimit));
    const size_t batch = room > 256 ? 256 : room < 2 ? 2 : room;
    return batch < job->parts ? batch : job->parts;
}

static double job_bytes(const irf_job *job)
{
    const irf_engine_type *engine = irf_choose_engine(job->options);
    const double n = (double)irf_dimension(job->bandlimit), points = (double)job->points;
    /* The points, ours and the caller's; the caller's signals; and a batch of ours. */
    double bytes = 48 * points + (double)job->parts * (8 * points + 16 * n) +
                   (double)irf_batch_size(job) * 8 * (points + (job->fits ? 9 : 1) * n);
    bytes += engine->bytes(job->bandlimit, job->points, job->fits);
    if (irf_moves_in_bulk(job))
        bytes += irf_dense_engine.bytes(job->bandlimit, job->points, false);
    if (job->method != IRF_METHOD_AUTO)
        bytes += irf_preconditioner_for(job->method)->bytes(job->bandlimit);
    if (job->partition)
        bytes += engine->sweep->bytes(job->partition, job->points);
    return bytes;
}

irf_status irf_require_memory(const irf_job *job, irf_error *error)
{
    const double bytes = job_bytes(job), limit = (double)job->options->memory_limit;
    if (bytes > limit) {
        const bool dense = irf_choose_engine(job->options) == &irf_dense_engine;
        const bool chosen = job->partition || job->options->method != IRF_METHOD_AUTO;
        return irf_fail(error, IRF_TOO_LARGE,
                        "band-limit %d on %zu points would need %.3g GB of memory, and there is "
                        "%.3g GB; lower the band-limit%s",
                        job->bandlimit, job->points, bytes / 1e9, limit / 1e9,
                        dense    ? ", or use the ring engine"
                        : chosen ? ", or leave the method and the partition to their defaults"
                                 : "");
    }
    if (job->points > INT_MAX)
        return irf_fail(error, IRF_TOO_LARGE, "%zu points are more than the limit of %d",
                        job->points, INT_MAX);
    return IRF_OK;
}

irf_status irf_check_size(int bandlimit, size_t point_count, size_t signal_count,
                          const irf_options *options, irf_error *error)
{
    irf_options ours;
    irf_job job = {.options = &ours,
                   .bandlimit = bandlimit,
                   .points = point_count,
                   .parts = signal_count,
                   .fits = true};
    if (bandlimit > IRF_MAX_BANDLIMIT)
        return irf_fail(
            error, IRF_TOO_LARGE,
            "band-limit %d is above the limit of %d (degree %d), and would need at least "
            "%.3g GB of memory; lower it",
            bandlimit, IRF_MAX_BANDLIMIT, IRF_MAX_BANDLIMIT - 1,
            irf_ring_engine.bytes(IRF_MAX_BANDLIMIT, point_count, true) / 1e9 *
                pow((double)bandlimit / IRF_MAX_BANDLIMIT, 2));
    const irf_status status = irf_read_options(&ours, options, bandlimit, error);
    if (status != IRF_OK)
        return status;
    job.method = ours.method;
    job.partition = ours.method == IRF_METHOD_DIRECT && ours.passes == 0 ? NULL : ours.partition;
    return irf_require_memory(&job, error);
}

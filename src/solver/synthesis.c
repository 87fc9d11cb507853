/* Synthesis at the points, and its adjoint. */
#include "base/error.h"
#include "base/machine.h"
#include "base/memory.h"
#include "harmonics/real_form.h"
#include "solver/plan.h"
#include "solver/size.h"

#include <cblas.h>

/* Arrays of the caller's, of which one is read and the other written. */
typedef struct transform {
    irf_plan *plan;
    size_t signals;
    int parts;
    const void *in;
    void *out;
} transform;

typedef void batch_function(const transform *job, size_t first, size_t count, double *forms,
                            double *values);

static void synthesize_batch(const transform *job, size_t first, size_t count, double *forms,
                             double *values)
{
    const irf_plan *plan = job->plan;
    const size_t n = plan->dimension, points = plan->sampling.points.count, parts = job->parts;
    double *out = (double *)job->out + first * parts * points;
    for (size_t s = 0; s < count; s++)
        irf_to_real_form(plan->sampling.bandlimit, (const irf_complex *)job->in + (first + s) * n,
                         job->parts, forms + s * parts * n);
    irf_plan_synthesize(plan, count * parts, forms, parts == 1 ? out : values);
    for (size_t i = 0; parts == 2 && i < 2 * count; i++)
        cblas_dcopy((int)points, values + i * points, 1, out + (i - i % 2) * points + i % 2, 2);
}

static void adjoint_batch(const transform *job, size_t first, size_t count, double *forms,
                          double *values)
{
    const irf_plan *plan = job->plan;
    const size_t n = plan->dimension, points = plan->sampling.points.count, parts = job->parts;
    const double *in = (const double *)job->in + first * parts * points;
    for (size_t i = 0; parts == 2 && i < 2 * count; i++)
        cblas_dcopy((int)points, in + (i - i % 2) * points + i % 2, 2, values + i * points, 1);
    irf_plan_adjoint(plan, count * parts, parts == 1 ? in : values, forms);
    for (size_t s = 0; s < count; s++)
        irf_from_real_form(plan->sampling.bandlimit, job->parts, forms + s * parts * n,
                           (irf_complex *)job->out + (first + s) * n);
}

static irf_status run_batches(const transform *job, batch_function *run, irf_error *error)
{
    irf_plan *plan = job->plan;
    const irf_job size = irf_plan_job(plan, job->signals * job->parts);
    irf_status status = irf_require_memory(&size, error);
    if (status == IRF_OK)
        status = irf_plan_start_engine(plan, size.parts, false, error);
    if (status != IRF_OK)
        return status;
    const size_t batch = irf_batch_size(&size) / job->parts;
    const size_t points = job->parts == 2 ? plan->sampling.points.count : 0;
    double *forms = irf_allocate_uncleared(batch * job->parts, plan->dimension * sizeof *forms);
    double *values = irf_allocate_uncleared(batch * job->parts, points * sizeof *values);
    status = forms && values ? IRF_OK : irf_out_of_memory(error);
    for (size_t first = 0; status == IRF_OK && first < job->signals; first += batch)
        run(job, first, job->signals - first < batch ? job->signals - first : batch, forms, values);
    irf_release(forms);
    irf_release(values);
    return status;
}

static irf_status run_transform(transform job, batch_function *run, irf_error *error)
{
    if (!job.plan || !job.in || !job.out || job.signals == 0)
        return irf_fail(error, IRF_INVALID, "the plan or an array is NULL, or there is no signal");
    const int blas_threads = irf_serial_blas_begin();
    const irf_status status = run_batches(&job, run, error);
    irf_serial_blas_end(blas_threads);
    return status;
}

irf_status irf_synthesize_real(irf_plan *plan, size_t signal_count, const irf_complex *coefficients,
                               double *values, irf_error *error)
{
    return run_transform((transform){plan, signal_count, 1, coefficients, values}, synthesize_batch,
                         error);
}

irf_status irf_synthesize_complex(irf_plan *plan, size_t signal_count,
                                  const irf_complex *coefficients, irf_complex *values,
                                  irf_error *error)
{
    return run_transform((transform){plan, signal_count, 2, coefficients, values}, synthesize_batch,
                         error);
}

irf_status irf_adjoint_real(irf_plan *plan, size_t signal_count, const double *values,
                            irf_complex *coefficients, irf_error *error)
{
    return run_transform((transform){plan, signal_count, 1, values, coefficients}, adjoint_batch,
                         error);
}

irf_status irf_adjoint_complex(irf_plan *plan, size_t signal_count, const irf_complex *values,
                               irf_complex *coefficients, irf_error *error)
{
    return run_transform((transform){plan, signal_count, 2, values, coefficients}, adjoint_batch,
                         error);
}

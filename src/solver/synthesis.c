/* Synthesis at the points, and its adjoint. */
#include "base/error.h"
#include "base/memory.h"
#include "base/work.h"
#include "solver/preparation.h"

#include <cblas.h>

/* Arrays of the caller's, of which one is read and the other written. */
typedef struct transform {
    irf_plan *plan;
    size_t signals;
    int columns;
    const void *in;
    void *out;
} transform;

typedef void batch_function(const transform *job, size_t first, size_t count, double *coefficients,
                            double *values);

static void synthesize_batch(const transform *job, size_t first, size_t count, double *coefficients,
                             double *values)
{
    const irf_plan *plan = job->plan;
    const size_t n = plan->basis.length, rows = irf_rows(&plan->system.design),
                 columns = job->columns;
    double *out = (double *)job->out + first * columns * rows;
    for (size_t s = 0; s < count; s++)
        irf_basis_split_on(plan->options.threads, &plan->basis,
                           (const irf_complex *)job->in + (first + s) * n, job->columns,
                           coefficients + s * columns * n);
    irf_system_synthesize(&plan->system, count * columns, coefficients,
                          columns == 1 ? out : values);
    for (size_t i = 0; columns == 2 && i < 2 * count; i++)
        cblas_dcopy((int)rows, values + i * rows, 1, out + (i - i % 2) * rows + i % 2, 2);
}

static void adjoint_batch(const transform *job, size_t first, size_t count, double *coefficients,
                          double *values)
{
    const irf_plan *plan = job->plan;
    const size_t n = plan->basis.length, rows = irf_rows(&plan->system.design),
                 columns = job->columns;
    const double *in = (const double *)job->in + first * columns * rows;
    for (size_t i = 0; columns == 2 && i < 2 * count; i++)
        cblas_dcopy((int)rows, in + (i - i % 2) * rows + i % 2, 2, values + i * rows, 1);
    irf_system_adjoint(&plan->system, count * columns, columns == 1 ? in : values, coefficients);
    for (size_t s = 0; s < count; s++)
        irf_basis_join_on(plan->options.threads, &plan->basis, job->columns,
                          coefficients + s * columns * n,
                          (irf_complex *)job->out + (first + s) * n);
}

static irf_status run_batches(const transform *job, batch_function *run, irf_error *error)
{
    irf_plan *plan = job->plan;
    const irf_job size = irf_plan_job(plan, job->signals * job->columns);
    irf_status status = irf_plan_start(plan, &size, error);
    if (status != IRF_OK)
        return status;
    const size_t batch = irf_batch_size(&size) / job->columns;
    const size_t rows = job->columns == 2 ? irf_rows(&plan->system.design) : 0;
    double *coefficients =
        irf_allocate_uncleared(batch * job->columns, plan->basis.length * sizeof *coefficients);
    double *values = irf_allocate_uncleared(batch * job->columns, rows * sizeof *values);
    status = coefficients && values ? IRF_OK : irf_out_of_memory(error);
    for (size_t first = 0; status == IRF_OK && first < job->signals; first += batch)
        run(job, first, job->signals - first < batch ? job->signals - first : batch, coefficients,
            values);
    irf_release(coefficients);
    irf_release(values);
    return status;
}

static irf_status run_transform(transform job, batch_function *run, irf_error *error)
{
    if (!job.plan || !job.in || !job.out || job.signals == 0)
        return irf_fail(error, IRF_INVALID, "the plan or an array is NULL, or there is no signal");
    irf_work work;
    irf_status status = irf_begin_work(&work, job.plan->options.threads, error);
    if (status != IRF_OK)
        return status;
    status = run_batches(&job, run, error);
    irf_end_work(&work);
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

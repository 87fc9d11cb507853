#include "solver/preconditioners/direct.h"

#include "base/error.h"
#include "base/memory.h"
#include "engines/algebra.h"
#include "solver/vectors.h"

#include <cblas.h>
#include <lapacke.h>
#include <math.h>

typedef struct direct {
    double *matrix;   /* the factor; above the diagonal, the normal matrix still */
    double *diagonal; /* of the normal matrix */
    double shift;
} direct;

static double bytes(int bandlimit)
{
    return 8 * pow(bandlimit, 4) + 16 * pow(bandlimit, 3);
}

static void destroy(void *state)
{
    direct *whole = state;
    irf_release(whole->matrix);
    irf_release(whole->diagonal);
    irf_release(whole);
}

/* Copies the lower triangle to the upper, or back. */
static void mirror(double *matrix, size_t n, bool upwards, int threads)
{
    enum { BAND = 16 };
#pragma omp parallel for schedule(dynamic) num_threads(irf_threads_for(threads, n *n))
    for (size_t first = 0; first < n; first += BAND)
        for (size_t i = first + 1; i < n; i++)
            for (size_t j = first; j < first + BAND && j < i; j++)
                matrix[upwards ? i * n + j : j * n + i] = matrix[upwards ? j * n + i : i * n + j];
}

static irf_status factorise(direct *whole, const irf_plan *plan, irf_error *error)
{
    const size_t n = plan->dimension;
    for (whole->shift = 0; whole->shift < 1; whole->shift = fmax(10 * whole->shift, 1e-14)) {
        mirror(whole->matrix, n, whole->shift == 0, irf_plan_threads(plan));
        for (size_t i = 0; i < n; i++)
            whole->matrix[i * n + i] =
                whole->diagonal[i] + whole->shift * (plan->metric ? plan->metric[i] : 1);
        const irf_status status =
            irf_cholesky(irf_plan_threads(plan), n, whole->matrix, &plan->sampling.monitor, error);
        if (status != IRF_UNDETERMINED)
            return status;
    }
    return irf_fail(error, IRF_UNDETERMINED, "the normal matrix cannot be factorised");
}

static irf_status create(void **state, irf_plan *plan, irf_error *error)
{
    const size_t n = plan->dimension;
    direct *whole = *state = irf_allocate(1, sizeof *whole);
    if (!whole)
        return irf_out_of_memory(error);
    whole->matrix = irf_allocate_uncleared(n, n * sizeof(double));
    whole->diagonal = irf_allocate_uncleared(n, sizeof(double));
    if (!whole->matrix || !whole->diagonal)
        return irf_out_of_memory(error);
    const irf_status status = plan->engine_type->assemble(plan->engine, whole->matrix, error);
    if (status != IRF_OK)
        return status;
    for (size_t i = 0; i < n; i++)
        whole->diagonal[i] = whole->matrix[i * n + i] + (plan->penalty ? plan->penalty[i] : 0);
    return factorise(whole, plan, error);
}

static void solve(const direct *whole, const irf_plan *plan, size_t count, const double *right,
                  double *solution)
{
    irf_copy(irf_plan_threads(plan), count * plan->dimension, right, solution);
    irf_cholesky_solve(irf_plan_threads(plan), plan->dimension, whole->matrix, count, solution);
}

static void apply(void *state, const irf_plan *plan, int parts, const double *residual,
                  double *step)
{
    solve(state, plan, (size_t)parts, residual, step);
}

bool irf_direct_is_shifted(const void *state)
{
    return ((const direct *)state)->shift > 0;
}

void irf_direct_solve(const void *state, const irf_plan *plan, size_t count, double *right,
                      double *solution)
{
    const direct *whole = state;
    const size_t n = plan->dimension;
    const int shares = count < (size_t)irf_plan_threads(plan) ? 1 : irf_plan_threads(plan);
    solve(whole, plan, count, right, solution);
#pragma omp parallel for num_threads(shares)
    for (int share = 0; share < shares; share++) {
        const size_t first = count * share / shares, end = count * (share + 1) / shares;
        cblas_dsymm(CblasColMajor, CblasLeft, CblasUpper, (int)n, (int)(end - first), -1,
                    whole->matrix, (int)n, solution + first * n, (int)n, 1, right + first * n,
                    (int)n);
        /* That took the factor's diagonal for the matrix's. */
        for (size_t i = 0; i < n; i++) {
            const double missing = whole->diagonal[i] - whole->matrix[i * n + i];
            for (size_t column = first; column < end; column++)
                right[column * n + i] -= missing * solution[column * n + i];
        }
    }
}

irf_status irf_direct_influence(const void *state, const irf_plan *plan, double *trace,
                                irf_error *error)
{
    /* tr(A^-1 (A - penalty)), where the diagonal of A^-1 is the squared lengths of the columns of
     * the factor's inverse. */
    const size_t n = plan->dimension;
    double *inverse = irf_duplicate(((const direct *)state)->matrix, n * n, sizeof *inverse);
    if (!inverse)
        return irf_out_of_memory(error);
    (void)LAPACKE_dtrtri_work(LAPACK_COL_MAJOR, 'L', 'N', (int)n, inverse, (int)n);
    *trace = (double)n;
    for (size_t j = 0; plan->penalty && j < n; j++) {
        const double *column = inverse + j * n + j;
        *trace -= plan->penalty[j] * cblas_ddot((int)(n - j), column, 1, column, 1);
    }
    irf_release(inverse);
    return IRF_OK;
}

const irf_preconditioner_type irf_direct = {IRF_METHOD_DIRECT, false, bytes, create,
                                            destroy,           apply};

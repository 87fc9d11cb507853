/* From the covariance of one real signal, on the library's scale, to the caller's errors and draws.
 */
#include <irf/uncertainty.h>

#include "base/error.h"
#include "base/memory.h"
#include "base/sized.h"
#include "base/work.h"
#include "harmonics/direct.h"
#include "solver/preparation.h"
#include "solver/strategy/choice.h"
#include "solver/trust/covariance.h"
#include "solver/trust/freedom.h"

#include <complex.h>
#include <irf/harmonics.h>
#include <math.h>

enum { DEFAULT_ERROR_DRAWS = 100, DRAWS_AT_ONCE = 64 };

/* These leave s with half the error that the noise itself gives it, at most. */
enum { FEW_PROBES = 4 };

/* With fewer residual degrees of freedom, both terms of s^2 are rounding. */
static const double LEAST_FREEDOM = 1e-3;

typedef struct inquiry {
    irf_plan *plan;
    irf_uncertainty_request request;
    size_t columns; /* of each signal */
    irf_covariance covariance;
    irf_strategy direct; /* ours, where the plan iterates and a factor is wanted */
    double *variances;   /* of one real signal, once they are known */
    irf_uncertainty result;
} inquiry;

static bool is_scaled_by_scatter(const irf_uncertainty_request *request)
{
    return !request->absolute_sigma && (request->errors || request->draws);
}

static irf_status validate(const irf_plan *plan, const irf_uncertainty_request *request,
                           irf_error *error)
{
    if (!plan || request->signal_count == 0)
        return irf_fail(error, IRF_INVALID, "the plan is NULL, or there is no signal");
    if (plan->options.passes > 0)
        return irf_fail(error, IRF_INVALID,
                        "uncertainty is that of the least-squares fit, which plain passes need not "
                        "reach; leave the passes out");
    if (!request->draws != !request->draw_count)
        return irf_fail(error, IRF_INVALID, "give both the number of draws and their array");
    const bool needs_rms = request->scatter || is_scaled_by_scatter(request);
    for (size_t s = 0; needs_rms && s < request->signal_count; s++)
        if (!request->rms || !(request->rms[s] >= 0 && isfinite(request->rms[s])))
            return irf_fail(error, IRF_INVALID,
                            "signal %zu (counted from 0) has no finite RMS residual; give the "
                            "fit's, or take the weights as absolute",
                            s);
    return IRF_OK;
}

/* The factor to take exact variances from, or NULL. */
static irf_status find_factor(inquiry *q, const irf_factorisation **factor, irf_error *error)
{
    irf_plan *plan = q->plan;
    irf_job job = irf_plan_job(plan, 1);
    job.fits = true;
    job.method = IRF_METHOD_DIRECT;
    *factor = irf_strategy_factor(&plan->strategy);
    if (*factor || !q->request.errors || q->request.error_draws || !irf_direct_is_feasible(&job))
        return IRF_OK;
    const irf_status status = irf_strategy_create(&q->direct, &plan->system, &job, true, error);
    if (status != IRF_OK)
        return status;
    *factor = irf_strategy_factor(&q->direct);
    q->covariance.strategy = &q->direct;
    return (*factor)->shift > 0 && !plan->verdict.is_out_of_reach
               ? irf_fail(error, IRF_UNDETERMINED, "the fit has no errors: its matrix is singular")
               : IRF_OK;
}

/* And the variances, if they are exact. */
static irf_status find_freedom(inquiry *q, irf_error *error)
{
    const irf_system *system = &q->plan->system;
    const irf_factorisation *factor = NULL;
    irf_status status = find_factor(q, &factor, error);
    if (q->request.errors && (!factor || q->request.error_draws))
        q->result.error_draws =
            q->request.error_draws ? q->request.error_draws : DEFAULT_ERROR_DRAWS;
    if (status == IRF_OK && factor && (q->request.errors || system->penalty.weights))
        status = irf_exact_variances(factor, q->variances, error);
    irf_freedom freedom = irf_exact_freedom(system, q->variances);
    if (status == IRF_OK && !factor && system->penalty.weights)
        status = irf_estimate_freedom(
            &q->covariance, 0, q->request.errors || q->request.draws ? IRF_MOST_PROBES : FEW_PROBES,
            &freedom, error);
    const double columns = (double)q->columns, values = irf_count_values(system);
    q->result.residual_freedom = columns * freedom.residual;
    q->result.fitted_freedom = columns * (values - freedom.residual);
    q->result.freedom_error = columns * freedom.error;
    if (status == IRF_OK && freedom.residual < LEAST_FREEDOM && is_scaled_by_scatter(&q->request))
        return irf_fail(error, IRF_INVALID,
                        "the fit leaves no degree of freedom to judge the noise by; lower the "
                        "band-limit, or give each sample's sigma and take it as absolute");
    return status;
}

/* What takes the root of the library's A^-1 to that of the caller's. */
static double absolute_scale(const irf_sampling *sampling)
{
    return sqrt(sampling->weight_scale) / sqrt(sampling->weight_unit);
}

/* That times s. The library's weights add up to 4 pi. */
static double scattered_scale(const inquiry *q, size_t signal)
{
    const double freedom = q->result.residual_freedom;
    return freedom < LEAST_FREEDOM ? NAN : q->request.rms[signal] * sqrt(4 * M_PI / freedom);
}

static double scale_of(const inquiry *q, size_t signal)
{
    return q->request.absolute_sigma ? absolute_scale(&q->plan->sampling)
                                     : scattered_scale(q, signal);
}

static void hand_over_draw(const inquiry *q, size_t number, const double *columns)
{
    const irf_uncertainty_request *request = &q->request;
    const size_t n = q->plan->basis.length, signal = number / request->draw_count;
    const double scale = scale_of(q, signal);
    irf_complex *draw = request->draws + number * n;
    irf_basis_join(&q->plan->basis, (int)q->columns, columns, draw);
    for (size_t i = 0; i < n; i++)
        draw[i] =
            scale * draw[i] + (request->coefficients ? request->coefficients[signal * n + i] : 0);
}

/* The caller's draws, and as many more as the variances need. All are counted in real signals. */
static irf_status make_draws(inquiry *q, irf_error *error)
{
    const size_t n = q->plan->basis.length,
                 kept = q->request.signal_count * q->request.draw_count * q->columns,
                 total = kept > q->result.error_draws ? kept : q->result.error_draws,
                 batch = irf_strategy_factor(q->covariance.strategy) ? DRAWS_AT_ONCE : q->columns;
    if (total == 0)
        return IRF_OK;
    double *draws = irf_allocate_uncleared(batch, n * sizeof *draws);
    irf_status status = draws ? IRF_OK : irf_out_of_memory(error);
    if (q->result.error_draws) {
        q->result.error_draws = total;
        q->result.relative_error = 1 / sqrt(2 * (double)total);
        for (size_t i = 0; i < n; i++)
            q->variances[i] = 0;
    }
    for (size_t first = 0; status == IRF_OK && first < total; first += batch) {
        const size_t count = total - first < batch ? total - first : batch;
        status = irf_draw(&q->covariance, q->request.seed, first, count, draws, error);
        for (size_t k = 0; status == IRF_OK && k < count; k++) {
            for (size_t i = 0; q->result.error_draws && i < n; i++)
                q->variances[i] += draws[k * n + i] * draws[k * n + i] / (double)total;
            if (first + k < kept && k % q->columns == 0)
                hand_over_draw(q, (first + k) / q->columns, draws + k * n);
        }
    }
    irf_release(draws);
    return status;
}

/* For one set. A real signal has sqrt(2) a_lm = c + i s. Each part of a complex signal's has a
 * cosine of one real signal and a sine of another, which is independent. */
static void write_errors(int bandlimit, bool is_complex, double scale, const double *variances,
                         irf_complex *errors)
{
    for (int l = 0; l < bandlimit; l++) {
        const double zonal = scale * sqrt(variances[l]);
        errors[irf_index(l, 0)] = irf_make_complex(zonal, is_complex ? zonal : 0);
        for (int m = 1; m <= l; m++) {
            const double c = variances[irf_position_of(bandlimit, l, m, 0)] / 2,
                         s = variances[irf_position_of(bandlimit, l, m, 1)] / 2;
            errors[irf_index(l, m)] = errors[irf_index(l, -m)] =
                scale *
                irf_make_complex(sqrt(is_complex ? c + s : c), sqrt(is_complex ? c + s : s));
        }
    }
}

static void hand_over(const inquiry *q)
{
    const irf_uncertainty_request *request = &q->request;
    const irf_basis *basis = &q->plan->basis;
    for (size_t s = 0; s < request->signal_count; s++) {
        if (request->scatter)
            request->scatter[s] = scattered_scale(q, s) / absolute_scale(&q->plan->sampling);
        for (size_t first = 0; request->errors && first < basis->length;
             first += irf_dimension(basis->bandlimit))
            write_errors(basis->bandlimit, request->is_complex, scale_of(q, s),
                         q->variances + first, request->errors + s * basis->length + first);
    }
}

static irf_status answer(inquiry *q, irf_error *error)
{
    irf_plan *plan = q->plan;
    irf_report report = IRF_REPORT_INIT;
    irf_status status = irf_plan_prepare(plan, q->columns, &report, error);
    if (status != IRF_OK)
        return status;
    q->covariance = (irf_covariance){.strategy = &plan->strategy,
                                     .condition = plan->verdict.condition,
                                     .max_iterations = plan->options.max_iterations};
    q->variances = irf_allocate(plan->basis.length, sizeof(double));
    status = q->variances ? find_freedom(q, error) : irf_out_of_memory(error);
    if (status == IRF_OK)
        status = make_draws(q, error);
    if (status == IRF_OK)
        hand_over(q);
    if (status == IRF_OK && plan->verdict.is_out_of_reach &&
        (q->request.errors || q->request.draws))
        status = irf_fail(error, IRF_NOT_CONVERGED,
                          "the weights are so uneven that errors and draws may be far too small; "
                          "put a floor under the smallest sigmas");
    if (status == IRF_OK && q->covariance.stalled)
        status = irf_fail(error, IRF_NOT_CONVERGED,
                          "the solves for the uncertainty did not converge, so it may be too "
                          "small; allow more iterations");
    irf_strategy_release(&q->direct);
    irf_release(q->variances);
    return status;
}

irf_status irf_find_uncertainty(irf_plan *plan, const irf_uncertainty_request *request,
                                irf_uncertainty *uncertainty, irf_error *error)
{
    inquiry q = {.plan = plan, .result = IRF_UNCERTAINTY_INIT};
    irf_status status = irf_sized_read(&q.request, sizeof q.request, request,
                                       "IRF_UNCERTAINTY_REQUEST_INIT", error);
    if (status == IRF_OK && uncertainty && uncertainty->size <= sizeof uncertainty->size)
        status = irf_fail(error, IRF_INVALID,
                          "the result's size is not set; start from IRF_UNCERTAINTY_INIT");
    if (status == IRF_OK)
        status = validate(plan, &q.request, error);
    irf_work work;
    if (status == IRF_OK)
        status = irf_begin_work(&work, plan->options.threads, error);
    if (status != IRF_OK)
        return status;
    q.columns = q.request.is_complex ? 2 : 1;
    status = answer(&q, error);
    irf_end_work(&work);
    if (status == IRF_OK || status == IRF_NOT_CONVERGED)
        irf_sized_write(uncertainty, &q.result, sizeof q.result);
    return status;
}

#include <irf/passes.h>

#include "base/error.h"
#include "base/machine.h"
#include "base/memory.h"
#include "harmonics/real_form.h"
#include "solver/signal.h"

#include <math.h>
#include <string.h>

struct irf_passes {
    irf_plan *plan;
    irf_sweeper sweeper;
    irf_signal signal;
    double *values; /* the signal's, M complex numbers */
    double *work;   /* M for each part */
    double *forms;  /* L^2 for each part */
};

void irf_passes_destroy(irf_passes *passes)
{
    if (!passes)
        return;
    irf_sweeper_release(&passes->sweeper);
    irf_release(passes->values);
    irf_release(passes->work);
    irf_release(passes->forms);
    irf_release(passes);
}

static irf_status fill_passes(irf_passes *passes, irf_plan *plan, irf_error *error)
{
    passes->plan = plan;
    const int blas_threads = irf_serial_blas_begin();
    const irf_status status = irf_sweeper_start(&passes->sweeper, plan, error);
    irf_serial_blas_end(blas_threads);
    if (status != IRF_OK)
        return status;
    passes->values = irf_allocate_uncleared(2 * plan->sampling.points.count, sizeof(double));
    passes->work = irf_allocate_uncleared(2 * plan->sampling.points.count, sizeof(double));
    passes->forms = irf_allocate_uncleared(2 * plan->dimension, sizeof(double));
    if (!passes->values || !passes->work || !passes->forms)
        return irf_out_of_memory(error);
    return irf_passes_start(passes, NULL, NULL, error);
}

irf_status irf_passes_create(irf_passes **passes, irf_plan *plan, irf_error *error)
{
    if (passes)
        *passes = NULL;
    if (!passes || !plan)
        return irf_fail(error, IRF_INVALID, "the plan or the place for the passes is NULL");
    irf_passes *made = irf_allocate(1, sizeof *made);
    const irf_status status = made ? fill_passes(made, plan, error) : irf_out_of_memory(error);
    if (status == IRF_OK)
        *passes = made;
    else
        irf_passes_destroy(made);
    return status;
}

irf_status irf_passes_start(irf_passes *passes, const irf_complex *values,
                            const irf_complex *initial, irf_error *error)
{
    if (!passes)
        return irf_fail(error, IRF_INVALID, "the passes are NULL");
    const irf_plan *plan = passes->plan;
    irf_signal signal;
    const irf_status status =
        irf_signal_open(&signal, plan, (const double *)values, 2, 0, false, error);
    if (status != IRF_OK)
        return status;
    if (initial) {
        irf_to_real_form(plan->sampling.bandlimit, initial, 2, passes->forms);
        for (size_t i = 0; i < 2 * plan->dimension; i++) {
            passes->forms[i] /= signal.unit;
            if (!isfinite(passes->forms[i]))
                return irf_fail(error, IRF_INVALID, "an initial coefficient is not finite");
        }
    }
    if (values) {
        signal.values =
            memcpy(passes->values, values, plan->sampling.points.count * sizeof *values);
        irf_signal_subtract(&signal, plan, false, passes->work);
    }
    passes->signal = signal;
    const int blas_threads = irf_serial_blas_begin();
    passes->sweeper.engine->start(passes->sweeper.state,
                                  &(irf_sweep_input){.parts = 2,
                                                     .values = values ? passes->work : NULL,
                                                     .initial = initial ? passes->forms : NULL});
    irf_serial_blas_end(blas_threads);
    return IRF_OK;
}

void irf_passes_step(irf_passes *passes)
{
    const int blas_threads = irf_serial_blas_begin();
    irf_sweeper_pass(&passes->sweeper);
    irf_serial_blas_end(blas_threads);
}

void irf_passes_coefficients(const irf_passes *passes, irf_complex *coefficients)
{
    passes->sweeper.engine->coefficients(passes->sweeper.state, 2, passes->forms);
    (void)irf_signal_coefficients(&passes->signal, passes->plan, passes->forms, coefficients);
}

irf_status irf_passes_residual(irf_passes *passes, irf_complex *residuals, double *norm,
                               irf_error *error)
{
    if (!passes)
        return irf_fail(error, IRF_INVALID, "the passes are NULL");
    const irf_plan *plan = passes->plan;
    const irf_sweeper *sweeper = &passes->sweeper;
    if (sweeper->engine->residuals) {
        sweeper->engine->residuals(sweeper->state, 2, passes->work);
    } else {
        sweeper->engine->coefficients(sweeper->state, 2, passes->forms);
        irf_plan_synthesize(plan, 2, passes->forms, passes->work);
        irf_signal_subtract(&passes->signal, plan, true, passes->work);
    }
    const double rms =
        irf_signal_residuals(&passes->signal, plan, passes->work, (double *)residuals);
    if (norm)
        *norm = rms * sqrt(4 * M_PI / plan->sampling.weight_scale) * sqrt(plan->weight_unit);
    return IRF_OK;
}

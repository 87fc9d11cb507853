/* The paper's method for the caller, a pass at a time. */
#include "base/error.h"
#include "base/memory.h"
#include "base/work.h"
#include "solver/preparation.h"
#include "solver/signal.h"

#include <irf/passes.h>
#include <math.h>
#include <string.h>

/* Each array has two columns. */
struct irf_passes {
    irf_plan *plan;
    irf_sweeper sweeper;
    irf_signal signal;
    double *values; /* the signal's, as complex numbers */
    double *residuals, *coefficients;
};

void irf_passes_destroy(irf_passes *passes)
{
    if (!passes)
        return;
    irf_sweeper_release(&passes->sweeper);
    irf_release(passes->values);
    irf_release(passes->residuals);
    irf_release(passes->coefficients);
    irf_release(passes);
}

static irf_status factorise_blocks(irf_passes *passes, irf_error *error)
{
    irf_plan *plan = passes->plan;
    irf_job job = irf_plan_job(plan, 2);
    job.fits = job.sweeps = true;
    irf_work work;
    irf_status status = irf_begin_work(&work, plan->options.threads, error);
    if (status != IRF_OK)
        return status;
    status = irf_plan_start(plan, &job, error);
    if (status == IRF_OK)
        status = irf_sweeper_create(&passes->sweeper, &plan->system, plan->partition, error);
    irf_end_work(&work);
    return status;
}

static irf_status fill_passes(irf_passes *passes, irf_plan *plan, irf_error *error)
{
    passes->plan = plan;
    const irf_status status = factorise_blocks(passes, error);
    if (status != IRF_OK)
        return status;
    passes->values = irf_allocate_uncleared(2 * irf_rows(&plan->system.design), sizeof(double));
    passes->residuals = irf_allocate_uncleared(2 * irf_rows(&plan->system.design), sizeof(double));
    passes->coefficients = irf_allocate_uncleared(2 * plan->basis.length, sizeof(double));
    if (!passes->values || !passes->residuals || !passes->coefficients)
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

static irf_status read_initial(irf_passes *passes, const irf_complex *initial, double unit,
                               irf_error *error)
{
    const irf_basis *basis = &passes->plan->basis;
    irf_basis_split(basis, initial, 2, passes->coefficients);
    irf_basis_project(basis, 2, passes->coefficients);
    for (size_t i = 0; i < 2 * basis->length; i++) {
        passes->coefficients[i] /= unit;
        if (!isfinite(passes->coefficients[i]))
            return irf_fail(error, IRF_INVALID, "an initial coefficient is not finite");
    }
    return IRF_OK;
}

irf_status irf_passes_start(irf_passes *passes, const irf_complex *values,
                            const irf_complex *initial, irf_error *error)
{
    if (!passes)
        return irf_fail(error, IRF_INVALID, "the passes are NULL");
    const irf_system *system = &passes->plan->system;
    irf_signal signal;
    irf_work work;
    irf_status status = irf_begin_work(&work, passes->plan->options.threads, error);
    if (status != IRF_OK)
        return status;
    status = irf_signal_open(&signal, system, (const double *)values, 2, 0, false, error);
    if (status == IRF_OK && initial)
        status = read_initial(passes, initial, signal.unit, error);
    if (status == IRF_OK) {
        if (values) {
            signal.values =
                memcpy(passes->values, values, irf_rows(&system->design) * sizeof *values);
            irf_signal_subtract(&signal, &system->design, false, passes->residuals);
        }
        passes->signal = signal;
        passes->sweeper.engine->start(
            passes->sweeper.state,
            &(irf_sweep_input){.columns = 2,
                               .values = values ? passes->residuals : NULL,
                               .initial = initial ? passes->coefficients : NULL});
    }
    irf_end_work(&work);
    return status;
}

void irf_passes_step(irf_passes *passes)
{
    const int token = irf_serial_blas_begin();
    irf_sweeper_pass(&passes->sweeper);
    irf_serial_blas_end(token);
}

void irf_passes_coefficients(const irf_passes *passes, irf_complex *coefficients)
{
    passes->sweeper.engine->coefficients(passes->sweeper.state, 2, passes->coefficients);
    (void)irf_signal_restore(&passes->signal, &passes->plan->basis, 1, passes->coefficients);
    irf_basis_join(&passes->plan->basis, 2, passes->coefficients, coefficients);
}

irf_status irf_passes_residual(irf_passes *passes, irf_complex *residuals, double *norm,
                               irf_error *error)
{
    if (!passes)
        return irf_fail(error, IRF_INVALID, "the passes are NULL");
    const irf_plan *plan = passes->plan;
    const irf_sweeper *sweeper = &passes->sweeper;
    irf_work work;
    const irf_status status = irf_begin_work(&work, plan->options.threads, error);
    if (status != IRF_OK)
        return status;
    if (sweeper->engine->residuals) {
        sweeper->engine->residuals(sweeper->state, 2, passes->residuals);
    } else {
        sweeper->engine->coefficients(sweeper->state, 2, passes->coefficients);
        irf_system_synthesize(&plan->system, 2, passes->coefficients, passes->residuals);
        irf_signal_subtract(&passes->signal, &plan->system.design, true, passes->residuals);
    }
    const double rms = irf_signal_residuals(&passes->signal, &plan->system.design,
                                            passes->residuals, (double *)residuals);
    irf_end_work(&work);
    if (norm)
        *norm =
            rms * sqrt(4 * M_PI / plan->sampling.weight_scale) * sqrt(plan->sampling.weight_unit);
    return IRF_OK;
}

#include "solver/strategy/batch.h"

#include "base/machine.h"
#include "base/memory.h"
#include "harmonics/vectors.h"
#include "solver/iteration/conjugate_gradients.h"
#include "solver/strategy/from_moments.h"

#include <math.h>

bool irf_batch_create(irf_batch *batch, const irf_system *system, size_t capacity, int columns)
{
    const size_t length = capacity * columns * irf_length(system);
    *batch = (irf_batch){.system = system,
                         .columns = columns,
                         .residuals = irf_allocate_uncleared(
                             capacity * columns, irf_rows(&system->design) * sizeof(double)),
                         .coefficients = irf_allocate_uncleared(
                             (3 + IRF_CG_VECTORS) * length + capacity, sizeof(double))};
    if (!batch->residuals || !batch->coefficients)
        return false;
    batch->right = batch->coefficients + length;
    batch->workspace = batch->right + length;
    batch->correction = batch->workspace + IRF_CG_VECTORS * length;
    batch->norms = batch->correction + length;
    if (!irf_sampling_moments(system->design.sampling))
        return true;
    batch->residual_sums = irf_allocate(1, sizeof *batch->residual_sums);
    batch->misfits = irf_allocate(capacity, sizeof *batch->misfits);
    return batch->residual_sums && batch->misfits;
}

void irf_batch_release(irf_batch *batch)
{
    if (batch->residual_sums)
        irf_sums_release(batch->residual_sums);
    irf_release(batch->residual_sums);
    irf_release(batch->misfits);
    irf_release(batch->residuals);
    irf_release(batch->coefficients);
    *batch = (irf_batch){0};
}

void irf_batch_find_model(const irf_batch *batch)
{
    const double start = irf_seconds();
    irf_system_synthesize(batch->system, batch->count * batch->columns, batch->coefficients,
                          batch->residuals);
    batch->report->transform_seconds += irf_seconds() - start;
}

static void penalise_right_side(const irf_batch *batch, bool has_model)
{
    const irf_system *system = batch->system;
    const irf_design *design = &system->design;
    const size_t n = irf_length(system), columns = batch->count * batch->columns;
    const double *penalty = system->penalty.weights;
    for (size_t i = 0; penalty && i < columns; i++) {
        batch->right[i * n] -=
            penalty[0] * irf_signal_offset_coefficient(&batch->signals[i / batch->columns],
                                                       (int)i % batch->columns);
        if (has_model)
            irf_add_products(irf_threads(design), n, -1, penalty, batch->coefficients + i * n,
                             batch->right + i * n);
    }
    irf_basis_project(design->basis, columns, batch->right);
}

void irf_batch_find_right_side(const irf_batch *batch, bool has_model)
{
    const irf_design *design = &batch->system->design;
    const size_t columns = batch->count * batch->columns;
    if (has_model)
        irf_batch_find_model(batch);
    const double start = irf_seconds();
#pragma omp parallel for num_threads(irf_threads(design)) if (batch->count > 8)
    for (size_t s = 0; s < batch->count; s++)
        irf_signal_subtract_and_weigh(&batch->signals[s], design, has_model,
                                      batch->residuals + s * batch->columns * irf_rows(design));
    irf_system_adjoint(batch->system, columns, batch->residuals, batch->right);
    penalise_right_side(batch, has_model);
    batch->report->transform_seconds += irf_seconds() - start;
}

irf_status irf_batch_pose(const irf_batch *batch, bool has_model, irf_error *error)
{
    if (!batch->misfits) {
        irf_batch_find_right_side(batch, has_model);
        return IRF_OK;
    }
    const double start = irf_seconds();
    const irf_status status = irf_adjoint_from_moments(batch, has_model, error);
    if (status == IRF_OK)
        penalise_right_side(batch, has_model);
    batch->report->transform_seconds += irf_seconds() - start;
    return status;
}

irf_status irf_batch_finish(const irf_batch *batch, irf_error *error)
{
    if (batch->wants_residuals && batch->misfits)
        return irf_misfits_from_moments(batch, error);
    if (batch->wants_residuals)
        irf_batch_find_model(batch);
    return IRF_OK;
}

void irf_batch_enter_outcome(const irf_batch *batch, int iterations, int refinements,
                             double relative_residual, irf_stop_reason reason)
{
    irf_report *report = batch->report;
    if (iterations > report->iterations)
        report->iterations = iterations;
    if (refinements > report->refinements)
        report->refinements = refinements;
    report->relative_residual = fmax(report->relative_residual, relative_residual);
    if (report->stop_reason != IRF_STOP_LIMIT)
        report->stop_reason = reason;
}

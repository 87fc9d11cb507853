#include "solver/preconditioners/preconditioner.h"

const irf_preconditioner_type *irf_preconditioner_for(irf_method method)
{
    static const irf_preconditioner_type *const types[] = {
        [IRF_METHOD_DIAGONAL] = &irf_diagonal,
        [IRF_METHOD_INVERSE_DENSITY] = &irf_inverse_density,
        [IRF_METHOD_ORDER_BLOCKS] = &irf_order_blocks,
        [IRF_METHOD_IRF_PASSES] = &irf_symmetric_passes,
        [IRF_METHOD_MULTILEVEL] = &irf_multilevel,
    };
    return types[method];
}

irf_status irf_preconditioner_create(irf_preconditioner *preconditioner, irf_method method,
                                     const irf_ingredients *from, irf_error *error)
{
    *preconditioner = (irf_preconditioner){irf_preconditioner_for(method), from->system, NULL};
    const irf_status status =
        preconditioner->type->create
            ? preconditioner->type->create(&preconditioner->state, from, error)
            : IRF_OK;
    if (status != IRF_OK)
        irf_preconditioner_release(preconditioner);
    return status;
}

void irf_preconditioner_release(irf_preconditioner *preconditioner)
{
    if (preconditioner->state)
        preconditioner->type->destroy(preconditioner->state);
    *preconditioner = (irf_preconditioner){0};
}

void irf_precondition(const irf_preconditioner *preconditioner, int columns, const double *residual,
                      double *step)
{
    preconditioner->type->apply(preconditioner->state, preconditioner->system, columns, residual,
                                step);
    irf_basis_project(preconditioner->system->design.basis, (size_t)columns, step);
}

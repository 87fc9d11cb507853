#include "solver/system.h"

#include "base/error.h"
#include "engines/rings/rings.h"
#include "harmonics/legendre.h"
#include "harmonics/vectors.h"

#include <math.h>

static irf_status start(void **engine, const irf_engine_type *type, const irf_design *design,
                        irf_error *error)
{
    const irf_status status = *engine ? IRF_OK : type->create(engine, design, error);
    if (status != IRF_OK) {
        type->destroy(*engine);
        *engine = NULL;
    }
    return status;
}

irf_status irf_system_start(irf_system *system, irf_error *error)
{
    return start(&system->engine, system->engine_type, &system->design, error);
}

irf_status irf_system_prepare(irf_system *system, irf_error *error)
{
    const irf_status status = irf_system_start(system, error);
    return status == IRF_OK ? system->engine_type->prepare(system->engine, error) : status;
}

irf_status irf_system_hold_matrix(irf_system *system, irf_error *error)
{
    return start(&system->matrix, &irf_dense_engine, &system->design, error);
}

void irf_system_release(irf_system *system)
{
    if (system->engine)
        system->engine_type->destroy(system->engine);
    irf_dense_engine.destroy(system->matrix);
    irf_penalty_release(&system->penalty);
    system->engine = system->matrix = NULL;
}

const struct irf_rings *irf_system_rings(const irf_system *system)
{
    return system->engine_type->rings ? system->engine_type->rings(system->engine) : NULL;
}

irf_status irf_count_samples(const irf_system *system, irf_error *error)
{
    const irf_basis *basis = system->design.basis;
    const size_t samples = system->design.sampling->samples_used;
    if (samples == 0)
        return irf_fail(error, IRF_UNDETERMINED, "no sample has a weight above zero");
    if (!system->penalty.weights && samples * basis->components < basis->unknowns)
        return irf_fail(
            error, IRF_UNDETERMINED,
            "too few samples: %zu%s do not determine the %zu coefficients up to degree %d", samples,
            basis->components > 1 ? ", of two components each," : "", basis->unknowns,
            basis->bandlimit - 1);
    return IRF_OK;
}

void irf_system_synthesize(const irf_system *system, size_t columns, const double *coefficients,
                           double *values)
{
    if (system->matrix && columns > 2)
        irf_dense_engine.synthesize(system->matrix, columns, coefficients, values);
    else
        system->engine_type->synthesize(system->engine, columns, coefficients, values);
}

void irf_system_adjoint(const irf_system *system, size_t columns, const double *values,
                        double *coefficients)
{
    if (system->matrix && columns > 2)
        irf_dense_engine.adjoint(system->matrix, columns, values, coefficients);
    else
        system->engine_type->adjoint(system->engine, columns, values, coefficients);
}

void irf_system_multiply(const irf_system *system, int columns, irf_precision precision,
                         const double *coefficients, double *product)
{
    const size_t n = irf_length(system);
    for (size_t first = 0; first < columns * n; first += n) {
        system->engine_type->multiply(system->engine, precision, coefficients + first,
                                      product + first);
        if (system->penalty.weights)
            irf_add_products(irf_threads(&system->design), n, 1, system->penalty.weights,
                             coefficients + first, product + first);
    }
    irf_basis_project(system->design.basis, (size_t)columns, product);
}

double irf_residual_norm(const irf_system *system, int columns, const double *residual)
{
    double square = 0;
    for (int column = 0; column < columns; column++, residual += irf_length(system))
        square += irf_dot(irf_threads(&system->design), irf_length(system), residual, residual,
                          system->penalty.inverse_metric);
    return sqrt(square);
}

double irf_single_condition_limit(const irf_system *system)
{
    /* The error of a product must stay well below the least eigenvalue. */
    const irf_rings *rings = irf_system_rings(system);
    return system->allows_single && rings && rings->single.map
               ? sqrt(0.025 / irf_single_error(system->design.basis->bandlimit))
               : 0;
}

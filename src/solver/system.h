/* The normal equations A a = Y^T W g, with A = Y^T W Y + penalty, within the basis. Everything that
 * solves or judges them sees this, and nothing of the plan. */
#ifndef IRF_SOLVER_SYSTEM_H
#define IRF_SOLVER_SYSTEM_H

#include "solver/penalty.h"

typedef struct irf_system {
    irf_design design;
    irf_penalty penalty;
    const irf_engine_type *engine_type;
    bool allows_single;
    /* Made when first needed. */
    void *engine;
    void *matrix; /* a dense engine that moves many signals to and from the samples; or NULL */
} irf_system;

static inline size_t irf_length(const irf_system *system)
{
    return system->design.basis->length;
}

/* Make sure that there is an engine, that its products with A are ready, or that there is a
 * `matrix`. They return IRF_OK, IRF_NO_MEMORY or IRF_CANCELLED. */
irf_status irf_system_start(irf_system *system, irf_error *error);
irf_status irf_system_prepare(irf_system *system, irf_error *error);
irf_status irf_system_hold_matrix(irf_system *system, irf_error *error);

/* Leaves the design alone. */
void irf_system_release(irf_system *system);

/* NULL unless the engine offers rings. */
const struct irf_rings *irf_system_rings(const irf_system *system);

/* IRF_UNDETERMINED if there is no penalty and there are fewer values than unknowns. */
irf_status irf_count_samples(const irf_system *system, irf_error *error);

/* Y and its transpose, which take no notice of a restriction. */
void irf_system_synthesize(const irf_system *system, size_t columns, const double *coefficients,
                           double *values);
void irf_system_adjoint(const irf_system *system, size_t columns, const double *values,
                        double *coefficients);

/* product = A coefficients */
void irf_system_multiply(const irf_system *system, int columns, irf_precision precision,
                         const double *coefficients, double *product);

/* The length of a residual of the normal equations, in the inverse metric. */
double irf_residual_norm(const irf_system *system, int columns, const double *residual);

/* The condition number below which products in single precision serve; 0 if they never do. */
double irf_single_condition_limit(const irf_system *system);

#endif

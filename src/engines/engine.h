/* An engine is one way to apply the matrix Y of a basis's functions at the samples, and to fit one
 * block. It works on columns: real signals, each `rows` values (M for each component) or
 * basis->length coefficients. A complex signal is two columns, its real and its imaginary part. */
#ifndef IRF_ENGINES_ENGINE_H
#define IRF_ENGINES_ENGINE_H

#include "engines/blocks.h"
#include "engines/monitor.h"
#include "sampling/sampling.h"

#include <irf/plan.h>

/* What an engine works on. All of it outlives the engine. */
typedef struct irf_design {
    const irf_basis *basis;
    irf_sampling *sampling;
    irf_monitor *monitor;
} irf_design;

static inline size_t irf_rows(const irf_design *design)
{
    return design->basis->components * design->sampling->points.count;
}

static inline int irf_threads(const irf_design *design)
{
    return design->sampling->workers.threads;
}

/* What memory depends on. */
typedef struct irf_extent {
    int bandlimit, components;
    size_t points, unknowns;
} irf_extent;

/* A sweep solves (Y^T W Y + penalty) a = Y^T W values + source, one block at a time. */
typedef struct irf_sweep_input {
    int columns;                    /* of one signal: 1 or 2 */
    double *values;                 /* which the sweep may overwrite; or NULL for zeros */
    const double *source, *initial; /* or NULL for zeros */
} irf_sweep_input;

typedef struct irf_sweep_type {
    /* For blocks whose sizes have this sum of squares, and this greatest. */
    double (*bytes)(const irf_extent *extent, double squares, double largest);
    /* `engine` is prepared, and `penalty` has a value for each set and degree. Keeps `engine` and
     * `partition`. Returns IRF_OK, IRF_UNDETERMINED, IRF_NO_MEMORY or IRF_CANCELLED; the caller
     * destroys `*sweep` either way. */
    irf_status (*create)(void **sweep, void *engine, const irf_partition *partition,
                         const double *penalty, irf_error *error);
    void (*destroy)(void *sweep);
    void (*start)(void *sweep, const irf_sweep_input *input);
    /* Fits one block to what the others leave unexplained. */
    void (*fit_block)(void *sweep, size_t block);
    void (*coefficients)(const void *sweep, int columns, double *coefficients);
    /* NULL unless the engine keeps a running residual. */
    void (*residuals)(const void *sweep, int columns, double *residuals);
} irf_sweep_type;

typedef enum irf_precision { IRF_DOUBLE, IRF_SINGLE } irf_precision;

struct irf_rings;

typedef struct irf_engine_type {
    irf_engine id;
    /* At its peak, with the normal equations if `prepared`. */
    double (*bytes)(const irf_extent *extent, bool prepared);
    /* The caller destroys `*engine` even on failure. */
    irf_status (*create)(void **engine, const irf_design *design, irf_error *error);
    void (*destroy)(void *engine); /* accepts NULL */
    /* Y and its transpose. */
    void (*synthesize)(void *engine, size_t columns, const double *coefficients, double *values);
    void (*adjoint)(void *engine, size_t columns, const double *values, double *coefficients);

    /* Needed before all that follows. Calling it again costs nothing. */
    irf_status (*prepare)(void *engine, irf_error *error);
    /* Y^T W Y times one column. In single precision its length must not be far from 1, and the
     * product is good to irf_single_error. */
    void (*multiply)(void *engine, irf_precision precision, const double *coefficients,
                     double *product);
    /* The lower triangle of Y^T W Y within a real block, by columns. */
    irf_status (*assemble)(void *engine, const irf_block *block, double *matrix, irf_error *error);
    /* NULL unless the engine works on rings, and offers them to preconditioners. */
    const struct irf_rings *(*rings)(const void *engine);
    const irf_sweep_type *sweep;
} irf_engine_type;

extern const irf_engine_type irf_dense_engine, irf_ring_engine;

#endif

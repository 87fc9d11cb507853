/* An engine is one way to apply the matrix Y of harmonics at the samples, and to fit one block.
 * Coefficients are in the real form, and a complex signal is two parts (harmonics/real_form.h). */
#ifndef IRF_ENGINES_ENGINE_H
#define IRF_ENGINES_ENGINE_H

#include "engines/monitor.h"
#include "harmonics/kernels.h"
#include "partitions/partition.h"

/* What an engine works on. It outlives the engine. */
typedef struct irf_sampling {
    int bandlimit;
    irf_points points;
    /* Brings the sum of the weights to 4 pi, so that Y^T W Y has a mean eigenvalue of 1. */
    double weight_scale;
    irf_workers workers;
    irf_monitor monitor;
} irf_sampling;

static inline double irf_weight(const irf_sampling *sampling, size_t p)
{
    return sampling->weight_scale * (sampling->points.weights ? sampling->points.weights[p] : 1);
}

/* A sweep solves (Y^T W Y + penalty) a = Y^T W values + source, one block at a time. */
typedef struct irf_sweep_input {
    int parts;
    double *values; /* M for each part, which the sweep may overwrite; or NULL for zeros */
    const double *source, *initial; /* L^2 for each part, or NULL for zeros */
} irf_sweep_input;

typedef struct irf_sweep_type {
    double (*bytes)(const irf_partition *partition, size_t points);
    /* `engine` is prepared, and `penalty` has a value for each degree. Keeps `engine` and
     * `partition`. Returns IRF_OK, IRF_UNDETERMINED, IRF_NO_MEMORY or IRF_CANCELLED; the caller
     * destroys `*sweep` either way. */
    irf_status (*create)(void **sweep, void *engine, const irf_partition *partition,
                         const double *penalty, irf_error *error);
    void (*destroy)(void *sweep);
    void (*start)(void *sweep, const irf_sweep_input *input);
    /* Fits one block to what the others leave unexplained. */
    void (*fit_block)(void *sweep, size_t block);
    void (*coefficients)(const void *sweep, int parts, double *forms);
    /* NULL unless the engine keeps a running residual. */
    void (*residuals)(const void *sweep, int parts, double *residuals);
} irf_sweep_type;

/* From here on a rough product is the quicker. */
enum { IRF_ROUGH_BANDLIMIT = 128 };

typedef struct irf_engine_type {
    irf_engine id;
    /* At its peak, with the normal equations if `prepared`. */
    double (*bytes)(int bandlimit, size_t points, bool prepared);
    /* The caller destroys `*engine` even on failure. */
    irf_status (*create)(void **engine, const irf_sampling *sampling, irf_error *error);
    void (*destroy)(void *engine); /* accepts NULL */
    /* Y and its transpose, on `count` real signals. */
    void (*synthesize)(void *engine, size_t count, const double *forms, double *values);
    void (*adjoint)(void *engine, size_t count, const double *values, double *forms);
    /* Needed before all that follows. Calling it again costs nothing. */
    irf_status (*prepare)(void *engine, irf_error *error);
    /* Y^T W Y: its product with one part, and its lower triangle, by columns. A `rough` product, of
     * a form whose length is not far from 1, may be wrong by about 1e-5. */
    void (*multiply)(void *engine, bool rough, const double *form, double *product);
    irf_status (*assemble)(void *engine, double *matrix, irf_error *error);
    const irf_sweep_type *sweep;
} irf_engine_type;

extern const irf_engine_type irf_dense_engine, irf_ring_engine;

#endif

/* Where the samples are. A sampling stands in for them by rings, on which all further work is done.
 * For each function h(theta) exp(i d phi) of the band-limit,
 *
 *     sum_t h(theta_t) V_t(d) = sum_p value_p h(theta_p) exp(-i d phi_p).
 *
 * The ring weights W_t(d) are the same for the weights, up to twice the band-limit. */
#ifndef IRF_SAMPLING_SAMPLING_H
#define IRF_SAMPLING_SAMPLING_H

#include "harmonics/kernels.h"
#include "harmonics/ring_set.h"
#include "sampling/rings/lattice.h"

#include <irf/plan.h>

typedef struct irf_sampling irf_sampling;

typedef struct irf_sampling_type {
    irf_sampling_kind kind;
    /* At its peak, with the ring weights or without. */
    double (*bytes)(int bandlimit, size_t points, bool weighed);
    /* Sets `state` and `rings`. False if memory runs out, with `state` left for `stop`. */
    bool (*start)(irf_sampling *sampling);
    void (*stop)(void *state); /* accepts NULL */
    /* V, for M real values of one component of a field of this spin; and the adjoint. */
    void (*to_rings)(const irf_sampling *sampling, const double *values, int spin,
                     irf_field *field);
    void (*to_samples)(const irf_sampling *sampling, const irf_field *field, int spin,
                       double *values);
    /* Writes W for the weights of irf_weight. False if memory runs out. */
    bool (*weigh_rings)(const irf_sampling *sampling, irf_field *weights);
    /* NULL unless the product of a field with W is quicker without FFTs. It is in place, and
     * leaves alone each group's orders from group_orders[group] on. */
    void (*multiply)(const irf_sampling *sampling, const int *group_orders, irf_field *field);
} irf_sampling_type;

struct irf_sampling {
    const irf_sampling_type *type;
    int bandlimit;
    irf_workers workers;
    irf_points points;   /* our copy */
    double *storage;     /* of that copy */
    size_t samples_used; /* those of positive weight */
    double weight_unit;  /* the caller's weights over the copy's: a power of two */
    /* Brings the sum of the weights to 4 pi, so that Y^T W Y has a mean eigenvalue of 1. */
    double weight_scale;
    irf_lattice lattice; /* with no pairs, except on the ring path */
    bool is_uniform;     /* see irf_lattice_is_uniform */
    bool is_exact;       /* the weights are a quadrature rule, and Y^T W Y is the identity */

    /* Once started. */
    void *state;
    irf_ring_set rings;

    irf_field ring_weights; /* once weighed: W_t(d) for 0 <= d < 2L - 1 */
};

extern const irf_sampling_type irf_scattered_sampling;

/* Copies the points, which are valid. False if memory runs out; release it either way. */
bool irf_sampling_create(irf_sampling *sampling, int bandlimit, const irf_points *points,
                         irf_workers workers);
void irf_sampling_release(irf_sampling *sampling);

/* Both do nothing the second time, and are false if memory runs out. Start it first. */
bool irf_sampling_start(irf_sampling *sampling);
bool irf_sampling_weigh(irf_sampling *sampling);

/* Multiplies `count` runs of M values by irf_weight. */
void irf_weigh(const irf_sampling *sampling, size_t count, double *values);

static inline double irf_weight(const irf_sampling *sampling, size_t p)
{
    return sampling->weight_scale * (sampling->points.weights ? sampling->points.weights[p] : 1);
}

#endif

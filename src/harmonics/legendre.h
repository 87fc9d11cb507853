/* The Legendre transform between coefficients (layout.h) and rings:
 * F_t(m) = sum_l a_lm P_lm(theta_t), and its adjoint. */
#ifndef IRF_HARMONICS_LEGENDRE_H
#define IRF_HARMONICS_LEGENDRE_H

#include "harmonics/kernels.h"
#include "harmonics/ring_set.h"

typedef struct irf_accuracy {
    double negligible; /* values of P_lm below about this count as 0 */
    /* Single precision, for data whose length is near 1. It leaves irf_single_error. */
    bool single;
} irf_accuracy;

/* Values below this change no sum of doubles. */
#define IRF_EXACT ((irf_accuracy){1e-17, false})

/* A bound on the RMS error of a transform in single precision, over the RMS of its result. The
 * worst entry is far above it, so it is for iterations that end on a residual in double. */
double irf_single_error(int bandlimit);

typedef struct irf_legendre_shape {
    int bandlimit, orders; /* at most the recurrence's band-limit */
    irf_ring_set rings;
    /* For spin: the functions are P_lm / sin^sine_power(theta), and count as 0 in the first
     * `cap_orders` orders on the first `cap_groups` groups. */
    int sine_power, cap_orders, cap_groups;
} irf_legendre_shape;

typedef struct irf_legendre {
    const irf_recurrence *recurrence;
    irf_workers workers;
    irf_accuracy accuracy;
    irf_legendre_shape shape;
    int groups, polar_groups;
    int single_begin, single_end; /* the groups that run in single precision */
    int *group_orders;            /* for each group: from this order on, all is negligible */
    double *u, *cosine;
    int *starts;
    double *seeds;
    double *scratch; /* for each thread */
} irf_legendre;

/* Keeps `recurrence`. False if memory runs out; release it either way. */
bool irf_legendre_create(irf_legendre *legendre, const irf_recurrence *recurrence,
                         irf_legendre_shape shape, irf_accuracy accuracy, irf_workers workers);
void irf_legendre_release(irf_legendre *legendre);

void irf_legendre_synthesize(const irf_legendre *legendre, const double *coefficients,
                             irf_field *field);
void irf_legendre_analyse(const irf_legendre *legendre, const irf_field *field,
                          double *coefficients);

/* The first `degrees` degrees of one order, whose sines stand `stride` after its cosines. */
typedef struct irf_order_span {
    int m, degrees;
    ptrdiff_t stride;
} irf_order_span;

/* The same for such a span, with the scratch of one of the workers' threads. */
void irf_legendre_synthesize_order(const irf_legendre *legendre, int thread, irf_order_span span,
                                   const double *values, double *row);
void irf_legendre_analyse_order(const irf_legendre *legendre, int thread, irf_order_span span,
                                const double *row, double *values);

/* Writes the functions of order m on the northern rings, a row for each of `count` degrees from
 * `first` on. */
void irf_legendre_tabulate(const irf_legendre *legendre, int m, int first, int count,
                           double *table);

#endif

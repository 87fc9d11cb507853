/* The Legendre transform between the real form and rings: F_t(m) = sum_l a_lm P_lm(theta_t), and
 * its adjoint. */
#ifndef IRF_HARMONICS_LEGENDRE_H
#define IRF_HARMONICS_LEGENDRE_H

#include "harmonics/kernels.h"

typedef struct irf_accuracy {
    double negligible; /* values of P_lm below about this count as 0 */
    /* Single precision, for data whose length is near 1. It spares the rings nearest the poles and
     * the equator, where the recurrence loses most, and leaves an error of about 1e-5. */
    bool single;
} irf_accuracy;

/* Values below this change no sum of doubles. */
#define IRF_EXACT ((irf_accuracy){1e-17, false})

typedef struct irf_legendre {
    const irf_recurrence *recurrence;
    irf_workers workers;
    irf_accuracy accuracy;
    int bandlimit, groups;
    int *group_orders; /* for each group: from this order on, all is negligible */
    double *u, *cosine;
    int *starts;
    double *seeds;
    double *scratch; /* for each thread */
} irf_legendre;

/* Keeps `recurrence`. False if memory runs out; release it either way. */
bool irf_legendre_create(irf_legendre *legendre, const irf_recurrence *recurrence, int groups,
                         irf_accuracy accuracy, irf_workers workers);
void irf_legendre_release(irf_legendre *legendre);

void irf_legendre_synthesize(const irf_legendre *legendre, const double *form, irf_field *field);
void irf_legendre_analyse(const irf_legendre *legendre, const irf_field *field, double *form);

/* The same for the first `degrees` degrees of one order, on the calling thread. `order` is laid out
 * as that order is in the real form. */
void irf_legendre_synthesize_order(const irf_legendre *legendre, int m, int degrees,
                                   const double *order, double *row);
void irf_legendre_analyse_order(const irf_legendre *legendre, int m, int degrees, const double *row,
                                double *order);

/* Writes P_lm on the northern rings for `count` rising degrees l: that of degrees[i] to row
 * places[i] of `table`. */
void irf_legendre_tabulate(const irf_legendre *legendre, int m, int count, const int *degrees,
                           const int *places, double *table);

#endif

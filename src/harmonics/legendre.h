/* The Legendre transform between the real form and rings: F_t(m) = sum_l a_lm P_lm(theta_t), and
 * its adjoint. */
#ifndef IRF_HARMONICS_LEGENDRE_H
#define IRF_HARMONICS_LEGENDRE_H

#include "harmonics/kernels.h"

/* Values of P_lm below this change no sum of doubles. */
#define IRF_LEGENDRE_EXACT 1e-17

typedef struct irf_legendre {
    const irf_recurrence *recurrence;
    irf_workers workers;
    int bandlimit, groups;
    int *group_orders; /* for each group: from this order on, all is negligible */
    double *u, *cosine;
    int *starts;
    double *seeds;
    double *scratch; /* for each thread */
} irf_legendre;

/* Keeps `recurrence`. Values of P_lm below about `negligible` count as 0. False if memory runs out;
 * release it either way. */
bool irf_legendre_create(irf_legendre *legendre, const irf_recurrence *recurrence, int groups,
                         double negligible, irf_workers workers);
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

/* The weights of quadrature rules in colatitude: sum_t w_t f(theta_t) is the integral of
 * f(theta) sin(theta) from 0 to pi, for polynomials in cos(theta) up to a degree. */
#ifndef IRF_SAMPLING_AREA_QUADRATURE_H
#define IRF_SAMPLING_AREA_QUADRATURE_H

#include <stdbool.h>
#include <stddef.h>

/* Node t is at theta = 2 pi (t + 1/2) / steps if centred, and otherwise at 2 pi t / steps. */
typedef struct irf_equiangular_rule {
    long steps; /* to a whole turn */
    bool is_centred;
    bool omits_poles; /* they get no weight; for an even number of steps, not centred */
} irf_equiangular_rule;

/* Each writes the weights of the nodes nearest `count` colatitudes. */

/* Exact below the degree that is the number of weighted nodes. False if memory runs out. */
bool irf_equiangular_weights(irf_equiangular_rule rule, size_t count, const double *theta,
                             double *weights);

/* Exact below degree 2 `nodes`. */
void irf_gauss_weights(long nodes, size_t count, const double *theta, double *weights);

/* The node of that rule nearest a colatitude, to a thousandth of their spacing. */
double irf_nearest_gauss_node(long nodes, double theta);

#endif

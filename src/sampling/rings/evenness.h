/* What the weights on a lattice allow. If each ring has one weight and enough cells, orders do not
 * couple: the paper's one-pass case. If those weights are also an exact quadrature rule, Y^T W Y is
 * the identity. */
#ifndef IRF_SAMPLING_RINGS_EVENNESS_H
#define IRF_SAMPLING_RINGS_EVENNESS_H

#include "sampling/rings/lattice.h"

/* Sets each ring's `is_even` and `weight`. NULL weights are all 1. False if memory runs out. */
bool irf_lattice_weigh(irf_lattice *lattice, const double *weights);

/* These are for a lattice that has been weighed. */
bool irf_lattice_is_even(const irf_lattice *lattice);
bool irf_orders_are_uncoupled(const irf_lattice *lattice, int bandlimit);

/* The widest step from a ring to the next, to its mirror image or to the pole. */
double irf_widest_spacing(const irf_lattice *lattice);

/* Whether `scale` times each ring's weight is near its area, and the cells are smaller than the
 * band-limit can tell apart, so that Y^T W Y is near the identity. */
bool irf_lattice_is_uniform(const irf_lattice *lattice, double scale, int bandlimit);

/* Whether the rings' weights integrate every degree below 2L - 1, to rounding. False if memory runs
 * out. */
bool irf_check_quadrature(const irf_lattice *lattice, int bandlimit, bool *is_exact);

#endif

/* G_t(m) = sum_m' W_t(m - m') F_t(m') for one component of one column, while F changes an order at
 * a time.
 *
 * Bringing every G_t(m) up to date after each change would be bound by memory. So changes wait, and
 * a row that is asked for has them added directly. Once that work has cost as much as one product
 * by FFTs, such a product takes them all in. */
#ifndef IRF_ENGINES_RINGS_COUPLING_H
#define IRF_ENGINES_RINGS_COUPLING_H

#include "engines/rings/rings.h"

typedef struct irf_coupling {
    const irf_rings *rings;
    irf_field settled; /* G without the pending changes */
    irf_field changes; /* zero but in the pending orders */
    bool *pending;     /* for each order */
    size_t pending_count, debt;
} irf_coupling;

/* False if memory runs out; release it either way. */
bool irf_coupling_create(irf_coupling *coupling, const irf_rings *rings);
void irf_coupling_release(irf_coupling *coupling);

/* Sets F to this component of the signal, or to zero for NULL. */
void irf_coupling_start(irf_coupling *coupling, int component, const double *coefficients);

/* Says that `count` rows will be asked for next. */
void irf_coupling_expect(irf_coupling *coupling, size_t count);

/* Writes G(m), for m >= 0. */
void irf_coupling_row(const irf_coupling *coupling, int m, double *row);

/* Adds `row` to F(m). */
void irf_coupling_add(irf_coupling *coupling, int m, const double *row);

#endif

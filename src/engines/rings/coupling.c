#include "engines/rings/coupling.h"

#include "base/memory.h"

#include <stdlib.h>
#include <string.h>

/* A product by FFTs costs about this many direct sums of one row into another, for each order. */
enum { ROWS_IN_A_PRODUCT = 6 };

bool irf_coupling_create(irf_coupling *coupling, const irf_rings *rings)
{
    const int orders = rings->work.orders, groups = rings->work.groups;
    *coupling =
        (irf_coupling){.rings = rings, .pending = irf_allocate((size_t)orders, sizeof(bool))};
    return coupling->pending && irf_field_create(&coupling->settled, orders, groups) &&
           irf_field_create(&coupling->changes, orders, groups);
}

void irf_coupling_release(irf_coupling *coupling)
{
    irf_field_release(&coupling->settled);
    irf_field_release(&coupling->changes);
    irf_release(coupling->pending);
    *coupling = (irf_coupling){0};
}

static size_t row_length(const irf_coupling *coupling)
{
    return (size_t)coupling->settled.groups * IRF_TILE;
}

static void add_row(const irf_coupling *coupling, const double *restrict from, double *restrict to)
{
    for (size_t i = 0; i < row_length(coupling); i++)
        to[i] += from[i];
}

static void forget_changes(irf_coupling *coupling)
{
    irf_field_clear(&coupling->changes);
    memset(coupling->pending, 0, (size_t)coupling->changes.orders * sizeof(bool));
    coupling->pending_count = coupling->debt = 0;
}

void irf_coupling_start(irf_coupling *coupling, int component, const double *coefficients)
{
    forget_changes(coupling);
    if (coefficients) {
        irf_transform_synthesize(&coupling->rings->transform, component, NULL, coefficients,
                                 &coupling->settled);
        irf_rings_weigh(coupling->rings, &coupling->rings->transform.legendre, &coupling->settled);
    } else {
        irf_field_clear(&coupling->settled);
    }
}

void irf_coupling_expect(irf_coupling *coupling, size_t count)
{
    coupling->debt += count * coupling->pending_count;
    if (coupling->debt <= ROWS_IN_A_PRODUCT * (size_t)coupling->changes.orders)
        return;
    irf_rings_weigh(coupling->rings, &coupling->rings->transform.legendre, &coupling->changes);
    for (int m = 0; m < coupling->changes.orders; m++)
        add_row(coupling, irf_field_row(&coupling->changes, m),
                irf_field_row(&coupling->settled, m));
    forget_changes(coupling);
}

/* row += W(m - from) F(from) + W(m + from) conj(F(from)), where W(-d) = conj(W(d)). Order 0 is its
 * own mirror image, and counts once. */
static void add_change(const irf_coupling *coupling, int m, int from, double *restrict row)
{
    const double *restrict near = irf_field_row(irf_ring_weights(coupling->rings), abs(m - from));
    const double *restrict far = irf_field_row(irf_ring_weights(coupling->rings), m + from);
    const double *restrict change = irf_field_row(&coupling->changes, from);
    const double sign = m >= from ? 1 : -1, share = from == 0 ? 0.5 : 1;
    for (size_t first = 0; first < row_length(coupling); first += IRF_SOUTH_RE) {
        for (size_t re = first; re < first + IRF_GROUP; re++) {
            const size_t im = re + IRF_NORTH_IM;
            const double x = share * change[re], y = share * change[im], near_im = sign * near[im];
            row[re] += (near[re] + far[re]) * x + (far[im] - near_im) * y;
            row[im] += (near_im + far[im]) * x + (near[re] - far[re]) * y;
        }
    }
}

void irf_coupling_row(const irf_coupling *coupling, int m, double *row)
{
    memcpy(row, irf_field_row(&coupling->settled, m), row_length(coupling) * sizeof *row);
    for (int from = 0; from < coupling->changes.orders; from++)
        if (coupling->pending[from])
            add_change(coupling, m, from, row);
}

void irf_coupling_add(irf_coupling *coupling, int m, const double *row)
{
    add_row(coupling, row, irf_field_row(&coupling->changes, m));
    coupling->pending_count += !coupling->pending[m];
    coupling->pending[m] = true;
}

#include "basis/packed_layout.h"

#include "base/memory.h"
#include "basis/real.h"

#include <stdlib.h>
#include <string.h>

bool irf_packed_layout_create(irf_packed_layout *layout, const irf_basis *basis,
                              irf_real_convention convention)
{
    const int bandlimit = basis->bandlimit;
    *layout = (irf_packed_layout){0, basis->length,
                                  irf_allocate_uncleared(basis->unknowns, sizeof(size_t)),
                                  irf_allocate_uncleared(basis->unknowns, sizeof(double))};
    if (!layout->positions || !layout->factors)
        return false;
    for (int i = 0; i < basis->components * bandlimit; i++) {
        const int set = i / bandlimit, l = i % bandlimit;
        for (int m = -l; m <= l; m++) {
            if (!irf_basis_holds(basis, set, l, m))
                continue;
            const irf_real_term term = irf_real_term_of(convention, l, m);
            layout->positions[layout->count] = set * irf_dimension(bandlimit) +
                                               irf_position_of(bandlimit, l, abs(m), term.is_sine);
            layout->factors[layout->count++] = term.factor;
        }
    }
    return true;
}

void irf_packed_layout_release(irf_packed_layout *layout)
{
    irf_release(layout->positions);
    irf_release(layout->factors);
    *layout = (irf_packed_layout){0};
}

void irf_to_packed(const irf_packed_layout *layout, const double *coefficients, double *packed)
{
    for (size_t i = 0; i < layout->count; i++)
        packed[i] = layout->factors[i] * coefficients[layout->positions[i]];
}

void irf_from_packed(const irf_packed_layout *layout, const double *packed, double *coefficients)
{
    memset(coefficients, 0, layout->length * sizeof *coefficients);
    for (size_t i = 0; i < layout->count; i++)
        coefficients[layout->positions[i]] = packed[i] / layout->factors[i];
}

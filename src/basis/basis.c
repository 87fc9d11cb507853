#include "basis/basis.h"

#include "base/memory.h"
#include "harmonics/direct.h"

#include <complex.h>
#include <irf/harmonics.h>
#include <math.h>
#include <string.h>

const irf_basis_type *irf_basis_type_for(int spin)
{
    static const irf_basis_type *const types[] = {&irf_scalar_basis, &irf_spin_1_basis,
                                                  &irf_spin_2_basis};
    return (size_t)spin < sizeof types / sizeof(const irf_basis_type *) ? types[spin] : NULL;
}

static bool allows_degree(const irf_basis_type *type, irf_restriction restriction, int l)
{
    return l >= type->spin && l >= restriction.lmin && !(restriction.even_degrees && l % 2);
}

static size_t orders_of_degree(irf_restriction restriction, int l)
{
    const int limit = restriction.order_limit;
    return 2 * (size_t)(limit > 0 && limit <= l ? limit - 1 : l) + 1;
}

size_t irf_count_unknowns(const irf_basis_type *type, int bandlimit, irf_restriction restriction)
{
    size_t count = 0;
    for (int l = 0; l < bandlimit; l++)
        count += allows_degree(type, restriction, l) ? orders_of_degree(restriction, l) : 0;
    return count * (size_t)type->components;
}

bool irf_basis_create(irf_basis *basis, const irf_basis_type *type, int bandlimit,
                      irf_restriction restriction)
{
    const int limit = restriction.order_limit;
    *basis =
        (irf_basis){.type = type,
                    .restriction = restriction,
                    .bandlimit = bandlimit,
                    .spin = type->spin,
                    .components = type->components,
                    .orders = limit > 0 && limit < bandlimit ? limit : bandlimit,
                    .length = type->components * irf_dimension(bandlimit),
                    .fitted = irf_allocate((size_t)type->components * bandlimit, sizeof(bool))};
    if (basis->fitted)
        irf_basis_fix_degrees(basis, NULL);
    return basis->fitted != NULL;
}

void irf_basis_release(irf_basis *basis)
{
    irf_release(basis->fitted);
    *basis = (irf_basis){0};
}

void irf_basis_fix_degrees(irf_basis *basis, const double *spectrum)
{
    basis->unknowns = 0;
    for (int i = 0; i < basis->components * basis->bandlimit; i++) {
        const int l = i % basis->bandlimit;
        basis->fitted[i] =
            allows_degree(basis->type, basis->restriction, l) && !(spectrum && spectrum[i] == 0);
        basis->unknowns += basis->fitted[i] ? orders_of_degree(basis->restriction, l) : 0;
    }
}

static void project_set(const irf_basis *basis, const bool *fitted, double *set)
{
    const int bandlimit = basis->bandlimit;
    for (int l = 0; l < bandlimit; l++)
        for (int m = 0; !fitted[l] && m <= l && m < basis->orders; m++)
            for (int half = 0; half < irf_halves(m); half++)
                set[irf_position_of(bandlimit, l, m, half)] = 0;
    const size_t kept = irf_order_offset(bandlimit, basis->orders);
    memset(set + kept, 0, (irf_dimension(bandlimit) - kept) * sizeof *set);
}

void irf_basis_project(const irf_basis *basis, size_t count, double *coefficients)
{
    for (size_t i = 0; !irf_basis_is_whole(basis) && i < count * basis->components; i++)
        project_set(basis, basis->fitted + i % basis->components * basis->bandlimit,
                    coefficients + i * irf_dimension(basis->bandlimit));
}

/* The real parts of phase (c + i s) times the function, for c = 1 and then for s = 1. */
static void place_order(int m, int degrees, irf_complex phase, const double *function,
                        double *order)
{
    for (int j = 0; j < degrees; j++)
        order[j] = creal(phase) * function[j];
    for (int j = 0; m > 0 && j < degrees; j++)
        order[degrees + j] = -cimag(phase) * function[j];
}

void irf_basis_evaluate(const irf_basis *basis, double theta, double phi, size_t stride,
                        double *rows)
{
    const int bandlimit = basis->bandlimit;
    double functions[IRF_MAX_COMPONENTS * IRF_MAX_BANDLIMIT];
    for (int m = 0; m < bandlimit; m++) {
        const int degrees = bandlimit - m;
        const irf_complex phase = m ? M_SQRT2 * irf_phase(m, phi) : 1;
        basis->type->functions(basis->spin, bandlimit, m, theta, functions);
        for (int component = 0; component < basis->components; component++)
            for (int set = 0; set < basis->components; set++)
                place_order(m, degrees,
                            set == component ? phase
                            : component      ? I * phase
                                             : -I * phase,
                            functions + (set == component ? 0 : degrees),
                            rows + component * stride + set * irf_dimension(bandlimit) +
                                irf_order_offset(bandlimit, m));
    }
}

void irf_basis_split_on(int threads, const irf_basis *basis, const irf_complex *harmonics,
                        int columns, double *coefficients)
{
    for (size_t first = 0; first < basis->length; first += irf_dimension(basis->bandlimit))
        irf_split_coefficients(threads, basis->bandlimit, harmonics + first, coefficients + first,
                               columns == 2 ? coefficients + basis->length + first : NULL);
}

void irf_basis_join_on(int threads, const irf_basis *basis, int columns, const double *coefficients,
                       irf_complex *harmonics)
{
    for (size_t first = 0; first < basis->length; first += irf_dimension(basis->bandlimit))
        irf_join_coefficients(threads, basis->bandlimit, coefficients + first,
                              columns == 2 ? coefficients + basis->length + first : NULL,
                              harmonics + first);
}

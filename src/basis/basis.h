/* What is unknown: the coefficients of one real signal.
 *
 * A signal has one component or two, and as many sets of L^2 coefficients (harmonics/layout.h), one
 * after the other. A scalar's order m is F(m) = sum_l a_lm W_lm, with W = P. With two components,
 *
 *     F_0(m) = sum_l (E_lm W_lm - i B_lm X_lm),      F_1(m) = sum_l (B_lm W_lm + i E_lm X_lm),
 *
 * for real functions W and X of theta, which the type defines. A restricted basis keeps the layout,
 * and holds the coefficients that it leaves out at 0. */
#ifndef IRF_BASIS_BASIS_H
#define IRF_BASIS_BASIS_H

#include "harmonics/layout.h"

#include <stdbool.h>

enum { IRF_MAX_SPIN = 2, IRF_MAX_COMPONENTS = 2 };

typedef struct irf_basis_type {
    int spin, components;
    /* Writes W_lm, and then X_lm if there is one, for l = m..L-1 and m >= 0. */
    void (*functions)(int spin, int bandlimit, int m, double theta, double *values);
    /* The sparse map to scalar harmonics; NULL if it is the identity. sin^spin(theta) W_lm is the
     * sum of taps[k] P_(l - spin + k),m over the even k up to 2 spin, and X is that over the odd.
     */
    void (*taps)(int l, int m, double *taps);
} irf_basis_type;

extern const irf_basis_type irf_scalar_basis, irf_spin_1_basis, irf_spin_2_basis;

/* Zeros restrict nothing. */
typedef struct irf_restriction {
    int lmin, order_limit;
    bool even_degrees;
} irf_restriction;

typedef struct irf_basis {
    const irf_basis_type *type;
    irf_restriction restriction;
    int bandlimit, spin, components;
    int orders;      /* those below this are fitted */
    size_t length;   /* of a signal's coefficients */
    size_t unknowns; /* those of them that are fitted */
    bool *fitted;    /* for each set and degree */
} irf_basis;

/* NULL if there is none. */
const irf_basis_type *irf_basis_type_for(int spin);

/* What irf_basis_create would count. */
size_t irf_count_unknowns(const irf_basis_type *type, int bandlimit, irf_restriction restriction);

/* False if memory runs out; release it either way. */
bool irf_basis_create(irf_basis *basis, const irf_basis_type *type, int bandlimit,
                      irf_restriction restriction);
void irf_basis_release(irf_basis *basis);

/* Also leaves out each degree whose entry in `spectrum` (L for each set) is 0. NULL undoes that. */
void irf_basis_fix_degrees(irf_basis *basis, const double *spectrum);

static inline bool irf_basis_holds(const irf_basis *basis, int set, int l, int m)
{
    return m < basis->orders && -m < basis->orders && basis->fitted[set * basis->bandlimit + l];
}

static inline bool irf_basis_is_whole(const irf_basis *basis)
{
    return basis->unknowns == basis->length;
}

/* Whether it holds the constants. */
static inline bool irf_basis_has_mean(const irf_basis *basis)
{
    return basis->spin == 0 && basis->fitted[0];
}

/* Sets what the basis leaves out to 0, in `count` signals. */
void irf_basis_project(const irf_basis *basis, size_t count, double *coefficients);

/* Writes all `length` functions at one point, for each component; those rows are `stride` apart. */
void irf_basis_evaluate(const irf_basis *basis, double theta, double phi, size_t stride,
                        double *rows);

/* Between the caller's a_lm and `columns` real signals: the real part, and the imaginary if 2. */
void irf_basis_split_on(int threads, const irf_basis *basis, const irf_complex *harmonics,
                        int columns, double *coefficients);
void irf_basis_join_on(int threads, const irf_basis *basis, int columns, const double *coefficients,
                       irf_complex *harmonics);

static inline void irf_basis_split(const irf_basis *basis, const irf_complex *harmonics,
                                   int columns, double *coefficients)
{
    irf_basis_split_on(1, basis, harmonics, columns, coefficients);
}

static inline void irf_basis_join(const irf_basis *basis, int columns, const double *coefficients,
                                  irf_complex *harmonics)
{
    irf_basis_join_on(1, basis, columns, coefficients, harmonics);
}

#endif

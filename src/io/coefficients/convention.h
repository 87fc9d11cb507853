/* Conventions of real coefficients. With d = 1 for m = 0 and 2 otherwise,
 *
 *     C_lm - i S_lm = s k sqrt(d) a_lm,
 *
 * where s is (-1)^m without the Condon-Shortley phase and 1 with it, and k is 1 / sqrt(4 pi) (4pi),
 * sqrt((2l + 1) / (4 pi)) (Schmidt), 1 (ortho), or Schmidt's times sqrt(d (l - m)! / (l + m)!)
 * (unnormalized). */
#ifndef IRF_IO_COEFFICIENTS_CONVENTION_H
#define IRF_IO_COEFFICIENTS_CONVENTION_H

#include <irf/real.h>
#include <stdbool.h>

typedef enum irf_norm {
    IRF_NORM_DEFAULT, /* not given, so 4pi */
    IRF_NORM_4PI,
    IRF_NORM_SCHMIDT,
    IRF_NORM_ORTHO,
    IRF_NORM_UNNORMALIZED /* up to IRF_MAX_UNNORMALIZED_BANDLIMIT */
} irf_norm;

/* Zero is what a user who gives no flag gets. */
typedef struct irf_convention {
    irf_norm norm; /* --norm */
    bool csphase;  /* --csphase */
} irf_convention;

/* "4pi", "schmidt", "ortho" or "unnormalized". */
const char *irf_norm_name(irf_norm norm);

/* Those names, and then their synonyms; NULL past the last. */
const char *irf_norm_spelling(size_t index);
bool irf_parse_norm(const char *name, irf_norm *norm);

/* Whether the convention's factors are within double precision up to this degree. */
bool irf_convention_reaches(irf_convention convention, int degree);

/* s k sqrt(d), for m >= 0. */
double irf_convention_factor(irf_convention convention, int l, int m);

/* A coefficient of SHTOOLS' complex harmonics over a_lm, for m of either sign. */
double irf_complex_factor(irf_convention convention, int l, int m);

/* C and S of a_lm. A number of up to 15 digits that was divided by the factor comes back exactly.
 */
void irf_real_pair(irf_complex value, irf_convention convention, int l, int m, double pair[2]);

/* Likewise the standard errors of C and S, from those of the two parts of a_lm. */
void irf_sigma_pair(irf_complex sigma, irf_convention convention, int l, int m, double pair[2]);

#endif

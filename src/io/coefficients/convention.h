/* Conventions of real coefficients. With d = 1 for m = 0 and 2 otherwise,
 *
 *     C_lm - i S_lm = s k sqrt(d) a_lm,
 *
 * where s is (-1)^m without the Condon-Shortley phase and 1 with it, and k is 1 / sqrt(4 pi) (4pi),
 * sqrt((2l + 1) / (4 pi)) (Schmidt) or 1 (ortho). */
#ifndef IRF_IO_COEFFICIENTS_CONVENTION_H
#define IRF_IO_COEFFICIENTS_CONVENTION_H

#include <stdbool.h>

typedef enum irf_norm {
    IRF_NORM_DEFAULT, /* not given, so 4pi */
    IRF_NORM_4PI,
    IRF_NORM_SCHMIDT,
    IRF_NORM_ORTHO
} irf_norm;

/* Zero is what a user who gives no flag gets. */
typedef struct irf_convention {
    irf_norm norm; /* --norm */
    bool csphase;  /* --csphase */
} irf_convention;

/* "4pi", "schmidt" or "ortho". */
const char *irf_norm_name(irf_norm norm);
bool irf_parse_norm(const char *name, irf_norm *norm);

/* s k sqrt(d), for m >= 0. */
double irf_convention_factor(irf_convention convention, int l, int m);

#endif

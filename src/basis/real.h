/* What a real convention holds at each degree and order. */
#ifndef IRF_BASIS_REAL_H
#define IRF_BASIS_REAL_H

#include <irf/real.h>
#include <stdbool.h>

/* A coefficient is `factor` times u, or times v if `is_sine`. u + i v is sqrt(2) a_l|m|, or a_l0.
 */
typedef struct irf_real_term {
    bool is_sine;
    double factor;
} irf_real_term;

/* For |m| <= l, in a convention that irf_validate_convention accepts. */
irf_real_term irf_real_term_of(irf_real_convention convention, int l, int m);

/* IRF_INVALID unless the convention exists and has every degree below the band-limit. */
irf_status irf_validate_convention(irf_real_convention convention, int bandlimit, irf_error *error);

#endif

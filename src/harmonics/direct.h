/* The harmonics at one point, in plain C: the dense engine's matrix and the kernels' reference. */
#ifndef IRF_HARMONICS_DIRECT_H
#define IRF_HARMONICS_DIRECT_H

#include <irf/common.h>

/* Unlike re + I * im, this costs nothing and keeps an infinity or NaN in its own part. */
static inline irf_complex irf_make_complex(double re, double im)
{
    const union {
        double parts[2];
        irf_complex whole;
    } value = {{re, im}};
    return value.whole;
}

/* The same longitude, within two turns of 0 so that m phi keeps its accuracy. */
double irf_reduce_longitude(double phi);

/* exp(i m phi). */
irf_complex irf_phase(int m, double phi);

/* e_lm in cos(theta) P_lm = e_{l+1,m} P_{l+1,m} + e_lm P_{l-1,m}. */
double irf_legendre_coupling(int l, int m);

/* Writes P_lm(theta) for l = m..L-1 to values[0..L-m-1], for 0 <= m < L. */
void irf_legendre_order(int bandlimit, int m, double theta, double *values);

#endif

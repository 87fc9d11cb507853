/* The Gauss-Legendre grid for band-limit N: 2N - 1 points on each of the N rings where the Legendre
 * polynomial P_N(cos theta) vanishes. GSL's table of nodes would abort if memory ran out. */
#include "samplers/geometry.h"
#include "samplers/scheme.h"

#include <gsl/gsl_sf_legendre.h>
#include <math.h>

/* The first guess is within 2% of the spacing, and each step doubles the digits. */
enum { NEWTON_STEPS = 6 };

static size_t count(size_t rings, const irf_sampler_options *options)
{
    (void)options;
    return rings * (2 * rings - 1);
}

/* Zero number `ring` of P_N(cos theta), from the north. */
static double node(size_t ring, int degree)
{
    double theta = M_PI * ((double)ring + 0.75) / (degree + 0.5);
    for (int step = 0; step < NEWTON_STEPS; step++) {
        const double x = cos(theta), value = gsl_sf_legendre_Pl(degree, x);
        const double slope = degree * (x * value - gsl_sf_legendre_Pl(degree - 1, x)) / sin(theta);
        theta -= value / slope;
    }
    return theta;
}

static irf_status place(size_t rings, const irf_sampler_options *options, double *theta,
                        double *phi, irf_error *error)
{
    (void)options, (void)error;
    for (size_t t = 0, p = 0; t < rings; t++)
        p += irf_place_ring(node(t, (int)rings), 2 * rings - 1, 0, theta + p, phi + p);
    return IRF_OK;
}

const irf_scheme irf_scheme_gauss = {"gauss", "the Gauss-Legendre grid: N (2N - 1) points", count,
                                     place};

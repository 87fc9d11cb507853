#include "solver/preconditioners/zonal_kernel.h"

#include "base/memory.h"
#include "harmonics/vectors.h"
#include "sampling/area/quadrature.h"

#include <gsl/gsl_sf_bessel.h>
#include <math.h>

void irf_kaiser_spectrum(int bandlimit, double shape, double *spectrum)
{
    for (int l = 0; l < bandlimit; l++)
        spectrum[l] = gsl_sf_bessel_I0(shape * sqrt(1 - pow((double)l / bandlimit, 2))) /
                      gsl_sf_bessel_I0(shape);
}

/* Legendre's polynomials of two neighbouring degrees at the nodes. */
typedef struct polynomials {
    int count;
    double *x, *previous, *current;
} polynomials;

static void begin(const polynomials *p)
{
    for (int i = 0; i < p->count; i++) {
        p->previous[i] = 0;
        p->current[i] = 1;
    }
}

static void raise_from(polynomials *p, int l)
{
    const double a = (2.0 * l + 1) / (l + 1), b = l / (l + 1.0);
    double *next = p->previous;
    for (int i = 0; i < p->count; i++)
        next[i] = a * p->x[i] * p->current[i] - b * next[i];
    p->previous = p->current;
    p->current = next;
}

/* psi^2 P_l is a polynomial of degree below 4L, which Fejer's first rule on 4L nodes integrates. */
static bool set_nodes(const polynomials *p, double *weights)
{
    for (int i = 0; i < p->count; i++)
        p->x[i] = M_PI * (i + 0.5) / p->count;
    const irf_equiangular_rule rule = {.steps = 2L * p->count, .is_centred = true};
    if (!irf_equiangular_weights(rule, (size_t)p->count, p->x, weights))
        return false;
    for (int i = 0; i < p->count; i++)
        p->x[i] = cos(p->x[i]);
    return true;
}

static void evaluate(polynomials *p, int bandlimit, const double *spectrum, double *values)
{
    begin(p);
    for (int l = 0; l < bandlimit; raise_from(p, l++))
        for (int i = 0; i < p->count; i++)
            values[i] += (2 * l + 1) * spectrum[l] * p->current[i];
}

static void analyse(polynomials *p, int band, const double *weighted, double *factors)
{
    begin(p);
    for (int l = 0; l < band; raise_from(p, l++))
        factors[l] = irf_dot(1, (size_t)p->count, weighted, p->current, NULL);
    for (int l = band - 1; l >= 0; l--)
        factors[l] /= factors[0];
}

bool irf_squared_kernel(int bandlimit, const double *spectrum, double *factors)
{
    const size_t count = 4 * (size_t)bandlimit;
    double *values = irf_allocate(5 * count, sizeof *values);
    if (!values)
        return false;
    double *weights = values + count;
    polynomials p = {(int)count, values + 2 * count, values + 3 * count, values + 4 * count};
    const bool allocated = set_nodes(&p, weights);
    if (allocated) {
        evaluate(&p, bandlimit, spectrum, values);
        for (size_t i = 0; i < count; i++)
            values[i] *= values[i] * weights[i];
        analyse(&p, 2 * bandlimit - 1, values, factors);
    }
    irf_release(values);
    return allocated;
}

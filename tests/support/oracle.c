#include "support/oracle.h"

#include <gsl/gsl_sf_legendre.h>
#include <lapacke.h>

irf_complex *oracle_matrix(int bandlimit, const irf_points *points)
{
    const size_t count = points->count;
    irf_complex *matrix = scene_array(count * bandlimit * bandlimit, sizeof *matrix);
    double *legendre = scene_array(gsl_sf_legendre_array_n((size_t)bandlimit), sizeof *legendre);
    for (size_t p = 0; p < count; p++) {
        gsl_sf_legendre_array_e(GSL_SF_LEGENDRE_SPHARM, (size_t)bandlimit, cos(points->theta[p]),
                                -1, legendre);
        for (int m = 0; m < bandlimit; m++) {
            const irf_complex phase = (irf_complex)cexpl(I * (m * (long double)points->phi[p]));
            for (int l = m; l < bandlimit; l++) {
                const irf_complex y = legendre[gsl_sf_legendre_array_index(l, m)] * phase;
                matrix[irf_index(l, -m) * count + p] = (m % 2 ? -1 : 1) * conj(y);
                matrix[irf_index(l, m) * count + p] = y;
            }
        }
    }
    return matrix;
}

static double weight_of(const irf_points *points, size_t p)
{
    return points->weights ? points->weights[p] : 1;
}

/* With the stacked matrix's columns scaled and decomposed as U S V^H, the fit is V S^-1 U^H g. */
oracle_fit oracle_least_squares(int bandlimit, const irf_points *points, const irf_complex *values,
                                double smooth, double ridge)
{
    const size_t n = (size_t)bandlimit * bandlimit, count = points->count, rows = count + n;
    const irf_complex *y = oracle_matrix(bandlimit, points);
    irf_complex *u = scene_array(rows * n, sizeof *u), *vh = scene_array(n * n, sizeof *vh);
    double *singular = scene_array(n, sizeof *singular), *scale = scene_array(n, sizeof *scale);
    double total = 0;
    for (size_t p = 0; p < count; p++)
        total += weight_of(points, p);
    for (size_t j = 0; j < n; j++) {
        const double l = floor(sqrt((double)j)), penalty = smooth * pow(l * (l + 1), 2) + ridge;
        scale[j] = 1 / sqrt(total / (4 * M_PI) + penalty);
        for (size_t p = 0; p < count; p++)
            u[j * rows + p] = scale[j] * sqrt(weight_of(points, p)) * y[j * count + p];
        u[j * rows + count + j] = scale[j] * sqrt(penalty);
    }
    require(LAPACKE_zgesdd(LAPACK_COL_MAJOR, 'O', (int)rows, (int)n, u, (int)rows, singular, NULL,
                           1, vh, (int)n) == 0,
            "LAPACK found no singular values");

    oracle_fit fit = {scene_array(n, sizeof(irf_complex)), scene_array(count, sizeof(irf_complex)),
                      0, singular[0] / singular[n - 1], 0};
    for (size_t k = 0; k < n; k++) {
        irf_complex part = 0;
        for (size_t p = 0; p < count; p++) {
            part += conj(u[k * rows + p]) * sqrt(weight_of(points, p)) * values[p];
            fit.influence += creal(conj(u[k * rows + p]) * u[k * rows + p]);
        }
        for (size_t j = 0; j < n; j++)
            fit.coefficients[j] += scale[j] * conj(vh[j * n + k]) * part / singular[k];
    }
    for (size_t p = 0; p < count; p++) {
        fit.residuals[p] = values[p];
        for (size_t j = 0; j < n; j++)
            fit.residuals[p] -= y[j * count + p] * fit.coefficients[j];
        fit.rms += weight_of(points, p) * pow(cabs(fit.residuals[p]), 2) / total;
    }
    fit.rms = sqrt(fit.rms);
    return fit;
}

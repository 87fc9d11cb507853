#include "support/spin_oracle.h"

#include <lapacke.h>

static long double factorial(int n)
{
    return n > 1 ? n * factorial(n - 1) : 1;
}

static long double choose(int n, int k)
{
    return factorial(n) / factorial(k) / factorial(n - k);
}

static long double power(long double x, int n)
{
    return n > 0 ? x * power(x, n - 1) : 1;
}

/* J. N. Goldberg et al., "Spin-s spherical harmonics and eth", 1967, with the Condon-Shortley
 * phase. */
static irf_complex spin_harmonic(int s, int l, int m, double theta, double phi)
{
    const long double sine = sinl(theta / 2.0L), cosine = cosl(theta / 2.0L);
    long double sum = 0;
    if (l < abs(s))
        return 0;
    for (int r = m > s ? m - s : 0; r <= l - s && r <= l + m; r++)
        sum += ((l - r - s + m) % 2 ? -1 : 1) * choose(l - s, r) * choose(l + s, r + s - m) *
               power(cosine, 2 * r + s - m) * power(sine, 2 * l - 2 * r - s + m);
    sum *= sqrtl(factorial(l + m) * factorial(l - m) * (2 * l + 1) /
                 (4 * M_PIl * factorial(l + s) * factorial(l - s)));
    return (irf_complex)(sum * cexpl(I * (m * (long double)phi)));
}

/* The components obey  F_0 + i F_1 = -sum (E + i B) sY  and  F_0 - i F_1 = -(-1)^s sum (E - i B)
 * -sY. */
irf_complex *oracle_spin_matrix(int bandlimit, int spin, const irf_points *points)
{
    const size_t count = points->count, n = (size_t)bandlimit * bandlimit, sets = spin ? 2 : 1,
                 rows = sets * count;
    irf_complex *matrix = scene_array(rows * sets * n, sizeof *matrix);
    for (size_t j = 0; j < n; j++) {
        const int l = (int)sqrt((double)j), m = (int)j - l * l - l;
        for (size_t p = 0; p < count; p++) {
            const irf_complex plus = -spin_harmonic(spin, l, m, points->theta[p], points->phi[p]);
            if (spin == 0) {
                matrix[j * rows + p] = -plus;
                continue;
            }
            const irf_complex minus =
                (spin % 2 ? 1 : -1) * spin_harmonic(-spin, l, m, points->theta[p], points->phi[p]);
            matrix[j * rows + p] = matrix[(n + j) * rows + count + p] = (plus + minus) / 2;
            matrix[(n + j) * rows + p] = I * (plus - minus) / 2;
            matrix[j * rows + count + p] = -I * (plus - minus) / 2;
        }
    }
    return matrix;
}

/* The weighted Y above the penalty's rows, with the columns that are fitted, each scaled. */
typedef struct stack {
    size_t rows, height, count;
    irf_complex *matrix;
    size_t *indices;
    double *scales, *roots, total_weight;
} stack;

static stack make_stack(int bandlimit, const irf_points *points, const irf_options *options,
                        const double *prior, const irf_complex *y)
{
    const size_t n = (size_t)bandlimit * bandlimit, sets = options->spin ? 2 : 1,
                 rows = sets * points->count;
    stack s = {rows,
               rows + sets * n,
               0,
               scene_array((rows + sets * n) * sets * n, sizeof(irf_complex)),
               scene_array(sets * n, sizeof(size_t)),
               scene_array(sets * n, sizeof(double)),
               scene_array(rows, sizeof(double)),
               0};
    for (size_t r = 0; r < rows; r++) {
        s.roots[r] = points->weights ? sqrt(points->weights[r % points->count]) : 1;
        s.total_weight += s.roots[r] * s.roots[r] / (double)sets;
    }
    for (size_t j = 0; j < sets * n; j++) {
        const int l = (int)sqrt((double)(j % n)), m = (int)(j % n) - l * l - l;
        const double expected = prior ? prior[j / n * bandlimit + l] : INFINITY;
        if (l < options->spin || l < options->lmin || (options->even_degrees && l % 2) ||
            (options->order_limit && abs(m) >= options->order_limit) || expected == 0)
            continue;
        const double penalty =
            options->smooth * pow(l * (l + 1.0), 2) + options->ridge + 1 / expected;
        const double scale = s.scales[s.count] = 1 / sqrt(s.total_weight / (4 * M_PI) + penalty);
        irf_complex *column = s.matrix + s.count * s.height;
        for (size_t r = 0; r < rows; r++)
            column[r] = scale * s.roots[r] * y[j * rows + r];
        column[rows + j] = scale * sqrt(penalty);
        s.indices[s.count++] = j;
    }
    return s;
}

/* With the stack decomposed as U S V^H, the fit is V S^-1 U^H g. */
oracle_solution oracle_solve(int bandlimit, const irf_points *points, const irf_options *options,
                             const double *prior, const irf_complex *values)
{
    const irf_complex *y = oracle_spin_matrix(bandlimit, options->spin, points);
    const stack s = make_stack(bandlimit, points, options, prior, y);
    const size_t n = s.count, length = s.height - s.rows;
    irf_complex *vh = scene_array(n * n, sizeof *vh);
    double *singular = scene_array(n, sizeof *singular);
    require(LAPACKE_zgesdd(LAPACK_COL_MAJOR, 'O', (int)s.height, (int)n, s.matrix, (int)s.height,
                           singular, NULL, 1, vh, (int)n) == 0,
            "LAPACK found no singular values");
    oracle_solution fit = {scene_array(length, sizeof(irf_complex)),
                           scene_array(s.rows, sizeof(irf_complex)),
                           scene_array(length * length, sizeof(irf_complex)),
                           n,
                           0,
                           singular[0] / singular[n - 1],
                           0};
    for (size_t k = 0; k < n; k++) {
        const irf_complex *u = s.matrix + k * s.height;
        irf_complex share = 0;
        for (size_t r = 0; r < s.rows; r++) {
            share += s.roots[r] > 0 ? conj(u[r]) * s.roots[r] * values[r] : 0;
            fit.influence += creal(conj(u[r]) * u[r]);
        }
        for (size_t j = 0; j < n; j++) {
            vh[j * n + k] *= s.scales[j] / singular[k];
            fit.coefficients[s.indices[j]] += conj(vh[j * n + k]) * share;
        }
    }
    for (size_t j = 0; j < n; j++)
        for (size_t i = 0; i < n; i++)
            for (size_t k = 0; k < n; k++)
                fit.covariance[s.indices[j] * length + s.indices[i]] +=
                    conj(vh[i * n + k]) * vh[j * n + k];
    for (size_t r = 0; r < s.rows; r++) {
        fit.residuals[r] = values[r];
        for (size_t j = 0; j < length; j++)
            fit.residuals[r] -= y[j * s.rows + r] * fit.coefficients[j];
        fit.rms +=
            s.roots[r] > 0 ? pow(s.roots[r] * cabs(fit.residuals[r]), 2) / s.total_weight : 0;
    }
    fit.rms = sqrt(fit.rms);
    return fit;
}

#include "real_least_squares.h"

#include <gsl/gsl_sf_legendre.h>
#include <irf/harmonics.h>
#include <lapacke.h>

/* The cosine term of order m has column (l, m), and the sine term has (l, -m). */
static void fill_row(double *row, size_t stride, int lmax, direction point, double *legendre)
{
    gsl_sf_legendre_array_e(GSL_SF_LEGENDRE_SCHMIDT, (size_t)lmax, point.z, 1, legendre);
    for (int l = 0; l <= lmax; l++)
        for (int m = 0; m <= l; m++) {
            const double size = sqrt(2 * l + 1) * legendre[gsl_sf_legendre_array_index(l, m)];
            row[irf_index(l, -m) * stride] = size * sin(m * point.phi);
            row[irf_index(l, m) * stride] = size * cos(m * point.phi);
        }
}

void write_least_squares(const char *path, number_table samples, int lmax, double smooth)
{
    const size_t columns = irf_index(lmax, lmax) + 1, rows = samples.count + columns;
    double *matrix = calloc(rows * columns, sizeof *matrix), *side = calloc(rows, sizeof *side);
    double *legendre = calloc(gsl_sf_legendre_array_n((size_t)lmax), sizeof *legendre);
    require(matrix && side && legendre, "out of memory");
    for (size_t p = 0; p < samples.count; p++) {
        const double *sample = samples.rows[p];
        fill_row(matrix + p, rows, lmax, direction_at(sample[0], sample[1]), legendre);
        side[p] = sample[2];
    }
    /* The penalty is on orthonormal coefficients, which are sqrt(4 pi) times these. */
    for (size_t j = 0; j < columns; j++) {
        const double l = floor(sqrt((double)j));
        matrix[j * rows + samples.count + j] = sqrt(4 * M_PI * smooth) * l * (l + 1);
    }
    assert_int_equal(LAPACKE_dgels(LAPACK_COL_MAJOR, 'N', (int)rows, (int)columns, 1, matrix,
                                   (int)rows, side, (int)rows),
                     0);

    FILE *file = begin_table(path, "");
    for (int l = 0; l <= lmax; l++)
        for (int m = 0; m <= l; m++)
            (void)fprintf(file, "%d %d %.17g %.17g\n", l, m, side[irf_index(l, m)],
                          m ? side[irf_index(l, -m)] : 0);
    end_table(file);
    free(matrix);
    free(side);
    free(legendre);
}

/* The real orthonormal harmonics, in which subspaces that are closed under conjugation cost a
 * quarter as much to find. For m > 0, index (l, m) is sqrt(2) P_lm cos(m phi) and index (l, -m) is
 * sqrt(2) P_lm sin(m phi). Matrices are L^2 x L^2, by columns. */
#ifndef IRF_PARTITIONS_REAL_BASIS_H
#define IRF_PARTITIONS_REAL_BASIS_H

#include <irf/common.h>

/* Fills three zeroed matrices: multiplication by x, y and z, then projection onto l < L. */
void irf_real_basis_coordinates(int bandlimit, double *const coordinates[3]);

/* Writes the L^2 real harmonics at a point, each times `scale`. */
void irf_real_basis_values(int bandlimit, double theta, double phi, double scale, double *values);

/* Writes the a_lm of the function whose coefficients in the real basis are `real`. */
void irf_real_basis_to_complex(int bandlimit, const double *real, irf_complex *coefficients);

#endif

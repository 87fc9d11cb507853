/* Kernels psi(gamma) = sum_l (2l + 1) f_l P_l(cos gamma), which depend on the distance gamma alone.
 */
#ifndef IRF_SOLVER_PRECONDITIONERS_ZONAL_KERNEL_H
#define IRF_SOLVER_PRECONDITIONERS_ZONAL_KERNEL_H

#include <stdbool.h>

/* The Kaiser-Bessel spectrum f_l = I0(shape sqrt(1 - (l / L)^2)) / I0(shape), for l < L. A greater
 * shape gives a wider kernel with far lower tails. */
void irf_kaiser_spectrum(int bandlimit, double shape, double *spectrum);

/* Writes the 2L - 1 factors by which convolution with psi^2, scaled to a total of 1, multiplies the
 * degrees. False if memory runs out. */
bool irf_squared_kernel(int bandlimit, const double *spectrum, double *factors);

#endif

/* Real fits that owe nothing to the library: GSL's Legendre functions and LAPACK's QR. They take a
 * second at sizes where the complex decomposition of support/oracle.h would take a minute. */
#ifndef IRF_TESTS_CLI_REAL_LEAST_SQUARES_H
#define IRF_TESTS_CLI_REAL_LEAST_SQUARES_H

#include "tables.h"

/* Fits rows of `lon lat value`, in degrees, and writes `l m C S` in the 4pi normalisation. */
void write_least_squares(const char *path, number_table samples, int lmax, double smooth);

#endif

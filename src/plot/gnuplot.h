/* Running gnuplot. */
#ifndef IRF_PLOT_GNUPLOT_H
#define IRF_PLOT_GNUPLOT_H

#include <irf/common.h>
#include <stdio.h>

/* Runs the commands in one regular file, with no shell and no start-up file of the user's, and
 * leaves what gnuplot prints in another. Fails if gnuplot is missing, or does not exit with 0. */
irf_status irf_run_gnuplot(FILE *commands, FILE *image, irf_error *error);

#endif

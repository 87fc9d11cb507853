/* Drawing any file that an experiment wrote. Such a file names its kind in the root attribute
 * `experiment`; a new kind is a row in results.c. */
#ifndef IRF_EXPERIMENTS_RESULTS_H
#define IRF_EXPERIMENTS_RESULTS_H

#include <irf/common.h>
#include <stdbool.h>

#define IRF_RESULT_KIND_ATTRIBUTE "experiment"

/* Whether `path` is an HDF5 file with that attribute. */
bool irf_is_result_file(const char *path);

/* Draws the file's main figure; the extension of `figure` picks the format. */
irf_status irf_plot_result_file(const char *path, const char *figure, irf_error *error);

#endif

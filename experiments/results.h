/* The files that experiments write, and drawing any of them. Such a file names its kind in the root
 * attribute `experiment`; a new kind is a row in results.c. */
#ifndef IRF_EXPERIMENTS_RESULTS_H
#define IRF_EXPERIMENTS_RESULTS_H

#include "io/containers/hdf5_file.h"
#include "plot/figure.h"

#define IRF_RESULT_KIND_ATTRIBUTE "experiment"

/* By value, so that one can be made within a call. One that is cut short is still too long to
 * open. */
typedef struct irf_file_path {
    char text[PATH_MAX + 1];
} irf_file_path;

/* FOLDER/NAME. */
irf_file_path irf_path_in(const char *folder, const char *name);

/* Begins `figure` from an open result file. The caller releases it, whatever the status. */
typedef irf_status (*irf_result_drawing)(irf_hdf5 *file, irf_figure *figure, irf_error *error);

/* Draws it, and saves `parts` as irf_figure_save_as does. */
irf_status irf_save_drawing(irf_result_drawing draw, irf_hdf5 *file, const char *folder,
                            const char *name, unsigned parts, irf_error *error);

/* Draws the file's main figure; the extension of `image` picks the format. */
irf_status irf_plot_result_file(const char *path, const char *image, irf_error *error);

#endif

/* The reproduction's figures, from an open paper.h5. Each begins `figure`, which the caller
 * releases whatever the status. */
#ifndef IRF_EXPERIMENTS_PAPER_FIGURES_H
#define IRF_EXPERIMENTS_PAPER_FIGURES_H

#include "io/containers/hdf5_file.h"
#include "plot/figure.h"

/* The six panels of eps_max against the pass. */
irf_status irf_draw_paper_convergence(irf_hdf5 *file, irf_figure *figure, irf_error *error);

/* The spectral domain, coloured by block, for each choice. */
irf_status irf_draw_paper_partitions(irf_hdf5 *file, irf_figure *figure, irf_error *error);

/* A map of each panel's points. */
irf_status irf_draw_paper_points(irf_hdf5 *file, irf_figure *figure, irf_error *error);

#endif

/* The figure of a comparison, from an open compare.h5: the first trial's curves and, with several
 * trials, the passes that each took. It is an irf_result_drawing. */
#ifndef IRF_EXPERIMENTS_COMPARE_COMPARISON_FIGURE_H
#define IRF_EXPERIMENTS_COMPARE_COMPARISON_FIGURE_H

#include "io/containers/hdf5_file.h"
#include "plot/figure.h"

irf_status irf_draw_comparison(irf_hdf5 *file, irf_figure *figure, irf_error *error);

#endif

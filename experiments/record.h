/* Problems and runs in HDF5: the layout of a panel of paper.h5, and of a trial of compare.h5. */
#ifndef IRF_EXPERIMENTS_RECORD_H
#define IRF_EXPERIMENTS_RECORD_H

#include "experiments/convergence.h"
#include "io/containers/hdf5_file.h"
#include "plot/figure.h"

/* A path inside a file, by value, so that one can be made within a call. */
typedef struct irf_path {
    char text[128];
} irf_path;

/* "trial0", "trial1", ...: the panels of compare.h5. */
irf_path irf_trial_name(int trial);

/* "/PANEL/NAME". */
irf_path irf_panel_path(const char *panel, const char *name);

/* "/PANEL/partition1/NAME" for the paper's first choice, and so on; other built-in partitions go by
 * their names. With an empty `name` it is the run's group. */
irf_path irf_run_path(const char *panel, size_t partition, const char *name);

/* How built-in partition `partition` is shown: "1 degree", or "patches". */
irf_path irf_partition_label(size_t partition);

void irf_record_problem(irf_hdf5 *file, const char *panel, const irf_problem *problem,
                        const char *sampler);

/* Times are left out, so that the same run gives the same bytes. */
void irf_record_run(irf_hdf5 *file, const char *panel, size_t partition, const irf_run *run);

/* The recorded passes to the tolerance; infinite if it was not reached. */
double irf_recorded_passes(irf_hdf5 *file, const char *panel, size_t partition);

/* Adds a run's rows `pass eps_max` to the open block, as one index. Returns how many. */
size_t irf_figure_recorded_errors(irf_figure *figure, irf_hdf5 *file, const char *panel,
                                  size_t partition);

#endif

/* The paper's experiment: every partition choice on every panel, on the dense engine. */
#ifndef IRF_EXPERIMENTS_PAPER_EXPERIMENT_H
#define IRF_EXPERIMENTS_PAPER_EXPERIMENT_H

#include "io/containers/hdf5_file.h"

#include <irf/plan.h>

/* Fills a new file with all of paper.h5. On one machine its bytes depend on the seed alone.
 * `progress` may be NULL. */
irf_status irf_run_paper(irf_hdf5 *file, uint64_t seed, irf_progress_callback progress,
                         void *progress_context, irf_error *error);

#endif

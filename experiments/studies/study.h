/* The studies of how a partition and the points set IRF's convergence. Each writes one HDF5 file,
 * and draws one figure from that file alone. */
#ifndef IRF_EXPERIMENTS_STUDIES_STUDY_H
#define IRF_EXPERIMENTS_STUDIES_STUDY_H

#include "io/containers/hdf5_file.h"
#include "plot/figure.h"

#include <irf/common.h>
#include <stdbool.h>
#include <stdint.h>

enum { IRF_STUDY_SEED = 1, IRF_STUDY_TEXT_CAPACITY = 1024 };

typedef struct irf_study_options {
    uint64_t seed; /* trial t uses seed + t */
    bool quick;    /* small sizes, to check that the study runs */
    int threads;
    /* Called often, with the steps done and their total; non-zero cancels. May be NULL. */
    int (*progress)(int done, int total, void *context);
    void *progress_context;
} irf_study_options;

/* The name and the question of study 0, 1, ...; NULL past the last. */
const char *irf_study_name(size_t index);
const char *irf_study_question(size_t index);

/* Measures, and writes the file `path`. `finding` gets the conclusion that the data gave. */
irf_status irf_run_study(size_t index, const irf_study_options *options, const char *path,
                         char finding[IRF_STUDY_TEXT_CAPACITY], irf_error *error);

/* Begins `figure`, which the caller saves and, whatever comes back, releases. */
irf_status irf_draw_study(irf_hdf5 *file, irf_figure *figure, irf_error *error);

#endif

/* What the ensemble and the oversampling study found about the paper's four choices, read back from
 * their files. Passes are those to IRF_RUN_TOLERANCE, and infinite where the cap came first. */
#ifndef IRF_EXPERIMENTS_STUDIES_EVIDENCE_H
#define IRF_EXPERIMENTS_STUDIES_EVIDENCE_H

#include "experiments/inference.h"
#include "experiments/paper/panels.h"

#include <irf/common.h>
#include <stdbool.h>

typedef struct irf_ensemble_evidence {
    bool present; /* false: there is no such file, and the rest is zero */
    int trials, bandlimit, samples;
    irf_interval passes[IRF_CHOICE_COUNT];
    irf_paired_test against_choice_1[IRF_CHOICE_COUNT];
} irf_ensemble_evidence;

/* One sampler at rising sample counts. Fixed points are one set, and their intervals have no width.
 */
typedef struct irf_oversampling_trend {
    const char *sampler; /* in static storage; "optimal-larger" is that scheme for a larger L */
    double first_ratio, last_ratio; /* M / L^2 */
    int sets;
    irf_interval first_passes[IRF_CHOICE_COUNT], last_passes[IRF_CHOICE_COUNT];
    /* Steps from one count to the next, over the four choices, by what the passes did. A change of
     * at most one pass counts as level. */
    int falls, level, rises;
} irf_oversampling_trend;

enum { IRF_OVERSAMPLING_SERIES_LIMIT = 12 };

typedef struct irf_oversampling_evidence {
    bool present;
    int bandlimit, max_passes, trend_count;
    irf_oversampling_trend trends[IRF_OVERSAMPLING_SERIES_LIMIT];
} irf_oversampling_evidence;

/* They read FOLDER/results/ensemble.h5 and oversampling.h5. An absent file is no error.
 * Files of release 1.0 have no intervals, which are then NaN. */
irf_status irf_read_ensemble_evidence(const char *folder, irf_ensemble_evidence *evidence,
                                      irf_error *error);
irf_status irf_read_oversampling_evidence(const char *folder, irf_oversampling_evidence *evidence,
                                          irf_error *error);

#endif

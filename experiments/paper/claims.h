/* The paper's claims, what we measured, and verdicts computed from the result files. */
#ifndef IRF_EXPERIMENTS_PAPER_CLAIMS_H
#define IRF_EXPERIMENTS_PAPER_CLAIMS_H

#include <irf/common.h>

/* Writes FOLDER/results/claims.md from paper.h5 beside it, and from ensemble.h5 and oversampling.h5
 * where they are present. Without paper.h5 it does nothing. */
irf_status irf_write_claims(const char *folder, irf_error *error);

#endif

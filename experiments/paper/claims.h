/* The paper's claims, what we measured, and verdicts computed from the result files. */
#ifndef IRF_EXPERIMENTS_PAPER_CLAIMS_H
#define IRF_EXPERIMENTS_PAPER_CLAIMS_H

#include "experiments/paper/findings.h"

#include <irf/common.h>
#include <stdio.h>

typedef struct irf_claim {
    const char *name;        /* a key for machines */
    const char *former_name; /* release 1.0's, if it was another; scripts still get it */
    const char *statement;
    const char *quotation; /* the paper's own words */
    const char *cases;     /* what the tally counts */
    irf_tally (*tally)(const irf_findings *findings);
    void (*explain)(FILE *stream, const irf_findings *findings);
} irf_claim;

/* NULL past the last. */
const irf_claim *irf_claim_at(size_t index);

/* Such as "24 of 24 curves fall below 1e-14". */
void irf_print_tally(FILE *stream, const irf_claim *claim, irf_tally tally);

/* The page, in Markdown. */
void irf_print_claims(FILE *stream, const irf_findings *findings);

/* Reads an open paper.h5, and ensemble.h5 and oversampling.h5 in FOLDER/results where they are
 * present. */
irf_status irf_gather_findings(irf_hdf5 *paper, const char *folder, irf_findings *findings,
                               irf_error *error);

/* Writes FOLDER/results/claims.md from paper.h5 beside it, and from ensemble.h5 and oversampling.h5
 * where they are present. Without paper.h5 it does nothing. */
irf_status irf_write_claims(const char *folder, irf_error *error);

#endif

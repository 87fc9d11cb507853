/* What the result files say about the paper's claims, and the verdicts that follow. */
#ifndef IRF_EXPERIMENTS_PAPER_FINDINGS_H
#define IRF_EXPERIMENTS_PAPER_FINDINGS_H

#include "experiments/studies/evidence.h"
#include "io/containers/hdf5_file.h"

/* "Double precision", for coefficients of order 1. */
#define IRF_PRECISION_BOUND 1e-14
/* Rounding alone, relative to the norm of the samples. */
#define IRF_CLOSED_FORM_BOUND 1e-12

/* Panel (c) is one draw of random points, and (d) to (f) have rising counts of one scheme. */
enum { IRF_RANDOM_PANEL = 2, IRF_FIRST_COUNT_PANEL = 3 };

/* "Quickly" is a digit a pass: this many passes to IRF_RUN_TOLERANCE. */
enum { IRF_QUICK_PASSES = 13 };

/* One partition on one panel. */
typedef struct irf_curve {
    double passes; /* to IRF_RUN_TOLERANCE; infinite if it was not reached */
    double radius;
    double lowest_error;
    double closed_form_gap; /* the largest over the passes */
    double reversed_gap;
} irf_curve;

typedef struct irf_findings {
    uint64_t seed;
    irf_curve curves[IRF_PANEL_COUNT][IRF_CHOICE_COUNT];
    irf_ensemble_evidence ensemble;
    irf_oversampling_evidence oversampling;
} irf_findings;

/* From an open paper.h5; the studies' evidence is left absent. */
irf_status irf_read_findings(irf_hdf5 *file, irf_findings *findings, irf_error *error);

/* Of a claim's cases, those in which it is true. */
typedef struct irf_tally {
    int true_cases, cases;
} irf_tally;

/* "holds", "holds in part" or "does not hold": in all, some or none of the cases. */
const char *irf_verdict(irf_tally tally);

/* The cases are the curves. */
irf_tally irf_tally_precision(const irf_findings *findings);
irf_tally irf_tally_closed_form(const irf_findings *findings);

/* The cases are the panels, and for the alternatives each of choices 2 to 4 on each panel. The
 * ensemble stands in for the random panel, which counts for nothing alone. */
irf_tally irf_tally_choice_4(const irf_findings *findings);
irf_tally irf_tally_alternatives(const irf_findings *findings);

/* The cases are the choices: over panels (d) to (f), and over each series of the oversampling study
 * in which they have passes to lose. */
irf_tally irf_tally_more_samples(const irf_findings *findings);

/* Whether the ensemble is there, with enough sets and with its intervals. */
bool irf_ensemble_counts(const irf_ensemble_evidence *ensemble);

/* Whether the gain is more than the one pass that rounding or the signal can decide. */
bool irf_passes_fell(double before, double after);

/* On fixed points: whether the passes fell, and so did the spectral radius, in which the drawn
 * signal has no part. */
bool irf_curve_is_faster(const irf_curve *curve, const irf_curve *reference);

#endif

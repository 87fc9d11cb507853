/* Generalised cross-validation scores a penalty by RMS residual / (M - trace H), where H takes the
 * samples to their fitted values.
 * G. H. Golub, M. Heath and G. Wahba, "Generalized cross-validation as a method for choosing a good
 * ridge parameter", Technometrics 21, 1979. */
#ifndef IRF_SOLVER_TRUST_CROSS_VALIDATION_H
#define IRF_SOLVER_TRUST_CROSS_VALIDATION_H

#include "solver/plan.h"

#include <irf/moments.h>

typedef struct irf_trial {
    double exponent; /* `smooth` is 10 to this, on the scale where a degree's samples weigh 1 */
    double score;    /* infinite where the penalty is too light for a fit that can be trusted */
    double condition;
    /* Over all the signals: the RMS residual, and the fit's RMS about its mean on the whole sphere.
     */
    double misfit, spread;
} irf_trial;

/* A series of trials. Each one's iterations start from the fit before. */
typedef struct irf_cross_validation {
    irf_plan *plan;
    irf_fit_request fit;
    int trials;
    double last_exponent;
    bool has_gaps; /* some trial has needed a preconditioner for them */
    /* The caller's, which the trials replace for the time being. */
    irf_options options;
    irf_monitor monitor;
    irf_reread_callback reread;
} irf_cross_validation;

/* For the request's signals. False if memory runs out; end it either way. It must not be moved. */
bool irf_cross_validation_begin(irf_cross_validation *series, irf_plan *plan,
                                irf_fit_request signals);

/* Gives the plan back as it was, but with the last trial's penalty in its equations. */
void irf_cross_validation_end(irf_cross_validation *series);

/* Fills in the trial of that exponent. Returns what a fit does, except IRF_NOT_CONVERGED; and
 * IRF_UNDETERMINED only for the first trial. */
irf_status irf_cross_validate(irf_cross_validation *series, irf_trial *trial, irf_error *error);

/* In the caller's units. */
double irf_smooth_at(const irf_plan *plan, double exponent);

#endif

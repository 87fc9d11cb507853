/* One of the caller's signals, as the solver sees it: in parts, in a unit near its largest value so
 * that no square overflows, and less an offset so that a large mean costs no digits. */
#ifndef IRF_SOLVER_SIGNAL_H
#define IRF_SOLVER_SIGNAL_H

#include "solver/plan.h"

typedef struct irf_signal {
    const double *values; /* M real or complex numbers, or NULL for zeros */
    int parts;
    double unit;
    double offset[2];
} irf_signal;

/* With `centred`, the offset is the best fit of degree 0; otherwise it is 0. `number` is for the
 * message. Returns IRF_OK, or IRF_INVALID if a sample of positive weight is not finite. */
irf_status irf_signal_open(irf_signal *signal, const irf_plan *plan, const double *values,
                           int parts, size_t number, bool centred, irf_error *error);

/* Writes the residuals, M for each part, of the model that `work` holds; or of none. A value that
 * is not finite counts as 0. */
void irf_signal_subtract(const irf_signal *signal, const irf_plan *plan, bool has_model,
                         double *work);

/* Multiplies M values for each part by the weights. */
void irf_weigh(const irf_plan *plan, size_t parts, double *work);

/* Returns the weighted RMS of those residuals in the caller's unit, and writes them to `residuals`
 * (which may be NULL, or the signal's values) in the caller's form. */
double irf_signal_residuals(const irf_signal *signal, const irf_plan *plan, const double *work,
                            double *residuals);

/* The coefficient of degree 0 that a part's offset stands for. */
double irf_signal_offset_coefficient(const irf_signal *signal, int part);

/* Writes the caller's coefficients, using up `forms`. False if they overflow. */
bool irf_signal_coefficients(const irf_signal *signal, const irf_plan *plan, double *forms,
                             irf_complex *coefficients);

#endif

/* One of the caller's signals, as the solver sees it: in columns, in a unit near its largest value
 * so that no square overflows, and less an offset so that a large mean costs no digits. */
#ifndef IRF_SOLVER_SIGNAL_H
#define IRF_SOLVER_SIGNAL_H

#include "solver/system.h"

typedef struct irf_signal {
    const double *values; /* a real or complex number for each row, or NULL for zeros */
    int columns;
    double unit;
    double offset[2];
    size_t first_channel; /* where moments stand in for the values */
} irf_signal;

/* With `centred`, the offset is the best constant, if the basis has one; otherwise it is 0.
 * `number` is for the message. Returns IRF_OK, or IRF_INVALID if a sample of positive weight is not
 * finite. */
irf_status irf_signal_open(irf_signal *signal, const irf_system *system, const double *values,
                           int columns, size_t number, bool centred, irf_error *error);

/* Writes each column's residuals, from the model that `work` holds or from none. A value that is
 * not finite counts as 0. */
void irf_signal_subtract(const irf_signal *signal, const irf_design *design, bool has_model,
                         double *work);

/* The same, times irf_weight. */
void irf_signal_subtract_and_weigh(const irf_signal *signal, const irf_design *design,
                                   bool has_model, double *work);

/* Returns the weighted RMS of those residuals in the caller's unit, and writes them to `residuals`
 * (which may be NULL, or the signal's values) as the caller holds them. */
double irf_signal_residuals(const irf_signal *signal, const irf_design *design, double *work,
                            double *residuals);

/* The same, where `work` still holds the model. For one column it may be `residuals`. */
double irf_signal_residuals_of_model(const irf_signal *signal, const irf_design *design,
                                     double *work, double *residuals);

/* The coefficient of degree 0 that a column's offset stands for. */
double irf_signal_offset_coefficient(const irf_signal *signal, int column);

/* Takes the unit and the offset out of its coefficients. */
void irf_signal_reduce(const irf_signal *signal, const irf_basis *basis, double *coefficients);

/* Puts the offset and the unit back into its coefficients. False if they overflow. */
bool irf_signal_restore(const irf_signal *signal, const irf_basis *basis, int threads,
                        double *coefficients);

#endif

/* The figures of users' data: samples, coefficients, and the sheet that judges a fit. Each begins
 * `figure`, which the caller saves and, whatever comes back, releases. They show one field, counted
 * from 0: a scalar, or of a complex one its magnitude; a vector as arrows over its speed; or each
 * of I, Q and U. */
#ifndef IRF_PLOT_SHEETS_H
#define IRF_PLOT_SHEETS_H

#include "io/coefficients/coefficients.h"
#include "io/samples/samples.h"
#include "plot/figure.h"

/* A map of the points, coloured by the field if there is one. */
irf_status irf_draw_samples(irf_figure *figure, const char *heading, const irf_samples *samples,
                            size_t field, irf_error *error);

/* Its maps and the power by degree; with errors or draws the noise level, and with draws a map of
 * the standard error.
 */
irf_status irf_draw_coefficients(irf_figure *figure, const char *heading,
                                 const irf_coefficients *coefficients, size_t field,
                                 irf_error *error);

typedef struct irf_fit_sheet {
    const char *heading, *caption;
    const irf_coefficients *coefficients;
    const irf_coefficients *draws; /* that field alone, with draws for its errors; or NULL */
    const irf_samples *residuals;  /* or NULL */
    size_t field;
    const double *rms_residuals; /* of each of that field's spin groups */
    const double *history;       /* the relative residual after each step; at least one */
    size_t history_count;
    const char *method;
} irf_fit_sheet;

/* The same, with the samples coloured by residual, and the convergence if it has more than one step
 * to show. */
irf_status irf_draw_fit(irf_figure *figure, const irf_fit_sheet *fit, irf_error *error);

#endif

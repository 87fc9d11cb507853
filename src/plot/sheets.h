/* The figures of users' data: samples, coefficients, and the sheet that judges a fit. Each begins
 * `figure`, which the caller saves and, whatever comes back, releases. They show one signal, and of
 * a complex signal its magnitude. */
#ifndef IRF_PLOT_SHEETS_H
#define IRF_PLOT_SHEETS_H

#include "io/coefficients/coefficients.h"
#include "io/samples/samples.h"
#include "plot/figure.h"

/* A map of the points, coloured by the signal if there is one. */
irf_status irf_draw_samples(irf_figure *figure, const char *heading, const irf_samples *samples,
                            size_t signal, irf_error *error);

/* A map, and the power by degree. */
irf_status irf_draw_coefficients(irf_figure *figure, const char *heading,
                                 const irf_coefficients *coefficients, size_t signal,
                                 irf_error *error);

typedef struct irf_fit_sheet {
    const char *heading, *caption;
    const irf_coefficients *coefficients;
    const irf_samples *residuals;
    size_t signal;
    double rms_residual;   /* of that signal */
    const double *history; /* the relative residual after each step; at least one */
    size_t history_count;
    const char *method;
} irf_fit_sheet;

/* The fitted map, the samples coloured by residual, the power by degree and the convergence. */
irf_status irf_draw_fit(irf_figure *figure, const irf_fit_sheet *sheet, irf_error *error);

#endif

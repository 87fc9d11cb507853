/* A sheet of maps and graphs, two to a row in the order in which they are added. signal.gp draws
 * it.
 */
#ifndef IRF_PLOT_PANELS_H
#define IRF_PLOT_PANELS_H

#include "plot/figure.h"

#include <irf/points.h>

typedef struct irf_sheet {
    irf_figure *figure;
    int panel_count;
} irf_sheet;

typedef enum irf_palette {
    IRF_PALETTE_SEQUENTIAL,
    IRF_PALETTE_DIVERGING, /* about zero */
    IRF_PALETTE_PALE       /* under arrows */
} irf_palette;

typedef struct irf_colours {
    irf_palette palette;
    double low, high;
    bool is_logarithmic;
} irf_colours;

/* Colours that span the values; never an empty range, which gnuplot would refuse. */
irf_colours irf_span_colours(irf_palette palette, const double *values, size_t count);

/* From 0; or logarithmic, where the errors in a gap would leave all the rest one colour. */
irf_colours irf_colours_of_errors(const double *values, size_t count);

/* Begins `figure`. The caption may be empty. */
irf_sheet irf_begin_sheet(irf_figure *figure, const char *heading, const char *caption);

/* Sets the figure's size, now that its panels are known. */
void irf_end_sheet(irf_sheet *sheet);

/* A map of values at the irf_map_pixels of that `height`. */
void irf_add_image_panel(irf_sheet *sheet, const char *title, irf_colours colours, int height,
                         const double *values);

/* A map of coloured dots. */
void irf_add_dot_panel(irf_sheet *sheet, const char *title, irf_colours colours,
                       const irf_points *points, const double *values);

/* Draws arrows over the last map, at as many of the points as there is room for. `vectors` has the
 * components along theta, and then those along phi. The longest arrow is of `top_speed`. */
void irf_add_arrows(irf_sheet *sheet, const irf_points *points, const double *vectors,
                    double top_speed);

/* The power by degree of up to three curves, from `bandlimit` RMS values each. `noise_rms` is of
 * the same shape, or NULL. */
void irf_add_spectrum_panel(irf_sheet *sheet, int bandlimit, size_t curve_count,
                            const char *const *names, const double *rms, const double *noise_rms);

/* The relative residual after each step. */
void irf_add_convergence_panel(irf_sheet *sheet, const char *method, const double *history,
                               size_t count);

#endif

/* Maps in Mollweide's equal-area projection: x in [-2, 2] and y in [-1, 1], with north at the top,
 * longitude 0 in the middle and east to the right. */
#ifndef IRF_PLOT_MAP_H
#define IRF_PLOT_MAP_H

#include "plot/figure.h"

#include <irf/points.h>

void irf_map_project(double theta, double phi, double *x, double *y);

/* False outside the map's ellipse. */
bool irf_map_unproject(double x, double y, double *theta, double *phi);

/* The angle on the map, anticlockwise from x, of a tangent vector. */
double irf_map_direction(double theta, double phi, double along_theta, double along_phi);

/* Adds the blocks that a script's `@map_frame` draws: the outline, and lines 30 degrees apart. */
void irf_figure_map_frame(irf_figure *figure);

/* Adds rows `x y value` to the open block, or `x y` if `values` is NULL. */
void irf_figure_map_points(irf_figure *figure, const irf_points *points, const double *values);

/* The pixels of a map that is `height` high and twice as wide. Writes the centres of those inside
 * the ellipse to arrays with room for 2 height^2, and returns how many there are. */
size_t irf_map_pixels(int height, double *theta, double *phi);

/* The pixel, of all 2 height^2, in which a point falls. */
size_t irf_map_pixel_of(int height, double theta, double phi);

/* Writes, for each of the 2 height^2 pixels, the index of its point nearest to its centre; or
 * SIZE_MAX if it has none, or its centre is outside the ellipse. */
void irf_map_central_points(int height, const irf_points *points, size_t *chosen);

/* Adds rows `x y value` to the open block, for `with image`, from the values at those centres. */
void irf_figure_map_image(irf_figure *figure, int height, const double *values);

#endif

/* From the two axes of a grid to a position for each of its cells. */
#ifndef IRF_IO_SAMPLES_GRID_H
#define IRF_IO_SAMPLES_GRID_H

#include "io/samples/columns.h"

/* The axes are borrowed, in degrees east and north, and may run either way. */
typedef struct irf_grid {
    const double *longitudes, *latitudes;
    size_t longitude_count, latitude_count;
    bool latitude_runs_fastest; /* through the cells; otherwise longitude does */
} irf_grid;

/* Makes the two columns at `position` the longitude and the latitude, sets `row_count` to the
 * number of cells, and marks the columns as a grid. A meridian that repeats an earlier one, as 360
 * does 0, stays among the rows, but gives no samples. */
irf_status irf_expand_grid(const irf_grid *grid, irf_columns *columns, irf_column position[2],
                           irf_error *error);

/* Notes the repeated meridians that are left out, and warns if their values are not repeats. */
void irf_review_grid(const irf_columns *points, const irf_column *values, irf_notes *notes);

#endif

/* The areas of a grid's cells. */
#ifndef IRF_SAMPLING_AREA_CELLS_H
#define IRF_SAMPLING_AREA_CELLS_H

#include <irf/points.h>
#include <stdbool.h>

/* Sets the survey's layout and ring count. If the points are a grid, writes the area of each one of
 * positive weight, in any unit. False if memory runs out. */
bool irf_cell_areas(const irf_points *points, double *areas, irf_survey *survey);

#endif

/* The area that each of a set of scattered points stands for: the inverse of their density. */
#ifndef IRF_SAMPLING_AREA_DENSITY_H
#define IRF_SAMPLING_AREA_DENSITY_H

#include <irf/points.h>
#include <stdbool.h>

enum { IRF_MOST_PICKS = 1024 };

/* Picks up to `wanted` of the points of positive weight, evenly through their list but in step with
 * no pattern in it. Returns how many. */
size_t irf_pick_points(const irf_points *points, size_t wanted, size_t *picks);

/* Each returns false if memory runs out. */

/* The areas of at most IRF_MOST_PICKS picked points, as if there were no others. */
bool irf_picked_areas(const irf_points *points, size_t count, const size_t *picks, double *areas);

/* Writes the area of each point of positive weight. */
bool irf_scattered_areas(const irf_points *points, double *areas);

#endif

/* Points sorted into parallels: the sets that share a colatitude. */
#ifndef IRF_SAMPLING_PARALLELS_H
#define IRF_SAMPLING_PARALLELS_H

#include <irf/points.h>
#include <stdbool.h>

typedef struct irf_parallel {
    double theta;
    size_t first, count; /* its members' places in `order` */
} irf_parallel;

typedef struct irf_parallels {
    size_t count;
    irf_parallel *items; /* from north to south */
    /* The points, parallel by parallel and otherwise as given. NULL if they came so. */
    size_t *order;
} irf_parallels;

/* No point is further than `tolerance` (above 1e-18) from its parallel. Finds none, with a count of
 * 0, if that takes more than `limit` parallels, which scattered points show within their first
 * 2 `limit`. False if memory runs out; release it either way. */
bool irf_parallels_find(irf_parallels *parallels, const irf_points *points, double tolerance,
                        size_t limit);
void irf_parallels_release(irf_parallels *parallels);

/* More parallels than any grid of so many points has, unless it is a narrow strip. */
size_t irf_parallel_limit(size_t point_count);

/* The index, among the points, of member j. */
static inline size_t irf_member(const irf_parallels *parallels, const irf_parallel *parallel,
                                size_t j)
{
    return parallels->order ? parallels->order[parallel->first + j] : parallel->first + j;
}

/* Whether parallel t has the very longitudes of the one before it, as in most grids. */
bool irf_repeats_longitudes(const irf_parallels *parallels, size_t t, const double *phi);

#endif

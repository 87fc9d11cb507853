/* Sets of points on the sphere. */
#ifndef IRF_POINTS_H
#define IRF_POINTS_H

#include <irf/common.h>

#ifdef __cplusplus
extern "C" {
#endif

/* A view of the caller's arrays, each `count` long. The layout is fixed. */
typedef struct irf_points {
    size_t count;
    const double *theta;   /* colatitude in radians, 0 to pi */
    const double *phi;     /* longitude in radians, any finite value */
    const double *weights; /* finite and not negative, or NULL for all 1 */
} irf_points;

/* Finds the largest circle that holds no point of positive weight: its centre and its angular
 * radius, in radians. The circle is always empty; it comes from a search, so another may be
 * slightly larger. Returns IRF_OK, IRF_INVALID or IRF_NO_MEMORY. */
IRF_API irf_status irf_largest_gap(const irf_points *points, double *theta, double *phi,
                                   double *radius, irf_error *error);

#ifdef __cplusplus
}
#endif
#endif

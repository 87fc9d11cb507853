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

/* How points are laid out. A grid may be in any order, lack cells or cover a region, and its
 * coordinates may be rounded to a few decimals. The numbers never change; later releases may add
 * more. */
typedef enum irf_layout {
    IRF_LAYOUT_SCATTERED = 0,
    IRF_LAYOUT_EQUIANGULAR = 1, /* equal steps of latitude, with nodes or cell centres */
    IRF_LAYOUT_GAUSSIAN = 2,    /* Gauss-Legendre latitudes, on a full or a reduced grid */
    IRF_LAYOUT_HEALPIX = 3,
    IRF_LAYOUT_RINGS = 4 /* other rings of equally spaced points */
} irf_layout;

/* "scattered", "equiangular", "gaussian", "healpix" or "rings", in static storage; NULL for any
 * other number. */
IRF_API const char *irf_layout_name(irf_layout layout);

/* Start from IRF_SURVEY_INIT. Later releases add fields only at the end. */
typedef struct irf_survey {
    size_t size;          /* sizeof(irf_survey) */
    size_t ring_count;    /* the rings that hold a point; 0 for scattered points */
    double density_ratio; /* the density of points at its 95th percentile over that at its 5th */
    irf_layout layout;
    int is_uneven; /* that ratio is above 10, so equal weights favour some regions greatly */
} irf_survey;

/* clang-format off */
#define IRF_SURVEY_INIT {sizeof(irf_survey), 0, 0, IRF_LAYOUT_SCATTERED, 0}
/* clang-format on */

/* Writes `points->count` weights: the area that each point stands for, times its own weight if it
 * has one, scaled so that the positive ones average 1. `weights` may be `points->weights`.
 *
 * On equiangular and Gaussian grids the areas are the weights of the exact quadrature rule, and on
 * other rings they are those of the cells. A point keeps its cell's area when other cells are
 * missing, and points in one cell share it. On scattered points the area is the inverse of the
 * local density. A point of weight 0 helps to recognise a grid, and takes no area.
 *
 * `survey` may be NULL. Returns IRF_OK, IRF_INVALID (also if no weight is positive) or
 * IRF_NO_MEMORY, and writes only on success. */
IRF_API irf_status irf_area_weights(const irf_points *points, double *weights, irf_survey *survey,
                                    irf_error *error);

/* The survey alone, which is far quicker on scattered points: it judges their density from a
 * thousand of them. Returns IRF_OK, IRF_INVALID or IRF_NO_MEMORY. */
IRF_API irf_status irf_survey_points(const irf_points *points, irf_survey *survey,
                                     irf_error *error);

#ifdef __cplusplus
}
#endif
#endif

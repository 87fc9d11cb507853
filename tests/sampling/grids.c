#include "sampling/grids.h"

#include <gsl/gsl_integration.h>

#define DEGREE (M_PI / 180)

irf_points lon_lat_grid(axis lon, axis lat)
{
    const size_t count = lon.count * lat.count;
    double *theta = scene_array(count, sizeof(double)), *phi = scene_array(count, sizeof(double));
    for (size_t row = 0, p = 0; row < lat.count; row++)
        for (size_t column = 0; column < lon.count; column++, p++) {
            theta[p] = fmin(fmax((90 - (lat.first + (double)row * lat.step)) * DEGREE, 0), M_PI);
            phi[p] = (lon.first + (double)column * lon.step) * DEGREE;
        }
    return (irf_points){count, theta, phi, NULL};
}

irf_points gaussian_grid(size_t rings, bool is_reduced)
{
    const size_t most = rings * (2 * rings + 20);
    double *theta = scene_array(most, sizeof(double)), *phi = scene_array(most, sizeof(double));
    gsl_integration_glfixed_table *table = gsl_integration_glfixed_table_alloc(rings);
    size_t count = 0;
    for (size_t t = 0; t < rings; t++) {
        double x, weight;
        gsl_integration_glfixed_point(-1, 1, t, &x, &weight, table);
        const size_t length = is_reduced ? 20 + 4 * (2 * t < rings ? t : rings - 1 - t) : 2 * rings;
        for (size_t j = 0; j < length; j++, count++) {
            theta[count] = acos(x);
            phi[count] = 2 * M_PI * (double)j / (double)length;
        }
    }
    gsl_integration_glfixed_table_free(table);
    return (irf_points){count, theta, phi, NULL};
}

/* Nodes whose north pole has five points at any longitudes, and two stations between the rings. */
static irf_points untidy_grid(void)
{
    const irf_points grid = lon_lat_grid((axis){0, 9, 40}, (axis){-90, 5, 37});
    double *theta = (double *)grid.theta, *phi = (double *)grid.phi;
    const size_t first = grid.count - 40;
    for (size_t j = 0; j < 7; j++) {
        theta[first + j] = j < 5 ? 0 : 0.37 * (double)j;
        phi[first + j] = sqrt((double)j + 2);
    }
    return (irf_points){first + 7, theta, phi, NULL};
}

irf_points grid_of_kind(int kind)
{
    switch (kind) {
    case 0: /* nodes, with both poles and a repeated meridian */
        return lon_lat_grid((axis){-180, 5, 73}, (axis){90, -5, 37});
    case 1: /* centres, westwards and from the south */
        return lon_lat_grid((axis){357.5, -5, 72}, (axis){-87.5, 5, 36});
    case 2: /* no ring has a mirror image, and their length is prime */
        return lon_lat_grid((axis){1.234, 360.0 / 53, 53}, (axis){88.7, -5, 36});
    case 3:
        return gaussian_grid(33, false);
    case 4:
        return gaussian_grid(36, true);
    case 5:
        return sampled_points("healpix", (size_t)12 * 13 * 13, 0);
    case 6:
        return sampled_points("equiangular", 29 * 59 + 1, 0);
    case 7:
        return untidy_grid();
    case 8: /* a region, with a step that divides no turn */
        return lon_lat_grid((axis){-10, 0.7, 30}, (axis){-30.2, 0.7, 40});
    default: /* rings too short for the orders */
        return lon_lat_grid((axis){20, 40, 9}, (axis){80, -20, 9});
    }
}

double *uneven_weights(size_t count)
{
    double *weights = random_reals(count, 9);
    for (size_t p = 0; p < count; p++)
        weights[p] = p % 11 == 10 ? 0 : 1 + weights[p] / 2;
    return weights;
}

static double *gathered(const double *values, size_t count, const size_t *indices)
{
    double *chosen = values ? scene_array(count, sizeof(double)) : NULL;
    for (size_t i = 0; values && i < count; i++)
        chosen[i] = values[indices[i]];
    return chosen;
}

irf_points subset(const irf_points *points, size_t count, const size_t *indices)
{
    return (irf_points){count, gathered(points->theta, count, indices),
                        gathered(points->phi, count, indices),
                        gathered(points->weights, count, indices)};
}

size_t *permutation(size_t count, uint64_t seed)
{
    size_t *order = scene_array(count, sizeof(size_t));
    const double *draws = random_reals(count, seed);
    for (size_t i = 0; i < count; i++) {
        const size_t other = (size_t)(fabs(draws[i]) * 1e9) % (i + 1);
        order[i] = order[other];
        order[other] = i;
    }
    return order;
}

irf_points shuffled(const irf_points *points, uint64_t seed)
{
    return subset(points, points->count, permutation(points->count, seed));
}

size_t *ocean_indices(const irf_points *points, size_t *count)
{
    size_t *indices = scene_array(points->count, sizeof(size_t));
    const double *draws = random_reals(points->count, 77);
    *count = 0;
    for (size_t p = 0; p < points->count; p++) {
        const double theta = points->theta[p];
        if (theta < 2.8 && sin(theta) * cos(points->phi[p] - 1) + cos(theta) < 1.2 &&
            draws[p] > -0.6)
            indices[(*count)++] = p;
    }
    return indices;
}

irf_points masked(const irf_points *points)
{
    size_t count;
    const size_t *indices = ocean_indices(points, &count);
    return subset(points, count, indices);
}

static double round_degrees(double degrees, int decimals)
{
    return decimals ? round(degrees * pow(10, decimals)) / pow(10, decimals) : (float)degrees;
}

irf_points rounded(const irf_points *points, int decimals)
{
    double *theta = scene_array(points->count, sizeof(double));
    double *phi = scene_array(points->count, sizeof(double));
    for (size_t p = 0; p < points->count; p++) {
        theta[p] = (90 - round_degrees(90 - points->theta[p] / DEGREE, decimals)) * DEGREE;
        phi[p] = round_degrees(points->phi[p] / DEGREE, decimals) * DEGREE;
    }
    return (irf_points){points->count, theta, phi, points->weights};
}

double *area_weights(const irf_points *points, irf_layout expected)
{
    double *weights = scene_array(points->count, sizeof(double));
    irf_survey survey = IRF_SURVEY_INIT;
    assert_ok(irf_area_weights(points, weights, &survey, NULL));
    assert_string_equal(irf_layout_name(survey.layout), irf_layout_name(expected));
    return weights;
}

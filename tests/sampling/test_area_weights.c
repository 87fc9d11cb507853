/* Area weights against integrals known in closed form, and the survey. */
#include "sampling/grids.h"
#include "support/failing_allocation.h"

#include <gsl/gsl_sf_legendre.h>

typedef struct known_grid {
    irf_points points;
    irf_layout layout;
    int exact_degree;
} known_grid;

enum { KNOWN_GRIDS = 12 };

static known_grid known(int index)
{
    const axis lon = {0, 7.5, 48};
    const irf_layout equiangular = IRF_LAYOUT_EQUIANGULAR;
    const known_grid grids[KNOWN_GRIDS] = {
        {lon_lat_grid(lon, (axis){90, -7.5, 25}), equiangular, 24},
        {lon_lat_grid((axis){-176.25, 7.5, 48}, (axis){-86.25, 7.5, 24}), equiangular, 23},
        {lon_lat_grid((axis){-180, 7.5, 49}, (axis){-90, 7.2, 26}), equiangular, 25},
        {lon_lat_grid(lon, (axis){90, -7.5, 24}), equiangular, 22},
        {lon_lat_grid(lon, (axis){82.8, -7.2, 24}), equiangular, 23},
        {lon_lat_grid((axis){360, -360.0 / 49, 49}, (axis){90, -360.0 / 49, 25}), equiangular, 24},
        {sampled_points("equiangular", 23 * 47 + 1, 0), equiangular, 23},
        {sampled_points("gauss", (size_t)24 * 47, 0), IRF_LAYOUT_GAUSSIAN, 46},
        {gaussian_grid(25, false), IRF_LAYOUT_GAUSSIAN, 49},
        {gaussian_grid(32, true), IRF_LAYOUT_GAUSSIAN, 19},
        {sampled_points("healpix", (size_t)12 * 64, 0), IRF_LAYOUT_HEALPIX, 1},
        {sampled_points("healpix", (size_t)12 * 121, 0), IRF_LAYOUT_HEALPIX, 1}};
    return grids[index];
}

/* The weighted mean of P_l about a tilted axis, which holds every order and integrates to 0. */
static double mean_of_degree(const irf_points *points, const double *weights, int l)
{
    double sum = 0, total = 0;
    for (size_t p = 0; p < points->count; p++) {
        const double x =
            0.6 * cos(points->theta[p]) + 0.8 * sin(points->theta[p]) * cos(points->phi[p] - 0.3);
        sum += weights[p] * gsl_sf_legendre_Pl(l, x);
        total += weights[p];
    }
    return sum / total;
}

static void grids_get_exact_rules_in_any_order(void **state)
{
    (void)state;
    for (int i = 0; i < 2 * KNOWN_GRIDS; i++) {
        const known_grid grid = known(i / 2);
        const irf_points points = i % 2 ? shuffled(&grid.points, 1) : grid.points;
        const double *weights = area_weights(&points, grid.layout);
        for (int l = 1; l <= grid.exact_degree; l++)
            assert_near(mean_of_degree(&points, weights, l), 0, 1e-14);
        double total = 0, positive = 0;
        for (size_t p = 0; p < points.count; p++) {
            assert_true(weights[p] >= 0);
            total += weights[p];
            positive += weights[p] > 0;
            if (grid.layout == IRF_LAYOUT_HEALPIX)
                assert_near(weights[p], 1, 0);
        }
        assert_near(total / positive, 1, 1e-12);
    }
}

static void rounded_coordinates_get_the_same_weights(void **state)
{
    (void)state;
    for (int i = 0; i < KNOWN_GRIDS; i++) {
        const known_grid grid = known(i);
        const double *exact = area_weights(&grid.points, grid.layout);
        for (int decimals = 0; decimals <= 3; decimals++) {
            const irf_points points = rounded(&grid.points, decimals);
            assert_at_most(
                largest_real_difference(points.count, exact, area_weights(&points, grid.layout)),
                1e-14);
        }
    }
}

static void a_point_keeps_its_cell_when_others_are_missing(void **state)
{
    (void)state;
    const int with_plain_cells[] = {0, 1, 5, 6, 7, 8, 9, 10, 11};
    for (size_t i = 0; i < 2 * sizeof with_plain_cells / sizeof(int); i++) {
        const known_grid grid = known(with_plain_cells[i / 2]);
        const double *whole = area_weights(&grid.points, grid.layout);
        size_t count;
        const size_t *kept = ocean_indices(&grid.points, &count);
        irf_points points = subset(&grid.points, count, kept);
        points = i % 2 ? rounded(&points, 2) : points;
        const double *weights = area_weights(&points, grid.layout);
        for (size_t p = 0; p < count; p++)
            assert_near(weights[p] / weights[count / 2], whole[kept[p]] / whole[kept[count / 2]],
                        1e-13);
    }
}

static void other_rings_get_their_cells_areas(void **state)
{
    (void)state;
    /* A region, with steps that divide no turn; and the same with a band of rows missing. */
    const irf_points region = lon_lat_grid((axis){-10, 0.7, 30}, (axis){30.2, 0.7, 40});
    size_t kept[900];
    for (size_t p = 0; p < 900; p++)
        kept[p] = p < 300 ? p : p + 300;
    const irf_points cases[] = {region, subset(&region, 900, kept)};
    for (int i = 0; i < 2; i++) {
        const double *weights = area_weights(&cases[i], IRF_LAYOUT_RINGS);
        for (size_t p = 0; p < cases[i].count; p++)
            assert_near(weights[p] / weights[0], sin(cases[i].theta[p]) / sin(region.theta[0]),
                        1e-12);
    }
}

static void given_weights_are_multiplied_in_place(void **state)
{
    (void)state;
    irf_points points = known(1).points;
    const double *areas = area_weights(&points, IRF_LAYOUT_EQUIANGULAR);
    double *weights = scene_array(points.count, sizeof(double)), total = 0;
    for (size_t p = 0; p < points.count; p++)
        weights[p] = 1e307 * (double)(p % 3);
    points.weights = weights;
    assert_ok(irf_area_weights(&points, weights, NULL, NULL));
    for (size_t p = 0; p < points.count; p++) {
        assert_near(weights[p] / weights[1], (double)(p % 3) * areas[p] / areas[1], 1e-12);
        total += weights[p];
    }
    assert_near(total, 2.0 / 3 * (double)points.count, 1e-9);
}

static void scattered_weights_undo_a_cluster(void **state)
{
    (void)state;
    const irf_points clustered = scene_points(SCENE_CLUSTERED, 6000, 1);
    const irf_points cases[] = {clustered, rounded(&clustered, 1)};
    for (int i = 0; i < 2; i++) {
        const double *weights = area_weights(&cases[i], IRF_LAYOUT_SCATTERED);
        for (int l = 1; l <= 4; l++)
            assert_near(mean_of_degree(&cases[i], weights, l), 0, 0.02);
    }
}

static void the_edge_of_a_gap_stays_bounded(void **state)
{
    (void)state;
    irf_points points = sampled_points("fibonacci", 8000, 0);
    points.count = 2000; /* a cap */
    const double *weights = area_weights(&points, IRF_LAYOUT_SCATTERED);
    for (size_t p = 0; p < points.count; p++)
        assert_near(weights[p], p < 1500 ? 1 : 1.5, p < 1500 ? 0.15 : 0.65);
}

static void readings_at_one_station_share_its_area(void **state)
{
    (void)state;
    const irf_points stations = sampled_points("fibonacci", 500, 0);
    size_t indices[600];
    for (size_t p = 0; p < 600; p++)
        indices[p] = p < 500 ? p : 250;
    const irf_points points = subset(&stations, 600, indices);
    const double *weights = area_weights(&points, IRF_LAYOUT_SCATTERED);
    assert_near(101 * weights[250] / weights[100], 1, 0.1);
}

static irf_survey survey_of(irf_points points)
{
    irf_survey survey = IRF_SURVEY_INIT;
    assert_ok(irf_survey_points(&points, &survey, NULL));
    return survey;
}

static void the_survey_tells_grids_and_clusters(void **state)
{
    (void)state;
    const irf_survey grid = survey_of(known(0).points);
    assert_int_equal(grid.layout, IRF_LAYOUT_EQUIANGULAR);
    assert_int_equal(grid.ring_count, 25);
    assert_near(survey_of(known(10).points).density_ratio, 1, 0);
    assert_true(survey_of(scene_points(SCENE_CLUSTERED, 5000, 2)).is_uneven);
    for (size_t count = 1; count < 50000; count = 3 * count + 1) {
        const irf_points points = scene_points(SCENE_RANDOM, count, count);
        assert_false(survey_of(points).is_uneven);
        assert_false(survey_of(count > 10 ? masked(&points) : points).is_uneven);
        assert_true(area_weights(&points, IRF_LAYOUT_SCATTERED)[0] > 0);
    }
}

static void bad_arguments_are_refused(void **state)
{
    (void)state;
    irf_points points = scene_points(SCENE_RANDOM, 10, 1);
    double weights[10] = {0};
    assert_int_equal(irf_area_weights(NULL, weights, NULL, NULL), IRF_INVALID);
    assert_int_equal(irf_area_weights(&points, NULL, NULL, NULL), IRF_INVALID);
    assert_int_equal(irf_survey_points(&points, NULL, NULL), IRF_INVALID);
    assert_int_equal(irf_survey_points(&points, &(irf_survey){0}, NULL), IRF_INVALID);
    points.weights = weights;
    assert_int_equal(irf_area_weights(&points, weights, NULL, NULL), IRF_INVALID);
    assert_null(irf_layout_name((irf_layout)5));
}

static irf_status weigh(void *points, irf_error *error)
{
    static double weights[1200];
    irf_survey survey = IRF_SURVEY_INIT;
    return irf_area_weights(points, weights, &survey, error);
}

static void failed_allocations_are_reported(void **state)
{
    (void)state;
    const irf_points grid = known(0).points;
    irf_points cases[] = {shuffled(&grid, 1), scene_points(SCENE_RANDOM, 100, 1)};
    for (int i = 0; i < 2; i++)
        assert_true(fail_each_allocation(weigh, &cases[i]) > 5);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(grids_get_exact_rules_in_any_order),
        cmocka_unit_test(rounded_coordinates_get_the_same_weights),
        cmocka_unit_test(a_point_keeps_its_cell_when_others_are_missing),
        cmocka_unit_test(other_rings_get_their_cells_areas),
        cmocka_unit_test(given_weights_are_multiplied_in_place),
        cmocka_unit_test(scattered_weights_undo_a_cluster),
        cmocka_unit_test(the_edge_of_a_gap_stays_bounded),
        cmocka_unit_test(readings_at_one_station_share_its_area),
        cmocka_unit_test(the_survey_tells_grids_and_clusters),
        cmocka_unit_test(bad_arguments_are_refused),
        cmocka_unit_test(failed_allocations_are_reported),
    };
    return cmocka_run_group_tests(tests, NULL, release_scenes);
}

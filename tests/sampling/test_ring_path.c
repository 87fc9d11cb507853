/* Fits and synthesis on rings, against the scattered path and against known coefficients. */
#include "sampling/grids.h"
#include "support/failing_allocation.h"

#include "engines/rings/rings.h"
#include "harmonics/direct.h"
#include "solver/plan.h"

#include <string.h>

typedef struct outcome {
    irf_complex *coefficients, *adjoint;
    double *residuals, *synthesis;
    irf_report report;
} outcome;

static size_t components_of(irf_options options)
{
    return options.spin ? 2 : 1;
}

static outcome run(int bandlimit, const irf_points *points, irf_options options,
                   irf_sampling_kind sampling)
{
    const size_t rows = components_of(options) * points->count;
    const size_t n = components_of(options) * bandlimit * bandlimit;
    outcome o = {scene_array(n, sizeof(irf_complex)), scene_array(n, sizeof(irf_complex)),
                 scene_array(rows, sizeof(double)), scene_array(rows, sizeof(double)),
                 IRF_REPORT_INIT};
    irf_complex *model = scene_array(n, sizeof(irf_complex));
    const irf_complex *set = random_real_coefficients(bandlimit, 4);
    for (size_t i = 0; i < n; i++)
        model[i] = set[i % ((size_t)bandlimit * bandlimit)];
    const double *values = random_reals(rows, 3);
    irf_plan *plan;
    options.sampling = sampling;
    assert_ok(irf_plan_create(&plan, bandlimit, points, &options, NULL));
    assert_ok(irf_synthesize_real(plan, 1, model, o.synthesis, NULL));
    assert_ok(irf_adjoint_real(plan, 1, values, o.adjoint, NULL));
    assert_ok(irf_fit_real(plan, 1, values, o.coefficients, o.residuals, &o.report, NULL));
    irf_plan_destroy(plan);
    return o;
}

static outcome compare_paths(int bandlimit, irf_points points, irf_options options,
                             irf_sampling_kind sampling)
{
    const outcome a = run(bandlimit, &points, options, sampling);
    const outcome b = run(bandlimit, &points, options, IRF_SAMPLING_SCATTERED);
    const size_t rows = components_of(options) * points.count;
    const size_t n = components_of(options) * bandlimit * bandlimit;
    assert_int_equal(b.report.sampling, IRF_SAMPLING_SCATTERED);
    assert_at_most(largest_real_difference(rows, a.synthesis, b.synthesis), 1e-12 * bandlimit);
    assert_at_most(largest_difference(n, a.adjoint, b.adjoint), 1e-13 * (double)rows);
    assert_at_most(largest_difference(n, a.coefficients, b.coefficients), 1e-10);
    assert_at_most(largest_real_difference(rows, a.residuals, b.residuals), 1e-10);
    return a;
}

static irf_options options_for(int spin, double ridge)
{
    irf_options options = IRF_OPTIONS_INIT;
    options.spin = spin;
    options.ridge = ridge;
    return options;
}

static void the_paths_agree_on_every_kind_of_grid(void **state)
{
    (void)state;
    for (int i = 0; i < 3 * GRID_KINDS; i++) {
        const int kind = i / 3, spin = i % 3;
        irf_points points = grid_of_kind(kind);
        compare_paths(12, points, options_for(spin, kind < GLOBAL_GRID_KINDS ? 0 : 1),
                      IRF_SAMPLING_RINGS);
        compare_paths(12, masked(&points), options_for(spin, 1), IRF_SAMPLING_RINGS);
        points.weights = uneven_weights(points.count);
        compare_paths(12, shuffled(&points, 1), options_for(spin, 1), IRF_SAMPLING_RINGS);
    }
}

static void a_plan_finds_the_rings_of_every_sampler(void **state)
{
    (void)state;
    int on_rings = 0;
    for (size_t i = 0; irf_sampler_name(i / 3); i++) {
        size_t count;
        assert_ok(irf_sampler_nearest_count(irf_sampler_name(i / 3), 1500, NULL, &count, NULL));
        const outcome o = compare_paths(10, sampled_points(irf_sampler_name(i / 3), count, 0),
                                        options_for((int)(i % 3), 0), IRF_SAMPLING_AUTO);
        on_rings += o.report.sampling == IRF_SAMPLING_RINGS;
    }
    assert_int_equal(on_rings, 3 * 4); /* equiangular, gauss, healpix and optimal */
}

static void every_method_works_on_rings(void **state)
{
    (void)state;
    irf_points exact = gaussian_grid(20, false);
    exact.weights = area_weights(&exact, IRF_LAYOUT_GAUSSIAN);
    const irf_points cases[] = {exact, grid_of_kind(0), masked(&exact)};
    for (int i = 0; i < 6; i++) {
        irf_options options = options_for(2 * (i % 2), i < 2 ? 0 : 1);
        for (options.method = IRF_METHOD_AUTO; irf_method_name(options.method); options.method++)
            compare_paths(14, cases[i / 2], options, IRF_SAMPLING_RINGS);
        options.method = IRF_METHOD_AUTO;
        options.passes = 2;
        compare_paths(14, cases[i / 2], options, IRF_SAMPLING_RINGS);
    }
}

static void an_exact_rule_needs_no_iteration_or_check(void **state)
{
    (void)state;
    irf_points points = lon_lat_grid((axis){0, 4, 91}, (axis){90, -2, 91});
    points.weights = area_weights(&points, IRF_LAYOUT_EQUIANGULAR);
    for (int i = 0; i < 6; i++) {
        irf_options options = options_for(i % 3, 0);
        options.smooth = i < 3 ? 0 : 1e-6;
        options.lmin = i < 3 ? 0 : 3;
        const irf_report report = compare_paths(40, points, options, IRF_SAMPLING_AUTO).report;
        assert_int_equal(report.iterations, 1);
        assert_int_equal(report.check_iterations, 0);
        assert_near(report.condition_estimate, 1, 0);
    }
}

/* From this band-limit on, iterations use single precision, here on rings sparser than usual. */
static void the_paths_agree_where_single_precision_is_used(void **state)
{
    (void)state;
    const irf_points cases[] = {gaussian_grid(132, false),
                                lon_lat_grid((axis){0, 1.25, 288}, (axis){89.5, -1, 180}),
                                sampled_points("healpix", (size_t)12 * 64 * 64, 0)};
    for (int i = 0; i < 3; i++) {
        const outcome o = compare_paths(128, cases[i], options_for(0, 0), IRF_SAMPLING_AUTO);
        assert_int_equal(o.report.sampling, IRF_SAMPLING_RINGS);
    }
}

/* Nearly the cells' areas, and a little more in the far north. */
static irf_points weighted_by_sine(irf_points points)
{
    double *weights = scene_array(points.count, sizeof(double));
    for (size_t p = 0; p < points.count; p++)
        weights[p] = sin(points.theta[p]) * (points.theta[p] < 0.05 ? 1.1 : 1);
    points.weights = weights;
    return points;
}

/* Y^T W Y times fixed coefficients, which must be through an excess if it is on rings. */
static double *normal_product(int bandlimit, const irf_points *points, int spin,
                              irf_sampling_kind sampling)
{
    irf_options options = options_for(spin, 0);
    options.sampling = sampling;
    irf_plan *plan;
    assert_ok(irf_plan_create(&plan, bandlimit, points, &options, NULL));
    assert_ok(irf_system_prepare(&plan->system, NULL));
    assert_int_equal(irf_system_rings(&plan->system)->excess.slots.groups > 0,
                     sampling == IRF_SAMPLING_RINGS);
    double *coefficients = random_reals(plan->basis.length, 5);
    double *product = scene_array(plan->basis.length, sizeof(double));
    irf_basis_project(&plan->basis, 1, coefficients);
    irf_system_multiply(&plan->system, 1, IRF_DOUBLE, coefficients, product);
    irf_plan_destroy(plan);
    return product;
}

static void a_few_rings_stand_for_a_uniform_lattice(void **state)
{
    (void)state;
    const irf_points healpix = sampled_points("healpix", (size_t)12 * 160 * 160, 0);
    const irf_points nodes = weighted_by_sine(lon_lat_grid((axis){0, 1, 360}, (axis){90, -1, 181}));
    const irf_points centres =
        weighted_by_sine(lon_lat_grid((axis){0.3, 1.25, 288}, (axis){89.5, -1, 180}));
    const struct {
        const irf_points *points;
        int bandlimit, spin;
    } cases[] = {{&healpix, 200, 0},
                 {&healpix, 320, 2},
                 {&nodes, 128, 0},
                 {&nodes, 128, 1},
                 {&centres, 128, 2}};
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        const int bandlimit = cases[i].bandlimit, spin = cases[i].spin;
        assert_at_most(
            largest_real_difference(
                (spin ? 2 : 1) * irf_dimension(bandlimit),
                normal_product(bandlimit, cases[i].points, spin, IRF_SAMPLING_RINGS),
                normal_product(bandlimit, cases[i].points, spin, IRF_SAMPLING_SCATTERED)),
            1e-11);
    }
}

/* At order 800, P_mm at 22 degrees from the pole is below 1e-330 of that at the equator. */
static void sparse_rings_keep_their_digits_at_a_high_bandlimit(void **state)
{
    (void)state;
    enum { BANDLIMIT = 2200, L = BANDLIMIT - 1, M = 800 };
    const irf_points points = lon_lat_grid((axis){0, 30, 12}, (axis){89, -7, 26});
    irf_complex *model = scene_array((size_t)BANDLIMIT * BANDLIMIT, sizeof(irf_complex));
    model[L * L + L + M] = model[L * L + L - M] = 1;
    model[L * L + L] = 1;
    double *values = scene_array(points.count, sizeof(double));
    irf_options options = IRF_OPTIONS_INIT;
    options.sampling = IRF_SAMPLING_RINGS;
    irf_plan *plan;
    assert_ok(irf_plan_create(&plan, BANDLIMIT, &points, &options, NULL));
    assert_ok(irf_synthesize_real(plan, 1, model, values, NULL));
    irf_plan_destroy(plan);
    double order[BANDLIMIT], zonal[BANDLIMIT];
    for (size_t p = 0; p < points.count; p++) {
        irf_legendre_order(BANDLIMIT, M, points.theta[p], order);
        irf_legendre_order(BANDLIMIT, 0, points.theta[p], zonal);
        assert_near(values[p], zonal[L] + 2 * order[L - M] * cos(M * points.phi[p]), 1e-10);
    }
}

static void area_weights_keep_detail_out_of_the_coefficients(void **state)
{
    (void)state;
    const irf_complex *truth = random_real_coefficients(81, 1);
    const irf_points grids[] = {lon_lat_grid((axis){-180, 1, 361}, (axis){90, -1, 181}),
                                lon_lat_grid((axis){0.5, 1, 360}, (axis){-89.5, 1, 180})};
    irf_options scattered = IRF_OPTIONS_INIT;
    scattered.sampling = IRF_SAMPLING_SCATTERED;
    for (int i = 0; i < 4; i++) {
        irf_points points = i < 2 ? grids[i] : shuffled(&grids[i - 2], 1);
        double *values = scene_array(points.count, sizeof(double));
        irf_plan *plan;
        assert_ok(irf_plan_create(&plan, 81, &points, &scattered, NULL));
        assert_ok(irf_synthesize_real(plan, 1, truth, values, NULL));
        irf_plan_destroy(plan);
        assert_true(largest_difference(121, truth, fit_real(11, &points, NULL, values, NULL)) >
                    0.01);
        points.weights = area_weights(&points, IRF_LAYOUT_EQUIANGULAR);
        assert_at_most(largest_difference(121, truth, fit_real(11, &points, NULL, values, NULL)),
                       1e-10);
    }
}

static void rings_are_used_only_where_they_exist_and_pay(void **state)
{
    (void)state;
    const irf_points random = scene_points(SCENE_RANDOM, 20000, 1);
    const irf_points stations = rounded(&random, 1), nearly = rounded(&random, 6);
    assert_int_equal(run(8, &stations, options_for(0, 0), IRF_SAMPLING_AUTO).report.sampling,
                     IRF_SAMPLING_SCATTERED);
    irf_options options = IRF_OPTIONS_INIT;
    options.sampling = IRF_SAMPLING_RINGS;
    irf_plan *plan;
    assert_int_equal(irf_plan_create(&plan, 8, &nearly, &options, NULL), IRF_INVALID);
    const irf_points gauss = gaussian_grid(35, false);
    for (int decimals = 0; decimals < 4; decimals += 3)
        compare_paths(20, rounded(&gauss, decimals), options_for(0, 0), IRF_SAMPLING_AUTO);
}

/* Left in its cell, the point's value would be wrong by about 1e-8. */
static void a_point_just_off_its_cell_is_not_moved(void **state)
{
    (void)state;
    enum { BANDLIMIT = 40, MOVED = 1234 };
    const irf_points grid = lon_lat_grid((axis){0, 4, 90}, (axis){88, -4, 45});
    const irf_complex *model = random_real_coefficients(BANDLIMIT, 2);
    double *moved = scene_array(grid.count, sizeof(double));
    double *values = scene_array(grid.count, sizeof(double));
    for (int i = 0; i < 4; i++) {
        irf_points points = grid;
        const double **coordinate = i % 2 ? &points.phi : &points.theta;
        *coordinate = memcpy(moved, *coordinate, grid.count * sizeof *moved);
        moved[MOVED] += 1e-10;
        irf_options options = IRF_OPTIONS_INIT;
        options.sampling = i < 2 ? IRF_SAMPLING_AUTO : IRF_SAMPLING_RINGS;
        irf_plan *plan;
        assert_ok(irf_plan_create(&plan, BANDLIMIT, &points, &options, NULL));
        assert_ok(irf_synthesize_real(plan, 1, model, values, NULL));
        irf_plan_destroy(plan);
        irf_complex harmonics[BANDLIMIT * BANDLIMIT], sum = 0;
        assert_ok(
            irf_harmonics(BANDLIMIT, points.theta[MOVED], points.phi[MOVED], harmonics, NULL));
        for (int j = 0; j < BANDLIMIT * BANDLIMIT; j++)
            sum += model[j] * harmonics[j];
        assert_near(values[MOVED], creal(sum), 1e-11);
    }
}

static irf_status fit_on_rings(void *context, irf_error *error)
{
    static double values[4000] = {1};
    irf_complex coefficients[16];
    irf_options options = IRF_OPTIONS_INIT;
    options.sampling = IRF_SAMPLING_RINGS;
    irf_plan *plan;
    irf_status status = irf_plan_create(&plan, 4, context, &options, error);
    if (status == IRF_OK)
        status = irf_fit_real(plan, 1, values, coefficients, NULL, NULL, error);
    irf_plan_destroy(plan);
    return status;
}

static irf_status prepare_excess(void *context, irf_error *error)
{
    irf_plan *plan;
    irf_status status = irf_plan_create(&plan, 128, context, NULL, error);
    if (status == IRF_OK)
        status = irf_system_prepare(&plan->system, error);
    if (status == IRF_OK)
        assert_non_null(irf_system_rings(&plan->system)->to_excess.map);
    irf_plan_destroy(plan);
    return status;
}

static void failed_allocations_are_reported(void **state)
{
    (void)state;
    const irf_points healpix = sampled_points("healpix", 432, 0);
    irf_points cases[] = {shuffled(&healpix, 1), gaussian_grid(8, false)};
    cases[1].weights = area_weights(&cases[1], IRF_LAYOUT_GAUSSIAN);
    for (int i = 0; i < 2; i++)
        assert_true(fail_each_allocation(fit_on_rings, &cases[i]) > 20);
    irf_points grid = weighted_by_sine(lon_lat_grid((axis){0, 1.25, 288}, (axis){90, -1, 181}));
    assert_true(fail_each_allocation(prepare_excess, &grid) > 20);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_paths_agree_on_every_kind_of_grid),
        cmocka_unit_test(a_plan_finds_the_rings_of_every_sampler),
        cmocka_unit_test(every_method_works_on_rings),
        cmocka_unit_test(an_exact_rule_needs_no_iteration_or_check),
        cmocka_unit_test(the_paths_agree_where_single_precision_is_used),
        cmocka_unit_test(a_few_rings_stand_for_a_uniform_lattice),
        cmocka_unit_test(sparse_rings_keep_their_digits_at_a_high_bandlimit),
        cmocka_unit_test(area_weights_keep_detail_out_of_the_coefficients),
        cmocka_unit_test(rings_are_used_only_where_they_exist_and_pay),
        cmocka_unit_test(a_point_just_off_its_cell_is_not_moved),
        cmocka_unit_test(failed_allocations_are_reported),
    };
    return cmocka_run_group_tests(tests, NULL, release_scenes);
}

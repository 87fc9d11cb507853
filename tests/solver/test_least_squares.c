/* Converged fits of noisy data, against LAPACK's. */
#include "support/oracle.h"

enum { L = 11, N = L * L };

static void check_fit(const irf_points *points, irf_options options, const irf_complex *values,
                      const oracle_fit *expected)
{
    irf_complex coefficients[N], *residuals = scene_array(points->count, sizeof *residuals);
    irf_report report = IRF_REPORT_INIT;
    irf_plan *plan = NULL;
    assert_ok(irf_plan_create(&plan, L, points, &options, NULL));
    assert_ok(irf_fit_complex(plan, 1, values, coefficients, residuals, &report, NULL));
    irf_plan_destroy(plan);
    assert_at_most(largest_difference(N, coefficients, expected->coefficients), 1e-10);
    assert_at_most(largest_difference(points->count, residuals, expected->residuals), 1e-10);
    assert_near(report.rms_residual, expected->rms, 1e-11);
    assert_at_most(report.relative_residual, 1e-12);
    assert_int_equal(report.stop_reason, IRF_STOP_CONVERGED);
    assert_int_equal(report.engine, options.engine);
    assert_at_most(report.condition_estimate, 1.0001 * expected->condition);
    assert_at_most(0.75 * expected->condition, report.condition_estimate);
}

static void check_every_method(const irf_points *points, double smooth, double ridge)
{
    irf_complex *values = random_complexes(points->count, 2);
    for (size_t p = 0; p < points->count; p++)
        values[p] += 3 - 2 * I;
    const oracle_fit expected = oracle_least_squares(L, points, values, smooth, ridge);
    irf_options options = IRF_OPTIONS_INIT;
    options.smooth = smooth;
    options.ridge = ridge;
    for (options.engine = IRF_ENGINE_DENSE; options.engine <= IRF_ENGINE_RINGS; options.engine++) {
        for (options.method = IRF_METHOD_AUTO; irf_method_name(options.method); options.method++)
            if (options.engine == IRF_ENGINE_RINGS ||
                (options.method != IRF_METHOD_ORDER_BLOCKS &&
                 options.method != IRF_METHOD_INVERSE_DENSITY &&
                 options.method != IRF_METHOD_MULTILEVEL))
                check_fit(points, options, values, &expected);
    }
}

static void every_method_matches_lapack(void **state)
{
    (void)state;
    for (scene_kind kind = 0; kind < SCENE_KINDS; kind++) {
        const irf_points points = scene_points(kind, kind == SCENE_CLUSTERED ? 1600 : 500, 1);
        check_every_method(&points, 0, 0);
    }
}

static void penalties_match_lapack(void **state)
{
    (void)state;
    const irf_points many = scene_points(SCENE_WEIGHTED, 400, 3), few = scene_points(0, 60, 4);
    check_every_method(&many, 1e-2, 0);
    check_every_method(&many, 0, 30);
    check_every_method(&many, 1e12, 1);
    check_every_method(&few, 1e-3, 0);
}

static void any_partition_preconditions_a_real_fit(void **state)
{
    (void)state;
    const irf_points points = scene_points(SCENE_WEIGHTED, 500, 5);
    const double *real = random_reals(points.count, 6);
    irf_complex *values = scene_array(points.count, sizeof *values);
    for (size_t p = 0; p < points.count; p++)
        values[p] = real[p];
    const oracle_fit expected = oracle_least_squares(L, &points, values, 1e-4, 0);
    for (size_t i = 0; irf_partition_builtin_name(i); i++) {
        irf_partition *partition = NULL;
        assert_ok(
            irf_partition_create(&partition, irf_partition_builtin_name(i), L, &points, NULL));
        irf_options options = IRF_OPTIONS_INIT;
        irf_report report = IRF_REPORT_INIT;
        options.partition = partition;
        options.smooth = 1e-4;
        const irf_complex *found = fit_real(L, &points, &options, real, &report);
        irf_partition_destroy(partition);
        assert_at_most(largest_difference(N, found, expected.coefficients), 1e-10);
        assert_string_equal(report.partition, irf_partition_builtin_name(i));
    }
}

/* The normal equations alone would leave an error of 1e-6 or so. */
static void refinement_recovers_an_ill_conditioned_fit(void **state)
{
    (void)state;
    irf_points points = scene_points(SCENE_RANDOM, 900, 7);
    double *theta = scene_array(points.count, sizeof *theta);
    for (size_t p = 0; p < points.count; p++)
        theta[p] = 0.62 * points.theta[p];
    points.theta = theta;
    const irf_complex *truth = random_real_coefficients(L, 8);
    const double *values = synthesize_real(L, &points, truth);
    const irf_method methods[] = {IRF_METHOD_DIRECT, IRF_METHOD_IRF_PASSES};
    irf_options options = IRF_OPTIONS_INIT;
    for (int i = 0; i < 4; i++) {
        irf_report report = IRF_REPORT_INIT;
        options.engine = i % 2 ? IRF_ENGINE_DENSE : IRF_ENGINE_RINGS;
        options.method = methods[i / 2];
        const irf_complex *found = fit_real(L, &points, &options, values, &report);
        assert_at_most(1e5, report.condition_estimate);
        assert_at_most(largest_difference(N, found, truth), 2e-9);
        assert_true(report.refinements > 0);
    }
}

static void many_signals_equal_each_alone(void **state)
{
    (void)state;
    enum { SIGNALS = 150, COUNT = 300 };
    const irf_points points = scene_points(SCENE_WEIGHTED, COUNT, 9);
    irf_complex *values = random_complexes((size_t)SIGNALS * COUNT, 10);
    irf_complex *found = scene_array((size_t)SIGNALS * N, sizeof *found);
    irf_complex *in_place = random_complexes((size_t)SIGNALS * COUNT, 10);
    irf_plan *plan = NULL;
    assert_ok(irf_plan_create(&plan, L, &points, NULL, NULL));
    assert_ok(irf_fit_complex(plan, SIGNALS, in_place, found, in_place, NULL, NULL));
    irf_plan_destroy(plan);
    for (size_t s = 0; s < SIGNALS; s += SIGNALS - 1) {
        const oracle_fit expected = oracle_least_squares(L, &points, values + s * COUNT, 0, 0);
        assert_at_most(largest_difference(N, found + s * N, expected.coefficients), 1e-10);
        assert_at_most(largest_difference(COUNT, in_place + s * COUNT, expected.residuals), 1e-10);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_method_matches_lapack),
        cmocka_unit_test(penalties_match_lapack),
        cmocka_unit_test(any_partition_preconditions_a_real_fit),
        cmocka_unit_test(refinement_recovers_an_ill_conditioned_fit),
        cmocka_unit_test(many_signals_equal_each_alone),
    };
    return cmocka_run_group_tests(tests, NULL, release_scenes);
}

/* Fits that the samples do not determine are refused, whatever the method. */
#include "support/oracle.h"

static irf_status try_fit(int bandlimit, const irf_points *points, const irf_options *options,
                          irf_report *report)
{
    /* Values that a band-limited signal gives, on which the iterations converge happily. */
    const double *values =
        synthesize_real(bandlimit, points, random_real_coefficients(bandlimit, 1));
    irf_complex *found = scene_array((size_t)bandlimit * bandlimit, sizeof *found);
    irf_plan *plan = NULL;
    assert_ok(irf_plan_create(&plan, bandlimit, points, options, NULL));
    const irf_status status = irf_fit_real(plan, 1, values, found, NULL, report, NULL);
    assert_int_equal(irf_fit_real(plan, 1, values, found, NULL, NULL, NULL), status);
    irf_plan_destroy(plan);
    return status;
}

static void require_refusal(int bandlimit, const irf_points *points, irf_method last_method)
{
    irf_options options = IRF_OPTIONS_INIT;
    options.max_iterations = 1; /* must not weaken the check */
    for (options.method = IRF_METHOD_AUTO; options.method <= last_method; options.method++) {
        irf_report report = IRF_REPORT_INIT;
        assert_int_equal(try_fit(bandlimit, points, &options, &report), IRF_UNDETERMINED);
        assert_at_most(IRF_CONDITION_REFUSE, report.condition_estimate);
        assert_int_equal(report.stop_reason, IRF_STOP_NONE);
    }
}

/* `longitudes` on each of `rings` cell-centred rings, all tilted about the y axis. */
static irf_points tilted_grid(int rings, int longitudes, double tilt)
{
    const size_t count = (size_t)rings * longitudes;
    double *theta = scene_array(count, sizeof *theta), *phi = scene_array(count, sizeof *phi);
    for (int p = 0; p < rings * longitudes; p++) {
        const int ring = p / longitudes;
        const double down = M_PI * (ring + 0.5) / rings, around = 2 * M_PI * p / longitudes;
        const double x = sin(down) * cos(around), y = sin(down) * sin(around), z = cos(down);
        const double tilted_x = x * cos(tilt) + z * sin(tilt);
        theta[p] = atan2(hypot(tilted_x, y), z * cos(tilt) - x * sin(tilt));
        phi[p] = atan2(y, tilted_x);
    }
    return (irf_points){count, theta, phi, NULL};
}

/* One ring too few hides exactly one signal; tilted, no block of orders shows it. */
static void one_missed_signal_is_found(void **state)
{
    (void)state;
    for (int tilted = 0; tilted < 2; tilted++) {
        const irf_points small = tilted_grid(11, 30, 0.6 * tilted);
        require_refusal(12, &small, IRF_METHOD_IRF_PASSES);
        const irf_points large = tilted_grid(139, 290, 0.6 * tilted);
        require_refusal(140, &large, IRF_METHOD_AUTO);
        assert_int_equal(try_fit(139, &large, NULL, NULL), IRF_OK);
    }
}

static void too_few_longitudes_are_found(void **state)
{
    (void)state;
    const irf_points points = tilted_grid(60, 78, 0);
    require_refusal(40, &points, IRF_METHOD_IRF_PASSES);
    assert_int_equal(try_fit(39, &points, NULL, NULL), IRF_OK);
}

static irf_points squeezed_in_longitude(size_t count, double share)
{
    irf_points points = scene_points(SCENE_RANDOM, count, 2);
    double *phi = scene_array(count, sizeof *phi);
    for (size_t p = 0; p < count; p++)
        phi[p] = share * points.phi[p];
    points.phi = phi;
    return points;
}

static void half_a_sphere_is_refused_unless_smoothed(void **state)
{
    (void)state;
    const irf_points points = squeezed_in_longitude(30000, 0.5);
    require_refusal(14, &points, IRF_METHOD_IRF_PASSES);
    require_refusal(130, &points, IRF_METHOD_AUTO);
    irf_options options = IRF_OPTIONS_INIT;
    irf_report report = IRF_REPORT_INIT;
    options.smooth = 1e-9;
    assert_int_equal(try_fit(36, &points, &options, &report), IRF_OK);
    /* The iterations were too slow here, and gave way. */
    assert_int_equal(report.method, IRF_METHOD_DIRECT);
    options.smooth = 1e-40; /* too light to help */
    assert_int_equal(try_fit(36, &points, &options, NULL), IRF_UNDETERMINED);
}

static void estimates_follow_the_singular_values(void **state)
{
    enum { L = 14 };
    const double shares[] = {1, 0.9, 0.8, 0.7, 0.62};
    for (size_t i = 0; i < sizeof shares / sizeof *shares; i++) {
        const irf_points points = squeezed_in_longitude(900, shares[i]);
        const double exact =
            oracle_least_squares(L, &points, random_complexes(900, 3), 0, 0).condition;
        irf_options options = IRF_OPTIONS_INIT;
        options.max_iterations = 1;
        for (options.method = IRF_METHOD_DIRECT; irf_method_name(options.method);
             options.method++) {
            irf_report report = IRF_REPORT_INIT;
            (void)try_fit(L, &points, &options, &report);
            assert_at_most(report.condition_estimate, 1.001 * exact);
            assert_at_most(0.6 * exact, report.condition_estimate);
        }
        release_scenes(state);
    }
}

static void plain_passes_are_checked_too(void **state)
{
    (void)state;
    const irf_points points = tilted_grid(11, 30, 0.6);
    irf_options options = IRF_OPTIONS_INIT;
    irf_report report = IRF_REPORT_INIT;
    options.passes = 3;
    assert_int_equal(try_fit(12, &points, &options, NULL), IRF_UNDETERMINED);
    options.skip_check = 1;
    assert_int_equal(try_fit(12, &points, &options, &report), IRF_OK);
    assert_true(isnan(report.condition_estimate));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(one_missed_signal_is_found),
        cmocka_unit_test(too_few_longitudes_are_found),
        cmocka_unit_test(half_a_sphere_is_refused_unless_smoothed),
        cmocka_unit_test(estimates_follow_the_singular_values),
        cmocka_unit_test(plain_passes_are_checked_too),
    };
    return cmocka_run_group_tests(tests, NULL, release_scenes);
}

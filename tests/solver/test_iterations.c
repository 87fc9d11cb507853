/* What the plan chooses, how many iterations it takes, and that the machine makes no difference. */
#include "support/scene.h"

#include "harmonics/kernels.h"

static irf_report recover(int bandlimit, irf_points points, irf_method method, double error)
{
    const irf_complex *truth = random_real_coefficients(bandlimit, 1);
    irf_options options = IRF_OPTIONS_INIT;
    irf_report report = IRF_REPORT_INIT;
    options.method = method;
    options.tolerance = 1e-10;
    const irf_complex *found =
        fit_real(bandlimit, &points, &options, synthesize_real(bandlimit, &points, truth), &report);
    assert_at_most(largest_difference((size_t)bandlimit * bandlimit, found, truth), error);
    return report;
}

static void require_choice(irf_report report, irf_method method, int iterations)
{
    assert_string_equal(irf_method_name(report.method), irf_method_name(method));
    assert_at_most(report.iterations, iterations);
}

enum { L = 64, N = L * L };

static void random_points_take_few_iterations(void **state)
{
    (void)state;
    const irf_points sparse = scene_points(SCENE_RANDOM, 4 * (size_t)N, 1);
    const irf_points dense = scene_points(SCENE_RANDOM, 16 * (size_t)N, 1);
    require_choice(recover(L, sparse, IRF_METHOD_AUTO, 1e-8), IRF_METHOD_INVERSE_DENSITY, 36);
    require_choice(recover(L, dense, IRF_METHOD_AUTO, 1e-8), IRF_METHOD_INVERSE_DENSITY, 14);
    assert_at_most(recover(L, sparse, IRF_METHOD_IRF_PASSES, 1e-8).iterations, 30);
    assert_at_most(60, recover(L, sparse, IRF_METHOD_DIAGONAL, 1e-8).iterations);
}

static void clustered_points_take_few_iterations(void **state)
{
    (void)state;
    const irf_points points = scene_points(SCENE_CLUSTERED, 16 * (size_t)N, 1);
    require_choice(recover(L, points, IRF_METHOD_AUTO, 1e-7), IRF_METHOD_INVERSE_DENSITY, 100);
    assert_at_most(300, recover(L, points, IRF_METHOD_DIAGONAL, 1e-6).iterations);
}

static void orbits_take_few_iterations(void **state)
{
    (void)state;
    const size_t count = 16 * (size_t)N;
    assert_at_most(recover(L, sampled_points("orbit", count, 89), 0, 1e-8).iterations, 25);
    const irf_report gap =
        recover(256, sampled_points("orbit", 16 * count, 87.4), IRF_METHOD_AUTO, 1e-7);
    require_choice(gap, IRF_METHOD_IRF_PASSES, 20 - gap.check_iterations);
    assert_at_most(IRF_CONDITION_WARN, gap.condition_estimate);
    require_choice(recover(L, sampled_points("orbit", count, 82.5), IRF_METHOD_AUTO, 1e-7),
                   IRF_METHOD_ORDER_BLOCKS, 25);
}

static void smoothed_gaps_take_few_iterations(void **state)
{
    (void)state;
    irf_points points = scene_points(SCENE_RANDOM, 6 * (size_t)N, 4);
    double *weights = scene_array(points.count, sizeof *weights);
    const double *values = random_reals(points.count, 5);
    points.weights = weights;
    /* A cap of 40 degrees: on the pole, then over it but off its centre. */
    for (int tilted = 0; tilted < 2; tilted++) {
        for (size_t p = 0; p < points.count; p++)
            weights[p] = cos(0.45 * tilted) * cos(points.theta[p]) +
                             sin(0.45 * tilted) * sin(points.theta[p]) * cos(points.phi[p]) <
                         0.77;
        irf_options options = IRF_OPTIONS_INIT;
        irf_report report = IRF_REPORT_INIT;
        options.smooth = 1e-4;
        const irf_complex *found = fit_real(L, &points, &options, values, &report);
        require_choice(report, tilted ? IRF_METHOD_MULTILEVEL : IRF_METHOD_ORDER_BLOCKS,
                       tilted ? 120 : 80);
        options.method = IRF_METHOD_DIRECT;
        assert_at_most(largest_difference(N, found, fit_real(L, &points, &options, values, NULL)),
                       1e-9);
    }
}

static void sparse_points_with_a_penalty_take_few_iterations(void **state)
{
    (void)state;
    const irf_points points = scene_points(SCENE_RANDOM, 200, 8);
    const double *values = random_reals(points.count, 9);
    for (int ridge = 0; ridge < 2; ridge++) {
        irf_options options = IRF_OPTIONS_INIT;
        irf_report report = IRF_REPORT_INIT;
        *(ridge ? &options.ridge : &options.smooth) = 1e-3;
        (void)fit_real(L, &points, &options, values, &report);
        require_choice(report, ridge ? IRF_METHOD_DIAGONAL : IRF_METHOD_MULTILEVEL, 100);
    }
}

static void even_points_need_no_preconditioner(void **state)
{
    (void)state;
    require_choice(recover(L, sampled_points("healpix", 3 * (size_t)N, 0), IRF_METHOD_AUTO, 1e-8),
                   IRF_METHOD_DIAGONAL, 8);
    require_choice(recover(20, sampled_points("healpix", 1200, 0), IRF_METHOD_AUTO, 1e-13),
                   IRF_METHOD_DIRECT, 1);
}

/* Without the check there is no licence for single precision, so that fit is all in doubles. */
static void single_precision_costs_no_accuracy(void **state)
{
    (void)state;
    enum { BANDLIMIT = 160, DIMENSION = BANDLIMIT * BANDLIMIT };
    const irf_points points = scene_points(SCENE_RANDOM, 3 * (size_t)DIMENSION, 6);
    const irf_complex *truth = random_real_coefficients(BANDLIMIT, 7);
    const double *values = synthesize_real(BANDLIMIT, &points, truth);
    irf_options options = IRF_OPTIONS_INIT;
    irf_report single = IRF_REPORT_INIT, exact = IRF_REPORT_INIT;
    const irf_complex *found = fit_real(BANDLIMIT, &points, &options, values, &single);
    options.skip_check = 1;
    const double error = largest_difference(
        DIMENSION, fit_real(BANDLIMIT, &points, &options, values, &exact), truth);
    assert_at_most(single.condition_estimate, 50);
    assert_at_most(single.iterations, exact.iterations + 2);
    assert_at_most(largest_difference(DIMENSION, found, truth), 2 * error);
}

static void threads_and_instruction_sets_agree(void **state)
{
    (void)state;
    enum { BANDLIMIT = 130, DIMENSION = BANDLIMIT * BANDLIMIT };
    const irf_points points = scene_points(SCENE_WEIGHTED, 12 * (size_t)DIMENSION, 2);
    const double *values = random_reals(points.count, 3);
    irf_options options = IRF_OPTIONS_INIT;
    options.tolerance = 1e-14;
    const irf_complex *first = fit_real(BANDLIMIT, &points, &options, values, NULL);
    for (size_t set = 0; irf_kernels_available(set); set++) {
        const irf_complex *by_threads[2];
        options.instruction_set = irf_kernels_available(set)->name;
        for (options.threads = 1; options.threads <= 2; options.threads++) {
            irf_report report = IRF_REPORT_INIT;
            by_threads[options.threads - 1] =
                fit_real(BANDLIMIT, &points, &options, values, &report);
            assert_string_equal(report.instruction_set, options.instruction_set);
        }
        /* The coefficients are of size 0.01. */
        assert_at_most(largest_difference(DIMENSION, by_threads[0], by_threads[1]), 1e-15);
        assert_at_most(largest_difference(DIMENSION, by_threads[0], first), 1e-14);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(random_points_take_few_iterations),
        cmocka_unit_test(clustered_points_take_few_iterations),
        cmocka_unit_test(orbits_take_few_iterations),
        cmocka_unit_test(smoothed_gaps_take_few_iterations),
        cmocka_unit_test(sparse_points_with_a_penalty_take_few_iterations),
        cmocka_unit_test(even_points_need_no_preconditioner),
        cmocka_unit_test(single_precision_costs_no_accuracy),
        cmocka_unit_test(threads_and_instruction_sets_agree),
    };
    return cmocka_run_group_tests(tests, NULL, release_scenes);
}

/* Fits that the points determine are not refused: uneven weights, and grids near aliasing. */
#include "base/random.h"
#include "solver/preparation.h"
#include "solver/trust/symmetry_blocks.h"
#include "support/failing_allocation.h"
#include "support/scene.h"

/* sigma is log-normal: exp(spread z). */
static irf_points with_spread(irf_points points, double spread)
{
    double *weights = scene_array(points.count, sizeof *weights);
    irf_random random;
    irf_random_seed(&random, 1, 2);
    for (size_t p = 0; p < points.count; p++)
        weights[p] = exp(-2 * spread * irf_random_normal(&random));
    points.weights = weights;
    return points;
}

typedef struct outcome {
    irf_status status;
    irf_report report;
    double error; /* the largest, in coefficients of size 1 */
} outcome;

static outcome recover(int bandlimit, irf_points points, irf_options options)
{
    const size_t n = (size_t)bandlimit * bandlimit;
    const irf_complex *truth = random_real_coefficients(bandlimit, 3);
    irf_complex *fitted = scene_array(n, sizeof *fitted);
    irf_plan *plan = NULL;
    outcome o = {.report = IRF_REPORT_INIT};
    options.size = sizeof options;
    assert_ok(irf_plan_create(&plan, bandlimit, &points, &options, NULL));
    o.status = irf_fit_real(plan, 1, synthesize_real(bandlimit, &points, truth), fitted, NULL,
                            &o.report, NULL);
    irf_plan_destroy(plan);
    o.error = largest_difference(n, fitted, truth);
    return o;
}

static void uneven_weights_converge_or_say_that_they_did_not(void **state)
{
    (void)state;
    const irf_points points = scene_points(SCENE_RANDOM, 1024, 1);
    for (int spread = 1; spread <= 16; spread *= 2) {
        for (int k = 0; k < 2; k++) {
            const irf_options options = {.method =
                                             k ? IRF_METHOD_INVERSE_DENSITY : IRF_METHOD_AUTO};
            const outcome o = recover(16, with_spread(points, spread), options);
            if (o.status == IRF_OK)
                assert_at_most(o.error, 1e-7);
            else
                assert_true(o.status == IRF_NOT_CONVERGED && isfinite(o.error) &&
                            o.report.stop_reason == IRF_STOP_LIMIT);
            assert_true(o.status == IRF_OK || spread > 2 - k);
            assert_true(o.status != IRF_OK || spread < 8);
        }
    }
}

/* Too little memory for a factor leaves the check to iterations, which do not settle. */
static void an_unsettled_check_turns_to_the_points(void **state)
{
    (void)state;
    const irf_points points = with_spread(scene_points(SCENE_RANDOM, 4096, 1), 2.5);
    const outcome o = recover(32, points, (irf_options){.memory_limit = 6000000});
    assert_int_equal(o.status, IRF_NOT_CONVERGED);
    assert_true(o.report.check_iterations > 3000);
    assert_int_equal(o.report.method, IRF_METHOD_MULTILEVEL);
}

/* Light samples that rounding hides must not let a wrong fit pass, nor excuse a real gap. */
static void faint_samples_are_neither_a_gap_nor_a_success(void **state)
{
    (void)state;
    irf_points points = scene_points(SCENE_RANDOM, 6000, 1);
    double *weights = scene_array(points.count, sizeof *weights);
    points.weights = weights;
    for (int k = 0; k < 4; k++) {
        for (size_t p = 0; p < points.count; p++)
            weights[p] = points.theta[p] < 1.2 ? k % 2 * 1e-30 : 1 + (double)(p % 7);
        assert_int_equal(recover(k < 2 ? 16 : 36, points, (irf_options){0}).status,
                         k % 2 ? IRF_NOT_CONVERGED : IRF_UNDETERMINED);
    }
}

static void uneven_weights_are_named(void **state)
{
    (void)state;
    for (int spread = 2; spread <= 8; spread *= 4) {
        const irf_points points = with_spread(scene_points(SCENE_RANDOM, 600, 1), spread);
        irf_plan *plan = NULL;
        irf_diagnosis d = IRF_DIAGNOSIS_INIT;
        assert_ok(irf_plan_create(&plan, 16, &points, NULL, NULL));
        assert_ok(irf_diagnose(plan, &d, NULL));
        const irf_uncertainty_request request = {.size = sizeof request,
                                                 .signal_count = 1,
                                                 .absolute_sigma = 1,
                                                 .errors = scene_array(256, sizeof(irf_complex))};
        assert_int_equal(irf_find_uncertainty(plan, &request, NULL, NULL),
                         spread == 2 ? IRF_OK : IRF_NOT_CONVERGED);
        irf_plan_destroy(plan);
        assert_int_equal(d.cause, IRF_CAUSE_WEIGHTS);
    }
}

static irf_plan *prepared(int bandlimit, irf_points points, irf_options options)
{
    irf_plan *plan = NULL;
    options.size = sizeof options;
    assert_ok(irf_plan_create(&plan, bandlimit, &points, &options, NULL));
    assert_ok(irf_system_prepare(&plan->system, NULL));
    return plan;
}

static irf_status make_blocks(irf_plan *plan, irf_strategy *strategy, irf_error *error)
{
    const irf_job job = irf_plan_job(plan, 1);
    return irf_strategy_by_symmetry(strategy, &plan->system, &job, error);
}

static void symmetry_blocks_invert_the_matrix(void **state)
{
    (void)state;
    enum { L = 12, N = L * L };
    const irf_points healpix = sampled_points("healpix", 192, 0);
    irf_plan *plans[] = {
        prepared(L, healpix, (irf_options){.sampling = IRF_SAMPLING_RINGS}),
        prepared(L, healpix, (irf_options){.sampling = IRF_SAMPLING_SCATTERED, .lmin = 2}),
        prepared(L, sampled_points("gauss", 153, 0), (irf_options){.smooth = 1e-4}),
        prepared(L, sampled_points("gauss", 496, 0), (irf_options){.even_degrees = 1})};
    for (size_t k = 0; k < sizeof plans / sizeof(irf_plan *); k++) {
        irf_strategy strategy;
        double *x = random_reals(N, 4), image[N], back[N];
        assert_ok(make_blocks(plans[k], &strategy, NULL));
        require(strategy.system, "case %zu has no blocks", k);
        irf_basis_project(&plans[k]->basis, 1, x);
        irf_system_multiply(&plans[k]->system, 1, IRF_DOUBLE, x, image);
        irf_precondition(&strategy.preconditioner, 1, image, back);
        assert_at_most(largest_real_difference(N, back, x), 1e-10);
        irf_strategy_release(&strategy);
        irf_plan_destroy(plans[k]);
    }
    irf_strategy none;
    irf_plan *plan = prepared(L, with_spread(healpix, 0.1), (irf_options){0});
    assert_ok(make_blocks(plan, &none, NULL));
    assert_null(none.system);
    irf_plan_destroy(plan);
}

/* At nside 16 this needs the blocks, as lmax = 3 nside - 1 does at nside 64. */
static void healpix_near_aliasing_is_solved(void **state)
{
    (void)state;
    const irf_points points = sampled_points("healpix", 3072, 0);
    const outcome o = recover(51, points, (irf_options){0});
    assert_ok(o.status);
    assert_int_equal(o.report.method, IRF_METHOD_ORDER_BLOCKS);
    assert_at_most(o.report.check_iterations, 320);
    assert_at_most(o.report.iterations, 10);
    assert_at_most(o.error, 1e-8);
}

static irf_status attempt_blocks(void *plan, irf_error *error)
{
    irf_strategy strategy;
    const irf_status status = make_blocks(plan, &strategy, error);
    irf_strategy_release(&strategy);
    return status;
}

static irf_status attempt_appeal(void *points, irf_error *error)
{
    irf_plan *plan = NULL;
    irf_report report = IRF_REPORT_INIT;
    irf_status status = irf_plan_create(&plan, 3, points, NULL, error);
    if (status == IRF_OK)
        status = irf_plan_prepare(plan, 1, &report, error);
    assert_true(status != IRF_OK || plan->verdict.is_out_of_reach);
    irf_plan_destroy(plan);
    return status;
}

static void failed_allocations_are_reported(void **state)
{
    (void)state;
    irf_plan *plan = prepared(4, sampled_points("healpix", 48, 0), (irf_options){0});
    assert_true(fail_each_allocation(attempt_blocks, plan) > 10);
    irf_plan_destroy(plan);
    irf_points points = with_spread(scene_points(SCENE_RANDOM, 20, 1), 20);
    assert_true(fail_each_allocation(attempt_appeal, &points) > 20);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(uneven_weights_converge_or_say_that_they_did_not),
        cmocka_unit_test(an_unsettled_check_turns_to_the_points),
        cmocka_unit_test(faint_samples_are_neither_a_gap_nor_a_success),
        cmocka_unit_test(uneven_weights_are_named),
        cmocka_unit_test(symmetry_blocks_invert_the_matrix),
        cmocka_unit_test(healpix_near_aliasing_is_solved),
        cmocka_unit_test(failed_allocations_are_reported)};
    return cmocka_run_group_tests(tests, NULL, release_scenes);
}

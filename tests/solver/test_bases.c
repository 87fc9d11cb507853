/* Every basis works with every engine, method and penalty, and gives LAPACK's answer. */
#include "support/spin_oracle.h"

enum { L = 9, N = L * L, M = 260 };

static const irf_options bases[] = {
    {.spin = 1},
    {.spin = 2},
    {.even_degrees = 1},
    {.lmin = 3},
    {.order_limit = 3},
    {.spin = 1, .lmin = 2, .order_limit = 1},
    {.spin = 2, .even_degrees = 1, .order_limit = 6},
};
enum { BASES = sizeof bases / sizeof *bases };

static irf_options options_for(size_t basis)
{
    irf_options options = bases[basis];
    options.size = sizeof options;
    return options;
}

static size_t sets_of(const irf_options *options)
{
    return options->spin ? 2 : 1;
}

static void require_solution(const irf_points *points, const irf_options *options,
                             const double *prior, const irf_complex *values,
                             const oracle_solution *exact)
{
    irf_complex found[2 * N], residuals[2 * M];
    irf_report report = IRF_REPORT_INIT;
    irf_plan *plan = NULL;
    assert_ok(irf_plan_create(&plan, L, points, options, NULL));
    assert_ok(irf_plan_set_prior(plan, prior, NULL));
    assert_int_equal(irf_plan_unknowns(plan), exact->unknowns);
    assert_ok(irf_fit_complex(plan, 1, values, found, residuals, &report, NULL));
    irf_plan_destroy(plan);
    assert_at_most(largest_difference(sets_of(options) * N, found, exact->coefficients), 1e-10);
    assert_at_most(
        largest_difference(sets_of(options) * points->count, residuals, exact->residuals), 1e-9);
    for (size_t i = 0; i < sets_of(options) * N; i++)
        assert_true(exact->coefficients[i] != 0 || found[i] == 0);
    assert_int_equal(report.unknowns, exact->unknowns);
    assert_near(report.rms_residual, exact->rms, 1e-10);
    assert_at_most(report.condition_estimate, 1.001 * exact->condition);
    assert_at_most(0.7 * exact->condition, report.condition_estimate);
}

static void every_method_gives_the_least_squares_fit(void **state)
{
    /* E and B differ in the degrees that are fixed, free and held. */
    double prior[2 * L];
    for (int i = 0; i < 2 * L; i++)
        prior[i] = i % 7 == 4 ? 0 : i % 5 == 3 ? INFINITY : 0.1 / (1 + i);
    for (size_t i = 0; i < 2 * (size_t)BASES; i++) {
        irf_options options = options_for(i / 2);
        const irf_points points = scene_points(i % 2 ? SCENE_WEIGHTED : SCENE_POLES, M, i);
        const irf_complex *values = random_complexes(2 * (size_t)M, i);
        options.smooth = i % 2 ? 1e-3 : 0;
        const oracle_solution exact =
            oracle_solve(L, &points, &options, i % 2 ? prior : NULL, values);
        for (options.method = IRF_METHOD_AUTO; irf_method_name(options.method); options.method++) {
            const bool takes_dense =
                options.method <= IRF_METHOD_DIAGONAL || options.method == IRF_METHOD_IRF_PASSES;
            for (options.engine = takes_dense ? IRF_ENGINE_DENSE : IRF_ENGINE_RINGS;
                 options.engine <= IRF_ENGINE_RINGS; options.engine++)
                require_solution(&points, &options, i % 2 ? prior : NULL, values, &exact);
        }
        release_scenes(state);
    }
}

static void the_engines_take_the_same_passes_to_that_fit(void **state)
{
    const char *const names[] = {"1", "2", "3", "4", "order-pair", "whole"};
    for (size_t i = 0; i < BASES; i++) {
        irf_options options = options_for(i);
        const irf_points points = scene_points(SCENE_WEIGHTED, 4 * (size_t)M, i);
        const irf_complex *values = random_complexes(2 * points.count, i);
        options.ridge = 0.5;
        const oracle_solution exact = oracle_solve(L, &points, &options, NULL, values);
        for (size_t k = 0; k < sizeof names / sizeof *names; k++) {
            irf_partition *partition = NULL;
            assert_ok(irf_partition_create(&partition, names[k], L, NULL, NULL));
            options.partition = partition;
            options.passes = 2;
            options.engine = IRF_ENGINE_DENSE;
            const irf_complex *dense = fit_complex(L, &points, &options, values, NULL);
            options.engine = IRF_ENGINE_RINGS;
            assert_at_most(largest_difference(sets_of(&options) * N,
                                              fit_complex(L, &points, &options, values, NULL),
                                              dense),
                           1e-13);
            options.passes = 80;
            assert_at_most(largest_difference(sets_of(&options) * N,
                                              fit_complex(L, &points, &options, values, NULL),
                                              exact.coefficients),
                           1e-10);
            irf_partition_destroy(partition);
        }
        release_scenes(state);
    }
}

static irf_status try_fit(const irf_points *points, const irf_options *options, int bandlimit)
{
    irf_complex *found = scene_array(2 * (size_t)bandlimit * bandlimit, sizeof *found);
    irf_plan *plan = NULL;
    irf_status status = irf_plan_create(&plan, bandlimit, points, options, NULL);
    if (status == IRF_OK)
        status = irf_fit_real(plan, 1, random_reals(2 * points->count, 1), found, NULL, NULL, NULL);
    irf_plan_destroy(plan);
    return status;
}

static irf_points one_hemisphere(size_t count)
{
    irf_points points = sampled_points("fibonacci", 2 * count, 0);
    points.count = count;
    return points;
}

static void samples_are_judged_on_the_basis_that_is_fitted(void **state)
{
    (void)state;
    irf_options options = IRF_OPTIONS_INIT;
    const irf_points few = one_hemisphere(64), many = one_hemisphere(15000),
                     pairs = sampled_points("fibonacci", 79, 0);
    assert_int_equal(try_fit(&few, &options, 9), IRF_UNDETERMINED);
    assert_int_equal(try_fit(&many, &options, 70), IRF_UNDETERMINED);
    options.even_degrees = 1;
    assert_int_equal(try_fit(&few, &options, 9), IRF_OK);
    assert_int_equal(try_fit(&few, &options, 11), IRF_UNDETERMINED);
    assert_int_equal(try_fit(&many, &options, 70), IRF_OK);
    options = (irf_options)IRF_OPTIONS_INIT;
    options.spin = 1;
    assert_int_equal(try_fit(&pairs, &options, 8), IRF_OK);
    assert_int_equal(try_fit(&pairs, &options, 9), IRF_UNDETERMINED);
    assert_int_equal(try_fit(&many, &options, 50), IRF_UNDETERMINED);
}

static void impossible_bases_are_refused(void **state)
{
    (void)state;
    const irf_points points = scene_points(SCENE_RANDOM, M, 1);
    irf_partition *patches = NULL;
    assert_ok(irf_partition_create(&patches, "patches", L, &points, NULL));
    const irf_options wrong[] = {{.spin = 3},
                                 {.spin = -1},
                                 {.lmin = -1},
                                 {.lmin = L},
                                 {.order_limit = -1},
                                 {.spin = 1, .partition = patches},
                                 {.lmin = 1, .partition = patches}};
    for (size_t i = 0; i < sizeof wrong / sizeof *wrong; i++) {
        irf_options options = wrong[i];
        options.size = sizeof options;
        assert_int_equal(try_fit(&points, &options, L), IRF_INVALID);
    }
    irf_partition_destroy(patches);

    irf_plan *plan = NULL;
    double prior[L] = {0};
    assert_ok(irf_plan_create(&plan, L, &points, NULL, NULL));
    for (int i = 0; i < 3; i++) {
        prior[2] = i == 0 ? 0 : i == 1 ? -1 : NAN;
        assert_int_equal(irf_plan_set_prior(plan, prior, NULL), IRF_INVALID);
        assert_int_equal(irf_plan_unknowns(plan), N);
    }
    irf_plan_destroy(plan);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_method_gives_the_least_squares_fit),
        cmocka_unit_test(the_engines_take_the_same_passes_to_that_fit),
        cmocka_unit_test(samples_are_judged_on_the_basis_that_is_fitted),
        cmocka_unit_test(impossible_bases_are_refused),
    };
    return cmocka_run_group_tests(tests, NULL, release_scenes);
}

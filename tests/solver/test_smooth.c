/* Generalised cross-validation, against its score from the singular values. */
#include "support/oracle.h"

enum { L = 10 };

static double score(const irf_points *points, const irf_complex *values, double smooth)
{
    const oracle_fit fit = oracle_least_squares(L, points, values, smooth, 0);
    double used = 0;
    for (size_t p = 0; p < points->count; p++)
        used += points->weights[p] > 0;
    return fit.rms / (used - fit.influence);
}

static void check_choice(size_t count, irf_method method, double slack)
{
    const irf_points points = scene_points(SCENE_WEIGHTED, count, 1);
    irf_complex *values = random_complexes(count, 2);
    for (size_t p = 0; p < count; p++)
        values[p] = 0.2 * values[p] / sqrt(points.weights[p] + 1e-3) +
                    exp(sin(points.theta[p]) * cos(points.phi[p])) + I * cos(2 * points.theta[p]);
    irf_options options = IRF_OPTIONS_INIT;
    options.method = method;
    irf_plan *plan = NULL;
    irf_complex found[L * L];
    double smooth = 0;
    assert_ok(irf_plan_create(&plan, L, &points, &options, NULL));
    assert_ok(irf_choose_smooth_complex(plan, 1, values, &smooth, NULL));
    assert_ok(irf_fit_complex(plan, 1, values, found, NULL, NULL, NULL));
    irf_plan_destroy(plan);

    const oracle_fit expected = oracle_least_squares(L, &points, values, smooth, 0);
    assert_at_most(largest_difference((size_t)L * L, found, expected.coefficients), 1e-9);
    const double chosen = score(&points, values, smooth);
    const double factors[] = {1e-4, 0.1, 0.7, 1.4, 10, 1e4};
    for (size_t i = 0; i < sizeof factors / sizeof *factors; i++)
        assert_at_most(chosen, slack * score(&points, values, factors[i] * smooth));
}

static void the_exact_trace_finds_the_minimum(void **state)
{
    (void)state;
    check_choice(400, IRF_METHOD_AUTO, 1);
    check_choice(70, IRF_METHOD_AUTO, 1);
}

static void the_estimated_trace_comes_close(void **state)
{
    (void)state;
    check_choice(400, IRF_METHOD_DIAGONAL, 1.002);
}

/* North of a wide gap the score is least for an ill-conditioned fit, and hardly more for a heavier
 * penalty. */
static void a_flat_score_gives_a_steady_fit(void **state)
{
    (void)state;
    irf_points points = sampled_points("fibonacci", 600, 0);
    double *weights = scene_array(points.count, sizeof *weights), smooth = 0;
    irf_complex *values = random_complexes(points.count, 3);
    const irf_complex *truth = random_complexes((size_t)L * L, 4), *y = oracle_matrix(L, &points);
    for (size_t p = 0; p < points.count; p++) {
        weights[p] = points.theta[p] < 1.9;
        values[p] *= 1e-3;
        for (size_t j = 0; j < (size_t)L * L; j++)
            values[p] += y[j * points.count + p] * truth[j];
    }
    points.weights = weights;
    irf_plan *plan = NULL;
    assert_ok(irf_plan_create(&plan, L, &points, NULL, NULL));
    assert_ok(irf_choose_smooth_complex(plan, 1, values, &smooth, NULL));
    irf_plan_destroy(plan);
    double least = INFINITY, best = 0;
    for (int i = 1; i <= 8; i++) {
        const double lighter = smooth * pow(10, -0.5 * i), value = score(&points, values, lighter);
        best = value < least ? lighter : best;
        least = fmin(least, value);
    }
    assert_at_most(least, score(&points, values, smooth));
    assert_at_most(score(&points, values, smooth), 1.04 * least);
    assert_at_most(IRF_CONDITION_WARN, oracle_least_squares(L, &points, values, best, 0).condition);
}

/* Detail beyond the band-limit leaves residuals that are not independent, and a score that falls
 * for as long as the fit may swing in the gap. */
static void detail_beyond_the_fit_leaves_a_gap_tame(void **state)
{
    (void)state;
    enum { BANDLIMIT = 24, N = BANDLIMIT * BANDLIMIT };
    irf_points points = sampled_points("fibonacci", 30000, 0);
    double *weights = scene_array(points.count, sizeof *weights), smooth = 0;
    double *values = scene_array(points.count, sizeof *values);
    for (size_t p = 0; p < points.count; p++) {
        const double theta = points.theta[p], phi = points.phi[p];
        weights[p] = sin(theta) * cos(phi) < 0.7;
        values[p] = cos(2 * theta) + 0.1 * sin(40 * sin(theta) * sin(phi) + 9 * cos(3 * theta));
    }
    points.weights = weights;
    irf_plan *plan = NULL;
    irf_complex *found = scene_array(N, sizeof *found);
    assert_ok(irf_plan_create(&plan, BANDLIMIT, &points, NULL, NULL));
    assert_ok(irf_choose_smooth_real(plan, 1, values, &smooth, NULL));
    assert_ok(irf_fit_real(plan, 1, values, found, NULL, NULL, NULL));
    irf_plan_destroy(plan);
    const double *map = synthesize_real(BANDLIMIT, &points, found);
    assert_at_most(largest_real_difference(points.count, map, values), 10);
}

static int count_trials(const irf_progress *progress, void *trials)
{
    *(int *)trials = progress->iteration;
    return 0;
}

/* Beyond the size where trials are cheap there are few, and each iterates only a little. */
static void a_short_search_finds_the_least_score(void **state)
{
    (void)state;
    enum { BANDLIMIT = 34, N = BANDLIMIT * BANDLIMIT };
    irf_points points = scene_points(SCENE_RANDOM, 4 * (size_t)N, 5);
    double *weights = scene_array(points.count, sizeof *weights);
    irf_complex *truth = random_real_coefficients(BANDLIMIT, 6);
    for (size_t i = 0; i < N; i++)
        truth[i] /= 1 + floor(sqrt((double)i));
    double *values = synthesize_real(BANDLIMIT, &points, truth), smooth[2];
    const double *noise = random_reals(points.count, 7);
    for (size_t p = 0; p < points.count; p++) {
        weights[p] = sin(points.theta[p]) * cos(points.phi[p]) < 0.9;
        values[p] += 0.2 * noise[p];
    }
    points.weights = weights;
    for (int exact = 0; exact < 2; exact++) {
        int trials = 0;
        irf_options options = IRF_OPTIONS_INIT;
        options.method = exact ? IRF_METHOD_DIRECT : IRF_METHOD_AUTO;
        options.progress = count_trials;
        options.progress_context = &trials;
        irf_plan *plan = NULL;
        assert_ok(irf_plan_create(&plan, BANDLIMIT, &points, &options, NULL));
        assert_ok(irf_choose_smooth_real(plan, 1, values, &smooth[exact], NULL));
        irf_plan_destroy(plan);
        assert_in_range(trials, 4, 8);
    }
    assert_at_most(fabs(log10(smooth[0] / smooth[1])), 0.1);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_exact_trace_finds_the_minimum),
        cmocka_unit_test(the_estimated_trace_comes_close),
        cmocka_unit_test(a_flat_score_gives_a_steady_fit),
        cmocka_unit_test(detail_beyond_the_fit_leaves_a_gap_tame),
        cmocka_unit_test(a_short_search_finds_the_least_score),
    };
    return cmocka_run_group_tests(tests, NULL, release_scenes);
}

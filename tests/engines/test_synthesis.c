/* Synthesis and its adjoint, on both engines. */
#include "support/oracle.h"

enum { SIGNALS = 3, POINTS = 150 };

static irf_plan *plan_on(irf_engine engine, int bandlimit, const irf_points *points)
{
    irf_options options = IRF_OPTIONS_INIT;
    options.engine = engine;
    irf_plan *plan = NULL;
    assert_ok(irf_plan_create(&plan, bandlimit, points, &options, NULL));
    return plan;
}

static void check_synthesis(irf_engine engine, int bandlimit, scene_kind kind)
{
    const size_t n = (size_t)bandlimit * bandlimit;
    const irf_points points = scene_points(kind, POINTS, 1);
    const irf_complex *y = oracle_matrix(bandlimit, &points), *a = random_complexes(SIGNALS * n, 2);
    irf_complex values[SIGNALS * POINTS];
    double real[SIGNALS * POINTS];
    irf_plan *plan = plan_on(engine, bandlimit, &points);
    assert_ok(irf_synthesize_complex(plan, SIGNALS, a, values, NULL));
    assert_ok(irf_synthesize_real(plan, SIGNALS, a, real, NULL));
    irf_plan_destroy(plan);
    for (size_t i = 0; i < (size_t)SIGNALS * POINTS; i++) {
        irf_complex expected = 0;
        for (size_t j = 0; j < n; j++)
            expected += y[j * POINTS + i % POINTS] * a[i / POINTS * n + j];
        assert_at_most(cabs(values[i] - expected), 4e-15 * (double)n);
        assert_near(real[i], creal(expected), 4e-15 * (double)n);
    }
}

static void synthesis_matches_gsl(void **state)
{
    const int bandlimits[] = {1, 2, 15, 16, 49};
    for (irf_engine engine = IRF_ENGINE_DENSE; engine <= IRF_ENGINE_RINGS; engine++)
        for (size_t i = 0; i < sizeof bandlimits / sizeof *bandlimits; i++)
            for (scene_kind kind = SCENE_WEIGHTED; kind <= SCENE_POLES; kind++)
                check_synthesis(engine, bandlimits[i], kind);
    release_scenes(state);
}

/* <Y a, g> = <a, Y^H g>, for complex values and for real ones. */
static void check_adjoint(irf_engine engine, int bandlimit)
{
    const size_t n = (size_t)bandlimit * bandlimit * SIGNALS, count = (size_t)SIGNALS * POINTS;
    const irf_points points = scene_points(SCENE_POLES, POINTS, 3);
    const irf_complex *a = random_complexes(n, 4), *g = random_complexes(count, 5);
    const double *real = random_reals(count, 6);
    irf_complex *f = scene_array(count, sizeof *f), *b = scene_array(2 * n, sizeof *b);
    irf_plan *plan = plan_on(engine, bandlimit, &points);
    assert_ok(irf_synthesize_complex(plan, SIGNALS, a, f, NULL));
    assert_ok(irf_adjoint_complex(plan, SIGNALS, g, b, NULL));
    assert_ok(irf_adjoint_real(plan, SIGNALS, real, b + n, NULL));
    irf_plan_destroy(plan);
    irf_complex gap = 0, real_gap = 0;
    for (size_t p = 0; p < count; p++) {
        gap += conj(f[p]) * g[p];
        real_gap += conj(f[p]) * real[p];
    }
    for (size_t j = 0; j < n; j++) {
        gap -= conj(a[j]) * b[j];
        real_gap -= conj(a[j]) * b[n + j];
    }
    const double typical = sqrt((double)(n * POINTS));
    assert_at_most(cabs(gap) / typical, 1e-14);
    assert_at_most(cabs(real_gap) / typical, 1e-14);
}

static void adjoint_passes_the_inner_product_test(void **state)
{
    (void)state;
    for (irf_engine engine = IRF_ENGINE_DENSE; engine <= IRF_ENGINE_RINGS; engine++)
        for (int bandlimit = 1; bandlimit < 130; bandlimit = 3 * bandlimit + 1)
            check_adjoint(engine, bandlimit);
}

static void engines_agree_at_a_high_degree(void **state)
{
    (void)state;
    enum { L = 600, COUNT = 12 };
    const irf_points points = scene_points(SCENE_POLES, COUNT, 7);
    const irf_complex *a = random_real_coefficients(L, 8);
    double values[2][COUNT];
    for (int i = 0; i < 2; i++) {
        irf_plan *plan = plan_on(i ? IRF_ENGINE_RINGS : IRF_ENGINE_DENSE, L, &points);
        assert_ok(irf_synthesize_real(plan, 1, a, values[i], NULL));
        irf_plan_destroy(plan);
    }
    assert_at_most(largest_real_difference(COUNT, values[0], values[1]) / L, 5e-12);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(synthesis_matches_gsl),
        cmocka_unit_test(adjoint_passes_the_inner_product_test),
        cmocka_unit_test(engines_agree_at_a_high_degree),
    };
    return cmocka_run_group_tests(tests, NULL, release_scenes);
}

/* Fits with wide gaps that a penalty fills: their values, and the iterations that they take. */
#include "support/spin_oracle.h"

typedef enum mask { GALAXY, CONTINENTS, MASKS } mask;

static double distance(double theta, double phi, double other_theta, double other_phi)
{
    return acos(cos(theta) * cos(other_theta) +
                sin(theta) * sin(other_theta) * cos(phi - other_phi));
}

/* A tilted band with a bulge and a lattice of holes; or lands with ragged coasts, one on a pole. */
static bool is_hidden(mask kind, double theta, double phi)
{
    if (kind == GALAXY)
        return fabs(distance(theta, phi, 0.5, 1) - M_PI_2) < 0.25 ||
               distance(theta, phi, M_PI_2 + 0.5, 1) < 0.5 || sin(7 * theta) * cos(9 * phi) > 0.9;
    const double lands[][3] = {{0.8, 1.5, 0.6}, {1.6, 0.3, 0.45}, {1, 4.5, 0.45}, {M_PI, 0, 0.4}};
    bool hidden = false;
    for (size_t i = 0; i < sizeof lands / sizeof *lands; i++)
        hidden |= distance(theta, phi, lands[i][0], lands[i][1]) <
                  lands[i][2] * (1 + 0.2 * sin(11 * theta) * cos(5 * phi));
    return hidden;
}

static irf_points masked_points(mask kind, int bandlimit)
{
    irf_points points = sampled_points("healpix", 3 * (size_t)bandlimit * bandlimit, 0);
    double *weights = scene_array(points.count, sizeof *weights);
    for (size_t p = 0; p < points.count; p++)
        weights[p] = !is_hidden(kind, points.theta[p], points.phi[p]);
    points.weights = weights;
    return points;
}

/* Both penalties are a hundredth of the samples' density at degree L. */
static double light_smooth(int bandlimit)
{
    return 1e-2 * 3 / (4 * M_PI) / bandlimit / bandlimit;
}

static double *falling_prior(int bandlimit)
{
    double *prior = scene_array(2 * (size_t)bandlimit, sizeof *prior);
    for (int i = 0; i < 2 * bandlimit; i++)
        prior[i] = 1 / (light_smooth(bandlimit) * pow(bandlimit * (i % bandlimit + 0.5), 2));
    return prior;
}

static const irf_complex *fit(int bandlimit, const irf_points *points, const irf_options *options,
                              const double *prior, irf_report *report)
{
    const size_t components = options->spin ? 2 : 1;
    irf_complex *found = scene_array(components * bandlimit * bandlimit, sizeof *found);
    irf_plan *plan = NULL;
    assert_int_equal(irf_plan_create(&plan, bandlimit, points, options, NULL), IRF_OK);
    assert_int_equal(irf_plan_set_prior(plan, prior, NULL), IRF_OK);
    assert_int_equal(irf_fit_real(plan, 1, random_reals(components * points->count, 1), found, NULL,
                                  report, NULL),
                     IRF_OK);
    irf_plan_destroy(plan);
    return found;
}

static void masked_fits_agree_with_lapack(void **state)
{
    (void)state;
    enum { L = 12 };
    for (int spin = 0; spin <= 2; spin++) {
        const irf_points points = masked_points(spin % MASKS, L);
        const size_t components = spin ? 2 : 1, count = components * points.count;
        const double *prior = spin == 2 ? falling_prior(L) : NULL, *values = random_reals(count, 1);
        irf_complex *complex_values = scene_array(count, sizeof *complex_values);
        for (size_t i = 0; i < count; i++)
            complex_values[i] = values[i];
        irf_options options = IRF_OPTIONS_INIT;
        options.spin = spin;
        options.smooth = prior ? 0 : light_smooth(L);
        options.method = IRF_METHOD_MULTILEVEL;
        const oracle_solution exact = oracle_solve(L, &points, &options, prior, complex_values);
        assert_at_most(largest_difference(components * L * L,
                                          fit(L, &points, &options, prior, NULL),
                                          exact.coefficients),
                       1e-9);
    }
}

static void two_masks_take_few_iterations(void **state)
{
    (void)state;
    enum { L = 48, N = L * L };
    for (mask kind = GALAXY; kind < MASKS; kind++) {
        const irf_points points = masked_points(kind, L);
        irf_options options = IRF_OPTIONS_INIT;
        irf_report chosen = IRF_REPORT_INIT, direct = IRF_REPORT_INIT, plain = IRF_REPORT_INIT;
        options.smooth = light_smooth(L);
        const irf_complex *found = fit(L, &points, &options, NULL, &chosen);
        assert_int_equal(chosen.method, IRF_METHOD_MULTILEVEL);
        assert_at_most(chosen.iterations, 250);
        assert_at_most(chosen.check_iterations, 30);

        options.method = IRF_METHOD_DIRECT;
        assert_at_most(largest_difference(N, found, fit(L, &points, &options, NULL, &direct)),
                       1e-8);
        assert_at_most(chosen.condition_estimate, 1.01 * direct.condition_estimate);
        assert_at_most(direct.condition_estimate, 1.1 * chosen.condition_estimate);

        options.method = IRF_METHOD_INVERSE_DENSITY;
        options.skip_check = 1;
        (void)fit(L, &points, &options, NULL, &plain);
        assert_at_most(3 * chosen.iterations, plain.iterations);
    }
}

static void a_prior_takes_few_iterations_with_any_spin(void **state)
{
    (void)state;
    enum { L = 48 };
    const irf_points points = masked_points(GALAXY, L);
    for (int spin = 0; spin <= 2; spin++) {
        irf_options options = IRF_OPTIONS_INIT;
        irf_report report = IRF_REPORT_INIT;
        options.spin = spin;
        (void)fit(L, &points, &options, falling_prior(L), &report);
        assert_int_equal(report.method, IRF_METHOD_MULTILEVEL);
        assert_at_most(report.iterations, 130);
    }
}

/* The brief check is only for a penalty that rules out a refusal. */
static void a_faint_penalty_does_not_hide_a_gap(void **state)
{
    (void)state;
    enum { L = 40, N = L * L };
    const irf_points points = masked_points(CONTINENTS, L);
    double *prior = falling_prior(L);
    for (int l = 0; l < L - 1; l++)
        prior[l] = 1e20;
    irf_options options = IRF_OPTIONS_INIT;
    options.method = IRF_METHOD_MULTILEVEL;
    irf_plan *plan = NULL;
    assert_int_equal(irf_plan_create(&plan, L, &points, &options, NULL), IRF_OK);
    assert_int_equal(irf_plan_set_prior(plan, prior, NULL), IRF_OK);
    assert_int_equal(irf_fit_real(plan, 1, random_reals(points.count, 1),
                                  scene_array(N, sizeof(irf_complex)), NULL, NULL, NULL),
                     IRF_UNDETERMINED);
    irf_plan_destroy(plan);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(masked_fits_agree_with_lapack),
        cmocka_unit_test(two_masks_take_few_iterations),
        cmocka_unit_test(a_prior_takes_few_iterations_with_any_spin),
        cmocka_unit_test(a_faint_penalty_does_not_hide_a_gap),
    };
    return cmocka_run_group_tests(tests, NULL, release_scenes);
}

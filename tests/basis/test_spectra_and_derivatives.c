/* Spectra and derivatives, against closed forms and finite differences. */
#include "support/oracle.h"

enum { L = 6, N = L * L };

/* 3 + x + 2 y z, whose degrees have the mean squares 9, 1/3 and 4/15. */
static irf_complex *known_field(double scale)
{
    irf_complex *a = scene_array(N, sizeof *a);
    a[0] = scale * 3 * sqrt(4 * M_PI);
    a[irf_index(1, -1)] = scale * sqrt(2 * M_PI / 3);
    a[irf_index(1, 1)] = -a[irf_index(1, -1)];
    a[irf_index(2, -1)] = a[irf_index(2, 1)] = scale * 2 * I * sqrt(2 * M_PI / 15);
    return a;
}

static void spectra_match_closed_forms(void **state)
{
    (void)state;
    const double expected[L] = {9, 1.0 / 3, 4.0 / 15};
    irf_complex two_sets[2 * N];
    for (size_t i = 0; i < N; i++) {
        two_sets[i] = known_field(1)[i];
        two_sets[N + i] = 2 * I * two_sets[i];
    }
    double power[2 * L], per_mode[L];
    assert_ok(irf_spectrum(IRF_SPECTRUM_POWER, L, 2, two_sets, power, NULL));
    assert_ok(irf_spectrum(IRF_SPECTRUM_PER_MODE, L, 1, two_sets, per_mode, NULL));
    for (int l = 0; l < L; l++) {
        assert_near(power[l], expected[l], 1e-14);
        assert_near(power[L + l], 4 * expected[l], 1e-13);
        assert_near(per_mode[l], expected[l] * 4 * M_PI / (2 * l + 1), 1e-13);
    }
}

static void the_rms_has_the_range_of_the_coefficients(void **state)
{
    (void)state;
    const double scales[] = {1e-300, 1, 1e300};
    for (size_t i = 0; i < 3; i++) {
        double rms[L];
        assert_ok(irf_spectrum(IRF_SPECTRUM_RMS, L, 1, known_field(scales[i]), rms, NULL));
        assert_near(rms[1] / scales[i], sqrt(1.0 / 3), 1e-15);
    }
}

static double value_at(const irf_complex *coefficients, double theta, double phi)
{
    const irf_complex *harmonics = oracle_matrix(L, &(irf_points){1, &theta, &phi, NULL});
    irf_complex sum = 0;
    for (size_t i = 0; i < N; i++)
        sum += coefficients[i] * harmonics[i];
    return creal(sum);
}

static void the_laplacian_matches_finite_differences(void **state)
{
    (void)state;
    const double theta = 0.9, phi = 2.1, h = 1e-4, radius = 3;
    const irf_complex *a = random_real_coefficients(L, 1);
    irf_complex laplacian[N];
    assert_ok(irf_derive(IRF_DERIVATIVE_LAPLACIAN, radius, L, 1, a, laplacian, NULL));
    const double middle = value_at(a, theta, phi), s = sin(theta);
    const double along_theta = (sin(theta + h / 2) * (value_at(a, theta + h, phi) - middle) +
                                sin(theta - h / 2) * (value_at(a, theta - h, phi) - middle)) /
                               s;
    const double along_phi =
        (value_at(a, theta, phi + h) - 2 * middle + value_at(a, theta, phi - h)) / (s * s);
    assert_near(value_at(laplacian, theta, phi), (along_theta + along_phi) / pow(h * radius, 2),
                1e-5);
}

static void a_gradient_has_the_laplacian_as_divergence_and_no_vorticity(void **state)
{
    (void)state;
    enum { SIGNALS = 3, COUNT = SIGNALS * N };
    const irf_complex *a = random_complexes(COUNT, 2), zero[COUNT] = {0};
    irf_complex gradient[2 * COUNT], laplacian[COUNT], result[COUNT];
    assert_ok(irf_derive(IRF_DERIVATIVE_GRADIENT, 2, L, SIGNALS, a, gradient, NULL));
    assert_ok(irf_derive(IRF_DERIVATIVE_LAPLACIAN, 2, L, SIGNALS, a, laplacian, NULL));
    assert_ok(irf_derive(IRF_DERIVATIVE_DIVERGENCE, 2, L, SIGNALS, gradient, result, NULL));
    assert_at_most(largest_difference(COUNT, result, laplacian), 1e-14);
    assert_ok(irf_derive(IRF_DERIVATIVE_VORTICITY, 2, L, SIGNALS, gradient, result, NULL));
    assert_at_most(largest_difference(COUNT, result, zero), 0);
}

/* An eastward flow of sin(theta) has the vorticity 2 cos(theta) / R. */
static void a_rigid_rotation_has_twice_its_rate_as_vorticity(void **state)
{
    (void)state;
    irf_complex flow[2 * N] = {0}, vorticity[N];
    flow[N + irf_index(1, 0)] = -sqrt(8 * M_PI / 3);
    assert_ok(irf_derive(IRF_DERIVATIVE_VORTICITY, 5, L, 1, flow, vorticity, NULL));
    assert_near(value_at(vorticity, 0.4, 1), 2 * cos(0.4) / 5, 1e-15);
}

static void bad_arguments_are_refused(void **state)
{
    (void)state;
    const irf_complex *a = known_field(1);
    irf_complex result[N];
    double power[L];
    const irf_status statuses[] = {
        irf_spectrum(IRF_SPECTRUM_RMS + 1, L, 1, a, power, NULL),
        irf_spectrum(IRF_SPECTRUM_POWER, 0, 1, a, power, NULL),
        irf_spectrum(IRF_SPECTRUM_POWER, L, 1, NULL, power, NULL),
        irf_derive(IRF_DERIVATIVE_VORTICITY + 1, 1, L, 1, a, result, NULL),
        irf_derive(IRF_DERIVATIVE_LAPLACIAN, 0, L, 1, a, result, NULL),
        irf_derive(IRF_DERIVATIVE_LAPLACIAN, NAN, L, 1, a, result, NULL),
        irf_derive(IRF_DERIVATIVE_LAPLACIAN, 1, 0, 1, a, result, NULL),
        irf_derive(IRF_DERIVATIVE_LAPLACIAN, 1, L, 1, a, NULL, NULL),
    };
    for (size_t i = 0; i < sizeof statuses / sizeof *statuses; i++)
        assert_int_equal(statuses[i], IRF_INVALID);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(spectra_match_closed_forms),
        cmocka_unit_test(the_rms_has_the_range_of_the_coefficients),
        cmocka_unit_test(the_laplacian_matches_finite_differences),
        cmocka_unit_test(a_gradient_has_the_laplacian_as_divergence_and_no_vorticity),
        cmocka_unit_test(a_rigid_rotation_has_twice_its_rate_as_vorticity),
        cmocka_unit_test(bad_arguments_are_refused),
    };
    return cmocka_run_group_tests(tests, NULL, release_scenes);
}

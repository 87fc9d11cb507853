/* Real conventions, against each field's own definition of its basis functions. */
#include "support/oracle.h"

#include <gsl/gsl_sf_gamma.h>
#include <gsl/gsl_sf_legendre.h>
#include <irf/real.h>

enum { L = 7, N = L * L, SIGNALS = 35 };
static const double theta = 0.9, phi = -2.2;

/* The Legendre function with the Condon-Shortley phase, times sqrt(2) for m > 0 if normalized. */
static double legendre(irf_normalization normalization, int l, int m)
{
    const double plain = gsl_sf_legendre_Plm(l, m, cos(theta));
    const double schmidt = plain * sqrt((m ? 2 : 1) * gsl_sf_fact(l - m) / gsl_sf_fact(l + m));
    switch (normalization) {
    case IRF_NORMALIZATION_NONE:
        return plain;
    case IRF_NORMALIZATION_SCHMIDT:
        return schmidt;
    case IRF_NORMALIZATION_4PI:
        return schmidt * sqrt(2 * l + 1);
    default:
        return schmidt * sqrt((2 * l + 1) / (4 * M_PI));
    }
}

static double basis_function(irf_real_convention convention, int l, int m)
{
    const double size = legendre(convention.normalization, l, abs(m)), phase = m % 2 ? -1 : 1;
    const double cosine = size * cos(m * phi), sine = size * sin(abs(m) * phi);
    switch (convention.basis) {
    case IRF_REAL_ACN:
        return phase * (m < 0 ? sine : cosine);
    case IRF_REAL_MRTRIX:
        return m < 0 ? sine : cosine;
    case IRF_REAL_DIPY:
        return m > 0 ? sine : cosine;
    case IRF_REAL_DESCOTEAUX:
        return m > 0 ? sine : phase * cosine;
    default:
        return (m < 0 ? sine : cosine) / (m ? M_SQRT2 : 1);
    }
}

static irf_complex complex_sum(const irf_complex *coefficients, int degree_step)
{
    const irf_points point = {1, &theta, &phi, NULL};
    const irf_complex *harmonics = oracle_matrix(L, &point);
    irf_complex sum = 0;
    for (int l = 0; l < L; l += degree_step)
        for (int i = l * l; i < (l + 1) * (l + 1); i++)
            sum += coefficients[i] * harmonics[i];
    return sum;
}

static void check_convention(irf_real_convention convention, int even)
{
    static irf_complex given[SIGNALS * N], back[SIGNALS * N];
    static double real[SIGNALS * N];
    for (int i = 0; i < SIGNALS * N; i++)
        back[i] = given[i] = sin(i * i + 1.0) + I * cos(3.0 * i * i);
    assert_ok(irf_to_real(convention, L, even, SIGNALS, given, real, NULL));
    assert_ok(irf_from_real(convention, L, even, SIGNALS, real, back, NULL));
    for (size_t s = 0; s < SIGNALS; s++) {
        const double *signal = real + s * irf_real_count(L, even);
        double sum = 0;
        for (int l = 0; l < L; l += 1 + even)
            for (int m = -l; m <= l; m++)
                sum += signal[l * (l + 1) / (1 + even) + m] * basis_function(convention, l, m);
        assert_near(sum, creal(complex_sum(given + s * N, 1 + even)), 1e-13);
        assert_at_most(cabs(complex_sum(back + s * N, 1) - sum), 1e-13);
    }
}

static void every_convention_gives_the_real_part_of_the_signal(void **state)
{
    (void)state;
    irf_real_convention convention;
    int count = 0;
    for (convention.basis = 0; irf_real_basis_name(convention.basis); convention.basis++) {
        for (convention.normalization = 0; irf_normalization_name(convention.normalization);
             convention.normalization++, count++) {
            check_convention(convention, 0);
            check_convention(convention, 1);
        }
    }
    assert_int_equal(count, 20);
}

static void counts_are_those_of_diffusion_imaging(void **state)
{
    (void)state;
    assert_int_equal(irf_real_count(9, 1), 45);
    assert_int_equal(irf_real_count(10, 1), 45);
    assert_int_equal(irf_real_count(10, 0), 100);
    assert_int_equal(irf_real_count(-1, 0), 0);
}

static void unnormalized_factors_hold_to_their_limit(void **state)
{
    (void)state;
    const irf_real_convention plain = {IRF_REAL_ACN, IRF_NORMALIZATION_NONE};
    const int l = IRF_MAX_UNNORMALIZED_BANDLIMIT - 1;
    assert_near(log(irf_real_factor(plain, l, l)),
                (log((2 * l + 1) / M_PI) - gsl_sf_lnfact(2 * l)) / 2, 1e-12);
    assert_true(isnan(irf_real_factor(plain, l + 1, 0)));
    assert_int_equal(irf_to_real(plain, l + 2, 0, 0, NULL, NULL, NULL), IRF_INVALID);
}

static void bad_arguments_are_refused(void **state)
{
    (void)state;
    const irf_real_convention good = {0}, no_basis = {5, 0}, no_normalization = {0, -1};
    irf_complex coefficient = 1;
    double real = 1;
    assert_int_equal(irf_to_real(no_basis, 1, 0, 1, &coefficient, &real, NULL), IRF_INVALID);
    assert_int_equal(irf_from_real(no_normalization, 1, 0, 1, &real, &coefficient, NULL),
                     IRF_INVALID);
    assert_int_equal(irf_to_real(good, 0, 0, 1, &coefficient, &real, NULL), IRF_INVALID);
    assert_int_equal(irf_from_real(good, 1, 0, 1, NULL, &coefficient, NULL), IRF_INVALID);
    assert_true(isnan(irf_real_factor(good, 2, -3)));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_convention_gives_the_real_part_of_the_signal),
        cmocka_unit_test(counts_are_those_of_diffusion_imaging),
        cmocka_unit_test(unnormalized_factors_hold_to_their_limit),
        cmocka_unit_test(bad_arguments_are_refused),
    };
    return cmocka_run_group_tests(tests, NULL, release_scenes);
}

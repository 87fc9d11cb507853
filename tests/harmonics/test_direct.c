/* The harmonics at a point, and the real real. */
#include "support/oracle.h"

#include "basis/basis.h"
#include "harmonics/direct.h"
#include "harmonics/layout.h"

static void harmonics_match_closed_forms(void **state)
{
    (void)state;
    const double theta = 0.7, phi = -2.3, c = cos(theta), s = sin(theta);
    const irf_complex turn = cexp(I * phi);
    const irf_complex expected[] = {sqrt(1 / (4 * M_PI)),
                                    sqrt(3 / (8 * M_PI)) * s / turn,
                                    sqrt(3 / (4 * M_PI)) * c,
                                    -sqrt(3 / (8 * M_PI)) * s * turn,
                                    sqrt(15 / (32 * M_PI)) * s * s / (turn * turn),
                                    sqrt(15 / (8 * M_PI)) * s * c / turn,
                                    sqrt(5 / (16 * M_PI)) * (3 * c * c - 1),
                                    -sqrt(15 / (8 * M_PI)) * s * c * turn,
                                    sqrt(15 / (32 * M_PI)) * s * s * turn * turn};
    irf_complex values[9];
    assert_ok(irf_harmonics(3, theta, phi, values, NULL));
    assert_at_most(largest_difference(9, values, expected), 1e-15);
}

static void harmonics_match_gsl(void **state)
{
    (void)state;
    enum { L = 100, N = L * L };
    const irf_points points = scene_points(SCENE_POLES, 30, 1);
    irf_complex *values = scene_array(N, sizeof *values);
    for (size_t p = 0; p < points.count; p++) {
        const irf_points one = {1, points.theta + p, points.phi + p, NULL};
        assert_ok(irf_harmonics(L, points.theta[p], points.phi[p], values, NULL));
        assert_at_most(largest_difference(N, values, oracle_matrix(L, &one)), 2e-12);
    }
}

/* sum_m |Y_lm|^2 = (2l + 1) / 4 pi. At theta = 0.37 the orders near 1500 matter at the top degree,
 * though their first value is below 1e-600. */
static void addition_theorem_holds_to_the_top_degree(void **state)
{
    (void)state;
    enum { L = IRF_MAX_BANDLIMIT };
    const double angles[] = {1e-9, 1e-3, 0.37, M_PI - 0.02};
    double *values = scene_array(L, sizeof *values);
    for (size_t i = 0; i < sizeof angles / sizeof *angles; i++) {
        double *sums = scene_array(L, sizeof *sums);
        for (int m = 0; m < L; m++) {
            irf_legendre_order(L, m, angles[i], values);
            for (int l = m; l < L; l++)
                sums[l] += (m ? 2 : 1) * values[l - m] * values[l - m];
        }
        for (int l = 0; l < L; l++)
            assert_near(sums[l] * 4 * M_PI / (2 * l + 1), 1, 2e-9);
    }
}

static void real_coefficients_give_the_same_function(void **state)
{
    (void)state;
    enum { L = 7, N = L * L };
    const irf_points point = scene_points(SCENE_RANDOM, 1, 2);
    const irf_complex *a = random_complexes(N, 3), *y = oracle_matrix(L, &point);
    double real[2 * N], basis[N];
    irf_complex back[N], difference = 0;
    irf_split_coefficients(2, L, a, real, real + N);
    irf_basis scalar;
    assert_true(irf_basis_create(&scalar, &irf_scalar_basis, L, (irf_restriction){0}));
    irf_basis_evaluate(&scalar, *point.theta, *point.phi, 0, basis);
    irf_basis_release(&scalar);
    for (size_t i = 0; i < N; i++)
        difference += a[i] * y[i] - basis[i] * (real[i] + I * real[N + i]);
    assert_at_most(cabs(difference), 1e-14);
    irf_join_coefficients(2, L, real, real + N, back);
    assert_at_most(largest_difference(N, a, back), 1e-15);
}

static void indices_invert(void **state)
{
    (void)state;
    for (int l = 0; l < IRF_MAX_BANDLIMIT; l++) {
        for (int sign = -1; sign <= 1; sign++) {
            int degree = -1, order = -1;
            irf_degree_and_order(irf_index(l, sign * l), &degree, &order);
            require(degree == l && order == sign * l, "(%d, %d) came back wrong", l, sign * l);
        }
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(harmonics_match_closed_forms),
        cmocka_unit_test(harmonics_match_gsl),
        cmocka_unit_test(addition_theorem_holds_to_the_top_degree),
        cmocka_unit_test(real_coefficients_give_the_same_function),
        cmocka_unit_test(indices_invert),
    };
    return cmocka_run_group_tests(tests, NULL, release_scenes);
}

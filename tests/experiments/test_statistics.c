#include "experiments/statistics.h"
#include "support/test.h"

enum { LENGTH = 200 };

static void quartiles_interpolate_and_leave_out_nan(void **state)
{
    (void)state;
    double values[] = {7, NAN, 1, 3, 10};
    const irf_spread spread = irf_spread_of(values, 5);
    assert_near(spread.minimum, 1, 0);
    assert_near(spread.lower_quartile, 2.5, 0);
    assert_near(spread.median, 5, 0);
    assert_near(spread.upper_quartile, 7.75, 0);
    assert_near(spread.maximum, 10, 0);
    assert_true(isnan(irf_spread_of((double[]){NAN}, 1).median));
}

static void runs_that_never_arrived_rank_last(void **state)
{
    (void)state;
    assert_near(irf_spread_of((double[]){INFINITY, 2, 4}, 3).median, 4, 0);
    assert_true(isinf(irf_spread_of((double[]){INFINITY, 2, INFINITY}, 3).median));
}

static void the_rate_ignores_the_transient_and_the_floor(void **state)
{
    (void)state;
    static const double floors[] = {1e-16, 1e-11};
    for (size_t k = 0; k < 2; k++) {
        double errors[LENGTH];
        for (int i = 0; i < LENGTH; i++)
            errors[i] = fmax(pow(0.3, i) + 0.01 * pow(0.8, i), floors[k]);
        assert_near(irf_observed_rate(errors, LENGTH), 0.8, 1e-9);
    }
}

static void a_short_or_bent_curve_has_only_a_mean_rate(void **state)
{
    (void)state;
    const double steep[] = {1e-1, 1e-4, 1e-9, 2e-16};
    assert_true(isnan(irf_observed_rate(steep, 4)));
    assert_near(irf_mean_rate(steep, 4), 1e-4, 1e-15);
    assert_true(isnan(irf_mean_rate(steep + 2, 2)));
    double bent[20];
    for (int i = 0; i < 20; i++)
        bent[i] = exp(-0.05 * i * i);
    assert_true(isnan(irf_observed_rate(bent, 20)));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(quartiles_interpolate_and_leave_out_nan),
        cmocka_unit_test(runs_that_never_arrived_rank_last),
        cmocka_unit_test(the_rate_ignores_the_transient_and_the_floor),
        cmocka_unit_test(a_short_or_bent_curve_has_only_a_mean_rate),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

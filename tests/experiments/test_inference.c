/* Intervals of medians and the sign test, against binomial sums and against their coverage. */
#include "base/random.h"
#include "experiments/inference.h"
#include "support/test.h"

static irf_interval interval_of_ranks(size_t count)
{
    double ranks[100];
    for (size_t i = 0; i < count; i++)
        ranks[i] = (double)(count - i);
    return irf_median_interval(ranks, count, IRF_SIGNIFICANCE);
}

static void intervals_end_at_the_tabulated_ranks(void **state)
{
    (void)state;
    static const double tabulated[][3] = {{6, 1, 6}, {10, 2, 9}, {30, 10, 21}, {100, 40, 61}};
    for (size_t i = 0; i < sizeof tabulated / sizeof *tabulated; i++) {
        const irf_interval interval = interval_of_ranks((size_t)tabulated[i][0]);
        assert_near(interval.low, tabulated[i][1], 0);
        assert_near(interval.high, tabulated[i][2], 0);
    }
    assert_true(isnan(interval_of_ranks(5).low) && isnan(interval_of_ranks(0).median));
}

/* Ranks 10 and 21 of 30 hold the median with probability 0.9572. */
static void intervals_cover_a_skewed_median(void **state)
{
    (void)state;
    enum { REPEATS = 2000 };
    irf_random random;
    irf_random_seed(&random, 1, 0);
    int covered = 0;
    for (int repeat = 0; repeat < REPEATS; repeat++) {
        double values[IRF_ENOUGH_SETS];
        for (size_t i = 0; i < IRF_ENOUGH_SETS; i++)
            values[i] = exp(2 * irf_random_normal(&random));
        const irf_interval interval =
            irf_median_interval(values, IRF_ENOUGH_SETS, IRF_SIGNIFICANCE);
        covered += interval.low <= 1 && 1 <= interval.high;
    }
    assert_near((double)covered / REPEATS, 0.9572, 0.015);
}

/* Nine of ten on one side has the probability 2 (1 + 10) / 1024. */
static void three_comparisons_need_more_evidence_than_one(void **state)
{
    (void)state;
    double ratios[] = {0.5, 0.6, NAN, 0.7, 0.8, 0.9, 1, 0.9, 0.9, 0.9, 0.9};
    const irf_paired_test alone = irf_test_ratios(ratios, 11, 1);
    const irf_paired_test of_three = irf_test_ratios(ratios, 11, 3);
    assert_near(alone.p_value, 22.0 / 1024, 1e-12);
    assert_near(of_three.p_value, 66.0 / 1024, 1e-12);
    assert_true(irf_shows_fewer(alone));
    assert_false(irf_shows_fewer(of_three));
}

static void capped_runs_lose_or_tie(void **state)
{
    (void)state;
    assert_near(irf_pass_ratio(INFINITY, INFINITY), 1, 0);
    assert_near(irf_pass_ratio(7, INFINITY), 0, 0);
    assert_true(isinf(irf_pass_ratio(INFINITY, 7)) && isnan(irf_pass_ratio(NAN, 7)));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(intervals_end_at_the_tabulated_ranks),
        cmocka_unit_test(intervals_cover_a_skewed_median),
        cmocka_unit_test(three_comparisons_need_more_evidence_than_one),
        cmocka_unit_test(capped_runs_lose_or_tie),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

/* Each verdict follows its evidence, in both directions. */
#include "base/random.h"
#include "experiments/paper/claims.h"
#include "support/test.h"

#include <string.h>

/* A world in which the paper is right about everything. */
static irf_findings ideal(void)
{
    irf_findings findings = {0};
    for (size_t i = 0; i < IRF_PANEL_COUNT; i++)
        for (size_t choice = 0; choice < IRF_CHOICE_COUNT; choice++)
            findings.curves[i][choice] =
                (irf_curve){.passes = (double)(60 - 15 * choice - 2 * i) - 2,
                            .radius = 0.5 - 0.1 * (double)choice,
                            .lowest_error = 5e-16,
                            .closed_form_gap = 1e-15};
    return findings;
}

static void assert_tally(irf_tally tally, int true_cases, int cases, const char *verdict)
{
    assert_int_equal(tally.true_cases, true_cases);
    assert_int_equal(tally.cases, cases);
    assert_string_equal(irf_verdict(tally), verdict);
}

static void every_claim_can_hold(void **state)
{
    (void)state;
    const irf_findings findings = ideal();
    for (size_t i = 0; irf_claim_at(i); i++)
        assert_string_equal(irf_verdict(irf_claim_at(i)->tally(&findings)), "holds");
}

static void every_claim_can_fail(void **state)
{
    (void)state;
    irf_findings findings = {0};
    for (size_t i = 0; i < IRF_PANEL_COUNT; i++)
        for (size_t choice = 0; choice < IRF_CHOICE_COUNT; choice++)
            findings.curves[i][choice] =
                (irf_curve){.passes = INFINITY, .lowest_error = NAN, .closed_form_gap = NAN};
    for (size_t i = 0; irf_claim_at(i); i++)
        assert_string_equal(irf_verdict(irf_claim_at(i)->tally(&findings)), "does not hold");
}

static void one_bad_curve_is_enough(void **state)
{
    (void)state;
    irf_findings findings = ideal();
    findings.curves[2][1].lowest_error = 2e-14;
    findings.curves[5][3].closed_form_gap = 1e-9;
    assert_tally(irf_tally_precision(&findings), 23, 24, "holds in part");
    assert_tally(irf_tally_closed_form(&findings), 23, 24, "holds in part");
}

enum { SETS = 200 };

/* Counts that vary from set to set far more than within one. Each alternative's are choice 1's
 * times its factor, and all four have a jitter of their own. */
static irf_ensemble_evidence draw_ensemble(uint64_t seed, const double factors[IRF_CHOICE_COUNT],
                                           double jitter)
{
    irf_random random;
    irf_random_seed(&random, seed, 0);
    double passes[IRF_CHOICE_COUNT][SETS], ratios[IRF_CHOICE_COUNT][SETS];
    for (size_t set = 0; set < SETS; set++) {
        const double typical = 100 * exp(0.4 * irf_random_normal(&random));
        for (size_t choice = 0; choice < IRF_CHOICE_COUNT; choice++) {
            passes[choice][set] =
                round(factors[choice] * typical * exp(jitter * irf_random_normal(&random)));
            ratios[choice][set] = irf_pass_ratio(passes[choice][set], passes[0][set]);
        }
    }
    irf_ensemble_evidence ensemble = {.present = true, .trials = SETS};
    for (size_t choice = 0; choice < IRF_CHOICE_COUNT; choice++) {
        ensemble.passes[choice] = irf_median_interval(passes[choice], SETS, IRF_SIGNIFICANCE);
        ensemble.against_choice_1[choice] = irf_test_ratios(ratios[choice], SETS, 3);
    }
    return ensemble;
}

static const double EQUAL[IRF_CHOICE_COUNT] = {1, 1, 1, 1};

static irf_findings equal_partitions(void)
{
    irf_findings findings = ideal();
    for (size_t i = 0; i < IRF_PANEL_COUNT; i++)
        for (size_t choice = 1; choice < IRF_CHOICE_COUNT; choice++)
            findings.curves[i][choice] = findings.curves[i][0];
    return findings;
}

static void identical_partitions_are_not_faster(void **state)
{
    (void)state;
    irf_findings findings = equal_partitions();
    findings.ensemble = draw_ensemble(1, EQUAL, 0);
    assert_tally(irf_tally_alternatives(&findings), 0, 18, "does not hold");
}

/* Some other choice wins three sets in four, and the signal favours it on every panel. */
static void equally_good_partitions_pass_no_more_often_than_the_significance(void **state)
{
    (void)state;
    enum { WORLDS = 200 };
    irf_findings findings = equal_partitions();
    for (size_t i = 0; i < IRF_PANEL_COUNT; i++)
        findings.curves[i][0].passes += 3;
    int fooled = 0;
    for (uint64_t world = 0; world < WORLDS; world++) {
        findings.ensemble = draw_ensemble(world, EQUAL, 0.1);
        fooled += irf_tally_alternatives(&findings).true_cases > 0;
    }
    assert_at_most(fooled, IRF_SIGNIFICANCE * WORLDS);
}

static void each_alternative_is_judged_alone(void **state)
{
    (void)state;
    irf_findings findings = equal_partitions();
    findings.ensemble = draw_ensemble(1, (const double[]){1, 0.95, 1, 1.05}, 0.03);
    assert_tally(irf_tally_alternatives(&findings), 1, 18, "holds in part");
    assert_true(irf_shows_fewer(findings.ensemble.against_choice_1[1]));
}

static void few_random_sets_decide_nothing(void **state)
{
    (void)state;
    irf_findings findings = equal_partitions();
    findings.curves[IRF_RANDOM_PANEL][3] = (irf_curve){.passes = 1};
    findings.ensemble = draw_ensemble(1, (const double[]){1, 0.05, 0.05, 0.05}, 0);
    findings.ensemble.trials = IRF_ENOUGH_SETS - 1;
    assert_tally(irf_tally_alternatives(&findings), 0, 15, "does not hold");
    assert_tally(irf_tally_choice_4(&findings), 0, 5, "does not hold");
    findings.ensemble.trials = IRF_ENOUGH_SETS;
    assert_tally(irf_tally_alternatives(&findings), 3, 18, "holds in part");
    assert_tally(irf_tally_choice_4(&findings), 1, 6, "holds in part");
}

static void quick_need_not_be_fastest(void **state)
{
    (void)state;
    irf_findings findings = ideal();
    findings.curves[0][2].passes = 1;
    assert_tally(irf_tally_choice_4(&findings), 5, 5, "holds");
    findings.curves[0][3].passes = IRF_QUICK_PASSES + 1;
    assert_tally(irf_tally_choice_4(&findings), 4, 5, "holds in part");
}

static irf_findings with_studies(void)
{
    irf_findings findings = ideal();
    findings.ensemble = (irf_ensemble_evidence){.present = true, .trials = SETS};
    for (size_t choice = 0; choice < IRF_CHOICE_COUNT; choice++) {
        findings.ensemble.passes[choice] = (irf_interval){110, 90, 140};
        findings.ensemble.against_choice_1[choice] = (irf_paired_test){{0.98, 0.95, 1}, 0.25};
    }
    findings.oversampling = (irf_oversampling_evidence){.present = true, .trend_count = 1};
    findings.oversampling.trends[0] = (irf_oversampling_trend){
        .sampler = "random",
        .sets = IRF_ENOUGH_SETS,
        .first_passes = {{INFINITY, INFINITY, INFINITY}, {29, 25, 33}, {1, 1, 1}, {4, 4, 4}},
        .last_passes = {{30, 30, 30}, {24, 22, 26}, {1, 1, 1}, {1, 1, 1}},
        .falls = 7,
        .level = 8,
        .rises = 9};
    return findings;
}

static void the_studies_can_overturn_the_panels(void **state)
{
    (void)state;
    irf_findings findings = with_studies();
    assert_tally(irf_tally_choice_4(&findings), 5, 6, "holds in part");
    assert_tally(irf_tally_alternatives(&findings), 15, 18, "holds in part");
    assert_tally(irf_tally_more_samples(&findings), 6, 7, "holds in part");
    findings.oversampling.trends[0].sets = 5;
    assert_tally(irf_tally_more_samples(&findings), 4, 4, "holds");
}

static void the_page_shows_the_studies(void **state)
{
    (void)state;
    const irf_findings findings = with_studies();
    static char page[16384];
    FILE *stream = fmemopen(page, sizeof page, "w");
    require(stream, "no stream");
    irf_print_claims(stream, &findings);
    assert_int_equal(fclose(stream), 0);
    assert_non_null(strstr(page, "| Median passes | 110 (90 to 140) |"));
    assert_non_null(strstr(page, "| 4 | 0.980 | 0.950 to 1.000 | 0.25 | no |"));
    assert_non_null(
        strstr(page, "| capped, then 30 | 29 (25 to 33), then 24 (22 to 26) | 1, then 1 |"));
    assert_null(strstr(page, "has not been run"));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_claim_can_hold),
        cmocka_unit_test(every_claim_can_fail),
        cmocka_unit_test(one_bad_curve_is_enough),
        cmocka_unit_test(identical_partitions_are_not_faster),
        cmocka_unit_test(equally_good_partitions_pass_no_more_often_than_the_significance),
        cmocka_unit_test(each_alternative_is_judged_alone),
        cmocka_unit_test(few_random_sets_decide_nothing),
        cmocka_unit_test(quick_need_not_be_fastest),
        cmocka_unit_test(the_studies_can_overturn_the_panels),
        cmocka_unit_test(the_page_shows_the_studies),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

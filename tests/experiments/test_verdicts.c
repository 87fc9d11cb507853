/* Each verdict follows its evidence, in both directions. */
#include "experiments/paper/claims.h"
#include "support/test.h"

#include <string.h>

/* A world in which the paper is right about everything. */
static irf_findings ideal(void)
{
    irf_findings findings = {0};
    for (size_t i = 0; i < IRF_PANEL_COUNT; i++)
        for (size_t choice = 0; choice < IRF_CHOICE_COUNT; choice++)
            findings.curves[i][choice] = (irf_curve){.passes = (double)(90 - 10 * choice - 5 * i),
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

static void ties_are_counted_apart(void **state)
{
    (void)state;
    irf_findings findings = ideal();
    findings.curves[0][2].passes = findings.curves[0][3].passes;
    findings.curves[1][0].passes = 1;
    assert_tally(irf_tally_choice_4(&findings), 5, 6, "holds in part");
    assert_int_equal(irf_tally_choice_4(&findings).ties, 1);
    assert_tally(irf_tally_alternatives(&findings), 5, 6, "holds in part");
}

static irf_findings with_studies(void)
{
    irf_findings findings = ideal();
    findings.ensemble = (irf_ensemble_evidence){.present = true, .trials = 200};
    for (size_t choice = 0; choice < IRF_CHOICE_COUNT; choice++) {
        findings.ensemble.passes[choice] = (irf_spread){60, 90, 110, 140, INFINITY};
        findings.ensemble.wins[choice] = 50;
    }
    findings.oversampling = (irf_oversampling_evidence){.present = true, .trend_count = 1};
    findings.oversampling.trends[0] = (irf_oversampling_trend){
        "gauss", 2, 16, {INFINITY, 25, 1, 4}, {30, 25, 1, 1}, .falls = 7, .level = 8, .rises = 9};
    return findings;
}

static void the_studies_can_overturn_the_panels(void **state)
{
    (void)state;
    irf_findings findings = with_studies();
    assert_tally(irf_tally_choice_4(&findings), 6, 7, "holds in part");
    assert_tally(irf_tally_alternatives(&findings), 7, 7, "holds");
    assert_tally(irf_tally_more_samples(&findings), 6, 7, "holds in part");
    findings.ensemble.wins[3] = 101;
    assert_tally(irf_tally_choice_4(&findings), 7, 7, "holds");
    findings.ensemble.wins[0] = 101;
    assert_tally(irf_tally_alternatives(&findings), 6, 7, "holds in part");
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
    assert_non_null(strstr(page, "| 4 | 110 | 90 | 140 | 25% |"));
    assert_non_null(strstr(page, "| capped to 30 | 25 to 25 | 1 to 1 | 4 to 1 | 7, 8, 9 |"));
    assert_null(strstr(page, "has not been run"));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_claim_can_hold),
        cmocka_unit_test(every_claim_can_fail),
        cmocka_unit_test(one_bad_curve_is_enough),
        cmocka_unit_test(ties_are_counted_apart),
        cmocka_unit_test(the_studies_can_overturn_the_panels),
        cmocka_unit_test(the_page_shows_the_studies),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

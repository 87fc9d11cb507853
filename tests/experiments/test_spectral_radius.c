/* The spectral radius of a pass: against values from an independent numpy model, and against the
 * rate that the passes show. */
#include "support/test.h"

#include "experiments/convergence.h"
#include "experiments/paper/panels.h"
#include "support/failing_allocation.h"

static const char *const CHOICES[IRF_CHOICE_COUNT] = {"1", "2", "3", "4"};

/* To six digits. Panel c is random, and has no such values. */
static const struct {
    int panel;
    int exact_after; /* where the radius is 0 */
    double radius[IRF_CHOICE_COUNT];
} MODEL[] = {
    {0, 1, {0.587432, 0.627794, 0, 0}},
    {1, 0, {0.0139501, 0.0100149, 0.000240449, 0.000278875}},
    {3, 0, {0.286659, 0.304521, 3.23611e-5, 5.73815e-5}},
    {4, 2, {0.286659, 0.304521, 0, 0}},
    {5, 1, {0.286659, 0.304521, 0, 0}},
};

typedef struct subject {
    irf_problem problem;
    irf_plan *plan;
    irf_passes *passes;
} subject;

static subject make_subject(const char *sampler, size_t count, int bandlimit, const char *name,
                            irf_engine engine)
{
    subject made = {0};
    irf_partition *partition = NULL;
    assert_ok(irf_problem_from_sampler(&made.problem, sampler, count, bandlimit, 1, NULL));
    assert_ok(irf_partition_create(&partition, name, bandlimit, &made.problem.points, NULL));
    irf_options options = IRF_OPTIONS_INIT;
    options.engine = engine;
    options.partition = partition;
    assert_ok(irf_plan_create(&made.plan, bandlimit, &made.problem.points, &options, NULL));
    assert_ok(irf_passes_create(&made.passes, made.plan, NULL));
    irf_partition_destroy(partition);
    return made;
}

static void release_subject(subject *made)
{
    irf_passes_destroy(made->passes);
    irf_plan_destroy(made->plan);
    irf_problem_release(&made->problem);
}

static irf_radius radius_of(subject *made, irf_radius_method method)
{
    irf_radius radius;
    assert_ok(irf_spectral_radius(made->passes, made->problem.bandlimit,
                                  &(irf_radius_options){.method = method}, &radius, NULL));
    return radius;
}

static void check_against_model(irf_radius_method method, irf_engine engine, double tolerance)
{
    for (size_t i = 0; i < sizeof MODEL / sizeof *MODEL; i++) {
        const irf_panel *panel = &irf_panels[MODEL[i].panel];
        for (int choice = 0; choice < IRF_CHOICE_COUNT; choice++) {
            subject made = make_subject(panel->sampler, panel->samples, IRF_PAPER_BANDLIMIT,
                                        CHOICES[choice], engine);
            const irf_radius radius = radius_of(&made, method);
            const double expected = MODEL[i].radius[choice];
            assert_near(radius.value, expected, tolerance * expected);
            assert_int_equal(radius.exact_after, expected == 0 ? MODEL[i].exact_after : 0);
            assert_true(radius.settled);
            release_subject(&made);
        }
    }
}

static void dense_radius_matches_the_model(void **state)
{
    (void)state;
    check_against_model(IRF_RADIUS_DENSE, IRF_ENGINE_DENSE, 1e-5);
}

static void matrix_free_radius_matches_the_model(void **state)
{
    (void)state;
    check_against_model(IRF_RADIUS_ARNOLDI, IRF_ENGINE_RINGS, 1e-4);
}

static void both_methods_agree_on_random_points(void **state)
{
    (void)state;
    for (size_t i = 0; irf_partition_builtin_name(i); i++) {
        subject made =
            make_subject("random", 200, 9, irf_partition_builtin_name(i), IRF_ENGINE_DENSE);
        const irf_radius dense = radius_of(&made, IRF_RADIUS_DENSE);
        assert_near(radius_of(&made, IRF_RADIUS_ARNOLDI).value, dense.value, 1e-4 * dense.value);
        assert_true(dense.value < 1);
        release_subject(&made);
    }
}

/* Returns whether the curve had a straight stretch. */
static bool check_rate(const char *sampler, size_t count, int bandlimit, const char *partition)
{
    irf_problem problem;
    irf_run run;
    assert_ok(irf_problem_from_sampler(&problem, sampler, count, bandlimit, 1, NULL));
    const irf_run_options options = {.with_radius = true, .skip_residual = true};
    assert_ok(irf_run_convergence(&run, &problem, partition, &options, NULL));
    const bool straight = !isnan(run.observed_rate);
    if (straight)
        assert_near(run.observed_rate, run.radius.value, 0.02 * run.radius.value);
    assert_near(irf_predicted_passes(&run.radius, IRF_RUN_TOLERANCE), irf_run_passes_needed(&run),
                2 + 0.15 * run.passes);
    irf_run_release(&run);
    irf_problem_release(&problem);
    return straight;
}

static void observed_rates_are_within_two_percent(void **state)
{
    (void)state;
    int straight = 0;
    for (const irf_panel *panel = irf_panels; panel < irf_panels + IRF_PANEL_COUNT; panel++)
        for (int choice = 0; choice < IRF_CHOICE_COUNT; choice++)
            straight +=
                check_rate(panel->sampler, panel->samples, IRF_PAPER_BANDLIMIT, CHOICES[choice]);
    /* Twelve of the curves take 20 passes or more; the others, fewer than 10. */
    assert_in_range(straight, 10, 12);
    assert_true(check_rate("random", 900, IRF_PAPER_BANDLIMIT, "patches"));
    assert_true(check_rate("random", 2304, 24, "4"));
    assert_true(check_rate("equiangular", 2304, 24, "1"));
}

/* Five rings and a pole cannot tell seven zonal harmonics apart, though each degree is determined.
 */
static void undetermined_points_never_arrive(void **state)
{
    (void)state;
    subject made = make_subject("equiangular", 56, 7, "1", IRF_ENGINE_DENSE);
    const irf_radius radius = radius_of(&made, IRF_RADIUS_DENSE);
    assert_near(radius.value, 1, 1e-12);
    assert_true(isinf(irf_predicted_passes(&radius, 1e-13)));
    release_subject(&made);
}

static void predicted_passes_follow_the_radius(void **state)
{
    (void)state;
    assert_near(irf_predicted_passes(&(irf_radius){.value = 0.5}, 1e-3), 10, 0);
    assert_near(irf_predicted_passes(&(irf_radius){.value = 1e-20}, 1e-3), 1, 0);
    assert_near(irf_predicted_passes(&(irf_radius){.exact_after = 2}, 1e-3), 2, 0);
}

static int cancel_at_pass_eight(const irf_progress *progress, void *context)
{
    (void)context;
    return progress->iteration == 8;
}

static irf_status find_both_radii(void *context, irf_error *error)
{
    subject *made = context;
    irf_radius radius;
    irf_status status = IRF_OK;
    for (int method = IRF_RADIUS_DENSE; method <= IRF_RADIUS_ARNOLDI && status == IRF_OK; method++)
        status = irf_spectral_radius(made->passes, made->problem.bandlimit,
                                     &(irf_radius_options){.method = method}, &radius, error);
    return status;
}

static void stops_cleanly(void **state)
{
    (void)state;
    subject made = make_subject("random", 64, 4, "1", IRF_ENGINE_DENSE);
    for (int method = IRF_RADIUS_DENSE; method <= IRF_RADIUS_ARNOLDI; method++) {
        irf_radius radius;
        const irf_radius_options options = {method, cancel_at_pass_eight, NULL, 0};
        assert_int_equal(irf_spectral_radius(made.passes, 4, &options, &radius, NULL),
                         IRF_CANCELLED);
    }
    assert_true(fail_each_allocation(find_both_radii, &made) >= 6);
    release_subject(&made);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(dense_radius_matches_the_model),
        cmocka_unit_test(matrix_free_radius_matches_the_model),
        cmocka_unit_test(both_methods_agree_on_random_points),
        cmocka_unit_test(observed_rates_are_within_two_percent),
        cmocka_unit_test(undetermined_points_never_arrive),
        cmocka_unit_test(predicted_passes_follow_the_radius),
        cmocka_unit_test(stops_cleanly),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

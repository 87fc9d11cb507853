/* Each cause on points made to have it, and the band-limits named against real fits. */
#include "support/failing_allocation.h"
#include "support/scene.h"

#include <irf/diagnosis.h>
#include <stdbool.h>
#include <string.h>

static irf_points grid(size_t rings, size_t meridians)
{
    const size_t count = rings * meridians;
    double *theta = scene_array(count, sizeof *theta), *phi = scene_array(count, sizeof *phi);
    for (size_t t = 0, p = 0; t < rings; t++)
        for (size_t j = 0; j < meridians; j++, p++) {
            theta[p] = M_PI * ((double)t + 0.5) / (double)rings;
            phi[p] = 2 * M_PI * (double)j / (double)meridians;
        }
    return (irf_points){count, theta, phi, NULL};
}

/* The points, and then each again or its opposite. */
static irf_points doubled(irf_points points, bool opposite)
{
    const size_t count = points.count;
    double *theta = scene_array(2 * count, sizeof *theta),
           *phi = scene_array(2 * count, sizeof *phi);
    for (size_t p = 0; p < count; p++) {
        theta[p] = points.theta[p];
        phi[p] = points.phi[p];
        theta[count + p] = opposite ? M_PI - theta[p] : theta[p];
        phi[count + p] = phi[p] + (opposite ? M_PI : 2 * M_PI);
    }
    return (irf_points){2 * count, theta, phi, NULL};
}

static irf_points without_cap(irf_points points, double radius)
{
    double *weights = scene_array(points.count, sizeof *weights);
    for (size_t p = 0; p < points.count; p++)
        weights[p] = sin(points.theta[p]) * cos(points.phi[p]) < cos(radius);
    points.weights = weights;
    return points;
}

/* Its condition number; infinite unless it succeeds. */
static double fit_at(int bandlimit, const irf_points *points, const irf_options *options)
{
    irf_plan *plan = NULL;
    irf_report report = IRF_REPORT_INIT;
    assert_ok(irf_plan_create(&plan, bandlimit, points, options, NULL));
    const irf_status status = irf_fit_real(
        plan, 1, random_reals(2 * points->count, 1),
        scene_array((size_t)2 * bandlimit * bandlimit, sizeof(irf_complex)), NULL, &report, NULL);
    irf_plan_destroy(plan);
    return status == IRF_OK ? report.condition_estimate : INFINITY;
}

static irf_diagnosis diagnosed(int bandlimit, irf_points points, irf_options options,
                               irf_cause cause)
{
    irf_plan *plan = NULL;
    irf_diagnosis d = IRF_DIAGNOSIS_INIT;
    options.size = sizeof options;
    assert_ok(irf_plan_create(&plan, bandlimit, &points, &options, NULL));
    const size_t unknowns = irf_plan_unknowns(plan);
    assert_ok(irf_diagnose(plan, &d, NULL));
    assert_int_equal(irf_plan_unknowns(plan), unknowns);
    irf_plan_destroy(plan);
    print_message("%s %s\n", d.explanation, d.advice);
    assert_string_equal(irf_cause_name(d.cause), irf_cause_name(cause));
    if (d.bandlimit == 0)
        return d;
    assert_at_most(fit_at(d.bandlimit, &points, &options), IRF_CONDITION_REFUSE);
    assert_at_most(fit_at(d.steady_bandlimit, &points, &options), IRF_CONDITION_WARN);
    if (d.bandlimit + 2 < bandlimit)
        assert_true(isinf(fit_at(d.bandlimit + 2, &points, &options)));
    if (d.steady_bandlimit + 2 < bandlimit)
        assert_true(fit_at(d.steady_bandlimit + 2, &points, &options) > IRF_CONDITION_WARN);
    return d;
}

static const irf_options PLAIN;

static void counts_are_named(void **state)
{
    (void)state;
    const irf_points few = sampled_points("fibonacci", 64, 0);
    irf_diagnosis d = diagnosed(9, few, PLAIN, IRF_CAUSE_SAMPLES);
    assert_true(d.found == 64 && d.needed == 81 && d.even_degrees_work);
    d = diagnosed(2000, few, PLAIN, IRF_CAUSE_SAMPLES);
    assert_true(d.bandlimit >= 7 && !d.even_degrees_work);
    d = diagnosed(10, doubled(few, false), PLAIN, IRF_CAUSE_DIRECTIONS);
    assert_true(d.found == 64 && d.needed == 100);
    d = diagnosed(9, doubled(scene_points(SCENE_RANDOM, 42, 1), true), PLAIN,
                  IRF_CAUSE_OPPOSITE_PAIRS);
    assert_true(d.found == 42 && d.needed == 45 && d.bandlimit == 8);
    d = diagnosed(15, grid(12, 60), PLAIN, IRF_CAUSE_RINGS);
    assert_true(d.found == 12 && d.needed == 15);
    assert_string_equal(d.advice, "The fit works at lmax 11.");
    d = diagnosed(15, grid(40, 20), PLAIN, IRF_CAUSE_MERIDIANS);
    assert_true(d.found == 10 && d.bandlimit == 10);
}

static void places_are_named(void **state)
{
    (void)state;
    const irf_points many = scene_points(SCENE_RANDOM, 3000, 2);
    irf_diagnosis d = diagnosed(30, without_cap(many, 0.9), PLAIN, IRF_CAUSE_GAP);
    assert_near(d.gap_radius, 0.9, 0.03);
    assert_near(d.gap_theta, M_PI_2, 0.05);
    assert_non_null(strstr(d.explanation, "gap"));
    d = diagnosed(13, without_cap(many, M_PI_2), PLAIN, IRF_CAUSE_HEMISPHERE);
    assert_true(d.even_degrees_work);
    diagnosed(20, scene_points(SCENE_RANDOM, 402, 3), PLAIN, IRF_CAUSE_SPACING);
    diagnosed(20, grid(24, 21), PLAIN, IRF_CAUSE_ALIASING);
    d = diagnosed(8, many, PLAIN, IRF_CAUSE_NONE);
    assert_true(d.bandlimit == 8 && !*d.explanation && !*d.advice);
}

static void the_other_options_count(void **state)
{
    (void)state;
    const irf_points holed = without_cap(scene_points(SCENE_RANDOM, 1500, 4), 1.2);
    diagnosed(18, holed, (irf_options){.spin = 2}, IRF_CAUSE_GAP);
    diagnosed(18, holed, (irf_options){.engine = IRF_ENGINE_DENSE, .lmin = 2}, IRF_CAUSE_GAP);
    irf_diagnosis d = diagnosed(20, holed, (irf_options){.ridge = 1e-20}, IRF_CAUSE_GAP);
    assert_non_null(strstr(d.explanation, "penalty"));
    const irf_points few = scene_points(SCENE_RANDOM, 40, 5);
    d = diagnosed(9, few, (irf_options){.even_degrees = 1}, IRF_CAUSE_SAMPLES);
    assert_int_equal(d.bandlimit, 7);
    d = diagnosed(30, few, (irf_options){.lmin = 25}, IRF_CAUSE_SAMPLES);
    assert_string_equal(d.advice, "No lower lmax gives a fit.");
    d = diagnosed(3, without_cap(few, M_PI), PLAIN, IRF_CAUSE_SAMPLES);
    assert_true(d.found == 0 && d.bandlimit == 0);
}

static irf_status attempt(void *points, irf_error *error)
{
    irf_plan *plan = NULL;
    irf_diagnosis d = IRF_DIAGNOSIS_INIT;
    irf_status status = irf_plan_create(&plan, 3, points, NULL, error);
    if (status == IRF_OK)
        status = irf_diagnose(plan, &d, error);
    irf_plan_destroy(plan);
    assert_true(status != IRF_OK || (d.bandlimit == 2 && d.even_degrees_work));
    return status;
}

static void failed_allocations_are_reported(void **state)
{
    (void)state;
    irf_points points = scene_points(SCENE_RANDOM, 8, 6);
    assert_true(fail_each_allocation(attempt, &points) > 20);
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(counts_are_named),
                                       cmocka_unit_test(places_are_named),
                                       cmocka_unit_test(the_other_options_count),
                                       cmocka_unit_test(failed_allocations_are_reported)};
    return cmocka_run_group_tests(tests, NULL, release_scenes);
}

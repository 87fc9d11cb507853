/* Moments against plain sums, and their fits against those of the same samples in memory. */
#include "base/random.h"
#include "support/failing_allocation.h"
#include "support/scene.h"

#include <string.h>

typedef struct data {
    int bandlimit, readings;
    irf_moments_options shape;
    irf_points points;
    double *values;
} data;

typedef struct outcome {
    irf_status status;
    irf_error error;
    irf_report report;
    irf_complex *coefficients;
    double rms[3];
    int rms_is_bound[3];
} outcome;

static size_t runs_of(const data *d)
{
    return d->shape.signal_count * (d->shape.spin ? 2 : 1);
}

static size_t parts_of(const data *d)
{
    return d->shape.is_complex ? 2 : 1;
}

static data noise(int bandlimit, irf_points points, size_t signals, int spin, int is_complex)
{
    data d = {bandlimit, 0, IRF_MOMENTS_OPTIONS_INIT, points, NULL};
    d.shape.signal_count = signals;
    d.shape.spin = spin;
    d.shape.is_complex = is_complex;
    d.values = random_reals(runs_of(&d) * parts_of(&d) * points.count, 7);
    return d;
}

static irf_status add_range(irf_moments *moments, const data *d, size_t first, size_t end,
                            irf_error *error)
{
    const irf_points *all = &d->points;
    const size_t length = (end - first) * parts_of(d);
    const irf_points chunk = {end - first, all->theta + first, all->phi + first,
                              all->weights ? all->weights + first : NULL};
    double *values = calloc(runs_of(d) * length + 1, sizeof *values);
    require(values, "out of memory");
    for (size_t run = 0; run < runs_of(d); run++)
        memcpy(values + run * length, d->values + (run * all->count + first) * parts_of(d),
               length * sizeof *values);
    const irf_status status = irf_moments_add(moments, &chunk, values, error);
    free(values);
    return status;
}

static irf_moments *moments_of(const data *d, int bandlimit, size_t first, size_t end)
{
    irf_moments *moments = NULL;
    assert_ok(irf_moments_create(&moments, bandlimit, &d->shape, NULL));
    assert_ok(add_range(moments, d, first, end, NULL));
    return moments;
}

static irf_status read_again(irf_moments *into, void *context, irf_error *error)
{
    data *d = context;
    d->readings++;
    const irf_status status = add_range(into, d, 100, d->points.count, error);
    return status == IRF_OK ? add_range(into, d, 0, 100, error) : status;
}

static size_t coefficient_count(const data *d)
{
    return runs_of(d) * d->bandlimit * d->bandlimit;
}

/* In memory if there are no moments. */
static irf_plan *plan_for(data *d, irf_moments *moments, irf_reread_callback reader,
                          irf_options options)
{
    irf_plan *plan = NULL;
    options.spin = moments ? 0 : d->shape.spin;
    assert_ok(moments ? irf_plan_create_from_moments(&plan, d->bandlimit, moments, reader, d,
                                                     &options, NULL)
                      : irf_plan_create(&plan, d->bandlimit, &d->points, &options, NULL));
    return plan;
}

static outcome fit(data *d, irf_moments *moments, irf_reread_callback reader, irf_options options)
{
    outcome o = {.report = IRF_REPORT_INIT,
                 .coefficients = scene_array(coefficient_count(d), sizeof(irf_complex))};
    irf_plan *plan = plan_for(d, moments, reader, options);
    irf_fit_request request = IRF_FIT_REQUEST_INIT;
    request.signal_count = d->shape.signal_count;
    request.is_complex = d->shape.is_complex;
    request.values = moments ? NULL : d->values;
    request.coefficients = o.coefficients;
    request.rms = o.rms;
    request.rms_is_bound = o.rms_is_bound;
    o.status = irf_fit_signals(plan, &request, &o.report, &o.error);
    irf_plan_destroy(plan);
    return o;
}

static const irf_options defaults = IRF_OPTIONS_INIT;

static void expect_same_fit(data *d, irf_moments *moments, irf_options options, double tolerance)
{
    const outcome memory = fit(d, NULL, NULL, options), summed = fit(d, moments, NULL, options);
    assert_ok(memory.status);
    assert_ok(summed.status);
    assert_int_equal(summed.report.sampling, IRF_SAMPLING_MOMENTS);
    assert_int_equal(summed.report.samples_used, memory.report.samples_used);
    assert_at_most(
        largest_difference(coefficient_count(d), memory.coefficients, summed.coefficients),
        tolerance);
    for (size_t s = 0; s < d->shape.signal_count; s++) {
        assert_near(summed.rms[s], memory.rms[s], 1e-8 * memory.rms[s]);
        assert_false(summed.rms_is_bound[s]);
    }
}

/* The means, and then the sums about them. */
static double *exported(irf_moments *moments, irf_moments_info *info)
{
    *info = (irf_moments_info)IRF_MOMENTS_INFO_INIT;
    irf_moments_describe(moments, info);
    double *numbers = scene_array(info->channel_count + info->sum_count, sizeof *numbers);
    assert_ok(irf_moments_means(moments, numbers, NULL));
    assert_ok(irf_moments_export(moments, numbers, numbers + info->channel_count, NULL));
    return numbers;
}

static const double *expect_square(const irf_points *points, const double *values, int side,
                                   int spin, const double *sums)
{
    for (int m = 0; m < side; m++)
        for (int k = 0; k < side; k++, sums += 2) {
            irf_complex sum = 0;
            for (size_t p = 0; p < points->count; p++)
                sum += points->weights[p] * (values ? values[p] : 1) *
                       ((m + spin) % 2 ? sin : cos)(k * points->theta[p]) *
                       cexp(-I * m * points->phi[p]);
            assert_at_most(cabs(sums[0] + I * sums[1] - sum), 1e-11);
        }
    return sums;
}

static void the_layout_is_the_documented_one(void **state)
{
    (void)state;
    for (int spin = 0; spin <= 2; spin++) {
        const data d = noise(4, scene_points(SCENE_WEIGHTED, 55, 1), spin ? 1 : 2, spin, 0);
        irf_moments *moments = moments_of(&d, 4, 0, 55);
        double sums[2 + 4 + 2 * 49 + 4 * 16];
        assert_ok(irf_moments_export(moments, (double[]){0, 0}, sums, NULL));
        irf_moments_destroy(moments);
        double totals[3] = {0};
        for (size_t p = 0; p < 55; p++)
            for (int power = 0; power < 3; power++)
                totals[power] += d.points.weights[p] * pow(d.values[55 + p], power);
        assert_near(sums[0], 50, 0);
        assert_near(sums[1], totals[0], 1e-12);
        assert_near(sums[4], totals[1], 1e-12);
        assert_near(sums[5], totals[2], 1e-12);
        const double *next = expect_square(&d.points, NULL, 7, 0, sums + 6);
        next = expect_square(&d.points, d.values, 4, spin, next);
        expect_square(&d.points, d.values + 55, 4, spin, next);
    }
}

/* Each of up to 8 pieces, in a random order, comes as a chunk, as other moments or as doubles. */
static irf_moments *split_at_random(const data *d, int bandlimit, irf_random *random)
{
    enum { PIECES = 8 };
    size_t cuts[PIECES + 1] = {0};
    for (int i = 1; i <= PIECES; i++) {
        const double share = i < PIECES ? pow(irf_random_uniform(random, 0, 1), 4) : 1;
        cuts[i] = cuts[i - 1] + (size_t)(share * (double)(d->points.count - cuts[i - 1]));
    }
    irf_moments *all = moments_of(d, bandlimit, 0, 0);
    const int step = 1 + 2 * (int)irf_random_uniform(random, 0, 4);
    for (int i = 0, piece = (int)irf_random_uniform(random, 0, PIECES); i < PIECES; i++) {
        piece = (piece + step) % PIECES;
        const int way = (int)irf_random_uniform(random, 0, 3);
        irf_moments *other =
            way ? moments_of(d, bandlimit + way % 2, cuts[piece], cuts[piece + 1]) : NULL;
        irf_moments_info info;
        const double *numbers = way == 2 ? exported(other, &info) : NULL;
        assert_ok(way == 0 ? add_range(all, d, cuts[piece], cuts[piece + 1], NULL)
                  : way == 1
                      ? irf_moments_merge(all, other, NULL)
                      : irf_moments_import(all, numbers, numbers + info.channel_count, NULL));
        irf_moments_destroy(other);
    }
    return all;
}

static void any_split_gives_the_fit_in_memory(void **state)
{
    (void)state;
    irf_random random;
    irf_random_seed(&random, 1, 0);
    for (int trial = 0; trial < 24; trial++) {
        const int bandlimit = 4 + trial % 7;
        data d = noise(bandlimit, scene_points(trial % SCENE_KINDS, 1500, trial), 1 + trial / 8,
                       trial % 3, trial / 4 % 2);
        irf_options options = defaults;
        options.method = trial % 2 ? IRF_METHOD_INVERSE_DENSITY : IRF_METHOD_AUTO;
        options.smooth = trial % 5 == 1 ? 0.01 : 0;
        options.ridge = trial % 5 == 2 ? 30 : 0;
        options.lmin = trial % 5 == 3;
        options.even_degrees = trial % 5 == 4;
        irf_moments *moments = split_at_random(&d, bandlimit + trial % 4, &random);
        expect_same_fit(&d, moments, options, 1e-11);
        irf_moments_destroy(moments);
    }
}

/* More samples than one batch, and than the grids take before they are emptied. */
static void a_long_stream_gives_the_fit_in_memory(void **state)
{
    (void)state;
    enum { REPEATS = 32 };
    data d = noise(12, scene_points(SCENE_WEIGHTED, 100000, 3), 1, 0, 0);
    irf_moments *moments = moments_of(&d, 12, 0, 0);
    for (int repeat = 0; repeat < REPEATS; repeat++)
        assert_ok(irf_moments_add(moments, &d.points, d.values, NULL));
    const outcome memory = fit(&d, NULL, NULL, defaults), summed = fit(&d, moments, NULL, defaults);
    irf_moments_destroy(moments);
    assert_int_equal(summed.report.samples_used, REPEATS * memory.report.samples_used);
    assert_at_most(largest_difference(144, memory.coefficients, summed.coefficients), 1e-14);
    assert_near(summed.rms[0], memory.rms[0], 1e-12);
}

/* Mars in metres, with one shard for each hemisphere and a step of 5 m between them. */
static void a_planets_radius_costs_no_digits(void **state)
{
    (void)state;
    enum { COUNT = 12000, BANDLIMIT = 41 };
    data d = noise(BANDLIMIT, scene_points(SCENE_RANDOM, COUNT, 5), 1, 0, 0);
    double *theta = scene_array(COUNT, sizeof *theta);
    for (size_t p = 0; p < COUNT; p++) {
        const double north = fmin(d.points.theta[p], M_PI - d.points.theta[p]);
        theta[p] = p < COUNT / 2 ? north : M_PI - north;
        d.values[p] += 3390e3 + (p < COUNT / 2 ? -2.5 : 2.5);
    }
    d.points.theta = theta;
    irf_moments *north = moments_of(&d, BANDLIMIT, 0, COUNT / 2);
    irf_moments *south = moments_of(&d, BANDLIMIT, COUNT / 2, COUNT);
    assert_int_equal(fit(&d, north, NULL, defaults).status, IRF_UNDETERMINED);
    assert_ok(irf_moments_merge(south, north, NULL));
    /* The radius's own coefficient has a last bit of 2e-9. */
    expect_same_fit(&d, south, defaults, 4e-9);
    assert_at_most(largest_difference(BANDLIMIT * BANDLIMIT - 1,
                                      fit(&d, NULL, NULL, defaults).coefficients + 1,
                                      fit(&d, south, NULL, defaults).coefficients + 1),
                   1e-11);
    irf_moments_destroy(north);
    irf_moments_destroy(south);
}

/* A known signal, on points that leave a cap of this radius empty. */
static data gapped(double radius, const irf_complex *truth)
{
    data d = noise(16, scene_points(SCENE_RANDOM, 3000, 9), 1, 0, 0);
    double *theta = scene_array(3000, sizeof *theta);
    for (size_t p = 0; p < 3000; p++)
        theta[p] = fmin(radius + d.points.theta[p] * (1 - radius / M_PI), M_PI);
    d.points.theta = theta;
    d.values = synthesize_real(16, &d.points, truth);
    return d;
}

static void an_ill_conditioned_fit_is_refined_or_says_what_it_lost(void **state)
{
    (void)state;
    const irf_complex *truth = random_real_coefficients(16, 4);
    int exact = 0, warned = 0, refused = 0, hopeless = 0;
    for (int step = 0; step <= 14; step++) {
        data d = gapped(0.1 * step, truth);
        irf_moments *moments = moments_of(&d, 16, 0, 3000);
        const outcome memory = fit(&d, NULL, NULL, defaults);
        const outcome alone = fit(&d, moments, NULL, defaults);
        const outcome refined = fit(&d, moments, read_again, defaults);
        irf_moments_destroy(moments);
        assert_int_equal(refined.status, memory.status);
        const double condition = memory.report.condition_estimate;
        if (memory.status == IRF_OK) {
            assert_int_equal(memory.report.method == IRF_METHOD_DIRECT, condition > 1e3);
            assert_at_most(largest_difference(256, refined.coefficients, truth),
                           1e-9 + 1e-14 * condition);
            assert_near(refined.report.unrefined_error, 0, 0);
            assert_int_equal(d.readings > 0, memory.report.refinements > 0);
        }
        assert_int_equal(alone.status, condition <= 1e5 ? IRF_OK : IRF_UNDETERMINED);
        if (alone.status == IRF_OK)
            assert_at_most(largest_difference(256, alone.coefficients, truth),
                           fmax(1e-9, alone.report.unrefined_error));
        exact += alone.status == IRF_OK && alone.report.unrefined_error == 0;
        warned += alone.status == IRF_OK && alone.report.unrefined_error > 0;
        refused += alone.status != IRF_OK && memory.status == IRF_OK;
        hopeless += memory.status != IRF_OK;
    }
    assert_true(exact && warned && refused && hopeless);
}

static void refinement_serves_spin_and_several_complex_signals(void **state)
{
    (void)state;
    for (int spin = 0; spin <= 2; spin++) {
        data d = noise(16, gapped(0.7, random_real_coefficients(16, 4)).points, 2, spin, 1);
        irf_options options = defaults;
        options.method = spin == 1 ? IRF_METHOD_IRF_PASSES : IRF_METHOD_AUTO;
        irf_moments *moments = moments_of(&d, 18, 0, 3000);
        const outcome memory = fit(&d, NULL, NULL, options);
        const outcome refined = fit(&d, moments, read_again, options);
        irf_moments_destroy(moments);
        assert_ok(refined.status);
        assert_true(refined.report.refinements > 0);
        const size_t count = coefficient_count(&d);
        assert_at_most(largest_difference(count, memory.coefficients, refined.coefficients),
                       1e-8 * largest_difference(count, memory.coefficients,
                                                 scene_array(count, sizeof(irf_complex))));
        assert_near(refined.rms[1], memory.rms[1], 1e-10);
    }
}

static irf_status read_too_few(irf_moments *into, void *context, irf_error *error)
{
    return add_range(into, context, 1, 3000, error);
}

static void a_second_reading_that_differs_is_refused(void **state)
{
    (void)state;
    data d = gapped(0.7, random_real_coefficients(16, 4));
    irf_moments *moments = moments_of(&d, 16, 0, 3000);
    const outcome o = fit(&d, moments, read_too_few, defaults);
    irf_moments_destroy(moments);
    assert_int_equal(o.status, IRF_INVALID);
    assert_non_null(strstr(o.error.message, "changed between two readings"));
}

static void an_rms_is_right_or_a_true_bound(void **state)
{
    (void)state;
    const double *errors = random_reals(3000, 2);
    for (int digits = 0; digits <= 12; digits++) {
        data d = gapped(0, random_real_coefficients(16, 4));
        for (size_t p = 0; p < 3000; p++)
            d.values[p] += pow(10, -digits) * errors[p];
        irf_moments *moments = moments_of(&d, 16, 0, 3000);
        const outcome memory = fit(&d, NULL, NULL, defaults), o = fit(&d, moments, NULL, defaults);
        irf_moments_destroy(moments);
        assert_int_equal(o.rms_is_bound[0], digits > 4);
        assert_int_equal(o.report.rms_is_bound, digits > 4);
        if (o.rms_is_bound[0])
            assert_true(memory.rms[0] <= o.rms[0] && o.rms[0] < 2e-5);
        else
            assert_near(o.rms[0], memory.rms[0], 1e-3 * memory.rms[0]);
    }
}

static void smoothing_and_priors_are_those_in_memory(void **state)
{
    (void)state;
    data d = gapped(0.5, random_real_coefficients(16, 4));
    const double *errors = random_reals(3000, 2);
    for (size_t p = 0; p < 3000; p++)
        d.values[p] += 100 + 3 * errors[p];
    irf_moments *moments = moments_of(&d, 16, 0, 3000);
    const double prior[16] = {1e4, 1, 0, 2, 1, 1, 1, 1, 0.1, 0.1, 1, 1, 1, 0, 1, 1};
    double smooth[2];
    irf_complex coefficients[2][256];
    for (int summed = 0; summed < 2; summed++) {
        irf_plan *plan = plan_for(&d, summed ? moments : NULL, read_again, defaults);
        const double *values = summed ? NULL : d.values;
        assert_ok(irf_choose_smooth_real(plan, 1, values, &smooth[summed], NULL));
        assert_ok(irf_plan_set_prior(plan, prior, NULL));
        assert_ok(irf_fit_real(plan, 1, values, coefficients[summed], NULL, NULL, NULL));
        irf_plan_destroy(plan);
    }
    irf_moments_destroy(moments);
    assert_near(smooth[1], smooth[0], 1e-6 * smooth[0]);
    assert_at_most(largest_difference(256, coefficients[0], coefficients[1]), 1e-6);
    assert_int_equal(d.readings, 0);
}

#define assert_refused(call, words)                                                                \
    do {                                                                                           \
        assert_int_equal(call, IRF_INVALID);                                                       \
        require(strstr(error.message, words), "%s", error.message);                                \
    } while (0)

static void what_does_not_belong_is_refused_and_changes_nothing(void **state)
{
    (void)state;
    irf_error error;
    data d = noise(5, scene_points(SCENE_RANDOM, 200, 1), 1, 0, 0);
    d.shape.signal_names = (const char *[]){"height"};
    irf_moments *moments = moments_of(&d, 5, 0, 200);
    assert_ok(irf_moments_record_input(moments, "a.txt", "digest", NULL));
    assert_refused(irf_moments_record_input(moments, "copy.txt", "digest", &error), "a.txt");
    assert_refused(irf_moments_merge(moments, moments, &error), "themselves");
    data others[] = {noise(5, d.points, 1, 1, 0),
                     noise(5, d.points, 2, 0, 0),
                     noise(5, d.points, 1, 0, 1),
                     noise(4, d.points, 1, 0, 0),
                     d,
                     d};
    const char *const words[] = {"spin 1", "2 real", "complex", "degree 3", "depth", "twice"};
    others[4].shape.signal_names = (const char *[]){"depth"};
    for (size_t i = 0; i < sizeof words / sizeof *words; i++) {
        irf_moments *other = moments_of(&others[i], others[i].bandlimit, 0, 50);
        assert_ok(irf_moments_record_input(other, "new.txt", NULL, NULL));
        assert_ok(irf_moments_record_input(other, "a.txt", "digest", NULL));
        assert_refused(irf_moments_merge(moments, other, &error), words[i]);
        irf_moments_destroy(other);
    }
    others[5].values = random_reals(200, 1);
    others[5].values[199] = NAN;
    assert_refused(add_range(moments, &others[5], 0, 200, &error), "sample 199");
    others[5].values[199] = 1e200;
    assert_refused(add_range(moments, &others[5], 0, 200, &error), "too large");
    irf_moments_info info;
    double *numbers = exported(moments, &info);
    numbers[40] = 1e3;
    assert_refused(irf_moments_import(moments, numbers, numbers + 1, &error), "damaged");
    assert_int_equal(info.input_count, 1);
    expect_same_fit(&d, moments, defaults, 1e-12);
    irf_moments_destroy(moments);
}

static void a_plan_without_points_refuses_what_needs_them(void **state)
{
    (void)state;
    irf_error error;
    data d = noise(5, scene_points(SCENE_RANDOM, 200, 1), 1, 0, 0);
    irf_moments *moments = moments_of(&d, 5, 0, 200);
    irf_plan *plan = plan_for(&d, moments, NULL, defaults);
    irf_complex coefficients[50] = {0};
    irf_passes *passes = NULL;
    assert_refused(irf_fit_real(plan, 1, d.values, coefficients, NULL, NULL, &error), "no values");
    assert_refused(irf_fit_real(plan, 1, NULL, coefficients, d.values, NULL, &error), "residuals");
    assert_refused(irf_fit_real(plan, 2, NULL, coefficients, NULL, NULL, &error), "1 real signal");
    assert_refused(irf_synthesize_real(plan, 1, coefficients, d.values, &error), "points");
    assert_refused(irf_passes_create(&passes, plan, &error), "points");
    irf_plan_destroy(plan);
    irf_options options = defaults;
    assert_refused(irf_plan_create_from_moments(&plan, 6, moments, NULL, NULL, NULL, &error),
                   "degree 4");
    options.engine = IRF_ENGINE_DENSE;
    assert_refused(irf_plan_create_from_moments(&plan, 5, moments, NULL, NULL, &options, &error),
                   "dense");
    irf_moments_destroy(moments);
    for (size_t p = 0; p < 200; p++)
        d.values[p] *= 1e-170;
    moments = moments_of(&d, 5, 0, 200);
    assert_refused(irf_plan_create_from_moments(&plan, 5, moments, NULL, NULL, NULL, &error),
                   "too small");
    irf_moments_destroy(moments);
}

static irf_status sum_merge_and_refine(void *context, irf_error *error)
{
    data *d = context;
    irf_moments *halves[2] = {NULL, NULL};
    irf_plan *plan = NULL;
    irf_status status = IRF_OK;
    for (size_t half = 0; status == IRF_OK && half < 2; half++) {
        status = irf_moments_create(&halves[half], 6, &d->shape, error);
        if (status == IRF_OK)
            status = add_range(halves[half], d, 100 * half, 100 * half + 100, error);
        if (status == IRF_OK)
            status = irf_moments_record_input(halves[half], half ? "b" : "a", NULL, error);
    }
    if (status == IRF_OK)
        status = irf_moments_merge(halves[0], halves[1], error);
    if (status == IRF_OK)
        status = irf_plan_create_from_moments(&plan, 6, halves[0], read_again, d, NULL, error);
    irf_complex coefficients[36];
    irf_report report = IRF_REPORT_INIT;
    if (status == IRF_OK)
        status = irf_fit_real(plan, 1, NULL, coefficients, NULL, &report, error);
    irf_plan_destroy(plan);
    irf_moments_destroy(halves[0]);
    irf_moments_destroy(halves[1]);
    return status;
}

static void any_allocation_may_fail(void **state)
{
    (void)state;
    data d = gapped(1.6, random_real_coefficients(16, 4));
    d.points.count = 200;
    d.shape.signal_names = (const char *[]){"height"};
    assert_true(fail_each_allocation(sum_merge_and_refine, &d) > 40);
    assert_true(d.readings > 0);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_layout_is_the_documented_one),
        cmocka_unit_test(any_split_gives_the_fit_in_memory),
        cmocka_unit_test(a_long_stream_gives_the_fit_in_memory),
        cmocka_unit_test(a_planets_radius_costs_no_digits),
        cmocka_unit_test(an_ill_conditioned_fit_is_refined_or_says_what_it_lost),
        cmocka_unit_test(refinement_serves_spin_and_several_complex_signals),
        cmocka_unit_test(a_second_reading_that_differs_is_refused),
        cmocka_unit_test(an_rms_is_right_or_a_true_bound),
        cmocka_unit_test(smoothing_and_priors_are_those_in_memory),
        cmocka_unit_test(what_does_not_belong_is_refused_and_changes_nothing),
        cmocka_unit_test(a_plan_without_points_refuses_what_needs_them),
        cmocka_unit_test(any_allocation_may_fail),
    };
    return cmocka_run_group_tests(tests, NULL, release_scenes);
}

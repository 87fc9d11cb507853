/* What any least-squares fit must obey, on noisy data, for direct and for iterated fits. */
#include "support/scene.h"

typedef struct example {
    int bandlimit;
    size_t dimension, count;
    irf_points points;
    double *theta, *phi, *weights; /* the points', with room for one more */
    irf_complex *values;
    const irf_complex *fitted;
} example;

static irf_complex *refit(const example *e)
{
    return fit_complex(e->bandlimit, &e->points, NULL, e->values, NULL);
}

static void for_each_example(void (*check)(example *e))
{
    for (uint64_t seed = 1; seed <= 4; seed++) {
        example e = {.bandlimit = seed % 2 ? 8 + (int)seed : 32 + (int)seed};
        e.dimension = (size_t)e.bandlimit * e.bandlimit;
        e.count = 8 * e.dimension;
        e.points = scene_points(SCENE_WEIGHTED, e.count, seed);
        e.theta = (double *)e.points.theta;
        e.phi = (double *)e.points.phi;
        e.weights = (double *)e.points.weights;
        e.values = random_complexes(e.count + 1, seed);
        e.fitted = refit(&e);
        check(&e);
    }
}

static void check_linearity(example *e)
{
    const irf_complex *first = e->values, factor = 0.5 - 2 * I;
    e->values = random_complexes(e->count, 99);
    irf_complex *expected = refit(e);
    for (size_t p = 0; p < e->count; p++)
        e->values[p] += factor * first[p];
    for (size_t i = 0; i < e->dimension; i++)
        expected[i] += factor * e->fitted[i];
    assert_at_most(largest_difference(e->dimension, refit(e), expected), 1e-10);
}

static void check_shift(example *e)
{
    const double shift = -7.7;
    for (size_t p = 0; p < e->count; p++)
        e->phi[p] += shift;
    irf_complex *found = refit(e);
    for (int l = 0; l < e->bandlimit; l++)
        for (int m = -l; m <= l; m++)
            found[irf_index(l, m)] *= cexp(I * (m * shift));
    assert_at_most(largest_difference(e->dimension, found, e->fitted), 1e-10);
}

static void copy_sample(example *e, size_t from, size_t to)
{
    e->theta[to] = e->theta[from];
    e->phi[to] = e->phi[from];
    e->weights[to] = e->weights[from];
    e->values[to] = e->values[from];
}

static void check_order(example *e)
{
    const double *draws = random_reals(e->count, 98);
    for (size_t p = 1; p < e->count; p++) {
        const size_t other = (size_t)(fabs(draws[p]) * (double)p);
        copy_sample(e, p, e->count);
        copy_sample(e, other, p);
        copy_sample(e, e->count, other);
    }
    assert_at_most(largest_difference(e->dimension, refit(e), e->fitted), 1e-10);
}

static void check_repeat(example *e)
{
    e->weights[0] = 2;
    const irf_complex *weighted = refit(e);
    assert_at_most(1e-6, largest_difference(e->dimension, weighted, e->fitted));
    e->weights[0] = 1;
    copy_sample(e, 0, e->points.count++);
    assert_at_most(largest_difference(e->dimension, refit(e), weighted), 1e-10);
}

static void check_rotation(example *e)
{
    for (size_t p = 0; p < e->count; p++) {
        const double x = sin(e->theta[p]) * cos(e->phi[p]), y = sin(e->theta[p]) * sin(e->phi[p]);
        const double z = cos(e->theta[p]), turned_y = 0.6 * y - 0.8 * z;
        e->theta[p] = atan2(hypot(x, turned_y), 0.8 * y + 0.6 * z);
        e->phi[p] = atan2(turned_y, x) + 1;
    }
    const irf_complex *found = refit(e);
    assert_at_most(1e-3, largest_difference(e->dimension, found, e->fitted));
    for (int l = 0; l < e->bandlimit; l++) {
        double change = 0;
        for (size_t i = irf_index(l, -l); i <= irf_index(l, l); i++)
            change += pow(cabs(found[i]), 2) - pow(cabs(e->fitted[i]), 2);
        assert_near(change, 0, 1e-10);
    }
}

static void check_units(example *e)
{
    const double units[] = {1e-200, 1e200, 1e200, 0};
    double unit = 1;
    for (size_t i = 0; i < sizeof units / sizeof *units; i++) {
        unit *= units[i];
        for (size_t p = 0; p < e->count; p++) {
            e->values[p] *= units[i];
            e->weights[p] *= units[i] > 0 ? units[i] : 1;
        }
        irf_complex *found = refit(e);
        for (size_t j = 0; j < e->dimension; j++)
            assert_at_most(cabs(found[j] - unit * e->fitted[j]), 1e-10 * unit);
    }
}

static void check_ignored_values(example *e)
{
    for (size_t p = 0; p < e->count; p++)
        if (e->weights[p] == 0)
            e->values[p] = p % 3 == 0 ? NAN : p % 3 == 1 ? INFINITY : 1e300;
    irf_report report = IRF_REPORT_INIT;
    const irf_complex *found = fit_complex(e->bandlimit, &e->points, NULL, e->values, &report);
    assert_at_most(largest_difference(e->dimension, found, e->fitted), 1e-10);
    assert_at_most(report.rms_residual, 1);
    assert_int_equal(report.samples_used, e->count - e->count / 11);
}

static void run_property(void **state)
{
    for_each_example(*(void (**)(example *)) * state);
}

#define PROPERTY(name, check)                                                                      \
    {                                                                                              \
        name, run_property, NULL, NULL, &(void (*)(example *))                                     \
        {                                                                                          \
            check                                                                                  \
        }                                                                                          \
    }

int main(void)
{
    const struct CMUnitTest tests[] = {
        PROPERTY("a fit is linear", check_linearity),
        PROPERTY("a shift in longitude is a phase", check_shift),
        PROPERTY("the order of the samples does not matter", check_order),
        PROPERTY("a weight of 2 is a repeated row", check_repeat),
        PROPERTY("a rotation keeps each degree's power", check_rotation),
        PROPERTY("the units of values and weights do not matter", check_units),
        PROPERTY("a value of weight 0 does not matter", check_ignored_values),
    };
    return cmocka_run_group_tests(tests, NULL, release_scenes);
}

/* The non-uniform FFT on every instruction set, against direct sums. */
#include "support/kernel_sets.h"
#include "support/scene.h"

#include "harmonics/nufft.h"

/* The factor of value_p in V_t(d), for a ring at `theta` among `rings`. */
static irf_complex coupling(int band, int rings, double theta, int d, const irf_points *points,
                            size_t p)
{
    double sum = d % 2 ? 0 : 0.5;
    for (int k = 1; k < band; k++)
        sum += d % 2 ? sin(k * points->theta[p]) * sin(k * theta)
                     : cos(k * points->theta[p]) * cos(k * theta);
    return 2 * sum / rings * (irf_complex)cexpl(-I * (d * (long double)points->phi[p]));
}

typedef struct trial {
    int band, groups;
    irf_points points;
    const double *values;
    irf_field field, expected_field; /* the first holds random values */
    double *expected_values;
} trial;

static trial make_trial(int band, int groups)
{
    trial t = {band, groups, scene_points(SCENE_POLES, 60, 1), random_reals(60, 2), {0}, {0}, NULL};
    const size_t stride = (size_t)groups * IRF_TILE;
    t.field = (irf_field){band, groups, stride, random_reals(band * stride, 3)};
    t.expected_field =
        (irf_field){band, groups, stride, scene_array(band * stride, sizeof(double))};
    t.expected_values = scene_array(t.points.count, sizeof(double));
    const int rings = 2 * groups * IRF_GROUP;
    for (int d = 0; d < band; d++) {
        for (int ring = 0; ring < rings; ring++) {
            const size_t re =
                d * stride + (2 * ring < rings ? irf_pair_offset(ring)
                                               : irf_pair_offset(rings - 1 - ring) + IRF_SOUTH_RE);
            const size_t im = re + IRF_GROUP;
            for (size_t p = 0; p < t.points.count; p++) {
                const irf_complex c =
                    coupling(band, rings, M_PI * (ring + 0.5) / rings, d, &t.points, p);
                t.expected_field.values[re] += t.values[p] * creal(c);
                t.expected_field.values[im] += t.values[p] * cimag(c);
                t.expected_values[p] +=
                    (d ? 2 : 1) * (t.field.values[re] * creal(c) + t.field.values[im] * cimag(c));
            }
        }
    }
    return t;
}

static double relative_error(size_t count, const double *found, const double *expected)
{
    double error = 0, size = 0;
    for (size_t i = 0; i < count; i++) {
        error += pow(found[i] - expected[i], 2);
        size += pow(expected[i], 2);
    }
    return sqrt(error / size);
}

/* The worse of the two directions. */
static double error_at(const trial *t, double tolerance, irf_workers workers)
{
    irf_window window;
    irf_tiles tiles;
    irf_nufft nufft;
    irf_window_create(&window, tolerance);
    assert_true(
        irf_tiles_create(&tiles, &t->points, irf_nufft_grid_size(t->band), workers.threads));
    assert_true(irf_nufft_create(&nufft, t->band, t->groups, &tiles, &window, workers));
    irf_field field = t->field;
    const size_t length = t->band * field.stride;
    double *values = scene_array(t->points.count, sizeof *values);
    field.values = scene_array(length, sizeof(double));
    irf_nufft_to_rings(&nufft, t->values, 1, 0, &field);
    irf_nufft_to_points(&nufft, &t->field, 0, values);
    irf_nufft_release(&nufft);
    irf_tiles_release(&tiles);
    const double out = relative_error(t->points.count, values, t->expected_values);
    const double in = relative_error(length, field.values, t->expected_field.values);
    return isnan(in) || in > out ? in : out;
}

static void error_follows_the_tolerance(void **state)
{
    (void)state;
    const trial t = make_trial(32, 1);
    for (size_t set = 0; kernel_set(set); set++) {
        for (int digits = 2; digits <= 13; digits++) {
            const double tolerance = pow(10, -digits);
            const double error = error_at(&t, tolerance, (irf_workers){kernel_set(set), 2});
            assert_at_most(error, tolerance);
            assert_at_most(tolerance, 1e4 * error); /* so the sweep does vary the window */
        }
    }
}

static void every_size_reaches_rounding(void **state)
{
    (void)state;
    const int sizes[][2] = {{1, 1}, {2, 1}, {17, 2}, {29, 1}, {45, 3}};
    for (size_t i = 0; i < sizeof sizes / sizeof *sizes; i++) {
        const trial t = make_trial(sizes[i][0], sizes[i][1]);
        for (size_t set = 0; kernel_set(set); set++)
            for (int threads = 1; threads <= 3; threads += 2)
                assert_at_most(error_at(&t, 0, (irf_workers){kernel_set(set), threads}), 3e-14);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(error_follows_the_tolerance),
        cmocka_unit_test(every_size_reaches_rounding),
    };
    return cmocka_run_group_tests(tests, NULL, release_scenes);
}

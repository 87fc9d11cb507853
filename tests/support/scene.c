#include "support/scene.h"

#include "base/random.h"

static void *arrays[1 << 14];
static size_t array_count;

void *scene_array(size_t count, size_t item_size)
{
    void *items = calloc(count + 1, item_size);
    require(items && array_count < sizeof arrays / sizeof *arrays, "no room for a test's array");
    return arrays[array_count++] = items;
}

int release_scenes(void **state)
{
    (void)state;
    while (array_count > 0)
        free(arrays[--array_count]);
    return 0;
}

irf_points scene_points(scene_kind kind, size_t count, uint64_t seed)
{
    double *theta = scene_array(count, sizeof *theta), *phi = scene_array(count, sizeof *phi);
    double *weights = kind == SCENE_WEIGHTED ? scene_array(count, sizeof *weights) : NULL;
    irf_random random;
    irf_random_seed(&random, seed, 0);
    for (size_t p = 0; p < count; p++) {
        theta[p] = acos(irf_random_uniform(&random, -1, 1));
        phi[p] = irf_random_uniform(&random, 0, 2 * M_PI);
        if (kind == SCENE_CLUSTERED && p % 4) {
            theta[p] = irf_random_uniform(&random, 0.65, 1.35);
            phi[p] = irf_random_uniform(&random, -0.35, 0.35);
        }
        if (weights)
            weights[p] = p % 11 == 10 ? 0 : pow(10, irf_random_uniform(&random, -1, 1));
    }
    const double edges[] = {0, 2 * M_PI, -1e-300, -M_PI, 1000, nextafter(2 * M_PI, 0)};
    for (size_t p = 0; kind == SCENE_POLES && p < 10 && p < count; p++) {
        if (p < 4)
            theta[p] = p % 2 ? M_PI : 0;
        else
            phi[p] = edges[p - 4];
    }
    return (irf_points){count, theta, phi, weights};
}

irf_points sampled_points(const char *sampler, size_t count, double inclination)
{
    irf_sampler_options options = IRF_SAMPLER_OPTIONS_INIT;
    options.inclination = inclination * M_PI / 180;
    assert_ok(irf_sampler_nearest_count(sampler, count, &options, &count, NULL));
    double *theta = scene_array(count, sizeof *theta), *phi = scene_array(count, sizeof *phi);
    assert_ok(irf_sample(sampler, count, &options, theta, phi, NULL));
    return (irf_points){count, theta, phi, NULL};
}

double *random_reals(size_t count, uint64_t seed)
{
    double *values = scene_array(count, sizeof *values);
    irf_random random;
    irf_random_seed(&random, seed, 1);
    for (size_t i = 0; i < count; i++)
        values[i] = irf_random_uniform(&random, -1, 1);
    return values;
}

irf_complex *random_complexes(size_t count, uint64_t seed)
{
    return (irf_complex *)random_reals(2 * count, seed);
}

irf_complex *random_real_coefficients(int bandlimit, uint64_t seed)
{
    irf_complex *a = random_complexes((size_t)bandlimit * bandlimit, seed);
    for (int l = 0; l < bandlimit; l++) {
        a[irf_index(l, 0)] = creal(a[irf_index(l, 0)]);
        for (int m = 1; m <= l; m++)
            a[irf_index(l, -m)] = (m % 2 ? -1 : 1) * conj(a[irf_index(l, m)]);
    }
    return a;
}

double largest_real_difference(size_t count, const double *a, const double *b)
{
    double largest = 0;
    for (size_t i = 0; i < count && !isnan(largest); i++)
        if (!(fabs(a[i] - b[i]) <= largest))
            largest = fabs(a[i] - b[i]);
    return largest;
}

double largest_difference(size_t count, const irf_complex *a, const irf_complex *b)
{
    return largest_real_difference(2 * count, (const double *)a, (const double *)b);
}

static irf_complex *fit(int bandlimit, const irf_points *points, const irf_options *options,
                        const double *real, const irf_complex *values, irf_report *report)
{
    irf_complex *coefficients = scene_array(
        (options && options->spin ? 2 : 1) * (size_t)bandlimit * bandlimit, sizeof *coefficients);
    irf_plan *plan = NULL;
    irf_error error;
    irf_status status = irf_plan_create(&plan, bandlimit, points, options, &error);
    if (status == IRF_OK)
        status = real ? irf_fit_real(plan, 1, real, coefficients, NULL, report, &error)
                      : irf_fit_complex(plan, 1, values, coefficients, NULL, report, &error);
    irf_plan_destroy(plan);
    require(status == IRF_OK, "the fit failed: %s", error.message);
    return coefficients;
}

irf_complex *fit_complex(int bandlimit, const irf_points *points, const irf_options *options,
                         const irf_complex *values, irf_report *report)
{
    return fit(bandlimit, points, options, NULL, values, report);
}

irf_complex *fit_real(int bandlimit, const irf_points *points, const irf_options *options,
                      const double *values, irf_report *report)
{
    return fit(bandlimit, points, options, values, NULL, report);
}

double *synthesize_real(int bandlimit, const irf_points *points, const irf_complex *coefficients)
{
    double *values = scene_array(points->count, sizeof *values);
    irf_plan *plan = NULL;
    assert_ok(irf_plan_create(&plan, bandlimit, points, NULL, NULL));
    assert_ok(irf_synthesize_real(plan, 1, coefficients, values, NULL));
    irf_plan_destroy(plan);
    return values;
}

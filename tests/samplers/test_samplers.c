/* What every sampler in the table promises, and each one's points against outside values. */
#include "support/test.h"

#include "base/memory.h"

#include <gsl/gsl_integration.h>
#include <gsl/gsl_linalg.h>
#include <gsl/gsl_sf_legendre.h>
#include <irf/sampler.h>
#include <string.h>

/* theta, then phi; the caller releases it. */
static double *sample(const char *name, size_t count, const irf_sampler_options *options)
{
    double *angles = irf_allocate(2 * count, sizeof *angles);
    require(angles, "out of memory");
    for (size_t i = 0; i < 2 * count; i++)
        angles[i] = NAN;
    assert_ok(irf_sample(name, count, options, angles, angles + count, NULL));
    return angles;
}

static size_t nearest(const char *name, size_t wanted, int bandlimit)
{
    irf_sampler_options options = IRF_SAMPLER_OPTIONS_INIT;
    options.bandlimit = bandlimit;
    size_t count = 0;
    assert_ok(irf_sampler_nearest_count(name, wanted, &options, &count, NULL));
    return count;
}

static void every_sampler_fills_its_count_in_range_and_repeats(void **state)
{
    (void)state;
    size_t index = 0;
    for (const char *name; (name = irf_sampler_name(index)); index++) {
        assert_non_null(irf_sampler_description(index));
        for (size_t wanted = 1; wanted < 3000; wanted = wanted * 3 / 2 + 1) {
            const size_t count = nearest(name, wanted, 0);
            assert_int_equal(nearest(name, count, 0), count);
            double *angles = sample(name, count, NULL), *again = sample(name, count, NULL);
            assert_memory_equal(angles, again, 2 * count * sizeof *angles);
            for (size_t p = 0; p < count; p++) {
                assert_true(angles[p] >= 0 && angles[p] <= M_PI);
                assert_true(angles[count + p] >= 0 && angles[count + p] < 2 * M_PI);
            }
            irf_release(angles);
            irf_release(again);
        }
        assert_near((double)nearest(name, SIZE_MAX / 16, 0) / (double)(SIZE_MAX / 16), 1, 1e-3);
    }
    assert_int_equal(index, 7);
    assert_null(irf_sampler_description(index));
}

static void counts_are_the_nearest(void **state)
{
    (void)state;
    assert_int_equal(nearest("equiangular", 1000, 0), 991);
    assert_int_equal(nearest("healpix", 900, 0), 972);
    assert_int_equal(nearest("healpix", 869, 0), 768);
    assert_int_equal(nearest("healpix", 1, 0), 12);
    assert_int_equal(nearest("optimal", 450, 0), 441);
    assert_int_equal(nearest("optimal", 1350, 0), 1369);
    assert_int_equal(nearest("optimal", 1300, 15), 1350);
    assert_int_equal(nearest("optimal", 10, 15), 225);
    assert_int_equal(nearest("gauss", 440, 0), 435);
    assert_int_equal(nearest("orbit", 12345, 0), 12345);
}

static void bad_requests_are_refused(void **state)
{
    (void)state;
    irf_error error;
    double theta[16], phi[16];
    assert_int_equal(irf_sample("helpix", 12, NULL, theta, phi, &error), IRF_INVALID);
    assert_non_null(strstr(error.message, "healpix, optimal"));
    assert_int_equal(irf_sample("healpix", 13, NULL, theta, phi, &error), IRF_INVALID);
    assert_non_null(strstr(error.message, "nearest count is 12"));
    assert_int_equal(irf_sample(NULL, 12, NULL, theta, phi, NULL), IRF_INVALID);
    assert_int_equal(irf_sample("random", 0, NULL, theta, phi, NULL), IRF_INVALID);
    assert_int_equal(irf_sample("random", SIZE_MAX, NULL, theta, phi, NULL), IRF_INVALID);
    assert_int_equal(irf_sample("random", 4, NULL, NULL, phi, NULL), IRF_INVALID);
    irf_sampler_options options = IRF_SAMPLER_OPTIONS_INIT;
    options.inclination = 89;
    assert_int_equal(irf_sample("orbit", 16, &options, theta, phi, NULL), IRF_INVALID);
    assert_int_equal(irf_sample("optimal", (size_t)257 * 257, NULL, theta, phi, &error),
                     IRF_TOO_LARGE);
    assert_non_null(strstr(error.message, "at most 256"));
}

static void healpix_matches_healpy(void **state)
{
    (void)state;
    /* healpy.pix2ang(nside, pixel), version 1.20. */
    static const struct {
        size_t nside, pixel;
        double theta, phi;
    } known[] = {
        {1, 0, 0.84106867056793033, 0.78539816339744828},
        {1, 5, 1.5707963267948966, 1.5707963267948966},
        {1, 11, 2.3005239830218631, 5.497787143782138},
        {2, 3, 0.41113786232234778, 5.497787143782138},
        {2, 4, 0.84106867056793033, 0.39269908169872414},
        {2, 12, 1.2309594173407747, 0},
        {2, 47, 2.7304547912674453, 5.497787143782138},
        {9, 0, 0.090752982910713792, 0.78539816339744828},
        {9, 3, 0.090752982910713792, 5.497787143782138},
        {9, 4, 0.18169350496487027, 0.39269908169872414},
        {9, 143, 0.74272924404926111, 6.1850105367549055},
        {9, 144, 0.84106867056793011, 0.087266462599716488},
        {9, 180, 0.93652267867240058, 0},
        {9, 500, 1.5707963267948966, 5.5850536063818552},
        {9, 791, 2.2050699749173925, 6.1086523819801544},
        {9, 827, 2.3005239830218631, 6.1959188445798707},
        {9, 828, 2.3988634095405321, 0.098174770424681035},
        {9, 971, 3.0508396706790792, 5.497787143782138},
        {64, 1, 0.012757845597670932, 2.3561944901923448},
        {64, 8063, 0.82711490139586641, 6.2707186696653405},
        {64, 8064, 0.84106867056793033, 0.012271846303085129},
        {64, 24576, 1.5707963267948966, 3.1538644998928782},
        {64, 49151, 3.1288348079921224, 5.497787143782138},
    };
    for (size_t i = 0; i < sizeof known / sizeof known[0]; i++) {
        const size_t count = 12 * known[i].nside * known[i].nside;
        double *angles = sample("healpix", count, NULL);
        assert_near(angles[known[i].pixel], known[i].theta, 4e-15);
        assert_near(angles[count + known[i].pixel], known[i].phi, 4e-15);
        irf_release(angles);
    }
}

static void equiangular_has_the_south_pole_once(void **state)
{
    (void)state;
    double *angles = sample("equiangular", 991, NULL);
    assert_near(angles[0], M_PI / 45, 1e-15);
    assert_near(angles[989], 43 * M_PI / 45, 1e-15);
    assert_near(angles[991 + 989], 44 * 2 * M_PI / 45, 2e-15);
    assert_near(angles[990], M_PI, 0);
    irf_release(angles);
}

static void gauss_rings_match_gsl_quadrature(void **state)
{
    (void)state;
    static const size_t sizes[] = {1, 2, 15, 128};
    for (size_t i = 0; i < sizeof sizes / sizeof sizes[0]; i++) {
        const size_t rings = sizes[i];
        double *angles = sample("gauss", rings * (2 * rings - 1), NULL);
        gsl_integration_glfixed_table *table = gsl_integration_glfixed_table_alloc(rings);
        for (size_t t = 0; t < rings; t++) {
            double node = 0, weight = 0;
            gsl_integration_glfixed_point(-1, 1, t, &node, &weight, table);
            assert_near(cos(angles[t * (2 * rings - 1)]), -node, 1e-15);
        }
        gsl_integration_glfixed_table_free(table);
        irf_release(angles);
    }
}

/* The mean of z^2 over the sphere is 1/3, and of x is 0. */
static void assert_uniform_in_area(const char *name, double tolerance)
{
    const size_t count = 20000;
    double *angles = sample(name, count, NULL), z_squared = 0, x = 0;
    for (size_t p = 0; p < count; p++) {
        z_squared += pow(cos(angles[p]), 2) / (double)count;
        x += sin(angles[p]) * cos(angles[count + p]) / (double)count;
    }
    assert_near(z_squared, 1.0 / 3, tolerance);
    assert_near(x, 0, tolerance);
    irf_release(angles);
}

static void random_and_fibonacci_are_uniform(void **state)
{
    (void)state;
    assert_uniform_in_area("random", 0.016); /* four standard errors of the mean of x */
    assert_uniform_in_area("fibonacci", 1e-5);
    irf_sampler_options options = IRF_SAMPLER_OPTIONS_INIT;
    options.seed = 1;
    double *first = sample("random", 4, NULL), *second = sample("random", 4, &options);
    assert_memory_not_equal(first, second, 8 * sizeof *first);
    irf_release(first);
    irf_release(second);
}

static void orbit_turns_at_its_inclination(void **state)
{
    (void)state;
    /* 64 points make 5 revolutions, so point 16 is 1.25 revolutions on. */
    irf_sampler_options options = IRF_SAMPLER_OPTIONS_INIT;
    double *angles = sample("orbit", 64, &options);
    assert_near(angles[16], M_PI / 180, 1e-13);
    assert_near(angles[64 + 16], M_PI / 2 - 2.5 * M_PI / 15.3717, 1e-12);
    irf_release(angles);
    options.inclination = 1;
    angles = sample("orbit", 64, &options);
    assert_near(angles[16], M_PI / 2 - 1, 1e-14);
    irf_release(angles);
}

static void optimal_rings_at_bandlimit_15(void **state)
{
    (void)state;
    static const int in_pi_over_29[] = {29, 1, 27, 3, 25, 5, 21, 9, 23, 7, 17, 13, 19, 11, 15};
    irf_sampler_options options = IRF_SAMPLER_OPTIONS_INIT;
    options.bandlimit = 15;
    double *angles = sample("optimal", 450, &options);
    for (size_t k = 0, p = 0; k < 15; k++)
        for (size_t j = 0; j < 2 * (2 * k + 1); j++, p++) {
            assert_near(angles[p], in_pi_over_29[k] * M_PI / 29, 1e-15);
            assert_near(angles[450 + p], M_PI * (double)j / (double)(2 * k + 1), 2e-15);
        }
    irf_release(angles);
}

/* Of P_lm(theta_k), l, k = m..L-1, with ring m moved to the place of ring `candidate`. */
static double condition_by_gsl(const double *theta, size_t rings, size_t m, size_t candidate)
{
    const size_t size = rings - m;
    gsl_matrix *matrix = gsl_matrix_alloc(size, size), *right = gsl_matrix_alloc(size, size);
    gsl_vector *singular = gsl_vector_alloc(size);
    for (size_t k = m; k < rings; k++)
        for (size_t l = m; l < rings; l++) {
            const size_t ring = k == m ? candidate : k;
            gsl_matrix_set(matrix, k - m, l - m,
                           gsl_sf_legendre_sphPlm((int)l, (int)m, cos(theta[ring * ring])));
        }
    gsl_linalg_SV_decomp_jacobi(matrix, right, singular);
    const double condition = gsl_vector_max(singular) / gsl_vector_min(singular);
    gsl_matrix_free(matrix);
    gsl_matrix_free(right);
    gsl_vector_free(singular);
    return condition;
}

static void no_unused_ring_has_a_lower_condition_number(void **state)
{
    (void)state;
    const size_t rings = 26;
    double *angles = sample("optimal", rings * rings, NULL);
    assert_near(angles[(rings - 1) * (rings - 1)], 25 * M_PI / 51, 1e-15);
    /* Ring 0 is the pole, where every order above 0 vanishes. */
    assert_near(angles[0], M_PI, 0);
    for (size_t m = 2; m + 1 < rings; m++) {
        const double chosen = condition_by_gsl(angles, rings, m, m);
        for (size_t candidate = 1; candidate < m; candidate++)
            assert_at_most(chosen, condition_by_gsl(angles, rings, m, candidate) * (1 + 1e-9));
    }
    irf_release(angles);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_sampler_fills_its_count_in_range_and_repeats),
        cmocka_unit_test(counts_are_the_nearest),
        cmocka_unit_test(bad_requests_are_refused),
        cmocka_unit_test(healpix_matches_healpy),
        cmocka_unit_test(equiangular_has_the_south_pole_once),
        cmocka_unit_test(gauss_rings_match_gsl_quadrature),
        cmocka_unit_test(random_and_fibonacci_are_uniform),
        cmocka_unit_test(orbit_turns_at_its_inclination),
        cmocka_unit_test(optimal_rings_at_bandlimit_15),
        cmocka_unit_test(no_unused_ring_has_a_lower_condition_number),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

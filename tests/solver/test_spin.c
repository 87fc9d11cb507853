/* Spin 1 and 2: their convention, their accuracy at the poles, and what a rotation keeps. */
#include "support/spin_oracle.h"

#include "basis/basis.h"

#include <string.h>

static irf_plan *spin_plan(int bandlimit, int spin, irf_engine engine, const irf_points *points)
{
    irf_options options = IRF_OPTIONS_INIT;
    options.spin = spin;
    options.engine = engine;
    irf_plan *plan = NULL;
    assert_ok(irf_plan_create(&plan, bandlimit, points, &options, NULL));
    return plan;
}

static double *synthesize(int bandlimit, int spin, irf_engine engine, const irf_points *points,
                          const irf_complex *coefficients)
{
    double *values = scene_array(2 * points->count, sizeof *values);
    irf_plan *plan = spin_plan(bandlimit, spin, engine, points);
    assert_ok(irf_synthesize_real(plan, 1, coefficients, values, NULL));
    irf_plan_destroy(plan);
    return values;
}

static irf_complex *random_field(int bandlimit, int spin, uint64_t seed)
{
    const size_t n = (size_t)bandlimit * bandlimit;
    irf_complex *field = scene_array(2 * n, sizeof *field);
    for (size_t set = 0, lowest = (size_t)spin * spin; set < 2; set++)
        memcpy(field + set * n + lowest, random_real_coefficients(bandlimit, seed + set) + lowest,
               (n - lowest) * sizeof *field);
    return field;
}

static void closed_forms_hold(void **state)
{
    (void)state;
    enum { L = 3, N = L * L, M = 40 };
    const irf_points points = scene_points(SCENE_POLES, M, 1);
    for (irf_engine engine = IRF_ENGINE_DENSE; engine <= IRF_ENGINE_RINGS; engine++) {
        irf_complex rotation[2 * N] = {0}, quadrupole[2 * N] = {0}, slope[2 * N] = {0};
        rotation[N + irf_index(1, 0)] = -sqrt(8 * M_PI / 3);
        quadrupole[irf_index(2, 0)] = 1;
        /* sqrt(2) times the coefficients of x = sin(theta) cos(phi). */
        slope[irf_index(1, 1)] = -sqrt(4 * M_PI / 3);
        slope[irf_index(1, -1)] = sqrt(4 * M_PI / 3);
        const double *wind = synthesize(L, 1, engine, &points, rotation),
                     *gradient = synthesize(L, 1, engine, &points, slope);
        const double *stokes = synthesize(L, 2, engine, &points, quadrupole);
        for (size_t p = 0; p < M; p++) {
            const double theta = points.theta[p], phi = points.phi[p];
            assert_near(wind[p], 0, 1e-13);
            assert_near(wind[M + p], sin(theta), 1e-13);
            assert_near(gradient[p], cos(theta) * cos(phi), 1e-13);
            assert_near(gradient[M + p], -sin(phi), 1e-13);
            assert_near(stokes[p], -sqrt(15 / (32 * M_PI)) * pow(sin(theta), 2), 1e-13);
            assert_near(stokes[M + p], 0, 1e-13);
        }
    }
}

static void synthesis_and_adjoint_match_the_explicit_harmonics(void **state)
{
    (void)state;
    enum { L = 19, N = 2 * L * L, M = 60, ROWS = 2 * M };
    const irf_points points = scene_points(SCENE_POLES, M, 2);
    const irf_complex *coefficients = random_complexes(N, 3), *values = random_complexes(ROWS, 4);
    for (int spin = 1; spin <= 2; spin++) {
        const irf_complex *y = oracle_spin_matrix(L, spin, &points);
        irf_complex sums[ROWS] = {0}, adjoint[N] = {0}, found[N];
        for (size_t j = 0; j < N; j++) {
            for (size_t r = 0; r < ROWS; r++) {
                sums[r] += y[j * ROWS + r] * coefficients[j];
                adjoint[j] += conj(y[j * ROWS + r]) * values[r];
            }
        }
        for (irf_engine engine = IRF_ENGINE_DENSE; engine <= IRF_ENGINE_RINGS; engine++) {
            irf_plan *plan = spin_plan(L, spin, engine, &points);
            assert_ok(irf_synthesize_complex(plan, 1, coefficients, found, NULL));
            assert_at_most(largest_difference(ROWS, found, sums), 2e-12);
            assert_ok(irf_adjoint_complex(plan, 1, values, found, NULL));
            assert_at_most(largest_difference(N, found, adjoint), 2e-12);
            irf_plan_destroy(plan);
        }
    }
}

/* The reference is Wigner's recurrence in long double, which the test above pins. */
static void high_degrees_are_right_at_and_near_the_poles(void **state)
{
    (void)state;
    enum { L = 1024, N = L * L, M = 36 };
    double theta[M], phi[M];
    for (int p = 0; p < M; p++) {
        const int step = p / 2;
        const double distance = step ? 0.15 / L * pow(1.7, step) : 0;
        theta[p] = p % 2 ? M_PI - distance : distance;
        phi[p] = 0.7 * p;
    }
    const irf_complex *field = random_field(L, 2, 5);
    const double *values =
        synthesize(L, 2, IRF_ENGINE_RINGS, &(irf_points){M, theta, phi, NULL}, field);
    double *real = scene_array(2 * (size_t)N, sizeof *real),
           *rows = scene_array(4 * (size_t)N, sizeof *rows), power = 0;
    irf_basis basis;
    assert_true(irf_basis_create(&basis, &irf_spin_2_basis, L, (irf_restriction){0}));
    irf_basis_split(&basis, field, 1, real);
    for (size_t i = 0; i < basis.length; i++)
        power += real[i] * real[i];
    for (size_t p = 0; p < M; p++) {
        irf_basis_evaluate(&basis, theta[p], phi[p], basis.length, rows);
        for (size_t component = 0; component < 2; component++) {
            long double sum = 0;
            for (size_t i = 0; i < basis.length; i++)
                sum += rows[component * basis.length + i] * real[i];
            assert_near(values[component * M + p], (double)sum, 1e-10 * sqrt(power / (8 * M_PI)));
        }
    }
    irf_basis_release(&basis);
}

static void tilt(double vector[3], double angle)
{
    const double x = vector[0], z = vector[2];
    vector[0] = x * cos(angle) + z * sin(angle);
    vector[2] = z * cos(angle) - x * sin(angle);
}

/* Moves the points about the y axis, and turns their components into the frames of their new
 * places. */
static irf_points rotate(const irf_points *points, int spin, double *values)
{
    const size_t count = points->count;
    double *theta = scene_array(count, sizeof *theta), *phi = scene_array(count, sizeof *phi);
    for (size_t p = 0; p < count; p++) {
        const double t = points->theta[p], f = points->phi[p];
        double place[3] = {sin(t) * cos(f), sin(t) * sin(f), cos(t)},
               south[3] = {cos(t) * cos(f), cos(t) * sin(f), -sin(t)};
        tilt(place, 1.1);
        tilt(south, 1.1);
        theta[p] = atan2(hypot(place[0], place[1]), place[2]);
        phi[p] = atan2(place[1], place[0]);
        const double along = cos(theta[p]) * (south[0] * cos(phi[p]) + south[1] * sin(phi[p])) -
                             south[2] * sin(theta[p]);
        const double across = south[1] * cos(phi[p]) - south[0] * sin(phi[p]);
        const irf_complex turned =
            (values[p] + I * values[count + p]) * cexp(I * spin * atan2(across, along));
        values[p] = creal(turned);
        values[count + p] = cimag(turned);
    }
    return (irf_points){count, theta, phi, NULL};
}

static void a_rotation_keeps_the_power_of_each_degree(void **state)
{
    (void)state;
    enum { L = 40, N = L * L, M = 4 * N };
    const irf_points points = scene_points(SCENE_POLES, M, 6);
    irf_options options = IRF_OPTIONS_INIT;
    for (options.spin = 1; options.spin <= 2; options.spin++) {
        double *values = random_reals(2 * (size_t)M, 7);
        const irf_complex *before = fit_real(L, &points, &options, values, NULL);
        const irf_points moved = rotate(&points, options.spin, values);
        const irf_complex *after = fit_real(L, &moved, &options, values, NULL);
        assert_at_most(0.01, largest_difference(N, before, after));
        for (int i = 0; i < 2 * L; i++) {
            const int l = i % L;
            double power[2] = {0, 0};
            for (size_t j = (size_t)(i / L) * N + irf_index(l, -l), end = j + 2 * (size_t)l;
                 j <= end; j++) {
                power[0] += pow(cabs(before[j]), 2);
                power[1] += pow(cabs(after[j]), 2);
            }
            assert_near(power[1], power[0], 1e-9 * power[0]);
        }
    }
}

static void large_fits_take_few_iterations(void **state)
{
    (void)state;
    enum { L = 144, N = L * L };
    const irf_points points = scene_points(SCENE_POLES, 4 * (size_t)N, 8);
    irf_options options = IRF_OPTIONS_INIT;
    for (options.spin = 1; options.spin <= 2; options.spin++) {
        const irf_complex *truth = random_field(L, options.spin, 9);
        irf_report report = IRF_REPORT_INIT;
        const irf_complex *found =
            fit_real(L, &points, &options,
                     synthesize(L, options.spin, IRF_ENGINE_AUTO, &points, truth), &report);
        assert_at_most(largest_difference(2 * (size_t)N, found, truth), 1e-10);
        assert_at_most(report.iterations, 60);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(closed_forms_hold),
        cmocka_unit_test(synthesis_and_adjoint_match_the_explicit_harmonics),
        cmocka_unit_test(high_degrees_are_right_at_and_near_the_poles),
        cmocka_unit_test(a_rotation_keeps_the_power_of_each_degree),
        cmocka_unit_test(large_fits_take_few_iterations),
    };
    return cmocka_run_group_tests(tests, NULL, release_scenes);
}

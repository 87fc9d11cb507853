/* Errors, draws and degrees of freedom on a masked sky, against LAPACK and against trials. */
#include "solver/plan.h"
#include "solver/trust/inverse_root.h"
#include "support/failing_allocation.h"
#include "support/spin_oracle.h"

#include "base/random.h"

#include <irf/moments.h>

enum { L = 7, N = L * L, M = 160 };

/* Weights near 50, and 0 on a belt and a cap. */
static irf_points masked_points(size_t count)
{
    irf_points points = scene_points(SCENE_RANDOM, count, 3);
    double *weights = random_reals(count, 4);
    for (size_t p = 0; p < count; p++) {
        const double theta = points.theta[p], x = sin(theta) * cos(points.phi[p]);
        weights[p] = fabs(x) < 0.15 || theta < 0.5 ? 0 : 50 * exp(weights[p]);
    }
    points.weights = weights;
    return points;
}

/* Falling with the degree, which fixes degree 3 at 0. */
static double *falling_prior(void)
{
    double *prior = scene_array((size_t)2 * L, sizeof *prior);
    for (int i = 0; i < 2 * L; i++)
        prior[i] = i % L == 3 ? 0 : (i < L ? 0.1 : 0.03) / pow(1 + i % L, 2);
    return prior;
}

typedef struct study {
    irf_options options;
    const double *prior;
    int is_complex;
    size_t count;

    irf_points points;
    irf_plan *plan;
    size_t length, rows;
    oracle_solution oracle;
    double rms, freedom; /* the latter by LAPACK */
    irf_uncertainty_request request;
} study;

enum { STUDIES = 7 };

static void open_study(study *s, int number, irf_method method)
{
    const study studies[STUDIES] = {
        {.count = M},
        {.count = M, .options = {.smooth = 0.05}, .is_complex = 1},
        {.count = M, .prior = falling_prior()},
        {.count = 50, .options = {.ridge = 30}},
        {.count = M, .options = {.spin = 2}, .prior = falling_prior()},
        {.count = M, .options = {.spin = 1, .smooth = 0.01}, .is_complex = 1},
        {.count = M, .options = {.even_degrees = 1, .lmin = 1, .order_limit = 4, .ridge = 40}}};
    *s = studies[number];
    s->options.size = sizeof s->options;
    s->options.method = method;
    /* Thousands of solves this small are far quicker without transforms. */
    s->options.engine = method == IRF_METHOD_DIAGONAL ? IRF_ENGINE_DENSE : IRF_ENGINE_AUTO;
    s->points = masked_points(s->count);
    const size_t sets = s->options.spin ? 2 : 1;
    s->length = sets * N;
    s->rows = sets * s->count;
    irf_complex *values = random_complexes(s->rows, 5),
                *coefficients = scene_array(s->length, sizeof *coefficients);
    double *reals = scene_array(s->rows, sizeof *reals);
    for (size_t r = 0; !s->is_complex && r < s->rows; r++)
        values[r] = reals[r] = creal(values[r]);
    s->oracle = oracle_solve(L, &s->points, &s->options, s->prior, values);
    s->freedom = -s->oracle.influence;
    for (size_t r = 0; r < s->rows; r++)
        s->freedom += s->points.weights[r % s->count] > 0;
    s->freedom *= 1 + s->is_complex;

    assert_ok(irf_plan_create(&s->plan, L, &s->points, &s->options, NULL));
    assert_ok(irf_plan_set_prior(s->plan, s->prior, NULL));
    const irf_fit_request fit = {.size = sizeof fit,
                                 .signal_count = 1,
                                 .is_complex = s->is_complex,
                                 .values = s->is_complex ? (double *)values : reals,
                                 .coefficients = coefficients,
                                 .rms = &s->rms};
    assert_ok(irf_fit_signals(s->plan, &fit, NULL, NULL));
    assert_at_most(largest_difference(s->length, coefficients, s->oracle.coefficients), 1e-9);
    s->request = (irf_uncertainty_request){.size = sizeof s->request,
                                           .signal_count = 1,
                                           .is_complex = s->is_complex,
                                           .rms = &s->rms,
                                           .coefficients = coefficients,
                                           .errors = scene_array(s->length, sizeof(irf_complex))};
}

static double expected_scatter(const study *s)
{
    double squares = 0;
    for (size_t r = 0; r < s->rows; r++)
        squares += s->points.weights[r % s->count] * pow(cabs(s->oracle.residuals[r]), 2);
    return sqrt(squares / s->freedom);
}

/* For s = 1. In a real signal the mean of a_lm^2 is (-1)^m that of a_lm conj(a_l,-m). */
static irf_complex expected_error(const study *s, size_t i)
{
    const int l = (int)sqrt((double)(i % N)), m = (int)(i % N) - l * l - l;
    const irf_complex *row = s->oracle.covariance + i * s->length + i;
    const double whole = creal(*row), square = (m % 2 ? -1 : 1) * creal(row[(ptrdiff_t)-2 * m]);
    return s->is_complex ? sqrt(whole) * (1 + I)
                         : sqrt((whole + square) / 2) + I * sqrt((whole - square) / 2);
}

static void assert_errors(const study *s, const irf_complex *errors, double scale, double tolerance)
{
    for (size_t i = 0; i < s->length; i++) {
        const irf_complex expected = scale * expected_error(s, i);
        assert_near(creal(errors[i]), creal(expected), tolerance * creal(expected));
        assert_near(cimag(errors[i]), cimag(expected), tolerance * cimag(expected));
    }
}

static void errors_are_exact_whether_or_not_the_fit_iterated(void **state)
{
    (void)state;
    for (int k = 0; k < 2 * STUDIES; k++) {
        study s;
        open_study(&s, k / 2, k % 2 ? IRF_METHOD_INVERSE_DENSITY : IRF_METHOD_DIRECT);
        irf_uncertainty result = IRF_UNCERTAINTY_INIT;
        double scatter = 0;
        s.request.scatter = &scatter;
        assert_ok(irf_find_uncertainty(s.plan, &s.request, &result, NULL));
        assert_near(result.residual_freedom, s.freedom, 1e-8);
        assert_near(result.fitted_freedom, (1 + s.is_complex) * s.oracle.influence, 1e-8);
        assert_true(result.freedom_error == 0 && result.error_draws == 0);
        assert_near(scatter, expected_scatter(&s), 1e-8);
        assert_errors(&s, s.request.errors, expected_scatter(&s), 1e-8);
        s.request.absolute_sigma = 1;
        assert_ok(irf_find_uncertainty(s.plan, &s.request, NULL, NULL));
        assert_errors(&s, s.request.errors, 1, 1e-8);
        irf_plan_destroy(s.plan);
    }
}

/* The deviation at a point shows the covariances between coefficients too. */
static void assert_deviations(const study *s, double tolerance)
{
    const irf_uncertainty_request *request = &s->request;
    const irf_complex *y = oracle_spin_matrix(L, s->options.spin, &s->points);
    const size_t parts = 1 + (size_t)s->is_complex;
    double *deviations = scene_array(parts * s->rows, sizeof *deviations);
    assert_ok(irf_synthesize_deviation(s->plan, s->is_complex, request->coefficients,
                                       request->draw_count, request->draws, deviations, NULL));
    for (size_t r = 0; r < s->rows; r++) {
        irf_complex variance = 0;
        for (size_t j = 0; j < s->length; j++)
            for (size_t i = 0; i < s->length; i++)
                variance += y[i * s->rows + r] * s->oracle.covariance[j * s->length + i] *
                            conj(y[j * s->rows + r]);
        for (size_t part = 0; part < parts; part++)
            assert_near(deviations[parts * r + part] / sqrt(creal(variance)), 1, tolerance);
    }
}

static void draws_spread_as_the_covariance_says(void **state)
{
    (void)state;
    for (int k = 0; k < 2 * STUDIES; k++) {
        const size_t draws = k % 2 ? 100 : 600;
        study s;
        open_study(&s, k / 2, k % 2 ? IRF_METHOD_DIAGONAL : IRF_METHOD_DIRECT);
        irf_uncertainty result = IRF_UNCERTAINTY_INIT;
        s.request.absolute_sigma = 1;
        s.request.draw_count = s.request.error_draws = draws;
        s.request.draws = scene_array(draws * s.length, sizeof(irf_complex));
        assert_ok(irf_find_uncertainty(s.plan, &s.request, &result, NULL));
        assert_int_equal(result.error_draws, draws * (1 + s.is_complex));
        assert_near(result.relative_error, 1 / sqrt(2.0 * (double)result.error_draws), 1e-15);
        assert_errors(&s, s.request.errors, 1, 5 * result.relative_error);
        assert_deviations(&s, 5 / sqrt(2 * (double)draws));
        assert_near(result.residual_freedom, s.freedom, 1e-8 + 3 * result.freedom_error);
        assert_at_most(result.freedom_error, sqrt(s.freedom) / 2); /* for 32 probes */
        irf_plan_destroy(s.plan);
    }
}

static void moments_give_the_same_uncertainty(void **state)
{
    (void)state;
    enum { DRAWS = 100 };
    for (size_t draws = 0; draws <= DRAWS; draws += DRAWS) {
        study s;
        open_study(&s, 2, IRF_METHOD_INVERSE_DENSITY);
        irf_moments *moments = NULL;
        irf_plan *plan = NULL;
        irf_uncertainty result = IRF_UNCERTAINTY_INIT;
        assert_ok(irf_moments_create(&moments, L, NULL, NULL));
        assert_ok(irf_moments_add(moments, &s.points, random_reals(M, 1), NULL));
        assert_ok(irf_plan_create_from_moments(&plan, L, moments, NULL, NULL, &s.options, NULL));
        assert_ok(irf_plan_set_prior(plan, s.prior, NULL));
        s.request.draw_count = s.request.error_draws = draws;
        s.request.draws = draws ? scene_array((size_t)DRAWS * N, sizeof(irf_complex)) : NULL;
        s.request.absolute_sigma = draws > 0;
        assert_ok(irf_find_uncertainty(plan, &s.request, &result, NULL));
        assert_near(result.residual_freedom, s.freedom, 1e-8 + 3 * result.freedom_error);
        assert_errors(&s, s.request.errors, draws ? 1 : expected_scatter(&s),
                      1e-8 + 4 * result.relative_error);
        if (draws)
            assert_deviations(&s, 4 * result.relative_error);
        irf_plan_destroy(plan);
        irf_plan_destroy(s.plan);
        irf_moments_destroy(moments);
    }
}

/* R e_j are the columns of R, and R R^T A must be the identity. */
static void the_inverse_root_needs_only_products(void **state)
{
    (void)state;
    for (int k = 0; k < 4; k++) {
        study s;
        open_study(&s, k, IRF_METHOD_DIAGONAL);
        const irf_system *system = &s.plan->system;
        double *x = random_reals(N, 6), image[N], z[N], column[N], sum[N] = {0};
        irf_basis_project(&s.plan->basis, 1, x);
        irf_system_multiply(system, 1, IRF_DOUBLE, x, image);
        bool stalled = false;
        for (int j = 0; j < N; j++) {
            double overlap = 0;
            for (int i = 0; i < N; i++)
                z[i] = i == j && x[j] != 0;
            if (x[j] == 0)
                continue;
            assert_ok(irf_apply_inverse_root(system, z, 1e-8, 500, column, &stalled, NULL));
            for (int i = 0; i < N; i++)
                overlap += column[i] * image[i];
            for (int i = 0; i < N; i++)
                sum[i] += overlap * column[i];
        }
        assert_false(stalled);
        assert_at_most(largest_real_difference(N, sum, x), 1e-6);
        assert_ok(irf_apply_inverse_root(system, x, 1e-8, 2, column, &stalled, NULL));
        assert_true(stalled);
        irf_plan_destroy(s.plan);
    }
}

enum { SIGNALS = 20, TRIALS = 10 };

/* The share of one trial's coefficients whose truth is within one error. With a prior the truth is
 * drawn from it; without, each signal has its own noise level, which the fit must find. */
static double coverage(study *s, uint64_t seed, size_t error_draws)
{
    irf_random random;
    irf_random_seed(&random, seed, 7);
    irf_complex truth[SIGNALS][N], fitted[SIGNALS][N], errors[SIGNALS][N];
    double values[SIGNALS][M], rms[SIGNALS], real[N], covered = 0, count = 0;
    for (int k = 0; k < SIGNALS; k++) {
        for (int i = 0; i < N; i++)
            real[i] = irf_random_normal(&random) * sqrt(s->prior ? s->prior[(int)sqrt(i)] : 1);
        assert_ok(irf_from_real((irf_real_convention){0}, L, 0, 1, real, truth[k], NULL));
        assert_ok(irf_synthesize_real(s->plan, 1, truth[k], values[k], NULL));
        for (int p = 0; p < M; p++)
            values[k][p] +=
                (s->prior ? 1 : 1 + k) * irf_random_normal(&random) / sqrt(s->points.weights[p]);
    }
    const irf_fit_request fit = {.size = sizeof fit,
                                 .signal_count = SIGNALS,
                                 .values = (double *)values,
                                 .coefficients = (irf_complex *)fitted,
                                 .rms = rms};
    const irf_uncertainty_request request = {.size = sizeof request,
                                             .signal_count = SIGNALS,
                                             .absolute_sigma = s->prior != NULL,
                                             .rms = rms,
                                             .seed = seed,
                                             .error_draws = error_draws,
                                             .errors = (irf_complex *)errors};
    assert_ok(irf_fit_signals(s->plan, &fit, NULL, NULL));
    assert_ok(irf_find_uncertainty(s->plan, &request, NULL, NULL));
    for (int k = 0; k < SIGNALS; k++)
        for (int i = 0; i < N; i++) {
            const irf_complex miss = fitted[k][i] - truth[k][i], error = errors[k][i];
            covered += (fabs(creal(miss)) < creal(error)) + (fabs(cimag(miss)) < cimag(error));
            count += (creal(error) > 0) + (cimag(error) > 0);
        }
    return covered / count;
}

static void intervals_cover_the_truth_68_times_in_100(void **state)
{
    (void)state;
    for (int k = 0; k < 4; k++) {
        study s;
        open_study(&s, k < 2 ? 0 : 2, k % 2 ? IRF_METHOD_DIAGONAL : IRF_METHOD_DIRECT);
        double mean = 0, square = 0;
        for (uint64_t trial = 0; trial < TRIALS; trial++) {
            const double share = coverage(&s, trial, k % 2 ? 100 : 0);
            mean += share / TRIALS;
            square += share * share / TRIALS;
        }
        const double sampling_error = sqrt((square - mean * mean) / (TRIALS - 1));
        print_message("coverage %.4f +- %.4f\n", mean, sampling_error);
        assert_at_most(sampling_error, 0.01);
        assert_near(mean, erf(M_SQRT1_2), 3 * sampling_error);
        irf_plan_destroy(s.plan);
    }
}

static void draws_follow_the_seed_and_each_signal(void **state)
{
    (void)state;
    study s;
    open_study(&s, 0, IRF_METHOD_DIRECT);
    irf_complex draws[3][2][N];
    const double rms[3][2] = {{1, 1}, {1, 1e200}, {1, 1}};
    for (int k = 0; k < 3; k++) {
        const irf_uncertainty_request request = {.size = sizeof request,
                                                 .signal_count = 2,
                                                 .rms = rms[k],
                                                 .seed = k == 2,
                                                 .draw_count = 1,
                                                 .draws = (irf_complex *)draws[k]};
        assert_ok(irf_find_uncertainty(s.plan, &request, NULL, NULL));
    }
    assert_memory_equal(draws[0][0], draws[1][0], sizeof draws[0][0]);
    assert_true(draws[0][0][0] != draws[0][1][0] && draws[0][0][0] != draws[2][0][0]);
    double small[M], large[M];
    assert_ok(irf_synthesize_deviation(s.plan, 0, NULL, 1, draws[0][1], small, NULL));
    assert_ok(irf_synthesize_deviation(s.plan, 0, NULL, 1, draws[1][1], large, NULL));
    assert_near(large[0] / small[0], 1e200, 1e190);
    irf_plan_destroy(s.plan);
}

static irf_status try_request(irf_options options, size_t count, irf_uncertainty_request request)
{
    const irf_points points = sampled_points("fibonacci", count, 0);
    irf_plan *plan = NULL;
    options.size = sizeof options;
    request.size = sizeof request;
    request.signal_count = 1;
    assert_ok(irf_plan_create(&plan, 3, &points, &options, NULL));
    const irf_status status = irf_find_uncertainty(plan, &request, NULL, NULL);
    irf_plan_destroy(plan);
    return status;
}

static void what_cannot_be_known_is_refused(void **state)
{
    (void)state;
    typedef irf_uncertainty_request request;
    const irf_options plain = {0};
    const double rms = 1;
    double scatter = 0;
    irf_complex errors[9];
    assert_int_equal(try_request(plain, 9, (request){.rms = &rms, .errors = errors}), IRF_INVALID);
    assert_ok(try_request(
        plain, 9,
        (request){.rms = &rms, .errors = errors, .absolute_sigma = 1, .scatter = &scatter}));
    assert_true(isnan(scatter));
    assert_int_equal(try_request(plain, 8, (request){0}), IRF_UNDETERMINED);
    assert_int_equal(try_request(plain, 20, (request){.errors = errors}), IRF_INVALID);
    assert_int_equal(try_request(plain, 20, (request){.rms = &rms, .draw_count = 1}), IRF_INVALID);
    assert_int_equal(try_request((irf_options){.passes = 2}, 20, (request){0}), IRF_INVALID);
    assert_int_equal(try_request((irf_options){.method = IRF_METHOD_DIAGONAL, .max_iterations = 1},
                                 12, (request){.rms = &rms, .errors = errors, .error_draws = 2}),
                     IRF_NOT_CONVERGED);
}

static irf_status attempt(void *context, irf_error *error)
{
    const study *s = context;
    double deviations[M];
    const irf_status status = irf_find_uncertainty(s->plan, &s->request, NULL, error);
    return status == IRF_OK
               ? irf_synthesize_deviation(s->plan, 0, NULL, 2, s->request.draws, deviations, error)
               : status;
}

static void failed_allocations_are_reported(void **state)
{
    (void)state;
    for (size_t error_draws = 0; error_draws < 2; error_draws++) {
        study s;
        open_study(&s, 2, IRF_METHOD_INVERSE_DENSITY);
        s.request.error_draws = error_draws;
        s.request.draw_count = 2;
        s.request.draws = scene_array((size_t)2 * N, sizeof(irf_complex));
        assert_true(fail_each_allocation(attempt, &s) >= 6);
        irf_plan_destroy(s.plan);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(errors_are_exact_whether_or_not_the_fit_iterated),
        cmocka_unit_test(draws_spread_as_the_covariance_says),
        cmocka_unit_test(moments_give_the_same_uncertainty),
        cmocka_unit_test(the_inverse_root_needs_only_products),
        cmocka_unit_test(intervals_cover_the_truth_68_times_in_100),
        cmocka_unit_test(draws_follow_the_seed_and_each_signal),
        cmocka_unit_test(what_cannot_be_known_is_refused),
        cmocka_unit_test(failed_allocations_are_reported)};
    return cmocka_run_group_tests(tests, NULL, release_scenes);
}

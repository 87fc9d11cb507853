/* A program compiled with the headers of release 1.0, on today's shared library. It calls every
 * function of that release, so a missing symbol fails the link. */
#include "support/test.h"

#include <complex.h>
#include <dlfcn.h>
#include <irf/irf.h>
#include <string.h>

_Static_assert(sizeof(void *) != 8 || (sizeof(irf_options) == 96 && sizeof(irf_report) == 112),
               "these are not the headers of release 1.0");

enum { L = 4, N = L * L, M = 200, GUARD_BYTES = 256, GARBAGE = 0xA5 };

/* A struct whose padding, and the bytes behind it, hold garbage. */
#define GUARDED(type)                                                                              \
    struct {                                                                                       \
        type inside;                                                                               \
        unsigned char guard[GUARD_BYTES];                                                          \
    }
static GUARDED(irf_options) options;
static GUARDED(irf_report) report;
static GUARDED(irf_sampler_options) sampling;
static GUARDED(irf_error) error;

static double theta[M], phi[M], reals[M];
static irf_complex complexes[M], real_truth[N], complex_truth[N];
static const irf_points points = {M, theta, phi, NULL};

/* Field by field, which leaves the padding alone. */
static void set_defaults(irf_options *o, irf_sampler_options *s)
{
    o->size = sizeof *o;
    o->engine = IRF_ENGINE_AUTO;
    o->method = IRF_METHOD_AUTO;
    o->partition = NULL;
    o->passes = o->max_iterations = o->threads = o->skip_check = 0;
    o->tolerance = o->smooth = o->ridge = 0;
    o->memory_limit = 0;
    o->instruction_set = NULL;
    o->progress = NULL;
    o->progress_context = NULL;
    s->size = sizeof *s;
    s->seed = 0;
    s->inclination = 0;
    s->bandlimit = 0;
}

/* The real signal is 2 + 3 z + x, and the complex one is 2i + x + iy. */
static int prepare(void **state)
{
    (void)state;
    memset(&options, GARBAGE, sizeof options);
    memset(&report, GARBAGE, sizeof report);
    memset(&sampling, GARBAGE, sizeof sampling);
    memset(&error, GARBAGE, sizeof error);
    set_defaults(&options.inside, &sampling.inside);
    report.inside.size = sizeof report.inside;
    for (int p = 0; p < M; p++) {
        theta[p] = acos(1 - (2 * p + 1.0) / M);
        phi[p] = p * M_PI * (3 - sqrt(5));
        reals[p] = 2 + 3 * cos(theta[p]) + sin(theta[p]) * cos(phi[p]);
        complexes[p] = 2 * I + sin(theta[p]) * cexp(I * phi[p]);
    }
    real_truth[0] = 2 * sqrt(4 * M_PI);
    real_truth[irf_index(1, 0)] = 3 * sqrt(4 * M_PI / 3);
    real_truth[irf_index(1, 1)] = -sqrt(2 * M_PI / 3);
    real_truth[irf_index(1, -1)] = sqrt(2 * M_PI / 3);
    complex_truth[0] = 2 * I * sqrt(4 * M_PI);
    complex_truth[irf_index(1, 1)] = -sqrt(8 * M_PI / 3);
    return 0;
}

static int check_guards(void **state)
{
    (void)state;
    for (int i = 0; i < GUARD_BYTES; i++)
        if (options.guard[i] != GARBAGE || report.guard[i] != GARBAGE ||
            sampling.guard[i] != GARBAGE || error.guard[i] != GARBAGE)
            return -1;
    return report.inside.size == sizeof report.inside ? 0 : -1;
}

static void assert_close(size_t count, const irf_complex *a, const irf_complex *b, double tolerance)
{
    for (size_t i = 0; i < count; i++)
        assert_at_most(cabs(a[i] - b[i]), tolerance);
}

static irf_plan *new_plan(void)
{
    irf_plan *plan = NULL;
    assert_ok(irf_plan_create(&plan, L, &points, &options.inside, &error.inside));
    return plan;
}

static void the_soname_and_the_names_stand(void **state)
{
    (void)state;
    /* The loader looked for the library under its soname. */
    Dl_info library;
    require(dladdr(irf_version(), &library), "the version is in no library");
    assert_string_equal(strrchr(library.dli_fname, '/'), "/libirf.so.1");
    assert_memory_equal(irf_version(), "1.", 2);

    static const char *const engines[] = {"auto", "dense", "rings"};
    static const char *const methods[] = {
        "auto", "direct", "diagonal", "inverse-density", "order-blocks", "irf-passes"};
    for (int i = 0; i < 3; i++)
        assert_string_equal(irf_engine_name((irf_engine)i), engines[i]);
    for (int i = 0; i < 6; i++)
        assert_string_equal(irf_method_name((irf_method)i), methods[i]);
    assert_string_equal(irf_stop_reason_name(IRF_STOP_CONVERGED), "converged");
    assert_string_equal(irf_status_message(IRF_NO_MEMORY), "out of memory");
}

static void harmonics_keep_their_convention(void **state)
{
    (void)state;
    int l = 0, m = 0;
    irf_degree_and_order(irf_index(3, -2), &l, &m);
    assert_true(l == 3 && m == -2);
    irf_complex values[N];
    assert_ok(irf_harmonics(L, 1, 2, values, &error.inside));
    const irf_complex expected = -sqrt(3 / (8 * M_PI)) * sin(1) * cexp(2 * I);
    assert_close(1, &values[irf_index(1, 1)], &expected, 1e-15);
}

static void samplers_read_their_options(void **state)
{
    (void)state;
    static const char *const names[] = {"equiangular", "healpix",   "optimal", "random",
                                        "gauss",       "fibonacci", "orbit"};
    for (size_t i = 0; i < sizeof names / sizeof *names; i++) {
        assert_string_equal(irf_sampler_name(i), names[i]);
        assert_non_null(irf_sampler_description(i));
    }
    size_t count = 0;
    assert_ok(irf_sampler_nearest_count("healpix", 50, &sampling.inside, &count, &error.inside));
    assert_int_equal(count, 48);

    sampling.inside.inclination = M_PI / 3;
    assert_ok(irf_sample("orbit", M, &sampling.inside, theta, phi, &error.inside));
    double least = M_PI, centre[2], radius = 0;
    for (int p = 0; p < M; p++)
        least = fmin(least, theta[p]);
    assert_near(least, M_PI / 6, 0.02);
    assert_ok(irf_largest_gap(&points, &centre[0], &centre[1], &radius, &error.inside));
    assert_true(radius > M_PI / 6 - 0.02);
}

static void partitions_of_each_kind(void **state)
{
    (void)state;
    assert_string_equal(irf_partition_builtin_name(0), "degree");
    assert_non_null(irf_partition_builtin_description(3));
    irf_partition *partition = NULL;
    assert_ok(irf_partition_create(&partition, "1", L, NULL, &error.inside));
    assert_string_equal(irf_partition_name(partition), "degree");
    assert_int_equal(irf_partition_block_count(partition), L);
    assert_int_equal(irf_partition_block_size(partition, 2), 5);
    assert_int_equal(irf_partition_block_indices(partition, 2)[0], 4);
    irf_partition_destroy(partition);

    size_t labels[N];
    irf_complex basis[N * N] = {0}, vectors[N * N];
    for (size_t j = 0; j < N; j++) {
        labels[j] = j >= 6;
        basis[j * N + (N - 1 - j)] = I;
    }
    assert_ok(irf_partition_create_from_labels(&partition, L, labels, &error.inside));
    assert_int_equal(irf_partition_block_size(partition, 1), N - 6);
    irf_partition_destroy(partition);
    assert_ok(irf_partition_create_from_basis(&partition, L, labels, basis, &error.inside));
    assert_ok(irf_partition_block_basis(partition, 0, vectors, &error.inside));
    assert_close((size_t)6 * N, vectors, basis, 1e-14);

    options.inside.partition = partition;
    irf_plan *plan = new_plan();
    irf_partition_destroy(partition);
    assert_ok(irf_fit_complex(plan, 1, complexes, vectors, NULL, &report.inside, &error.inside));
    assert_close(N, vectors, complex_truth, 1e-10);
    assert_string_equal(report.inside.partition, "custom");
    irf_plan_destroy(plan);
}

static void fit_with(irf_engine engine, irf_method method)
{
    options.inside.engine = engine;
    options.inside.method = method;
    irf_plan *plan = new_plan();
    irf_complex found[N], complex_residuals[M];
    double residuals[M];
    assert_ok(irf_fit_complex(plan, 1, complexes, found, complex_residuals, NULL, &error.inside));
    assert_close(N, found, complex_truth, 1e-10);
    assert_at_most(cabs(complex_residuals[M - 1]), 1e-10);
    assert_ok(irf_fit_real(plan, 1, reals, found, residuals, &report.inside, &error.inside));
    assert_close(N, found, real_truth, 1e-10);
    assert_at_most(fabs(residuals[M - 1]), 1e-10);
    irf_plan_destroy(plan);

    const irf_report *r = &report.inside;
    assert_true(r->engine == engine && r->method == method && r->stop_reason == IRF_STOP_CONVERGED);
    assert_true(r->samples_used == M && r->iterations >= 0 && r->solve_seconds >= 0);
    assert_string_equal(r->instruction_set, "portable");
    assert_near(r->rms_residual, 0, 1e-10);
    assert_near(r->relative_residual, 0, 1e-10);
    assert_near(r->condition_estimate, 1, 0.1);
}

static void every_engine_and_method_fits(void **state)
{
    (void)state;
    options.inside.instruction_set = "portable";
    options.inside.threads = 2;
    for (irf_method method = IRF_METHOD_DIRECT; method <= IRF_METHOD_IRF_PASSES; method++) {
        fit_with(IRF_ENGINE_RINGS, method);
        if (method != IRF_METHOD_INVERSE_DENSITY && method != IRF_METHOD_ORDER_BLOCKS)
            fit_with(IRF_ENGINE_DENSE, method);
    }
}

static void penalties_and_weights_act(void **state)
{
    (void)state;
    /* At degree 0 the fit is sum w g Y / (sum w Y^2 + ridge). */
    const double weights[] = {1, 3, 0}, values[] = {2, 6, NAN}, y = 1 / sqrt(4 * M_PI);
    irf_plan *plan = NULL;
    irf_complex found[N];
    options.inside.ridge = 0.5;
    assert_ok(irf_plan_create(&plan, 1, &(irf_points){3, theta, phi, weights}, &options.inside,
                              &error.inside));
    assert_ok(irf_fit_real(plan, 1, values, found, NULL, &report.inside, &error.inside));
    assert_near(creal(found[0]), 20 * y / (4 * y * y + 0.5), 1e-11);
    assert_ok(irf_plan_set_penalty(plan, 0, 0, &error.inside));
    assert_ok(irf_fit_real(plan, 1, values, found, NULL, &report.inside, &error.inside));
    assert_near(creal(found[0]), 5 / y, 1e-11);
    assert_near(report.inside.rms_residual, sqrt(3), 1e-11);
    assert_int_equal(report.inside.samples_used, 2);
    irf_plan_destroy(plan);

    /* Without noise, cross-validation wants next to no penalty. */
    options.inside.ridge = 0;
    plan = new_plan();
    double smooth[2] = {NAN, NAN};
    assert_ok(irf_choose_smooth_real(plan, 1, reals, &smooth[0], &error.inside));
    assert_ok(irf_choose_smooth_complex(plan, 1, complexes, &smooth[1], &error.inside));
    assert_near(smooth[0], 0, 1e-3);
    assert_near(smooth[1], 0, 1e-3);
    irf_plan_destroy(plan);
}

static void synthesis_and_its_adjoint(void **state)
{
    (void)state;
    irf_plan *plan = new_plan();
    double real_values[M];
    irf_complex values[M], sums[2][N], expected[2][N] = {{0}};
    assert_ok(irf_synthesize_real(plan, 1, real_truth, real_values, &error.inside));
    assert_ok(irf_synthesize_complex(plan, 1, complex_truth, values, &error.inside));
    assert_close(M, values, complexes, 1e-10);
    for (int p = 0; p < M; p++) {
        assert_near(real_values[p], reals[p], 1e-10);
        assert_ok(irf_harmonics(L, theta[p], phi[p], values, NULL));
        for (int j = 0; j < N; j++) {
            expected[0][j] += reals[p] * conj(values[j]);
            expected[1][j] += complexes[p] * conj(values[j]);
        }
    }
    assert_ok(irf_adjoint_real(plan, 1, reals, sums[0], &error.inside));
    assert_ok(irf_adjoint_complex(plan, 1, complexes, sums[1], &error.inside));
    for (int i = 0; i < 2; i++)
        assert_close(N, sums[i], expected[i], 1e-9);
    irf_plan_destroy(plan);
}

static void passes_step_by_step_and_counted(void **state)
{
    (void)state;
    options.inside.passes = 12;
    irf_plan *plan = new_plan();
    irf_passes *passes = NULL;
    irf_complex stepped[N], counted[N], residuals[M];
    double norm = NAN;
    assert_ok(irf_passes_create(&passes, plan, &error.inside));
    assert_ok(irf_passes_start(passes, complexes, NULL, &error.inside));
    for (int pass = 0; pass < 12; pass++)
        irf_passes_step(passes);
    irf_passes_coefficients(passes, stepped);
    assert_ok(irf_passes_residual(passes, residuals, &norm, &error.inside));
    irf_passes_destroy(passes);
    assert_close(N, stepped, complex_truth, 1e-10);
    assert_at_most(norm, 1e-9);
    assert_ok(irf_fit_complex(plan, 1, complexes, counted, NULL, &report.inside, &error.inside));
    assert_close(N, counted, stepped, 1e-10);
    assert_true(report.inside.iterations == 12 && report.inside.stop_reason == IRF_STOP_PASSES);
    irf_plan_destroy(plan);
}

static int cancel(const irf_progress *progress, void *is_sound)
{
    *(int *)is_sound = progress->size >= sizeof *progress && progress->stage <= IRF_STAGE_SMOOTH &&
                       progress->signal == 0;
    return 1;
}

static irf_status fit_status(void)
{
    irf_plan *plan = new_plan();
    irf_complex found[N];
    const irf_status status =
        irf_fit_real(plan, 1, reals, found, NULL, &report.inside, &error.inside);
    irf_plan_destroy(plan);
    assert_int_equal(error.inside.status, status);
    assert_non_null(memchr(error.inside.message, '\0', sizeof error.inside.message));
    return status;
}

static void failures_keep_their_numbers(void **state)
{
    (void)state;
    options.inside.method = IRF_METHOD_DIAGONAL;
    options.inside.max_iterations = options.inside.skip_check = 1;
    options.inside.tolerance = 1e-14;
    assert_int_equal(fit_status(), IRF_NOT_CONVERGED);
    assert_true(report.inside.stop_reason == IRF_STOP_LIMIT &&
                isnan(report.inside.condition_estimate));

    int is_sound = 0;
    set_defaults(&options.inside, &sampling.inside);
    options.inside.progress = cancel;
    options.inside.progress_context = &is_sound;
    assert_int_equal(fit_status(), IRF_CANCELLED);
    assert_true(is_sound);

    options.inside.progress = NULL;
    for (int p = 0; p < M; p++)
        theta[p] = 1;
    assert_int_equal(fit_status(), IRF_UNDETERMINED);
    reals[0] = NAN;
    theta[0] = 2;
    options.inside.ridge = 1;
    assert_int_equal(fit_status(), IRF_INVALID);

    assert_ok(irf_check_size(L, M, 1, &options.inside, &error.inside));
    options.inside.memory_limit = 1000000;
    assert_int_equal(irf_check_size(1000, 4000000, 1, &options.inside, &error.inside),
                     IRF_TOO_LARGE);
}

#define GUARDED_TEST(test) cmocka_unit_test_setup_teardown(test, prepare, check_guards)

int main(void)
{
    const struct CMUnitTest tests[] = {
        GUARDED_TEST(the_soname_and_the_names_stand), GUARDED_TEST(harmonics_keep_their_convention),
        GUARDED_TEST(samplers_read_their_options),    GUARDED_TEST(partitions_of_each_kind),
        GUARDED_TEST(every_engine_and_method_fits),   GUARDED_TEST(penalties_and_weights_act),
        GUARDED_TEST(synthesis_and_its_adjoint),      GUARDED_TEST(passes_step_by_step_and_counted),
        GUARDED_TEST(failures_keep_their_numbers),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

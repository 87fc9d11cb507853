/* What the headers promise about arguments, limits, progress and threads. */
#include "support/scene.h"

#include <pthread.h>
#include <string.h>

enum { L = 40, N = L * L, COUNT = 5 * N };

static void require_refused(int bandlimit, irf_points points, irf_options options,
                            irf_status status, const char *words)
{
    irf_plan *plan = (irf_plan *)&plan;
    irf_error error;
    assert_int_equal(irf_plan_create(&plan, bandlimit, &points, &options, &error), status);
    assert_null(plan);
    require(strstr(error.message, words), "\"%s\" lacks \"%s\"", error.message, words);
}

#define OPTIONS(...) ((irf_options){.size = sizeof(irf_options), __VA_ARGS__})

static void bad_arguments_are_named(void **state)
{
    (void)state;
    const irf_points good = scene_points(SCENE_RANDOM, 20, 1);
    const irf_options plain = IRF_OPTIONS_INIT;
    const double zero = 0, wide = 3.2, negative = -1, missing = NAN;
    require_refused(0, good, plain, IRF_INVALID, "band-limit");
    require_refused(IRF_MAX_BANDLIMIT + 1, good, plain, IRF_TOO_LARGE, "4096");
    require_refused(2, (irf_points){1, &wide, &zero, NULL}, plain, IRF_INVALID, "theta");
    require_refused(2, (irf_points){1, &zero, &missing, NULL}, plain, IRF_INVALID, "phi");
    require_refused(2, (irf_points){1, &zero, &zero, &negative}, plain, IRF_INVALID, "weight");
    require_refused(2, good, (irf_options){0}, IRF_INVALID, "IRF_OPTIONS_INIT");
    require_refused(2, good, OPTIONS(.smooth = -1), IRF_INVALID, "smooth");
    require_refused(2, good, OPTIONS(.tolerance = NAN), IRF_INVALID, "tolerance");
    require_refused(2, good, OPTIONS(.method = 99), IRF_INVALID, "method");
    require_refused(2, good, OPTIONS(.instruction_set = "mmx"), IRF_INVALID, "mmx");
    require_refused(2, good, OPTIONS(.engine = IRF_ENGINE_DENSE, .method = IRF_METHOD_ORDER_BLOCKS),
                    IRF_INVALID, "ring engine");
    irf_partition *patches = NULL;
    assert_ok(irf_partition_create(&patches, "patches", 3, NULL, NULL));
    require_refused(2, good, OPTIONS(.partition = patches), IRF_INVALID, "band-limit 3");
    require_refused(3, good, OPTIONS(.partition = patches, .engine = IRF_ENGINE_RINGS), IRF_INVALID,
                    "dense engine");
    irf_partition_destroy(patches);
}

static irf_status fit_status(size_t count, irf_options options, double first, irf_report *report,
                             irf_error *error)
{
    const irf_points points = scene_points(SCENE_RANDOM, count, 2);
    double *values = random_reals(count, 3);
    values[0] = first;
    irf_plan *plan = NULL;
    assert_ok(irf_plan_create(&plan, L, &points, &options, NULL));
    const irf_status status =
        irf_fit_real(plan, 1, values, scene_array(N, sizeof(irf_complex)), NULL, report, error);
    irf_plan_destroy(plan);
    return status;
}

static void fits_say_why_they_stop(void **state)
{
    (void)state;
    irf_report report = IRF_REPORT_INIT;
    irf_error error;
    assert_int_equal(fit_status(N - 1, OPTIONS(.passes = 0), 0, NULL, &error), IRF_UNDETERMINED);
    assert_non_null(strstr(error.message, "too few samples"));
    assert_int_equal(fit_status(COUNT, OPTIONS(.passes = 0), INFINITY, NULL, &error), IRF_INVALID);
    assert_non_null(strstr(error.message, "value 0 of signal 0"));
    assert_int_equal(fit_status(COUNT, OPTIONS(.max_iterations = 3), 0, &report, NULL),
                     IRF_NOT_CONVERGED);
    assert_int_equal(report.stop_reason, IRF_STOP_LIMIT);
    assert_int_equal(report.iterations, 3);
    assert_int_equal(fit_status(COUNT, OPTIONS(.tolerance = 1e-300), 0, &report, NULL), IRF_OK);
}

static void large_jobs_are_refused_with_their_size(void **state)
{
    (void)state;
    irf_error error;
    const irf_options limited = OPTIONS(.memory_limit = (size_t)3 << 30);
    assert_ok(irf_check_size(1024, (size_t)4 << 20, 1, &limited, NULL));
    assert_int_equal(irf_check_size(4096, (size_t)64 << 20, 1, &limited, &error), IRF_TOO_LARGE);
    assert_non_null(strstr(error.message, " GB"));
    assert_int_equal(irf_check_size(5000, 10, 1, NULL, &error), IRF_TOO_LARGE);
    assert_non_null(strstr(error.message, " GB"));
    assert_int_equal(fit_status(COUNT,
                                OPTIONS(.method = IRF_METHOD_DIRECT, .memory_limit = 1 << 24), 0,
                                NULL, NULL),
                     IRF_TOO_LARGE);
}

/* A caller built when the structs were shorter, or will be longer. */
static void structs_may_differ_in_size(void **state)
{
    (void)state;
    irf_options older = OPTIONS(.smooth = -1);
    irf_report report = IRF_REPORT_INIT;
    older.size = offsetof(irf_options, smooth);
    report.size = offsetof(irf_report, rms_residual);
    report.rms_residual = -1;
    assert_ok(fit_status(COUNT, older, 0, &report, NULL));
    assert_int_equal(report.samples_used, COUNT);
    assert_near(report.rms_residual, -1, 0);
    struct {
        irf_options known;
        double unknown;
    } newer = {{.size = sizeof newer}, 0};
    assert_ok(irf_check_size(2, 10, 1, &newer.known, NULL));
    newer.unknown = 1;
    assert_int_equal(irf_check_size(2, 10, 1, &newer.known, NULL), IRF_INVALID);
}

static int cancel_at_zero(const irf_progress *progress, void *context)
{
    assert_int_equal(progress->size, sizeof *progress);
    return --*(int *)context == 0;
}

static void a_plan_survives_cancelling_anywhere(void **state)
{
    (void)state;
    enum { SMALL = 6, POINTS = 400 };
    const irf_points points = scene_points(SCENE_RANDOM, POINTS, 4);
    const irf_complex *truth = random_real_coefficients(SMALL, 5);
    const double *values = synthesize_real(SMALL, &points, truth);
    int calls_left = 0;
    irf_options options = OPTIONS(.progress = cancel_at_zero, .progress_context = &calls_left);
    for (options.method = IRF_METHOD_DIRECT; irf_method_name(options.method); options.method++) {
        irf_status status = IRF_CANCELLED;
        for (int calls = 1; status == IRF_CANCELLED; calls++) {
            irf_complex found[SMALL * SMALL];
            irf_plan *plan = NULL;
            calls_left = calls;
            assert_ok(irf_plan_create(&plan, SMALL, &points, &options, NULL));
            status = irf_fit_real(plan, 1, values, found, NULL, NULL, NULL);
            assert_int_equal(status, calls_left > 0 ? IRF_OK : IRF_CANCELLED);
            calls_left = -1;
            assert_ok(irf_fit_real(plan, 1, values, found, NULL, NULL, NULL));
            assert_at_most(largest_difference((size_t)SMALL * SMALL, found, truth), 1e-10);
            irf_plan_destroy(plan);
        }
    }
}

typedef struct worker {
    int bandlimit;
    irf_points points;
    const irf_complex *truth;
    const double *values;
    irf_complex found[N];
    double error;
} worker;

static void *fit_again_and_again(void *context)
{
    worker *w = context;
    irf_options options = IRF_OPTIONS_INIT;
    for (int round = 0; round < 12 && w->error < 1; round++) {
        irf_plan *plan = NULL;
        options.method = round % (IRF_METHOD_MULTILEVEL + 1);
        const int fitted =
            irf_plan_create(&plan, w->bandlimit, &w->points, &options, NULL) == IRF_OK &&
            irf_fit_real(plan, 1, w->values, w->found, NULL, NULL, NULL) == IRF_OK;
        irf_plan_destroy(plan);
        w->error +=
            fitted ? largest_difference((size_t)w->bandlimit * w->bandlimit, w->found, w->truth)
                   : 1;
    }
    return NULL;
}

static void two_plans_work_at_once(void **state)
{
    (void)state;
    worker *workers = scene_array(2, sizeof *workers);
    pthread_t threads[2];
    for (int i = 0; i < 2; i++) {
        worker *w = &workers[i];
        w->bandlimit = L - 7 * i;
        w->points = scene_points(SCENE_RANDOM, COUNT, 6 + (uint64_t)i);
        w->truth = random_real_coefficients(w->bandlimit, 8);
        w->values = synthesize_real(w->bandlimit, &w->points, w->truth);
    }
    for (int i = 0; i < 2; i++)
        assert_int_equal(pthread_create(&threads[i], NULL, fit_again_and_again, &workers[i]), 0);
    for (int i = 0; i < 2; i++)
        assert_int_equal(pthread_join(threads[i], NULL), 0);
    assert_at_most(workers[0].error + workers[1].error, 1e-9);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(bad_arguments_are_named),
        cmocka_unit_test(fits_say_why_they_stop),
        cmocka_unit_test(large_jobs_are_refused_with_their_size),
        cmocka_unit_test(structs_may_differ_in_size),
        cmocka_unit_test(a_plan_survives_cancelling_anywhere),
        cmocka_unit_test(two_plans_work_at_once),
    };
    return cmocka_run_group_tests(tests, NULL, release_scenes);
}

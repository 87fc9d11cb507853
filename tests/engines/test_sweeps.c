/* Passes: the two engines against each other, and against the paper's equations by LAPACK. */
#include "support/oracle.h"

#include <lapacke.h>
#include <string.h>

enum { PASSES = 4 };

/* The coefficients after each pass, then the residuals and their norm after the last. */
static irf_complex *run_passes(irf_options options, int bandlimit, const irf_points *points,
                               const irf_complex *values, const irf_complex *initial)
{
    const size_t n = (size_t)bandlimit * bandlimit;
    irf_complex *record = scene_array(PASSES * n + points->count + 1, sizeof *record);
    irf_plan *plan = NULL;
    irf_passes *passes = NULL;
    assert_ok(irf_plan_create(&plan, bandlimit, points, &options, NULL));
    assert_ok(irf_passes_create(&passes, plan, NULL));
    assert_ok(irf_passes_start(passes, values, initial, NULL));
    for (size_t pass = 0; pass < PASSES; pass++) {
        irf_passes_step(passes);
        irf_passes_coefficients(passes, record + pass * n);
    }
    irf_complex *residuals = record + PASSES * n;
    assert_ok(irf_passes_residual(passes, residuals, (double *)(residuals + points->count), NULL));
    irf_passes_destroy(passes);
    irf_plan_destroy(plan);
    return record;
}

static void check_agreement(irf_partition *partition, int bandlimit, scene_kind kind)
{
    const size_t n = (size_t)bandlimit * bandlimit;
    const irf_points points = scene_points(kind, (kind == SCENE_CLUSTERED ? 16 : 4) * n + 12, 1);
    const irf_complex *values = random_complexes(points.count, 2);
    const irf_complex *initial = kind == SCENE_POLES ? random_complexes(n, 3) : NULL;
    irf_options options = IRF_OPTIONS_INIT;
    options.partition = partition;
    options.smooth = kind == SCENE_WEIGHTED ? 1e-3 : 0;
    options.engine = IRF_ENGINE_DENSE;
    const irf_complex *dense = run_passes(options, bandlimit, &points, values, initial);
    options.engine = IRF_ENGINE_RINGS;
    const irf_complex *rings = run_passes(options, bandlimit, &points, values, initial);
    const double difference = largest_difference(PASSES * n + points.count + 1, dense, rings);
    require(difference <= 1e-12, "%s at L = %d on points of kind %d: the engines differ by %g",
            irf_partition_name(partition), bandlimit, kind, difference);
}

static irf_partition *scattered_partition(int bandlimit)
{
    const size_t n = (size_t)bandlimit * bandlimit;
    const double *draws = random_reals(n, 4);
    size_t *labels = scene_array(n, sizeof *labels);
    for (size_t i = 0; i < n; i++)
        labels[i] = i < 5 ? i : (size_t)(2.5 * (draws[i] + 1));
    irf_partition *partition = NULL;
    assert_ok(irf_partition_create_from_labels(&partition, bandlimit, labels, NULL));
    return partition;
}

static void engines_agree_pass_for_pass(void **state)
{
    const char *names[] = {"1", "2", "3", "4", "order-pair", "whole", NULL};
    const int bandlimits[] = {1, 2, 8, 17};
    for (size_t i = 0; i < sizeof bandlimits / sizeof *bandlimits; i++) {
        for (size_t j = 0; j < sizeof names / sizeof *names; j++) {
            irf_partition *partition = NULL;
            if (names[j])
                assert_ok(irf_partition_create(&partition, names[j], bandlimits[i], NULL, NULL));
            else
                partition = scattered_partition(bandlimits[i]);
            for (scene_kind kind = 0; kind < SCENE_KINDS; kind++)
                check_agreement(partition, bandlimits[i], kind);
            irf_partition_destroy(partition);
            release_scenes(state);
        }
    }
}

/* Fits the residual with the block's functions by QR, and takes the fit away. */
static void reference_step(const irf_partition *partition, size_t block, const irf_complex *y,
                           size_t count, size_t n, irf_complex *residual, irf_complex *a)
{
    const size_t size = irf_partition_block_size(partition, block);
    irf_complex *basis = scene_array(size * n, sizeof *basis);
    irf_complex *columns = scene_array((size + 1) * count, sizeof *columns);
    irf_complex *delta = memcpy(columns + size * count, residual, count * sizeof *residual);
    assert_ok(irf_partition_block_basis(partition, block, basis, NULL));
    for (size_t j = 0; j < size * n; j++)
        for (size_t p = 0; p < count; p++)
            columns[j / n * count + p] += y[j % n * count + p] * basis[j];
    assert_int_equal(LAPACKE_zgels(LAPACK_COL_MAJOR, 'N', (int)count, (int)size, 1, columns,
                                   (int)count, delta, (int)count),
                     0);
    for (size_t j = 0; j < size * n; j++) {
        a[j % n] += basis[j] * delta[j / n];
        for (size_t p = 0; p < count; p++)
            residual[p] -= y[j % n * count + p] * basis[j] * delta[j / n];
    }
}

static void passes_follow_the_paper(void **state)
{
    (void)state;
    enum { L = 6, N = L * L, COUNT = 90 };
    const irf_points points = scene_points(SCENE_RANDOM, COUNT, 5);
    const irf_complex *y = oracle_matrix(L, &points), *values = random_complexes(COUNT, 6);
    for (size_t i = 0; irf_partition_builtin_name(i); i++) {
        irf_options options = IRF_OPTIONS_INIT;
        irf_partition *partition = NULL;
        assert_ok(
            irf_partition_create(&partition, irf_partition_builtin_name(i), L, &points, NULL));
        options.partition = partition;
        const irf_complex *record = run_passes(options, L, &points, values, NULL);
        irf_complex a[N] = {0}, *residual = random_complexes(COUNT, 6);
        for (size_t pass = 0; pass < PASSES; pass++) {
            for (size_t k = 0; k < irf_partition_block_count(partition); k++)
                reference_step(partition, k, y, COUNT, N, residual, a);
            assert_at_most(largest_difference(N, a, record + pass * N), 1e-12);
        }
        assert_at_most(largest_difference(COUNT, residual, record + (size_t)PASSES * N), 1e-12);
        options.passes = PASSES;
        irf_report report = IRF_REPORT_INIT;
        assert_at_most(largest_difference(N, a, fit_complex(L, &points, &options, values, &report)),
                       1e-12);
        assert_int_equal(report.stop_reason, IRF_STOP_PASSES);
        irf_partition_destroy(partition);
    }
}

static void a_singular_block_is_refused(void **state)
{
    (void)state;
    /* Five rings cannot tell six degrees of order 0 apart. */
    enum { L = 6, COUNT = 100 };
    double theta[COUNT], phi[COUNT];
    for (int p = 0; p < COUNT; p++) {
        theta[p] = 0.4 + 0.5 * (p % 5);
        phi[p] = p;
    }
    irf_options options = IRF_OPTIONS_INIT;
    for (options.engine = IRF_ENGINE_DENSE; options.engine <= IRF_ENGINE_RINGS; options.engine++) {
        irf_plan *plan = NULL;
        irf_passes *passes = NULL;
        irf_error error;
        assert_ok(
            irf_plan_create(&plan, L, &(irf_points){COUNT, theta, phi, NULL}, &options, NULL));
        assert_int_equal(irf_passes_create(&passes, plan, &error), IRF_UNDETERMINED);
        assert_non_null(strstr(error.message, "block 1 of 6 is singular"));
        assert_null(passes);
        irf_plan_destroy(plan);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(engines_agree_pass_for_pass),
        cmocka_unit_test(passes_follow_the_paper),
        cmocka_unit_test(a_singular_block_is_refused),
    };
    return cmocka_run_group_tests(tests, NULL, release_scenes);
}

/* Each of the library's allocations fails in turn: a status comes back, and nothing leaks. */
#include "support/failing_allocation.h"
#include "support/scene.h"

#include <stdio.h>

enum { LARGEST = 34, COUNT = 6000 };

typedef struct job {
    int bandlimit;
    irf_options options;
    const char *partition;
    irf_points points;
    irf_complex *values, *coefficients;
    irf_status (*work)(const struct job *job, irf_plan *plan, irf_error *error);
} job;

static irf_status fit(const job *j, irf_plan *plan, irf_error *error)
{
    return irf_fit_complex(plan, 1, j->values, j->coefficients, NULL, NULL, error);
}

static irf_status smooth(const job *j, irf_plan *plan, irf_error *error)
{
    double chosen = 0;
    return irf_choose_smooth_complex(plan, 1, j->values, &chosen, error);
}

static irf_status pass(const job *j, irf_plan *plan, irf_error *error)
{
    irf_passes *passes = NULL;
    irf_status status = irf_passes_create(&passes, plan, error);
    if (status == IRF_OK)
        status = irf_passes_start(passes, j->values, NULL, error);
    irf_passes_destroy(passes);
    return status;
}

static irf_status transform(const job *j, irf_plan *plan, irf_error *error)
{
    double gap[3];
    const irf_status status = irf_adjoint_complex(plan, 1, j->values, j->coefficients, error);
    return status == IRF_OK ? irf_largest_gap(&j->points, gap, gap + 1, gap + 2, error) : status;
}

static irf_status refuse(const job *j, irf_plan *plan, irf_error *error)
{
    const irf_status status = fit(j, plan, error);
    return status == IRF_UNDETERMINED ? IRF_OK : status == IRF_OK ? IRF_INVALID : status;
}

static irf_status attempt(void *context, irf_error *error)
{
    job *j = context;
    irf_partition *partition = NULL;
    irf_plan *plan = NULL;
    irf_status status = IRF_OK;
    if (j->partition)
        status = irf_partition_create(&partition, j->partition, j->bandlimit, &j->points, error);
    j->options.partition = partition;
    if (status == IRF_OK)
        status = irf_plan_create(&plan, j->bandlimit, &j->points, &j->options, error);
    if (status == IRF_OK)
        status = j->work(j, plan, error);
    irf_plan_destroy(plan);
    irf_partition_destroy(partition);
    return status;
}

static size_t failed;

static void fail_each(job j)
{
    if (j.bandlimit == 0)
        j.bandlimit = 3;
    if (j.points.count == 0)
        j.points = scene_points(SCENE_WEIGHTED, 60, 1);
    j.options.size = sizeof j.options;
    j.options.threads = 1;
    j.values = random_complexes(j.points.count, 2);
    j.coefficients = scene_array((size_t)j.bandlimit * j.bandlimit, sizeof(irf_complex));
    const size_t count = fail_each_allocation(attempt, &j);
    assert_true(count > 5);
    failed += count;
}

static void every_allocation_may_fail(void **state)
{
    (void)state;
    for (irf_method method = IRF_METHOD_AUTO; irf_method_name(method); method++)
        fail_each((job){.options = {.method = method, .smooth = 1e-3}, .work = fit});
    for (irf_engine engine = IRF_ENGINE_DENSE; engine <= IRF_ENGINE_RINGS; engine++) {
        fail_each((job){.options = {.engine = engine, .passes = 2}, .work = fit});
        fail_each((job){.options = {.engine = engine}, .work = transform});
    }
    for (size_t i = 0; irf_partition_builtin_name(i); i++)
        fail_each((job){.partition = irf_partition_builtin_name(i), .work = pass});
    fail_each((job){.work = smooth});
    fail_each((job){.options = {.method = IRF_METHOD_DIAGONAL}, .bandlimit = 2, .work = smooth});
    fail_each((job){.options = {.method = IRF_METHOD_MULTILEVEL, .smooth = 1e-3},
                    .bandlimit = 8,
                    .points = sampled_points("orbit", 300, 20),
                    .work = fit});
    /* The plan's own choices: by the density, and for a polar gap. */
    fail_each(
        (job){.bandlimit = LARGEST, .points = sampled_points("healpix", COUNT, 0), .work = fit});
    fail_each(
        (job){.bandlimit = LARGEST, .points = sampled_points("orbit", COUNT, 72), .work = fit});
    fail_each((job){.options = {.method = IRF_METHOD_DIAGONAL},
                    .bandlimit = 10,
                    .points = sampled_points("orbit", 300, 5),
                    .work = refuse});
    printf("allocations failed: %zu\n", failed);
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(every_allocation_may_fail)};
    return cmocka_run_group_tests(tests, NULL, release_scenes);
}

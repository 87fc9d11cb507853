/* How many threads the library uses, and what it leaves of the host's settings. */
#include "small_fit.h"
#include "support/test.h"

#include "base/work.h"

#include <cblas.h>
#include <omp.h>
#include <pthread.h>
#include <sched.h>
#include <string.h>
#include <sys/stat.h>

static int running_threads(void)
{
    struct stat tasks;
    assert_int_equal(stat("/proc/self/task", &tasks), 0);
    return (int)tasks.st_nlink - 2;
}

static int blas_threads(void)
{
    return openblas_get_parallel() == OPENBLAS_OPENMP ? omp_get_max_threads()
                                                      : openblas_get_num_threads();
}

/* It comes first, before any team has been started. */
static void one_thread_means_one(void **state)
{
    (void)state;
    const char *loaded = getenv("LD_LIBRARY_PATH"), *openmp_build = getenv("IRF_OPENMP_BLAS");
    if (loaded && openmp_build && strcmp(loaded, openmp_build) == 0)
        assert_int_equal(openblas_get_parallel(), OPENBLAS_OPENMP);
    const int before = running_threads();
    irf_options options = options_for(IRF_ENGINE_DENSE, 1);
    options.method = IRF_METHOD_DIRECT;
    assert_ok(fit_known_field(24, &options));
    options = options_for(IRF_ENGINE_RINGS, 1);
    assert_ok(fit_known_field(24, &options));
    assert_int_equal(running_threads(), before);
}

static void the_default_follows_the_affinity_unless_chosen(void **state)
{
    (void)state;
    if (getenv("OMP_NUM_THREADS") || omp_get_proc_bind() != omp_proc_bind_false)
        skip();
    cpu_set_t all, one;
    assert_int_equal(sched_getaffinity(0, sizeof all, &all), 0);
    CPU_ZERO(&one);
    CPU_SET(sched_getcpu(), &one);
    assert_int_equal(sched_setaffinity(0, sizeof one, &one), 0);
    assert_int_equal(irf_default_threads(), 1);

    const int initial = omp_get_max_threads();
    omp_set_num_threads(initial + 2);
    irf_work work;
    assert_ok(irf_begin_work(&work, 0, NULL));
    assert_int_equal(work.threads, initial + 2);
    assert_int_equal(irf_default_threads(), initial + 2);
    irf_end_work(&work);
    assert_int_equal(omp_get_max_threads(), initial + 2);
    irf_set_default_threads(initial);
    assert_int_equal(irf_default_threads(), initial);
    assert_int_equal(sched_setaffinity(0, sizeof all, &all), 0);
}

static pthread_barrier_t step;

static void *outlast_the_first(void *seen)
{
    irf_work work;
    const irf_status status = irf_begin_work(&work, 1, NULL);
    (void)pthread_barrier_wait(&step);
    (void)pthread_barrier_wait(&step);
    *(int *)seen = blas_threads();
    if (status == IRF_OK)
        irf_end_work(&work);
    return NULL;
}

static void blas_is_serial_until_the_last_bracket_ends(void **state)
{
    (void)state;
    openblas_set_num_threads(3);
    const int chosen = blas_threads();
    irf_work outer, inner;
    assert_ok(irf_begin_work(&outer, 2, NULL));
    assert_ok(irf_begin_work(&inner, 1, NULL));
    irf_end_work(&inner);
    assert_int_equal(blas_threads(), 1);

    pthread_t other;
    int seen = 0;
    assert_int_equal(pthread_barrier_init(&step, NULL, 2), 0);
    assert_int_equal(pthread_create(&other, NULL, outlast_the_first, &seen), 0);
    (void)pthread_barrier_wait(&step);
    irf_end_work(&outer);
    (void)pthread_barrier_wait(&step);
    assert_int_equal(pthread_join(other, NULL), 0);
    assert_int_equal(seen, 1);
    assert_int_equal(blas_threads(), chosen);
}

static void *fit_often(void *status)
{
    for (int i = 0; i < 20 && *(irf_status *)status == IRF_OK; i++) {
        const irf_options options = options_for(i % 2 ? IRF_ENGINE_DENSE : IRF_ENGINE_RINGS, 2);
        *(irf_status *)status = fit_known_field(6, &options);
    }
    return NULL;
}

static void plans_in_several_threads_restore_blas(void **state)
{
    (void)state;
    enum { COUNT = 4 };
    openblas_set_num_threads(3);
    const int chosen = blas_threads();
    pthread_t threads[COUNT];
    irf_status statuses[COUNT] = {IRF_OK};
    for (int i = 0; i < COUNT; i++)
        assert_int_equal(pthread_create(&threads[i], NULL, fit_often, &statuses[i]), 0);
    for (int i = 0; i < COUNT; i++)
        assert_int_equal(pthread_join(threads[i], NULL), 0);
    for (int i = 0; i < COUNT; i++)
        assert_ok(statuses[i]);
    assert_int_equal(blas_threads(), chosen);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(one_thread_means_one),
        cmocka_unit_test(the_default_follows_the_affinity_unless_chosen),
        cmocka_unit_test(blas_is_serial_until_the_last_bracket_ends),
        cmocka_unit_test(plans_in_several_threads_restore_blas),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

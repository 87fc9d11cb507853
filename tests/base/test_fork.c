/* The child of a fork can fit, whatever its parent was doing. */
#include "small_fit.h"
#include "support/program.h"

#include "harmonics/fft.h"

#include <pthread.h>
#include <sys/wait.h>
#include <unistd.h>

static irf_status fit_on_both_engines(int bandlimit)
{
    const irf_options dense = options_for(IRF_ENGINE_DENSE, 2);
    const irf_options rings = options_for(IRF_ENGINE_RINGS, 2);
    const irf_status status = fit_known_field(bandlimit, &dense);
    return status == IRF_OK ? fit_known_field(bandlimit, &rings) : status;
}

/* The wait status: 0 if each generation fitted rightly. The alarm ends a child that hangs. */
static int fit_in_descendants(int bandlimit, int generations)
{
    const pid_t child = fork();
    if (child == 0) {
        (void)alarm(60);
        _exit(fit_on_both_engines(bandlimit) != IRF_OK ||
              (generations > 1 && fit_in_descendants(bandlimit, generations - 1) != 0));
    }
    int outcome = -1;
    return child > 0 && waitpid(child, &outcome, 0) == child ? outcome : -1;
}

static void after_the_hosts_own_openmp(void **state)
{
    (void)state;
    int members = 0;
#pragma omp parallel num_threads(2) reduction(+ : members)
    members++;
    assert_int_equal(members, 2);
    assert_int_equal(fit_in_descendants(20, 1), 0);
}

static void after_a_fit(void **state)
{
    (void)state;
    assert_ok(fit_on_both_engines(20));
    assert_int_equal(fit_in_descendants(20, 2), 0);
    assert_ok(fit_on_both_engines(20));
}

static _Atomic bool done;

static void *keep_planning(void *unused)
{
    static fftw_complex in[720], out[720];
    while (!done)
        irf_fft_destroy(irf_fft_plan_complex(720, in, out, FFTW_FORWARD));
    return unused;
}

static void *keep_fitting(void *unused)
{
    while (!done)
        (void)fit_on_both_engines(4);
    return unused;
}

static void fork_beside(void *(*activity)(void *))
{
    /* The sanitizer's own allocator may be locked at the fork. */
    need_no_sanitizer();
    pthread_t other;
    done = false;
    assert_int_equal(pthread_create(&other, NULL, activity, NULL), 0);
    int outcome = 0;
    for (int i = 0; i < 20 && outcome == 0; i++)
        outcome = fit_in_descendants(4, 1);
    done = true;
    assert_int_equal(pthread_join(other, NULL), 0);
    assert_int_equal(outcome, 0);
}

static void while_another_thread_is_in_the_planner(void **state)
{
    (void)state;
    fork_beside(keep_planning);
}

static void while_another_thread_fits(void **state)
{
    (void)state;
    fork_beside(keep_fitting);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(after_the_hosts_own_openmp),
        cmocka_unit_test(after_a_fit),
        cmocka_unit_test(while_another_thread_is_in_the_planner),
        cmocka_unit_test(while_another_thread_fits),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

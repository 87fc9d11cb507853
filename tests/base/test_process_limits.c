/* Under the shell's limits a fit is right or is refused: it never hangs and never aborts. */
#include "small_fit.h"
#include "support/program.h"

#include <stdio.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

static int prepare(void **state)
{
    return enter_scratch_folder(state) ||
           run_shell("printf '0 0 10 0\\n1 0 3 0\\n1 1 2 1\\n' >c.txt && "
                     "irf sample fibonacci --samples 20000 -o points.txt && "
                     "irf synth c.txt --points points.txt -o samples.txt")
               .status;
}

/* Says whether it fitted. */
static bool fits_or_is_refused(const char *limits, const char *options)
{
    const program_run run =
        run_shell("%s && timeout -s KILL 60 irf fit samples.txt %s", limits, options);
    if (run.status != 0) {
        require(run.status == 1 && strstr(run.err, "irf: error:") &&
                    (strstr(run.err, "memory") || strstr(run.err, "limit")),
                "%s; %s: exit status %d\n%s", limits, options, run.status, run.err);
        return false;
    }
    const char *row = strstr(run.out, "\n1 1 ");
    require(row, "there is no coefficient in %s", run.out);
    assert_near(strtod(row + strlen("\n1 1 "), NULL), 2, 1e-8);
    return true;
}

static void sweep(char resource, int least_kilobytes)
{
    static const char *const jobs[] = {"--lmax 4", "--lmax 40 --engine rings --threads 8",
                                       "--lmax 12 --engine dense"};
    need_no_sanitizer();
    for (size_t job = 0; job < sizeof jobs / sizeof *jobs; job++) {
        char limits[64];
        bool fitted = false;
        for (int kilobytes = least_kilobytes; kilobytes < 2500000; kilobytes += kilobytes / 3) {
            (void)snprintf(limits, sizeof limits, "ulimit -%c %d", resource, kilobytes);
            fitted = fits_or_is_refused(limits, jobs[job]);
        }
        assert_true(fitted);
    }
}

/* Below the first limit, the dynamic loader itself may refuse. */
static void any_address_space(void **state)
{
    (void)state;
    sweep('v', 170000);
    assert_true(fits_or_is_refused("ulimit -v 350000", "--lmax 8"));
}

static void any_data_size(void **state)
{
    (void)state;
    sweep('d', 40000);
}

static void a_refusal_names_the_limit(void **state)
{
    (void)state;
    need_no_sanitizer();
    assert_mentions(run_expecting(1, "ulimit -d 60000; irf fit samples.txt --lmax 1").err,
                    "ulimit -d");
}

static void large_stacks_mean_fewer_threads(void **state)
{
    (void)state;
    need_no_sanitizer();
    static const char job[] = "--lmax 40 --engine rings --threads 4";
    assert_true(fits_or_is_refused("ulimit -v 2000000 && export OMP_STACKSIZE=1G", job));
    if (run_shell("ulimit -s 1000000").status == 0)
        assert_true(fits_or_is_refused("ulimit -v 2000000 && ulimit -s 1000000", job));
}

static void the_openmp_build_of_blas_cannot_hang_the_start(void **state)
{
    (void)state;
    need_no_sanitizer();
    if (!getenv("IRF_OPENMP_BLAS"))
        skip();
    static const char build[] = "export LD_LIBRARY_PATH=\"$IRF_OPENMP_BLAS\"";
    char limits[128];
    (void)snprintf(limits, sizeof limits, "%s && ulimit -d 100000", build);
    assert_false(fits_or_is_refused(limits, "--lmax 1"));
    (void)snprintf(limits, sizeof limits, "%s OMP_NUM_THREADS=1 && ulimit -d 400000", build);
    assert_true(fits_or_is_refused(limits, "--lmax 1"));
}

static void assert_child_succeeds(bool (*task)(int), int argument)
{
    const pid_t child = fork();
    if (child == 0) {
        (void)alarm(60);
        _exit(!task(argument));
    }
    int outcome = -1;
    require(waitpid(child, &outcome, 0) == child && outcome == 0, "wait status %d with %d", outcome,
            argument);
}

static bool fit_with_room(int megabytes)
{
    char text[64] = "";
    FILE *file = fopen("/proc/self/statm", "r");
    if (!file || !fgets(text, sizeof text, file) || fclose(file) != 0)
        return false;
    const rlim_t bytes =
        strtoul(text, NULL, 10) * (rlim_t)sysconf(_SC_PAGESIZE) + ((rlim_t)megabytes << 20);
    if (setrlimit(RLIMIT_AS, &(struct rlimit){bytes, bytes}) != 0)
        return false;
    const irf_options options = options_for(IRF_ENGINE_DENSE, 4);
    const irf_status status = fit_known_field(20, &options);
    return status == IRF_OK ||
           (megabytes < 1000 && (status == IRF_NO_MEMORY || status == IRF_TOO_LARGE));
}

static void the_library_in_a_host_near_its_limit(void **state)
{
    (void)state;
    need_no_sanitizer();
    for (int megabytes = 10; megabytes < 2000; megabytes += megabytes / 2)
        assert_child_succeeds(fit_with_room, megabytes);
}

static bool fit_without_new_threads(int threads)
{
    /* The limit does not bind root. */
    enum { NOBODY = 65534 };
    if ((getuid() == 0 && setuid(NOBODY) != 0) ||
        setrlimit(RLIMIT_NPROC, &(struct rlimit){1, 1}) != 0)
        return false;
    const irf_options options = options_for(IRF_ENGINE_RINGS, threads);
    return fit_known_field(20, &options) == IRF_OK;
}

static void the_library_where_no_thread_can_start(void **state)
{
    (void)state;
    need_no_sanitizer();
    assert_child_succeeds(fit_without_new_threads, 4);
}

static void valgrind_sees_the_whole_run(void **state)
{
    (void)state;
    need_no_sanitizer();
    need_program("valgrind");
    const program_run run =
        run_expecting(0, "head -n 200 samples.txt >few.txt && env -u OMP_WAIT_POLICY "
                         "valgrind --error-exitcode=9 irf fit few.txt --lmax 1 -o few.sh");
    assert_mentions(run.err, "ERROR SUMMARY: 0 errors");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(any_address_space),
        cmocka_unit_test(any_data_size),
        cmocka_unit_test(a_refusal_names_the_limit),
        cmocka_unit_test(large_stacks_mean_fewer_threads),
        cmocka_unit_test(the_openmp_build_of_blas_cannot_hang_the_start),
        cmocka_unit_test(the_library_in_a_host_near_its_limit),
        cmocka_unit_test(the_library_where_no_thread_can_start),
        cmocka_unit_test(valgrind_sees_the_whole_run),
    };
    return cmocka_run_group_tests(tests, prepare, leave_scratch_folder);
}

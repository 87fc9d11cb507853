/* The OpenMP build of OpenBLAS maps a buffer for each processor while it is loaded, and under a
 * limit on address space it may retry for ever, before `main`. How many it wants cannot be asked
 * beforehand, so a timer ends a load that has used a second of CPU time. */
#include "base/address_space.h"

#include <cblas.h>
#include <signal.h>
#include <stdlib.h>
#include <sys/time.h>
#include <unistd.h>

static bool is_timing;

static void give_up(int number)
{
    static const char message[] =
        "irf: error: out of memory: OpenBLAS cannot load within the limit on address space; raise "
        "the limit (ulimit -v, ulimit -d), or set OMP_NUM_THREADS=1\n";
    (void)number;
    (void)!write(STDERR_FILENO, message, sizeof message - 1);
    _exit(EXIT_FAILURE);
}

static void start_timer(void)
{
    if (!irf_address_space_is_limited() || openblas_get_parallel() != OPENBLAS_OPENMP)
        return;
    is_timing = true;
    (void)signal(SIGPROF, give_up);
    (void)setitimer(ITIMER_PROF, &(struct itimerval){.it_value.tv_sec = 1}, NULL);
}

/* The dynamic linker runs this array before it initialises any library, and the program's
 * constructors after them all. */
__attribute__((section(".preinit_array"), used)) static void (*const first)(void) = start_timer;

__attribute__((constructor)) static void stop_timer(void)
{
    if (!is_timing)
        return;
    (void)setitimer(ITIMER_PROF, &(struct itimerval){0}, NULL);
    (void)signal(SIGPROF, SIG_DFL);
}

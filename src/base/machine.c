#include "base/machine.h"

#include <cblas.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/resource.h>
#include <time.h>
#include <unistd.h>

double irf_seconds(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

/* The number in a control-group file; infinite if it is absent or says "max". */
static double limit_in_file(const char *path)
{
    char text[32] = "";
    FILE *file = fopen(path, "re");
    if (!file)
        return INFINITY;
    const unsigned long long limit = fgets(text, sizeof text, file) ? strtoull(text, NULL, 10) : 0;
    (void)fclose(file);
    return limit > 0 ? (double)limit : INFINITY;
}

double irf_memory_available(void)
{
    const long pages = sysconf(_SC_PHYS_PAGES);
    double bytes = pages > 0 ? (double)pages * (double)sysconf(_SC_PAGESIZE) : INFINITY;
    bytes = fmin(bytes, limit_in_file("/sys/fs/cgroup/memory.max"));
    bytes = fmin(bytes, limit_in_file("/sys/fs/cgroup/memory/memory.limit_in_bytes"));
    struct rlimit limit;
    if (getrlimit(RLIMIT_AS, &limit) == 0 && limit.rlim_cur != RLIM_INFINITY)
        bytes = fmin(bytes, (double)limit.rlim_cur);
    return bytes;
}

int irf_serial_blas_begin(void)
{
    /* The OpenMP build of OpenBLAS has no workers of its own, and would pass the setting on to
     * OpenMP. */
    const int threads = openblas_get_parallel() == OPENBLAS_THREAD ? openblas_get_num_threads() : 1;
    if (threads > 1)
        openblas_set_num_threads(1);
    return threads;
}

void irf_serial_blas_end(int previous_threads)
{
    if (previous_threads > 1)
        openblas_set_num_threads(previous_threads);
}

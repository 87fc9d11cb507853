#include "base/machine.h"

#include "base/address_space.h"
#include "base/control_group.h"

#include <math.h>
#include <omp.h>
#include <time.h>
#include <unistd.h>

double irf_seconds(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

/* Reading the groups takes as long as a small fit, and their limits seldom change, so a reading
 * serves for a second. Threads that race here store the same values. */
static irf_group_limits recent_limits(void)
{
    static _Atomic double bytes, processors, good_until;
    const double now = irf_seconds();
    if (now >= good_until) {
        const irf_group_limits limits = irf_read_group_limits("");
        const long pages = sysconf(_SC_PHYS_PAGES);
        const double physical = (double)pages * (double)sysconf(_SC_PAGESIZE);
        bytes = pages > 0 ? fmin(limits.bytes, physical) : limits.bytes;
        processors = limits.processors;
        good_until = now + 1;
    }
    return (irf_group_limits){.bytes = bytes, .processors = processors};
}

double irf_memory_available(void)
{
    const double mappable = irf_address_space_left() - (double)irf_address_margin();
    return fmin(recent_limits().bytes, fmax(mappable, 1));
}

int irf_processors_available(void)
{
    return (int)fmin(omp_get_num_procs(), ceil(recent_limits().processors));
}

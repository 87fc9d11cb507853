#include "base/address_space.h"

#include <fcntl.h>
#include <math.h>
#include <stdlib.h>
#include <sys/resource.h>
#include <unistd.h>

static _Atomic size_t margin;

static double limit_of(int resource)
{
    struct rlimit limit;
    const bool limited = getrlimit(resource, &limit) == 0 && limit.rlim_cur != RLIM_INFINITY;
    return limited ? (double)limit.rlim_cur : INFINITY;
}

bool irf_address_space_is_limited(void)
{
    return isfinite(limit_of(RLIMIT_AS)) || isfinite(limit_of(RLIMIT_DATA));
}

double irf_address_space_left(void)
{
    const double all = limit_of(RLIMIT_AS), data = limit_of(RLIMIT_DATA);
    if (isinf(all) && isinf(data))
        return INFINITY;

    /* The fields of /proc/self/statm, in pages. It is read without allocating. */
    enum { ALL = 0, DATA = 5, FIELDS };
    char text[160] = "", *rest = text;
    const int file = open("/proc/self/statm", O_RDONLY | O_CLOEXEC);
    if (file >= 0) {
        if (read(file, text, sizeof text - 1) < 0)
            text[0] = '\0';
        (void)close(file);
    }
    double used[FIELDS];
    for (int field = 0; field < FIELDS; field++)
        used[field] = (double)strtoull(rest, &rest, 10) * (double)sysconf(_SC_PAGESIZE);
    return fmax(0, fmin(all - used[ALL], data - used[DATA]));
}

void irf_set_address_margin(size_t bytes)
{
    margin = bytes;
}

size_t irf_address_margin(void)
{
    return margin;
}

bool irf_leaves_address_margin(size_t bytes)
{
    /* Small blocks are too many to ask about, and the margin allows for them. */
    enum { SMALL = 1 << 14 };
    return margin == 0 || bytes < SMALL ||
           (double)bytes + (double)margin <= irf_address_space_left();
}

/* The progress callback that the Python package gives the library.
 *
 * Calling Python means waiting for its global lock, and the library may report many thousands of
 * times a second. So this passes on a report only now and then. */
#include "base/machine.h"

#include <irf/plan.h>

/* As Relay in irfsht/_structures.py. */
typedef struct irf_relay {
    void (*report)(const irf_progress *progress);
    double interval, next_time; /* seconds */
    int stop;
} irf_relay;

IRF_API int irf_relay_progress(const irf_progress *progress, void *context);

int irf_relay_progress(const irf_progress *progress, void *context)
{
    irf_relay *relay = context;
    const double now = irf_seconds();
    if (relay->next_time == 0)
        relay->next_time = now + relay->interval;
    if (relay->report && !relay->stop && now >= relay->next_time) {
        relay->next_time = now + relay->interval;
        /* Python clears this as its last step, so any exception on the way cancels the work. */
        relay->stop = 1;
        relay->report(progress);
    }
    return relay->stop;
}

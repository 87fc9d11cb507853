/* The callbacks that the Python package gives the library.
 *
 * Each sets `stop` before it calls Python, which clears it as its last step. So any exception on
 * the way cancels the work. */
#include "base/error.h"
#include "base/machine.h"

#include <irf/moments.h>
#include <irf/plan.h>

/* As Relay and Rereader in irfsht/_structures.py. */
typedef struct irf_relay {
    void (*report)(const irf_progress *progress);
    double interval, next_time; /* seconds */
    int stop;
} irf_relay;

typedef struct irf_rereader {
    void (*read)(irf_moments *into);
    int stop;
} irf_rereader;

IRF_API int irf_relay_progress(const irf_progress *progress, void *context);
IRF_API irf_status irf_relay_reread(irf_moments *into, void *context, irf_error *error);

/* Calling Python means waiting for its global lock, and the library may report many thousands of
 * times a second. So this passes on a report only now and then. */
int irf_relay_progress(const irf_progress *progress, void *context)
{
    irf_relay *relay = context;
    const double now = irf_seconds();
    if (relay->next_time == 0)
        relay->next_time = now + relay->interval;
    if (relay->report && !relay->stop && now >= relay->next_time) {
        relay->next_time = now + relay->interval;
        relay->stop = 1;
        relay->report(progress);
    }
    return relay->stop;
}

irf_status irf_relay_reread(irf_moments *into, void *context, irf_error *error)
{
    irf_rereader *rereader = context;
    rereader->stop = 1;
    rereader->read(into);
    return rereader->stop ? irf_fail(error, IRF_CANCELLED, "the samples were not read") : IRF_OK;
}

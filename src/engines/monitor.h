/* The caller's progress callback, and its power to cancel. */
#ifndef IRF_ENGINES_MONITOR_H
#define IRF_ENGINES_MONITOR_H

#include <irf/plan.h>

typedef struct irf_monitor {
    irf_progress_callback callback; /* or NULL */
    void *context;
    size_t signal;
} irf_monitor;

/* Never from inside a parallel region. Returns IRF_OK or IRF_CANCELLED. */
irf_status irf_monitor_report(const irf_monitor *monitor, irf_stage stage, int iteration,
                              double residual, irf_error *error);

/* The same, for work on the points. */
irf_status irf_monitor_poll(const irf_monitor *monitor, irf_error *error);

#endif

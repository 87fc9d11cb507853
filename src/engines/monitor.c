#include "engines/monitor.h"

#include "base/error.h"

#include <math.h>

irf_status irf_monitor_report(const irf_monitor *monitor, irf_stage stage, int iteration,
                              double residual, irf_error *error)
{
    const irf_progress progress = {sizeof progress, stage, iteration, monitor->signal, residual};
    if (monitor->callback && monitor->callback(&progress, monitor->context))
        return irf_fail(error, IRF_CANCELLED, "cancelled");
    return IRF_OK;
}

irf_status irf_monitor_poll(const irf_monitor *monitor, irf_error *error)
{
    return irf_monitor_report(monitor, IRF_STAGE_PLAN, 0, NAN, error);
}

#include "base/error.h"

#include <stdarg.h>
#include <stdio.h>

void irf_set_error(irf_error *error, irf_status status, const char *format, ...)
{
    if (!error)
        return;
    irf_error fresh = {.status = status};
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(fresh.message, sizeof fresh.message, format, arguments);
    va_end(arguments);
    *error = fresh;
}

const char *irf_status_message(irf_status status)
{
    switch (status) {
    case IRF_OK:
        return "success";
    case IRF_INVALID:
        return "invalid input";
    case IRF_NO_MEMORY:
        return "out of memory";
    case IRF_TOO_LARGE:
        return "the job is too large";
    case IRF_UNDETERMINED:
        return "the samples do not determine the fit";
    case IRF_NOT_CONVERGED:
        return "not converged within the limit";
    case IRF_CANCELLED:
        return "cancelled";
    case IRF_IO:
        return "reading or writing failed";
    }
    return "unknown status";
}

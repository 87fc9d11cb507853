/* Reporting failure: `return irf_fail(error, IRF_INVALID, "...", ...);` */
#ifndef IRF_BASE_ERROR_H
#define IRF_BASE_ERROR_H

#include <irf/common.h>

/* Accepts a NULL `error`. The arguments may include error->message itself. */
void irf_set_error(irf_error *error, irf_status status, const char *format, ...)
    __attribute__((format(printf, 3, 4)));

/* A macro, so that static analysis sees which status comes back. */
#define irf_fail(error, status, ...) (irf_set_error(error, status, __VA_ARGS__), (status))

#define irf_out_of_memory(error) irf_fail(error, IRF_NO_MEMORY, "out of memory")

#endif

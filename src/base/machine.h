/* What the machine offers: a clock, memory and processors. */
#ifndef IRF_BASE_MACHINE_H
#define IRF_BASE_MACHINE_H

#include "base/work.h"

/* Seconds on a monotonic clock. */
double irf_seconds(void);

/* Bytes that this process may use: the least of physical memory, its control groups' limits, and
 * the address space that it has left. */
double irf_memory_available(void);

/* The processors that this thread may run on, or fewer if a control group's CPU quota pays for
 * fewer. */
int irf_processors_available(void);

#endif

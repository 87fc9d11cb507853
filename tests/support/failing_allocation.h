/* Fails our allocations one at a time. Link with `failing_allocation_dep`, which routes the
 * allocator's calls to posix_memalign and free through here. Other libraries are left alone. */
#ifndef IRF_TESTS_FAILING_ALLOCATION_H
#define IRF_TESTS_FAILING_ALLOCATION_H

#include <irf/common.h>

/* Runs `attempt` with its first allocation failing, then its second, and so on until it has no more
 * to fail. The test fails unless each such run returns IRF_NO_MEMORY with a message, the last run
 * succeeds, and every run releases all that it allocated. Returns how many were failed. */
size_t fail_each_allocation(irf_status (*attempt)(void *context, irf_error *error), void *context);

/* For a child process, which makes one attempt: fails the allocation of this number, from 1. */
void fail_allocation(size_t number);
size_t allocations_attempted(void);
long allocations_not_released(void);

#endif

/* Room for threads under the process's limits. OpenBLAS retries for ever when it cannot map a
 * buffer, and OpenMP ends the process when it cannot start a thread, so both are settled before the
 * work begins. The caller holds the lock of work.c. */
#ifndef IRF_BASE_ROOM_H
#define IRF_BASE_ROOM_H

#include <irf/common.h>

/* Lowers `threads` to the number that can work beside the `busy` ones, which may be 0. */
int irf_make_room(int threads, int busy);

/* Says why not even one thread has room. */
irf_status irf_refuse_for_room(irf_error *error);

/* In the child of a fork: the threads that were busy are gone, and may have kept their buffers. */
void irf_forget_room(int lost_threads);

#endif

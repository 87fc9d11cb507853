/* A loop that threads share. On one thread it stays clear of OpenMP, whose regions cost a system
 * call each: more than a small transform's own work. */
#ifndef IRF_BASE_PARALLEL_H
#define IRF_BASE_PARALLEL_H

/* `thread` is below the number of threads. */
typedef void irf_loop_body(const void *context, int index, int thread);

/* Runs the body for each index below `count`. Threads take `chunk` of them at a time, in order. */
void irf_parallel_for(int threads, int count, int chunk, irf_loop_body *body, const void *context);

#endif

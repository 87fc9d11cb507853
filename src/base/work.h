/* The bracket around every computation, which settles what it shares with the rest of the process.
 *
 * OpenBLAS's idle workers spin against OpenMP's, and its last bits depend on its thread count. So
 * all our parallelism is OpenMP's, and BLAS runs on one thread inside the bracket. Give each
 * parallel region there a num_threads clause. The process may fork at any time. */
#ifndef IRF_BASE_WORK_H
#define IRF_BASE_WORK_H

#include <irf/common.h>

typedef struct irf_work {
    int threads;        /* how many the work may use: at least 1, and at most as many as asked */
    int added_threads;  /* those that no enclosing bracket had counted */
    int openmp_threads; /* the setting to restore; 0 if it was not changed */
} irf_work;

/* What OMP_NUM_THREADS or omp_set_num_threads chose; otherwise irf_processors_available. */
int irf_default_threads(void);

/* For a program, before it starts other threads: sets OpenMP's default and ours, whatever the
 * machine offers. */
void irf_set_default_threads(int threads);

/* `threads` is 0 for the default. Brackets nest, and several threads may each be in one. Returns
 * IRF_NO_MEMORY if the limit on address space leaves no room for even one thread, and then there is
 * nothing to end. */
irf_status irf_begin_work(irf_work *work, int threads, irf_error *error);

/* On the thread that began it. */
void irf_end_work(const irf_work *work);

/* The bracket for one thread, for callers that have no way to fail: pass the first's result to the
 * second. */
int irf_serial_blas_begin(void);
void irf_serial_blas_end(int token);

#endif

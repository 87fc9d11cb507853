/* What the machine offers: a clock, memory, and BLAS threads. */
#ifndef IRF_BASE_MACHINE_H
#define IRF_BASE_MACHINE_H

/* Seconds on a monotonic clock. */
double irf_seconds(void);

/* Bytes that this process may use: the least of physical memory, its control group's limit and its
 * address-space limit. */
double irf_memory_available(void);

/* OpenBLAS's idle workers spin against OpenMP's, and its last bits depend on its thread count. So
 * all our parallelism is OpenMP's, and BLAS runs on one thread between these two calls. They nest:
 * pass the first's result to the second. */
int irf_serial_blas_begin(void);
void irf_serial_blas_end(int previous_threads);

#endif

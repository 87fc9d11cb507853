/* Multi-pass IRF, a pass at a time, over the plan's partition and on its engine. Unlike a fit,
 * this makes no estimate of the condition number. With spin there are twice as many values and
 * coefficients (plan.h), and a block holds both E and B of its harmonics. */
#ifndef IRF_PASSES_H
#define IRF_PASSES_H

#include <irf/common.h>
#include <irf/plan.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct irf_passes irf_passes;

/* Factorises the blocks, with the plan's penalty as it is now, and starts on the zero signal. The
 * caller destroys `*passes`, before the plan; the two serve one thread at a time. On failure it is
 * NULL. Returns IRF_OK, IRF_UNDETERMINED (too few samples or a singular block), IRF_INVALID,
 * IRF_TOO_LARGE, IRF_NO_MEMORY or IRF_CANCELLED. */
IRF_API irf_status irf_passes_create(irf_passes **passes, irf_plan *plan, irf_error *error);

/* Accepts NULL. */
IRF_API void irf_passes_destroy(irf_passes *passes);

/* Starts again, on M `values` from L^2 `initial` coefficients. NULL stands for zeros in both: with
 * no values, a pass multiplies the coefficients by the iteration matrix.
 * Returns IRF_OK, IRF_INVALID or IRF_NO_MEMORY. */
IRF_API irf_status irf_passes_start(irf_passes *passes, const irf_complex *values,
                                    const irf_complex *initial, irf_error *error);

/* One pass: fits each block in turn to what the others leave unexplained. It cannot fail. */
IRF_API void irf_passes_step(irf_passes *passes);

/* Writes the L^2 coefficients reached so far. */
IRF_API void irf_passes_coefficients(const irf_passes *passes, irf_complex *coefficients);

/* Writes the M residuals g - f, and sqrt(sum w |g - f|^2); either output may be NULL. On the dense
 * engine this is the paper's running residual; on the ring engine it costs a synthesis.
 * Returns IRF_OK, IRF_INVALID or IRF_NO_MEMORY. */
IRF_API irf_status irf_passes_residual(irf_passes *passes, irf_complex *residuals, double *norm,
                                       irf_error *error);

#ifdef __cplusplus
}
#endif
#endif

/* A block's normal matrix, from the rings. */
#ifndef IRF_ENGINES_RINGS_GRAM_H
#define IRF_ENGINES_RINGS_GRAM_H

#include "engines/blocks.h"
#include "engines/factor.h"
#include "engines/rings/rings.h"

/* Writes at least the lower triangle, by columns, as doubles or (irf_block_is_complex) as complex
 * numbers. False if memory runs out. */
bool irf_ring_gram(const irf_rings *rings, const irf_block *block, int threads, double *matrix);

/* Factorises it with the penalty of each set and degree added, on the calling thread. Returns what
 * irf_factor_create does. */
irf_status irf_ring_factor(irf_factor *factor, const irf_rings *rings, const irf_block *block,
                           const double *penalty);

#endif

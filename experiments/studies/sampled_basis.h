/* Functions at points, as explicit matrices: for what the studies work out with LAPACK, apart from
 * the engines. */
#ifndef IRF_EXPERIMENTS_STUDIES_SAMPLED_BASIS_H
#define IRF_EXPERIMENTS_STUDIES_SAMPLED_BASIS_H

#include <irf/partition.h>

/* Sets `*matrix` to M rows and L^2 columns, stored by columns, for the caller to irf_release: the
 * partition's vectors at the points, block after block, or the harmonics if it is NULL. The weights
 * play no part. On failure it is NULL. */
irf_status irf_sampled_basis(irf_complex **matrix, int bandlimit, const irf_points *points,
                             const irf_partition *partition, irf_error *error);

/* The status for what a LAPACKE routine returned. */
irf_status irf_lapack_outcome(int info, irf_error *error);

#endif

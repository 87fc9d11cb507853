/* Cuts the band-limited space into L subspaces of dimension L that are localised on the sphere.
 *
 * The functions in a subspace have a position: the eigenvalues of multiplication by a coordinate,
 * restricted to it. Take the direction in which those spread most, give the lower eigenvectors to
 * one half and the upper to the other, and go on with each half. */
#ifndef IRF_PARTITIONS_SPLITTER_H
#define IRF_PARTITIONS_SPLITTER_H

#include <irf/partition.h>

/* The cuts take O(L^6) time and 72 L^4 bytes. */
#define IRF_PATCHES_MAX_BANDLIMIT 48
#define IRF_PATCHES_LIMIT_TEXT "48"

/* Adds a symmetric matrix in the real basis to the upper triangle of the zeroed `matrix`.
 * `scratch` is as large. */
typedef void (*irf_splitter_matrix)(int bandlimit, const void *context, double *matrix,
                                    double *scratch);

/* With a `first_block`, block 0 is that matrix's L lowest eigenvectors, and the other blocks divide
 * what is left. Returns IRF_OK, IRF_TOO_LARGE or IRF_NO_MEMORY. */
irf_status irf_split_into_patches(irf_partition **partition, int bandlimit,
                                  irf_splitter_matrix first_block, const void *context,
                                  irf_error *error);

#endif

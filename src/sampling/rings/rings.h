/* The ring path: a sampling whose points are cells of rings. */
#ifndef IRF_SAMPLING_RINGS_RINGS_H
#define IRF_SAMPLING_RINGS_RINGS_H

#include "sampling/sampling.h"

/* Moves a sampling that is not yet started to the ring path, if its points lie on rings and either
 * that should be quicker or the caller `insists`. Returns IRF_OK, IRF_NO_MEMORY, or IRF_INVALID if
 * the caller insists in vain. */
irf_status irf_sampling_find_rings(irf_sampling *sampling, bool insists, irf_error *error);

#endif

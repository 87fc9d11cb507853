/* Places along a netCDF variable's further dimensions, as --slice chooses them and as signals are
 * named after them: level=500 by a coordinate, and time@3 by a count from 1. */
#ifndef IRF_IO_SAMPLES_NETCDF_SLICES_H
#define IRF_IO_SAMPLES_NETCDF_SLICES_H

#include "io/samples/netcdf/slab.h"

/* Narrows the slabs. Each entry of the list must apply to at least one. */
irf_status irf_apply_slices(irf_netcdf *file, const char *list, irf_slab *slabs, size_t count,
                            irf_error *error);

/* Gives a name to each of the slab's signals, which are the columns from `signals` on. */
irf_status irf_name_signals(irf_netcdf *file, const irf_slab *slab, irf_column *signals,
                            irf_error *error);

#endif

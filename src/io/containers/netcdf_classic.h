/* The extent of a classic netCDF file, from its header. The library trusts a header's counts, and
 * does not compare them with the file's size. The grammar is that of "File Format Specifications"
 * in Unidata's NetCDF User's Guide, with the wider counts of CDF-5. */
#ifndef IRF_IO_CONTAINERS_NETCDF_CLASSIC_H
#define IRF_IO_CONTAINERS_NETCDF_CLASSIC_H

#include "io/stream/input.h"

/* Whether it starts as classic netCDF does. netCDF-4 is HDF5. */
bool irf_is_classic_netcdf(const irf_input *input);

/* Refuses a whole, classic input unless it holds its header and all that this describes. */
irf_status irf_check_classic_netcdf(const irf_input *input, size_t *header_size, irf_error *error);

#endif

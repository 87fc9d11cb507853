/* The part of a netCDF variable that is read. Some of its dimensions run over the cells, which have
 * positions; each place along the further ones, such as time and height, is a signal. */
#ifndef IRF_IO_SAMPLES_NETCDF_SLAB_H
#define IRF_IO_SAMPLES_NETCDF_SLAB_H

#include "io/samples/netcdf/coordinates.h"

/* Counts are doubles, so that a product that is too large cannot wrap round. */
typedef struct irf_slab {
    const irf_netcdf_variable *variable;
    const irf_netcdf_variable *cells; /* only its dimensions count, in the order of the rows */
    size_t starts[IRF_NETCDF_MAX_RANK], counts[IRF_NETCDF_MAX_RANK];
    double cell_count;
} irf_slab;

irf_slab irf_whole_slab(const irf_netcdf_variable *variable, const irf_netcdf_variable *cells);

static inline bool irf_is_further(const irf_slab *slab, int place)
{
    return irf_dimension_place(slab->cells, slab->variable->dimensions[place]) < 0;
}

double irf_slab_signal_count(const irf_slab *slab);

/* One whole signal after another, with the last further dimension running fastest. */
irf_status irf_read_slab(irf_netcdf *file, const irf_slab *slab, double *signals, irf_error *error);

#endif

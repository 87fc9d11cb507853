/* From a netCDF file's longitudes and latitudes to the position of each of its cells. */
#ifndef IRF_IO_SAMPLES_NETCDF_LOCATIONS_H
#define IRF_IO_SAMPLES_NETCDF_LOCATIONS_H

#include "io/samples/netcdf/slab.h"

/* Fills the two columns at `items` with a row for each cell of `cells`. `field` may be NULL. */
irf_status irf_read_locations(irf_cf_file *file, const irf_cf_variable *field,
                              const irf_cf_variable *const position[2],
                              const irf_netcdf_variable *cells, const irf_column_request *request,
                              irf_columns *columns, irf_column items[2], irf_error *error);

/* Says why the file has no positions. */
irf_status irf_refuse_unlocated(const irf_cf_file *file, irf_error *error);

#endif

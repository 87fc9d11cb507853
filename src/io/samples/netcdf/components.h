/* Which signals of a netCDF file belong together as the components of one field. Each variable
 * gives all its times and levels in a run, whereas a field's components must follow one another. */
#ifndef IRF_IO_SAMPLES_NETCDF_COMPONENTS_H
#define IRF_IO_SAMPLES_NETCDF_COMPONENTS_H

#include "io/samples/netcdf/choice.h"
#include "io/samples/netcdf/slab.h"

/* `signals` holds those of each chosen variable's slab in turn. Marks or reorders them, and refuses
 * a request that would pair different times or levels. */
irf_status irf_match_components(irf_netcdf *file, const irf_cf_choice *choice,
                                const irf_slab *slabs, const irf_column_request *request,
                                irf_column *signals, irf_error *error);

#endif

/* Which variables of a netCDF file are taken as signals. */
#ifndef IRF_IO_SAMPLES_NETCDF_CHOICE_H
#define IRF_IO_SAMPLES_NETCDF_CHOICE_H

#include "io/samples/netcdf/coordinates.h"

typedef struct irf_cf_choice {
    const irf_cf_variable **fields; /* the caller releases the list, even on failure */
    size_t count;                   /* 0 if there are only positions */
    bool are_marked;                /* they were chosen by IRF_NETCDF_SIGNAL_KEY */
    const irf_cf_variable *position[2], *weights; /* the last may be NULL */
    irf_netcdf_variable cells; /* the dimensions of the positions, as the first field has them */
} irf_cf_choice;

/* Those that --field names, or else those that irf wrote, or else the only one. Where only points
 * are wanted, the fields serve to choose the positions. */
irf_status irf_choose_variables(irf_cf_file *file, const irf_column_request *request,
                                irf_cf_choice *choice, irf_error *error);

#endif

#ifndef IRF_IO_SAMPLES_NETCDF_WRITE_H
#define IRF_IO_SAMPLES_NETCDF_WRITE_H

#include "io/samples/samples.h"

/* By the CF conventions: a grid where the points make one, and otherwise a list of points. */
irf_status irf_write_netcdf_samples(irf_output *output, const irf_samples *samples,
                                    const irf_sample_layout *layout, irf_error *error);

#endif

/* Samples in HDF5. */
#ifndef IRF_IO_SAMPLES_HDF5_H
#define IRF_IO_SAMPLES_HDF5_H

#include "io/samples/columns.h"

irf_status irf_read_hdf5_columns(irf_input *input, const irf_column_request *request,
                                 irf_columns *columns, irf_error *error);
irf_status irf_write_hdf5_samples(irf_output *output, const irf_samples *samples,
                                  const irf_sample_layout *layout, irf_error *error);

#endif

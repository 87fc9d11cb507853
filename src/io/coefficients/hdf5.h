/* Coefficients in HDF5. */
#ifndef IRF_IO_COEFFICIENTS_HDF5_H
#define IRF_IO_COEFFICIENTS_HDF5_H

#include "io/coefficients/coefficients.h"

irf_status irf_read_hdf5_coefficients(irf_input *input, const irf_coefficient_request *request,
                                      irf_coefficients *coefficients, irf_error *error);
irf_status irf_write_hdf5_coefficients(irf_output *output, const irf_coefficients *coefficients,
                                       const irf_convention *convention, irf_error *error);

#endif

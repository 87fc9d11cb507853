/* What samples and coefficients in HDF5 share. A file has a column for each signal; memory has one
 * whole signal after another. */
#ifndef IRF_IO_CONTAINERS_HDF5_SIGNALS_H
#define IRF_IO_CONTAINERS_HDF5_SIGNALS_H

#include "io/containers/hdf5_file.h"
#include "io/stream/name.h"

/* Closes the file. Its own failure, if it had one, comes before `status`. */
irf_status irf_hdf5_finish(irf_hdf5 *file, irf_status status, irf_error *error);

/* A new matrix of items of `size` bytes, or NULL. */
void *irf_transposed(const void *items, size_t rows, size_t columns, size_t size);

/* The caller releases `*names`. They are empty where the file has none. */
irf_status irf_hdf5_get_names(irf_hdf5 *file, size_t count, irf_name **names, irf_error *error);

/* Likewise the signals' units, which may be NULL when they are put. */
irf_status irf_hdf5_get_units(irf_hdf5 *file, size_t count, irf_name **units, irf_error *error);
irf_status irf_hdf5_put_units(irf_hdf5 *file, const irf_name *units, size_t count,
                              irf_error *error);

/* `shape.columns` signals, with their names. A single one is stored as a vector. */
irf_status irf_hdf5_put_signals(irf_hdf5 *file, const char *path, irf_hdf5_shape shape,
                                const void *signals, const irf_name *names, irf_error *error);

#endif

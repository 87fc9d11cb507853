/* What the reading and the writing halves of hdf5_file.h share. */
#ifndef IRF_IO_CONTAINERS_HDF5_STATE_H
#define IRF_IO_CONTAINERS_HDF5_STATE_H

#include "io/containers/hdf5_file.h"

#include <hdf5.h>

struct irf_hdf5 {
    hid_t id, complex_type;
    char name[512];
    bool is_in_memory;
    irf_error failure;
};

/* With no HDF5 file yet; NULL when out of memory. */
irf_hdf5 *irf_hdf5_new(const char *name);

static inline bool irf_hdf5_usable(const irf_hdf5 *file)
{
    return file && file->failure.status == IRF_OK;
}

/* Makes "FILE: WHAT PROBLEM" the file's failure, unless it has one. */
void irf_hdf5_refuse(irf_hdf5 *file, const char *what, const char *problem);

/* The problem of a dataset that lies in other files, when its own came through a pipe or gzip. */
#define IRF_HDF5_NEEDS_A_NAME                                                                      \
    "takes its data from elsewhere, which needs this file on disk; give its name, uncompressed"

/* Refuses a dataset unless all its numbers are there to be read. */
void irf_hdf5_check_sources(irf_hdf5 *file, const char *path, hid_t dataset);

/* For reading. On failure, HDF5's stack of errors says why. */
hid_t irf_hdf5_on_disk(const char *path);

/* Opens or creates a file that lives in memory alone; `image` is NULL to create. */
hid_t irf_hdf5_in_memory(const irf_hdf5 *file, const void *image, size_t size, hid_t creation);

hid_t irf_hdf5_memory_type(const irf_hdf5 *file, irf_hdf5_type type);

/* Closes an identifier of any kind; accepts an invalid one. */
void irf_hdf5_drop(hid_t id);

#endif

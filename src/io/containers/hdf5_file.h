/* HDF5 files, by the paths of their objects, such as "/a/partition1/eps_max".
 *
 * A file keeps its first failure and ignores the calls after it, so a run of calls needs one check
 * at its end: irf_hdf5_status, irf_hdf5_save or irf_hdf5_write. A NULL file is one that ran out of
 * memory. Complex numbers are written as a compound of the doubles `r` and `i`. */
#ifndef IRF_IO_CONTAINERS_HDF5_FILE_H
#define IRF_IO_CONTAINERS_HDF5_FILE_H

#include "io/containers/packing.h"
#include "io/containers/version.h"
#include "io/stream/input.h"
#include "io/stream/name.h"
#include "io/stream/output.h"

#include <irf/common.h>
#include <stdbool.h>
#include <stdint.h>

typedef struct irf_hdf5 irf_hdf5;

typedef enum irf_hdf5_type {
    IRF_HDF5_REAL,    /* double */
    IRF_HDF5_COMPLEX, /* irf_complex */
    IRF_HDF5_INTEGER  /* int64_t */
} irf_hdf5_type;

/* Rows of a matrix are contiguous. A vector has `columns` 0. */
typedef struct irf_hdf5_shape {
    irf_hdf5_type type;
    size_t rows, columns;
} irf_hdf5_shape;

irf_status irf_hdf5_status(const irf_hdf5 *file, irf_error *error);

/* Accepts NULL. */
void irf_hdf5_close(irf_hdf5 *file);

/* Writing. The file is built in memory, starting with `format_version`; the same calls give the
 * same bytes. Groups are made as they are needed. */
irf_hdf5 *irf_hdf5_create(void); /* of IRF_FORMAT_VERSION */
irf_hdf5 *irf_hdf5_create_version(int version);
void irf_hdf5_put(irf_hdf5 *file, const char *path, irf_hdf5_shape shape, const void *data);
void irf_hdf5_put_reals(irf_hdf5 *file, const char *path, size_t count, const double *data);
void irf_hdf5_put_complexes(irf_hdf5 *file, const char *path, size_t count,
                            const irf_complex *data);

/* Attributes of the group or dataset `object`; "/" is the root. */
void irf_hdf5_set_integer(irf_hdf5 *file, const char *object, const char *name, int64_t value);
void irf_hdf5_set_real(irf_hdf5 *file, const char *object, const char *name, double value);
void irf_hdf5_set_text(irf_hdf5 *file, const char *object, const char *name, const char *value);

/* To an open output, or atomically to a path. The caller still closes the file. */
irf_status irf_hdf5_write(irf_hdf5 *file, irf_output *output, irf_error *error);
irf_status irf_hdf5_save(irf_hdf5 *file, const char *path, irf_error *error);

bool irf_is_hdf5(const irf_input *input);

/* Refuses outputs (NULL ones are skipped) that would replace a file to which the file `input`
 * links, or in which it keeps data. Passes any input that is not HDF5. */
irf_status irf_hdf5_check_outputs(const char *input, const char *const *outputs, size_t count,
                                  irf_error *error);

/* Reading. A newer `format_version` of ours is a failure; a file with none is accepted. */
irf_hdf5 *irf_hdf5_open(const char *path);
irf_hdf5 *irf_hdf5_open_input(irf_input *input);

/* The root attribute that is "irf" in the samples that we write. */
#define IRF_HDF5_SIGNATURE "software"

/* NaN if the file has no `format_version`, or only another program's. */
double irf_hdf5_version(irf_hdf5 *file);

/* Whether it follows the conventions of netCDF-4. */
bool irf_hdf5_is_netcdf(irf_hdf5 *file);

/* Absence is no failure here. `name` is an attribute, or NULL to ask about the object itself. */
bool irf_hdf5_has(irf_hdf5 *file, const char *object, const char *name);

/* Of a vector or matrix of numbers; zeros on failure. */
irf_hdf5_shape irf_hdf5_get_shape(irf_hdf5 *file, const char *path);

/* A dataset as `type`, for the caller to irf_release; NULL on failure. `shape` may be NULL. */
void *irf_hdf5_get(irf_hdf5 *file, const char *path, irf_hdf5_type type, irf_hdf5_shape *shape);

/* Likewise, part of a dataset that irf_hdf5_get_shape has accepted. */
void *irf_hdf5_get_block(irf_hdf5 *file, const char *path, irf_hdf5_shape block, size_t first_row,
                         size_t first_column);

/* What the attributes of a dataset say of its numbers, for irf_unpack. */
irf_packing irf_hdf5_get_packing(irf_hdf5 *file, const char *path);

/* An attribute that need not be there: empty unless it is text. */
irf_name irf_hdf5_get_word(irf_hdf5 *file, const char *object, const char *name);

/* On failure: 0, NaN and "". Text is cut to fit, and a list of strings comes one to a line. */
int64_t irf_hdf5_get_integer(irf_hdf5 *file, const char *object, const char *name);
double irf_hdf5_get_real(irf_hdf5 *file, const char *object, const char *name);
void irf_hdf5_get_text(irf_hdf5 *file, const char *object, const char *name, char *text,
                       size_t capacity);

#endif

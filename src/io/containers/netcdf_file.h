/* netCDF files, classic and 4. The library sees only bytes in memory, never the user's name for
 * them, which it would take for a URL.
 *
 * A file keeps its first failure and ignores the calls after it, so a run of calls needs one check
 * at its end: irf_netcdf_finish. Variables and dimensions are known by their numbers, from 0. Those
 * of the root group come first, and then those of the groups within it. */
#ifndef IRF_IO_CONTAINERS_NETCDF_FILE_H
#define IRF_IO_CONTAINERS_NETCDF_FILE_H

#include "io/stream/input.h"
#include "io/stream/name.h"
#include "io/stream/output.h"

enum {
    IRF_NETCDF_GLOBAL = -1, /* in place of a variable, for the file's own attributes */
    IRF_NETCDF_NONE = -2,   /* no variable, which has no attributes */
    IRF_NETCDF_MAX_RANK = 8
};

/* A variable, as the library knows it. */
typedef struct irf_netcdf_place {
    int group, id;
} irf_netcdf_place;

typedef struct irf_netcdf {
    const char *name; /* for messages; borrowed */
    int id, variable_count;
    irf_netcdf_place *places; /* of each variable of a file that is being read */
    bool is_open;
    irf_error failure;
    irf_input own_input;
    void *padded;
} irf_netcdf;

/* The last dimension runs fastest. A variable of a higher rank than fits has `rank` 0 and holds no
 * numbers. */
typedef struct irf_netcdf_variable {
    irf_name name;
    int id, group, rank, dimensions[IRF_NETCDF_MAX_RANK];
    size_t lengths[IRF_NETCDF_MAX_RANK];
    bool holds_numbers, is_single; /* the second: they are stored in single precision */
} irf_netcdf_variable;

/* Whether it is HDF5 that follows the conventions of netCDF-4. Fails if it is damaged HDF5. */
irf_status irf_is_netcdf_4(const irf_input *input, bool *found, irf_error *error);

/* Refuses a file that is truncated. The input must outlast the file. Finish it, even on failure. */
irf_status irf_netcdf_open(irf_netcdf *file, irf_input *input, irf_error *error);

/* The same, for a format that is recognising an input, and so may not change it. */
irf_status irf_netcdf_peek(irf_netcdf *file, const irf_input *input, irf_error *error);

irf_status irf_netcdf_status(const irf_netcdf *file, irf_error *error);

/* Closes the file. Its own failure, if it had one, comes before `status`. */
irf_status irf_netcdf_finish(irf_netcdf *file, irf_status status, irf_error *error);

/* In the root group; or in the group of the variable `near`, and then in each group above it.
 * IRF_NETCDF_NONE if there is none of that name. */
int irf_netcdf_find(irf_netcdf *file, const char *name);
int irf_netcdf_find_near(irf_netcdf *file, int near, const char *name);

/* Its name after those of its groups, as in ocean/surface/sst. One that is too long loses groups
 * from its start. */
irf_name irf_netcdf_path(irf_netcdf *file, int variable);

/* Of rank 0 and with no numbers on failure, or for IRF_NETCDF_NONE. */
irf_netcdf_variable irf_netcdf_describe(irf_netcdf *file, int variable);
irf_name irf_netcdf_dimension_name(irf_netcdf *file, int dimension);

/* Attributes: empty, or NaN, if there is none. A number may be stored as text. Text is cut to fit,
 * and only irf_netcdf_long_text leaves its bytes as they are. */
irf_name irf_netcdf_text(irf_netcdf *file, int variable, const char *name);
void irf_netcdf_long_text(irf_netcdf *file, int variable, const char *name, char *text,
                          size_t capacity);
double irf_netcdf_number(irf_netcdf *file, int variable, const char *name);

/* Entry `index` of a list of strings; empty if the variable is no such list. */
irf_name irf_netcdf_label(irf_netcdf *file, const irf_netcdf_variable *variable, size_t index);

/* Values come unpacked, with NaN for those that are missing or invalid (see packing.h).
 * irf_netcdf_get returns them all, for the caller to irf_release, or NULL on failure. */
double *irf_netcdf_get(irf_netcdf *file, const irf_netcdf_variable *variable);
void irf_netcdf_read(irf_netcdf *file, const irf_netcdf_variable *variable, const size_t *starts,
                     const size_t *counts, double *values);

/* Writing. The file is built in memory, and the same calls give the same bytes. Define all
 * dimensions, variables and attributes before the first irf_netcdf_put. Variables are doubles,
 * unless they are added as integers. */
void irf_netcdf_create(irf_netcdf *file, const char *name);
int irf_netcdf_add_dimension(irf_netcdf *file, const char *name, size_t length);
int irf_netcdf_add_variable(irf_netcdf *file, const char *name, int rank, const int *dimensions);
int irf_netcdf_add_integers(irf_netcdf *file, const char *name, int dimension);
void irf_netcdf_set_text(irf_netcdf *file, int variable, const char *name, const char *text);
void irf_netcdf_set_numbers(irf_netcdf *file, int variable, const char *name, size_t count,
                            const double *numbers);
void irf_netcdf_set_integer(irf_netcdf *file, int variable, const char *name, int number);
void irf_netcdf_put(irf_netcdf *file, int variable, const double *values);

/* Closes the file, and writes it if neither it nor `status` has failed. */
irf_status irf_netcdf_write(irf_netcdf *file, irf_status status, irf_output *output,
                            irf_error *error);

#endif

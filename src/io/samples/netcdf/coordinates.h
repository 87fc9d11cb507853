/* Which variables of a netCDF file are positions, and which are fields at those positions: the CF
 * conventions, chapters 4 and 5, with the usual names for files that do not follow them. */
#ifndef IRF_IO_SAMPLES_NETCDF_COORDINATES_H
#define IRF_IO_SAMPLES_NETCDF_COORDINATES_H

#include "io/containers/netcdf_file.h"
#include "io/samples/columns.h"

/* An attribute of each signal in a file of ours: "scalar", or the component that it is. */
#define IRF_NETCDF_SIGNAL_KEY "irf_signal"

/* How surely a variable is a position. */
typedef enum irf_evidence {
    IRF_EVIDENCE_NONE,
    IRF_EVIDENCE_AXIS, /* it is only called X or Y, so it may be in any unit */
    IRF_EVIDENCE_NAME,
    IRF_EVIDENCE_UNITS,
    IRF_EVIDENCE_STANDARD_NAME
} irf_evidence;

typedef struct irf_cf_variable {
    irf_netcdf_variable stored;
    irf_role role; /* of an angle, or none */
    irf_evidence evidence;
    bool is_projected; /* it is an axis of a projection, or of a rotated pole */
    bool is_auxiliary; /* it describes other variables, as bounds or a height do */
    const struct irf_cf_variable *position[2]; /* of a field: its longitude and latitude, or NULL */
} irf_cf_variable;

typedef struct irf_cf_file {
    irf_netcdf netcdf;
    irf_cf_variable *variables; /* by their numbers */
    size_t count;
} irf_cf_file;

/* Describes the variables of an open file. The caller releases them, even on failure. */
irf_status irf_survey_netcdf(irf_cf_file *file, irf_error *error);

/* The best longitude and latitude on the dimensions of `field`, or anywhere if that is NULL. */
bool irf_find_position(irf_cf_file *file, const irf_cf_variable *field,
                       const irf_cf_variable *position[2]);

/* Whether they are the two axes of a grid. Otherwise they have the same dimensions. */
bool irf_are_axes(const irf_cf_variable *const position[2]);

/* Its place among the variable's dimensions, or -1. */
int irf_dimension_place(const irf_netcdf_variable *variable, int dimension);

#endif

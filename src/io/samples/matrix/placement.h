/* Where on the sphere the cells of a matrix lie: by its own coordinates, or by --extent. */
#ifndef IRF_IO_SAMPLES_MATRIX_PLACEMENT_H
#define IRF_IO_SAMPLES_MATRIX_PLACEMENT_H

#include "io/samples/roles.h"

/* Dimension 0 runs down the rows, and dimension 1 along each row. */
typedef struct irf_matrix_shape {
    size_t counts[2];
    const double *coordinates[2]; /* of each row and of each column; NULL if it has none */
    irf_listed_role stated[2];    /* what the file says that they are, if anything */
    size_t
        backward_lines[2]; /* one that says that longitudes grow west, or latitudes south; or 0 */
} irf_matrix_shape;

/* The text of --extent, --registration and --axes. */
irf_status irf_check_placement(const irf_sample_options *options, irf_error *error);

/* Makes the last two columns the position of each cell, row after row. Asks where that is unclear.
 */
irf_status irf_place_matrix(const irf_matrix_shape *shape, const irf_column_request *request,
                            irf_columns *columns, irf_error *error);

#endif

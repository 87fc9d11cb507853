/* From a file's coordinates to theta and phi. */
#ifndef IRF_IO_SAMPLES_POSITIONS_H
#define IRF_IO_SAMPLES_POSITIONS_H

#include "io/samples/columns.h"

typedef struct irf_positions {
    const irf_columns *columns;
    const irf_column *axes[3]; /* a longitude and a latitude of some kind; or x, y and z */
    const irf_column *parts[2][IRF_PART_COUNT]; /* of each angle; NULL where there is none */
    bool has_parts;
    irf_angle_unit units[2];
    double half_turn[2];
    double sign[2]; /* -1 for an angle that grows to the west or the south */
    bool unit_is_given;
} irf_positions;

/* The columns must hold a position. */
irf_positions irf_find_positions(const irf_columns *columns, irf_angle_unit angles);

/* Allows for angles that were rounded when they were saved. False for NaN. */
bool irf_is_out_of_range(irf_role role, double angle, double half_turn);

/* A value that --missing gives counts only where it cannot be a coordinate: 0 may mark a missing
 * measurement, but it is also the equator. */
bool irf_position_is_missing(const irf_positions *positions, size_t row,
                             const irf_sample_options *options);

/* A refusal names the likely cause. */
irf_status irf_get_position(const irf_positions *positions, size_t row, double *theta, double *phi,
                            irf_error *error);

/* What the positions of all chunks come to. Zero is none. */
typedef struct irf_position_tally {
    size_t count;
    double largest[2];        /* the size of each angle */
    double shortest, longest; /* the length of x, y, z */
} irf_position_tally;

void irf_tally_positions(const irf_positions *positions, const size_t *rows, size_t count,
                         irf_position_tally *tally);

/* Warns of positions that are valid, but are probably not what the user means. */
void irf_review_positions(const irf_positions *positions, const irf_position_tally *tally,
                          irf_notes *notes);

#endif

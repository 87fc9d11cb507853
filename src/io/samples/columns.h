/* What every format of samples is read into: columns of numbers as the file has them, each with a
 * role. samples.c makes samples of them, so all formats get the same checks. */
#ifndef IRF_IO_SAMPLES_COLUMNS_H
#define IRF_IO_SAMPLES_COLUMNS_H

#include "io/samples/samples.h"

typedef enum irf_role {
    IRF_ROLE_NONE,
    IRF_ROLE_LON,
    IRF_ROLE_PHI,
    IRF_ROLE_LAT,
    IRF_ROLE_COLAT,
    IRF_ROLE_THETA,
    IRF_ROLE_X,
    IRF_ROLE_Y,
    IRF_ROLE_Z,
    IRF_ROLE_VALUE,
    IRF_ROLE_RE,
    IRF_ROLE_IM,
    IRF_ROLE_WEIGHT,
    IRF_ROLE_SIGMA,
    IRF_ROLE_COUNT
} irf_role;

typedef struct irf_column {
    irf_role role;
    irf_angle_unit unit; /* as the file states it */
    irf_name name;
    irf_name value_unit; /* of a signal; may be empty */
    const double *data;  /* NaN where a cell is missing */
    size_t stride;
    size_t place; /* among the file's columns, from 0 */
} irf_column;

typedef struct irf_columns {
    const char *source;   /* the file's name */
    const char *row_noun; /* "line", "pixel" and so on */
    size_t *lines;        /* each row's number in messages; NULL to count from 0 */
    size_t row_count, count;
    irf_column *items;
    double *storage[4]; /* what `data` points into */
    double *derived;    /* likewise, for positions that are worked out from what the file holds */
    size_t *repeats; /* how many rows back the cell is that each row repeats, or 0; may be NULL */
    irf_field_kind kind; /* where the file states it; the signals are then its components */
    irf_name frame;
    bool is_grid;
    bool own_angles; /* the format fixes the positions, so --angles cannot apply */
    irf_mesh mesh;
} irf_columns;

typedef struct irf_column_request {
    bool wants_points, wants_values, needs_values;
    const char *columns, *flag; /* the roles, or NULL; and the flag that gives them */
    const char *field;
    irf_angle_unit angles;
    irf_notes *notes;
} irf_column_request;

static inline double irf_cell(const irf_column *column, size_t row)
{
    return column->data[row * column->stride];
}

static inline bool irf_is_position(irf_role role)
{
    return role >= IRF_ROLE_LON && role <= IRF_ROLE_Z;
}

static inline bool irf_is_signal(irf_role role)
{
    return role >= IRF_ROLE_VALUE && role <= IRF_ROLE_IM;
}

/* With no roles yet. */
irf_status irf_make_columns(irf_columns *columns, size_t count, irf_error *error);

void irf_columns_release(irf_columns *columns);

/* The first with a role from `first` to `last`; NULL if there is none. */
const irf_column *irf_find_column(const irf_columns *columns, irf_role first, irf_role last);

/* Sets the error to IRF_INVALID, with a message that names the file and the row. */
void irf_set_row_error(irf_error *error, const irf_columns *columns, size_t row, const char *format,
                       ...) __attribute__((format(printf, 4, 5)));

#define irf_refuse_row(...) (irf_set_row_error(__VA_ARGS__), IRF_INVALID)

#endif

/* What every format of samples is read into: columns of numbers as the file has them, each with a
 * role. samples.c makes samples of them, so all formats get the same checks. */
#ifndef IRF_IO_SAMPLES_COLUMNS_H
#define IRF_IO_SAMPLES_COLUMNS_H

#include "io/samples/angle_style.h"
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
    IRF_ROLE_LON_MINUTES,
    IRF_ROLE_LON_SECONDS,
    IRF_ROLE_EAST_WEST,
    IRF_ROLE_LAT_MINUTES,
    IRF_ROLE_LAT_SECONDS,
    IRF_ROLE_NORTH_SOUTH,
    IRF_ROLE_COUNT
} irf_role;

/* The columns that may go with an angle's own. That of a hemisphere holds 1 or -1. */
typedef enum irf_angle_part {
    IRF_PART_MINUTES,
    IRF_PART_SECONDS,
    IRF_PART_HEMISPHERE,
    IRF_PART_COUNT
} irf_angle_part;

/* Axis 0 is the longitude, and axis 1 the latitude of any kind. */
static inline irf_role irf_part_role(int axis, irf_angle_part part)
{
    return (irf_role)(IRF_ROLE_LON_MINUTES + axis * IRF_PART_COUNT + (int)part);
}

/* What a real signal is of a field that is not a scalar. */
typedef enum irf_component {
    IRF_COMPONENT_NONE,
    IRF_COMPONENT_EAST,
    IRF_COMPONENT_NORTH,
    IRF_COMPONENT_I,
    IRF_COMPONENT_Q,
    IRF_COMPONENT_U,
    IRF_COMPONENT_COUNT
} irf_component;

typedef struct irf_column {
    irf_role role;
    irf_component component;
    irf_angle_unit unit; /* as the file states it */
    bool unit_is_firm;   /* the cells or the role state it, so --angles cannot change it */
    bool is_repeat;      /* --field or --vector names it twice in a row */
    bool is_sexagesimal; /* its heading speaks of minutes, as dms does */
    unsigned direction;  /* in which an angle grows, where that is stated */
    unsigned letters;    /* the hemispheres that its cells name, which are in their signs already */
    bool is_unsigned;    /* the signs of its cells mean nothing */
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
    size_t first_row; /* among the file's, if these are a chunk */
    bool has_more;    /* the reader stopped at the request's `most_rows` */
    void *reader;     /* what it keeps for the next chunk, if anything */
    void (*close_reader)(void *reader);
} irf_columns;

/* A format that can read in chunks gives at most `most_rows` rows from `first_row` on, and sets
 * `has_more` if others may follow. It is then called again: with the same columns if it left a
 * `reader` in them, and otherwise with new ones. Other formats ignore both, and give all their
 * rows.
 */
typedef struct irf_column_request {
    bool wants_points, wants_values, needs_values;
    const char *columns, *flag; /* the roles, or NULL; and the flag that gives them */
    const char *field;
    const char *slice;
    bool is_vector; /* `field` is --vector */
    int spin;       /* --spin */
    bool pol;       /* the signals are to be I, Q and U */
    irf_angle_unit angles;
    const char *extent, *registration, *axes;
    size_t first_row, most_rows; /* a `most_rows` of 0 is no limit */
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

static inline bool irf_is_angle(irf_role role)
{
    return role >= IRF_ROLE_LON && role <= IRF_ROLE_THETA;
}

/* Of an angle. */
static inline int irf_axis_of(irf_role role)
{
    return role >= IRF_ROLE_LAT;
}

/* With no roles yet. */
irf_status irf_make_columns(irf_columns *columns, size_t count, irf_error *error);

void irf_columns_release(irf_columns *columns);

/* The first with a role from `first` to `last`; NULL if there is none. */
const irf_column *irf_find_column(const irf_columns *columns, irf_role first, irf_role last);

/* The angle on that axis; NULL if there is none. */
const irf_column *irf_find_angle(const irf_columns *columns, int axis);

/* For messages: its name, or else "column 3". */
irf_name irf_column_label(const irf_column *column);

/* Adds `item` to a list of `capacity` bytes, after `separator` unless it is the first. */
void irf_append(char *list, size_t capacity, const char *separator, const char *item);

/* Sets the error to IRF_INVALID, with a message that names the file and the row. */
void irf_set_row_error(irf_error *error, const irf_columns *columns, size_t row, const char *format,
                       ...) __attribute__((format(printf, 4, 5)));

#define irf_refuse_row(...) (irf_set_row_error(__VA_ARGS__), IRF_INVALID)

#endif

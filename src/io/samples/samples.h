/* Samples in files: points, with weights and signals where there are any. */
#ifndef IRF_IO_SAMPLES_SAMPLES_H
#define IRF_IO_SAMPLES_SAMPLES_H

#include "io/field_kind.h"
#include "io/stream/angle.h"
#include "io/stream/input.h"
#include "io/stream/name.h"
#include "io/stream/notes.h"
#include "io/stream/output.h"

#include <irf/points.h>

/* What a FreeSurfer surface holds besides its vertices, as in the file. */
typedef struct irf_mesh {
    size_t vertex_count, face_count;
    unsigned char *bytes; /* the faces, then any trailer; NULL if there is no mesh */
    size_t size;
} irf_mesh;

/* A reader allocates every array; irf_samples_release frees them. To write, fill one with borrowed
 * arrays: only `count`, `theta` and `phi` are needed. */
typedef struct irf_samples {
    size_t count;        /* of those kept */
    double *theta, *phi; /* radians */
    double *weights;     /* from weights or 1 / sigma^2; NULL if the file has none */
    bool has_sigma;      /* they are from sigma */
    size_t signal_count; /* 0 for points alone */
    bool is_complex;
    irf_field_kind kind; /* each of its components counts as a signal */
    double *values;      /* one whole signal after another; irf_complex if `is_complex` */
    irf_name *names;     /* of each signal; NULL or empty where there is none */
    irf_name *units;     /* likewise */
    irf_name frame;      /* of the coordinates, as FITS's COORDSYS; empty if the file names none */
    bool
        is_grid; /* the file is a grid by its format, as netCDF or a matrix is and a table is not */
    size_t *rows; /* each sample's place among the file's rows, pixels or vertices, from 0 */
    size_t dropped_missing;     /* a position, a weight or any signal's value was missing */
    size_t dropped_zero_weight; /* the weight was 0 */
    irf_mesh mesh;              /* of the file that gave the points */
} irf_samples;

typedef enum irf_sample_content {
    IRF_READ_VALUES,       /* points and at least one signal */
    IRF_READ_POINTS,       /* points and weights; only a missing position drops a row */
    IRF_READ_VALUES_IF_ANY /* signals too, if the file has some */
} irf_sample_content;

/* Zero is every field's default. Messages name the flags given here. */
typedef struct irf_sample_options {
    irf_sample_content content;
    irf_angle_unit angles;     /* --angles */
    const char *format;        /* a name in the table of formats; default: by content */
    const char *columns;       /* --columns */
    const char *points_path;   /* --points: positions from this second file, row for row */
    const char *point_columns; /* --point-columns: its --columns. A --columns that names positions
                                  and no value is taken as this. */
    const char *field;         /* --field: names, or numbers from 1, of FITS or table columns to
                                  take as the signals, with commas between */
    const double *missing;     /* --missing, each time it was given */
    size_t missing_count;
    const char *extent, *registration, *axes; /* the flags of those names, for a matrix */
    const char *slice;                        /* --slice, for netCDF */
    const char *vector; /* --vector: the names of the eastward and the northward component */
    int spin;           /* --spin: the signals are pairs along (theta, phi) */
    bool pol;           /* --pol: they are triples I, Q, U */
    bool scalars_only;  /* the caller takes no other kind of field */
} irf_sample_options;

/* These check what needs no file, so that a mistake there can count as bad usage. */
irf_status irf_check_sample_options(const irf_sample_options *options, irf_error *error);
irf_status irf_check_columns(const char *columns, irf_error *error);

/* "-" is standard input. `options` and `notes` may be NULL. On failure `samples` is all zeros. */
irf_status irf_read_samples(const char *path, const irf_sample_options *options,
                            irf_samples *samples, irf_notes *notes, irf_error *error);
irf_status irf_read_samples_from(irf_input *input, const irf_sample_options *options,
                                 irf_samples *samples, irf_notes *notes, irf_error *error);

/* The eastward component of `vector` from one input and the northward from another, which must have
 * the same positions in the same order. */
irf_status irf_read_vector_from(irf_input *east, irf_input *north,
                                const irf_sample_options *options, irf_samples *samples,
                                irf_notes *notes, irf_error *error);

void irf_samples_release(irf_samples *samples);

static inline irf_points irf_sample_points(const irf_samples *samples)
{
    return (irf_points){samples->count, samples->theta, samples->phi, samples->weights};
}

/* Zero is every field's default. */
typedef struct irf_sample_layout {
    const char *format;  /* a name in the table of formats; default: by extension */
    bool radians;        /* a table has `theta phi`, not `lon lat` in degrees */
    bool residuals;      /* columns are headed `residual`, and `rows` is written too, from 1 */
    const char *comment; /* one line for a text table's head, or an HDF5 attribute */
    bool continues;      /* a table gets more rows, and no head */
} irf_sample_layout;

/* The caller commits the output. `layout` may be NULL. FreeSurfer needs three real signals and a
 * mesh of `count` vertices. */
irf_status irf_write_samples(irf_output *output, const irf_samples *samples,
                             const irf_sample_layout *layout, irf_error *error);

#endif

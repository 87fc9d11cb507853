/* The table of file formats. An input's format is told from its content, and an output's from its
 * extension, unless the user names one. */
#ifndef IRF_IO_FORMATS_H
#define IRF_IO_FORMATS_H

#include "io/stream/input.h"
#include "io/stream/output.h"
#include "io/stream/span.h"

typedef enum irf_file_kind {
    IRF_FILE_SAMPLES,
    IRF_FILE_COEFFICIENTS,
    IRF_FILE_RESULTS /* any other HDF5 file that has a format_version */
} irf_file_kind;

struct irf_columns;
struct irf_column_request;
struct irf_samples;
struct irf_sample_layout;
struct irf_coefficients;
struct irf_coefficient_request;
struct irf_coefficient_limits;
struct irf_convention;

/* A function is NULL where the format cannot do that. */
typedef struct irf_format {
    const char *name;
    const char *extensions; /* each followed by a space: ".h5 .hdf5 " */
    const char *summary;
    bool real_only;        /* it cannot hold complex signals */
    bool takes_convention; /* --norm and --csphase apply when it holds real coefficients */
    const struct irf_coefficient_limits *limits; /* on the coefficients written; NULL for none */
    irf_status (*recognise)(const irf_input *input, bool *found, irf_error *error);
    irf_status (*identify)(irf_input *input, irf_file_kind *kind, irf_error *error);
    irf_status (*read_columns)(irf_input *input, const struct irf_column_request *request,
                               struct irf_columns *columns, irf_error *error);
    irf_status (*write_samples)(irf_output *output, const struct irf_samples *samples,
                                const struct irf_sample_layout *layout, irf_error *error);
    irf_status (*read_coefficients)(irf_input *input, const struct irf_coefficient_request *request,
                                    struct irf_coefficients *coefficients, irf_error *error);
    irf_status (*write_coefficients)(irf_output *output,
                                     const struct irf_coefficients *coefficients,
                                     const struct irf_convention *convention, irf_error *error);
} irf_format;

#define IRF_FORMAT(name) extern const irf_format irf_format_##name;
#include "io/format_list.h"
#undef IRF_FORMAT

/* NULL past the last. */
const irf_format *irf_format_at(size_t index);

/* With its dot; empty if there is none. */
irf_span irf_extension(const char *path);

/* NULL if there is none of that name. */
const irf_format *irf_find_format(const char *name);

/* The format in which samples or coefficients would be read from `input`; `name` may be NULL. */
irf_status irf_input_format(irf_input *input, const char *name, irf_file_kind kind,
                            const irf_format **format, irf_error *error);

/* The format in which they would be written to `path`: `name`, or if that is NULL the extension's,
 * or else text. Refuses one that cannot hold them, so call it before long work. */
irf_status irf_output_format(const char *path, const char *name, irf_file_kind kind,
                             bool is_complex, const irf_format **format, irf_error *error);

/* What an input holds. It can still be read afterwards. */
irf_status irf_identify(irf_input *input, irf_file_kind *kind, irf_error *error);

#endif

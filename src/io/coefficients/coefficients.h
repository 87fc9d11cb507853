/* Coefficients in files. In memory they are always in the library's convention. */
#ifndef IRF_IO_COEFFICIENTS_COEFFICIENTS_H
#define IRF_IO_COEFFICIENTS_COEFFICIENTS_H

#include "io/coefficients/convention.h"
#include "io/field_kind.h"
#include "io/stream/input.h"
#include "io/stream/name.h"
#include "io/stream/notes.h"
#include "io/stream/output.h"

#include <irf/plan.h>

struct irf_format;

/* How the coefficients were fitted; every format that we write carries it. All zeros
 * (IRF_STOP_NONE) when they come from no fit of ours. */
typedef struct irf_fit_record {
    irf_stop_reason stop_reason;
    int iterations;
    double rms_residual, condition_estimate, smooth, ridge;
    double degrees_of_freedom; /* of the residuals; 0 if unknown */
    double reduced_chi_square; /* 0 if unknown */
    /* The restriction of the basis. The other coefficients are 0. */
    int lmin;
    int order_count; /* mmax + 1; 0 if every order was fitted */
    bool even_degrees;
} irf_fit_record;

/* What the header of a published model says, carried along unused. Empty or 0 where it is silent.
 */
typedef struct irf_model_header {
    irf_name name, product_type, body, tide_system, release_date;
    irf_name errors;                                /* ICGEM's word for them: formal, calibrated */
    double epoch;                                   /* a decimal year */
    double rotation_rate;                           /* rad/s */
    double gravity_constant_sigma;                  /* m^3/s^2 */
    double reference_longitude, reference_latitude; /* degrees */
    int spline_order, spline_step;                  /* in time, between the epochs of an .shc */
} irf_model_header;

/* A reader allocates the arrays; irf_coefficients_release frees them. To write, fill one with
 * borrowed arrays. Zero is the default of every field after `values`. */
typedef struct irf_coefficients {
    int bandlimit;
    size_t signal_count; /* each component of a field counts as one */
    bool is_complex;     /* false: the signals are real, so a_l,-m = (-1)^m conj(a_lm) */
    irf_complex *values; /* L^2 for one signal after another */
    irf_name *names;     /* of each signal; NULL or empty where there is none */
    irf_fit_record fit;
    double gravity_constant, radius; /* of a model, in m^3/s^2 and m, carried along unused */
    irf_convention convention;       /* in which real text was read; writers ignore it */
    irf_field_kind kind;             /* unless scalar, the signals are real: E, B or T, E, B */
    bool looks_polarised; /* read as three scalars, from a file that is laid out like T, E, B */
    /* Standard errors, or NULL. Shaped like `values`: the real part is the error of the real part,
     * and the imaginary part that of the imaginary part. Those of a real signal are the same at -m
     * as at m. */
    irf_complex *sigma;
    /* Random draws from the fit's distribution, or NULL: one after another, each shaped like
     * `values`. They scatter about `values`, not about 0. */
    irf_complex *draws;
    size_t draw_count;
    irf_name *units; /* of each signal; NULL or empty where there is none */
    irf_name frame;  /* HEALPix's COORDSYS, such as G; may be empty */
    irf_model_header model;
} irf_coefficients;

/* Zero is every field's default. */
typedef struct irf_coefficient_options {
    const char *format;        /* a name in the table of formats; default: by content */
    irf_convention convention; /* of real text that states none */
    /* The flags also describe an output, so a file that states another convention is simply read
     * in its own. Otherwise that is refused, and flags that cannot apply get a warning. */
    bool convention_is_for_output;
    bool polarised; /* --pol: scalar signals are T, E and B, and any other kind is refused */
} irf_coefficient_options;

/* "-" is standard input. `options` and `notes` may be NULL. An unconverged estimate gets a warning.
 * On failure `coefficients` is all zeros. */
irf_status irf_read_coefficients(const char *path, const irf_coefficient_options *options,
                                 irf_coefficients *coefficients, irf_notes *notes,
                                 irf_error *error);
irf_status irf_read_coefficients_from(irf_input *input, const irf_coefficient_options *options,
                                      irf_coefficients *coefficients, irf_notes *notes,
                                      irf_error *error);

void irf_coefficients_release(irf_coefficients *coefficients);

/* L^2, the values of one signal. */
static inline size_t irf_signal_size(const irf_coefficients *coefficients)
{
    return (size_t)coefficients->bandlimit * (size_t)coefficients->bandlimit;
}

/* Keeps the degrees below a lower `bandlimit`, of the errors and draws too. */
void irf_truncate_coefficients(irf_coefficients *coefficients, int bandlimit);

/* Keeps one field, which counts from 0: a scalar signal, or all the components of a spin field. */
void irf_keep_field(irf_coefficients *coefficients, size_t field);

/* Refuses coefficients that `format` cannot hold in `convention`. Call it before long work too,
 * with `values` still NULL. */
irf_status irf_check_coefficient_output(const char *path, const struct irf_format *format,
                                        const irf_coefficients *coefficients,
                                        irf_convention convention, irf_error *error);

/* The caller commits the output. `format` is a name in the table of formats, or NULL to go by the
 * extension. `convention` applies to real text alone: see irf_format's `takes_convention`. */
irf_status irf_write_coefficients(irf_output *output, const irf_coefficients *coefficients,
                                  const char *format, irf_convention convention, irf_error *error);

/* Warns of what `format` leaves out, such as errors and draws. */
void irf_note_losses(const char *path, const struct irf_format *format,
                     const irf_coefficients *coefficients, irf_notes *notes);

/* Whether `format` stores C and S. If so `convention` goes from the one asked for to the one
 * written; otherwise it becomes the library's. */
bool irf_writes_real_terms(const struct irf_format *format, bool is_complex,
                           irf_convention *convention);

/* What a format cannot store. */
typedef struct irf_coefficient_limits {
    bool scalar_only, one_signal;
    bool needs_gravity_constant; /* and a radius */
    bool drops_sigma, drops_fit; /* draws are dropped by every format that has limits */
    irf_norm norm; /* of its C and S, with no Condon-Shortley phase, if it fixes one */
    /* Any further refusal; may be NULL. */
    irf_status (*check)(const char *path, const irf_coefficients *coefficients, irf_error *error);
    /* Any further warning; may be NULL. */
    void (*warn)(const char *path, const irf_coefficients *coefficients, irf_notes *notes);
} irf_coefficient_limits;

/* What a format's reader is given. */
typedef struct irf_coefficient_request {
    irf_coefficient_options options;
    irf_notes *notes;
} irf_coefficient_request;

/* For a file that fixes its own convention, which is `stated` if it holds real coefficients and
 * NULL if it holds the library's. Refuses flags that contradict it. */
irf_status irf_check_stated_convention(const char *source, const irf_convention *stated,
                                       const irf_coefficient_request *request, irf_error *error);

/* Sets the convention of a file that states `stated`, or if its norm is IRF_NORM_DEFAULT, none.
 * Then the flags decide, and a note says so. */
irf_status irf_settle_convention(const char *source, irf_convention stated,
                                 const irf_coefficient_request *request,
                                 irf_coefficients *coefficients, irf_error *error);

#endif

/* What the tests of files share. Most run in a scratch folder. */
#ifndef IRF_TESTS_IO_FILES_H
#define IRF_TESTS_IO_FILES_H

#include "io/coefficients/coefficients.h"
#include "io/samples/samples.h"
#include "support/program.h"

#include <complex.h>
#include <irf/harmonics.h>

#define DEGREE (M_PI / 180)
#define COUNT_OF(array) (sizeof(array) / sizeof *(array))

/* Of the last read through these functions. */
extern irf_notes last_notes;

/* The text of its notes, or of its warnings, joined. */
const char *noted(void);
const char *warned(void);

/* Each returns `path`. */
const char *put_bytes(const char *path, const void *bytes, size_t size);
const char *put_text(const char *path, const char *text);

/* NUL-terminated, until the next call. `size` may be NULL. */
const char *contents_of(const char *path, size_t *size);

/* A file under tests/io, until the next call. */
const char *source_file(const char *name);

/* These fail the test if the file is refused. The result lasts until the next call. */
const irf_samples *samples_in(const char *path, irf_sample_options options);
const irf_coefficients *coefficients_in(const char *path, irf_convention convention);

/* These fail the test if it is not. The message lasts until the next call. */
const char *samples_refusal(const char *path, irf_sample_options options);
const char *coefficients_refusal(const char *path);

irf_status try_saving_samples(const char *path, const irf_samples *samples,
                              const irf_sample_layout *layout, irf_error *error);
irf_status try_saving_coefficients(const char *path, const irf_coefficients *coefficients,
                                   irf_convention convention, irf_error *error);

#define NO_OPTIONS ((irf_sample_options){0})
#define NO_FLAGS ((irf_convention){0})

#endif

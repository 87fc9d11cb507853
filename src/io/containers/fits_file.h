/* FITS files. CFITSIO sees only bytes in memory, never a name, which it would take for a URL or a
 * filter. Its calls do nothing once `code` is set, so a run of them needs one check. */
#ifndef IRF_IO_CONTAINERS_FITS_FILE_H
#define IRF_IO_CONTAINERS_FITS_FILE_H

#include "io/containers/version.h"
#include "io/stream/input.h"
#include "io/stream/name.h"
#include "io/stream/output.h"

#include <fitsio.h>

/* The length of a line of a header. */
enum { IRF_FITS_CARD = 80 };

enum { IRF_FITS_MAX_COLUMNS = 999 };

/* CFITSIO points into this: do not copy it. */
typedef struct irf_fits {
    fitsfile *file;
    int code;
    const char *name;
    void *bytes;
    size_t size;
    int version; /* that new tables record: IRF_FORMAT_VERSION, unless the writer raises it */
} irf_fits;

bool irf_is_fits(const irf_input *input);

/* Refuses a file that is truncated. Stands at the first extension. Close it, even on failure. */
irf_status irf_fits_open(irf_fits *fits, irf_input *input, irf_error *error);

/* False if there is no further extension. */
bool irf_fits_next(irf_fits *fits);

irf_status irf_fits_status(const irf_fits *fits, irf_error *error);
void irf_fits_close(irf_fits *fits);

/* Of the current extension: empty, or NaN, if there is no such keyword. */
irf_name irf_fits_text(irf_fits *fits, const char *key);
double irf_fits_number(irf_fits *fits, const char *key);

/* Of the primary header. */
irf_name irf_fits_primary_text(irf_fits *fits, const char *key);

/* Text as a keyword can hold it: trimmed, in ASCII, and short enough once its quotes are doubled.
 */
irf_name irf_fits_ascii(const char *text);

/* `column` counts from 0, so "TUNIT" and 0 give TUNIT1. */
irf_name irf_fits_column_key(const char *stem, size_t column);
irf_name irf_fits_column_name(irf_fits *fits, size_t column);

/* The numbers in a column, all rows together; 0 if it does not hold numbers. */
size_t irf_fits_column_size(irf_fits *fits, size_t column);

/* An undefined value becomes NaN. */
void irf_fits_read_column(irf_fits *fits, size_t column, size_t count, double *values);

/* Starts a file in memory; irf_fits_write writes and closes it. */
void irf_fits_create(irf_fits *fits, const char *name);
irf_status irf_fits_write(irf_fits *fits, irf_output *output, irf_error *error);

/* A new table that records the format's version. Add its columns before any data. */
void irf_fits_add_table(irf_fits *fits);
void irf_fits_add_column(irf_fits *fits, const char *name, const char *form);
void irf_fits_put_text(irf_fits *fits, const char *key, const char *text, const char *comment);
void irf_fits_put_number(irf_fits *fits, const char *key, double value, const char *comment);
void irf_fits_write_column(irf_fits *fits, size_t column, size_t first, size_t count,
                           const double *values);

#endif

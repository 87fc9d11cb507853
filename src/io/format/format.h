/* The formats, and what their readers of coefficients share. */
#ifndef IRF_IO_FORMAT_FORMAT_H
#define IRF_IO_FORMAT_FORMAT_H

#include "io/coefficients.h"
#include "io/columns.h"
#include "io/formats.h"

typedef struct irf_coefficient_request {
    irf_coefficient_options options;
    irf_notes *notes;
} irf_coefficient_request;

/* For a file that fixes its own convention, which is `stated` if it holds real coefficients and
 * NULL if it holds the library's. Refuses flags that contradict it. */
irf_status irf_check_stated_convention(const char *source, const irf_convention *stated,
                                       const irf_coefficient_request *request, irf_error *error);

extern const irf_format irf_format_alm, irf_format_freesurfer, irf_format_hdf5, irf_format_healpix,
    irf_format_icgem, irf_format_shtools, irf_format_table;

#endif

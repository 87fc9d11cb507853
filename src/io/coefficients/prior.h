/* The power spectrum that a fit is to expect, from rows of `l C_l`. */
#ifndef IRF_IO_COEFFICIENTS_PRIOR_H
#define IRF_IO_COEFFICIENTS_PRIOR_H

#include "io/field_kind.h"
#include "io/stream/input.h"

/* The degrees that are fitted. The file must give each, and may give others. */
typedef struct irf_prior_request {
    int bandlimit;
    irf_field_kind kind;
    int lmin;
    bool even_degrees;
} irf_prior_request;

/* Sets `*spectra` to L values of C_l for one component after another, for the caller to
 * irf_release; NULL on failure. They are 0 where the file has none. A row has a C_l for each
 * component, but E and B alone may share one. */
irf_status irf_read_prior(const char *path, const irf_prior_request *request, double **spectra,
                          irf_error *error);
irf_status irf_read_prior_from(irf_input *input, const irf_prior_request *request, double **spectra,
                               irf_error *error);

#endif

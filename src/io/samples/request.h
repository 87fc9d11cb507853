/* From the user's options to the columns that a format reads. */
#ifndef IRF_IO_SAMPLES_REQUEST_H
#define IRF_IO_SAMPLES_REQUEST_H

#include "io/formats.h"
#include "io/samples/columns.h"

/* For the file of samples, and for that of --points. */
irf_column_request irf_request_samples(const irf_sample_options *options, irf_notes *notes);
irf_column_request irf_request_points(const irf_sample_options *options, irf_notes *notes);

/* The format called `name`, or else the content's. Refuses options that it has no use for. */
irf_status irf_choose_sample_format(irf_input *input, const char *name,
                                    const irf_column_request *request, const irf_format **format,
                                    irf_error *error);

/* Refuses columns that lack the positions or the values which the request needs. */
irf_status irf_read_columns(irf_input *input, const irf_format *format,
                            const irf_column_request *request, irf_columns *columns,
                            irf_error *error);

/* Both of those. */
irf_status irf_read_all_columns(irf_input *input, const char *name,
                                const irf_column_request *request, irf_columns *columns,
                                irf_error *error);

#endif

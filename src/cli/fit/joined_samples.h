/* One data set from the samples of several files. */
#ifndef IRF_CLI_FIT_JOINED_SAMPLES_H
#define IRF_CLI_FIT_JOINED_SAMPLES_H

#include "cli/frame/command.h"
#include "io/samples/samples.h"

/* A file that is given twice would count twice. */
irf_status cli_refuse_repeats(const cli_arguments *arguments, irf_error *error);

/* Refuses a file whose signals, units, frame or having weights differ from the first's. */
irf_status cli_check_same_signals(const char *first_path, const irf_samples *first,
                                  const char *path, const irf_samples *samples, irf_error *error);

/* Puts the files' samples one after another, and numbers the rows on through them all. It releases
 * each file once it is copied. The caller releases `joined`, whatever comes back. */
irf_status cli_join_samples(irf_samples *files, size_t count, irf_samples *joined,
                            irf_error *error);

#endif

/* The steps of `irf fit` that differ when it keeps moments in place of the samples. */
#ifndef IRF_CLI_STREAM_FIT_H
#define IRF_CLI_STREAM_FIT_H

#include "cli/fit/job.h"
#include "cli/stream/sum.h"

typedef struct cli_stream {
    cli_sum sum;
    struct cli_rereading {
        const cli_fit_job *job;
        size_t group;
    } rereadings[IRF_MAX_MOMENT_GROUPS];
} cli_stream;

/* choice.c */

typedef enum cli_keeping {
    CLI_KEEP_SAMPLES,
    CLI_KEEP_MOMENTS,
    CLI_KEEP_WHAT_FITS /* only reading them will tell */
} cli_keeping;

/* From the options, and from the files' kinds and sizes. Refuses options that need the samples in
 * memory, if the user's choice is moments. */
irf_status cli_choose_keeping(const cli_fit_job *job, cli_keeping *keeping, irf_error *error);

/* Bad usage if an option needs the samples in memory, or needs them again from an input that cannot
 * give them: `unrepeatable`, or NULL. */
irf_status cli_check_streaming(const cli_fit_job *job, const char *unrepeatable, irf_error *error);

bool cli_samples_fit_in_memory(const cli_fit_job *job, double count, size_t columns);

/* fit.c */

/* Sets `samples`; and `stream`, if they were not kept and `samples` only describes them. */
irf_status cli_stream_inputs(cli_fit_job *job, cli_keeping keeping, irf_error *error);

irf_status cli_plan_from_moments(cli_fit_job *job, size_t group, const irf_options *options,
                                 irf_error *error);

/* Walks over all the samples again. A visitor first checks that they are still the same signals. */
irf_status cli_walk_again(const cli_fit_job *job, const char *activity, cli_chunk_visitor visit,
                          void *context, irf_error *error);
irf_status cli_check_unchanged(const cli_fit_job *job, const irf_samples *chunk, const char *name,
                               irf_error *error);

/* What the fit could not do without its samples. */
void cli_report_streaming(const cli_fit_job *job);

/* Accepts NULL. */
void cli_stream_destroy(cli_stream *stream);

/* residuals.c */

irf_status cli_stream_residuals(const cli_fit_job *job, const irf_sample_layout *layout,
                                irf_output *output, irf_error *error);

#endif

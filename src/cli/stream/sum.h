/* The moments of a command's operands, which are files of samples or of moments. */
#ifndef IRF_CLI_STREAM_SUM_H
#define IRF_CLI_STREAM_SUM_H

#include "cli/options/samples.h"
#include "cli/stream/walk.h"
#include "io/moments/digest.h"
#include "io/moments/file.h"

/* It points into itself, so it is never copied. */
typedef struct cli_sum {
    const cli_arguments *arguments;
    cli_sample_options given;
    /* Its visitor is cli_sum_chunk, unless the command puts another before that. */
    cli_walk walk;
    irf_moment_set set;     /* made from the first chunk or file */
    const char *first_name; /* of that file */
    irf_digest digest;      /* of the input that is being read */
    size_t sample_files, moment_files;
    const char *unrepeatable; /* the first input whose samples cannot be read again; or NULL */
} cli_sum;

/* The caller releases `set`, whatever comes back. */
irf_status cli_sum_begin(cli_sum *sum, const cli_arguments *arguments, int bandlimit,
                         irf_error *error);

irf_status cli_sum_operand(cli_sum *sum, const char *path, irf_error *error);

/* A cli_chunk_visitor, whose context is the sum. */
irf_status cli_sum_chunk(irf_samples *chunk, const char *name, void *context, irf_error *error);

/* After the last operand: refuses options that only samples could have used. */
irf_status cli_sum_end(const cli_sum *sum, irf_error *error);

/* Opens a regular file, which costs none of its bytes. False for anything else. */
bool cli_peek(const char *path, irf_input *input);

/* Likewise, and gives the band-limit of its moments, or 0. The caller closes the input. */
irf_status cli_peek_at_moments(const char *path, irf_input *input, int *bandlimit,
                               irf_error *error);

/* The operands that are regular files of moments: how many, and their lowest band-limit. */
irf_status cli_count_moment_files(const cli_arguments *arguments, size_t *count, int *bandlimit,
                                  irf_error *error);

/* From --lmax or --bandlimit, which may be left out if all the operands are such files. */
irf_status cli_find_bandlimit(const cli_arguments *arguments, int *bandlimit, irf_error *error);

#endif

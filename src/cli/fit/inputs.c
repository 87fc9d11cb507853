/* The samples of `irf fit`. Several files are one data set, so they must hold the same signals. */
#include "base/error.h"
#include "base/memory.h"
#include "cli/fit/job.h"
#include "cli/fit/joined_samples.h"
#include "cli/frame/console.h"
#include "cli/options/files.h"
#include "cli/stream/fit.h"
#include "io/coefficients/prior.h"
#include "io/samples/chunks.h"

#include <string.h>
#include <strings.h>

/* Reads the first rows of a regular file. Any fault of theirs is left for the real reading. */
static irf_status holds_both_components(const char *path, const irf_sample_options *options,
                                        bool *holds_both, irf_error *error)
{
    irf_input input;
    irf_chunks *chunks = NULL;
    irf_samples chunk = {0};
    irf_status status = cli_peek(path, &input)
                            ? irf_chunks_open(&chunks, &input, options, 1000, NULL, NULL)
                            : IRF_IO;
    if (status == IRF_OK)
        status = irf_chunks_next(chunks, &chunk, NULL);
    irf_samples_release(&chunk);
    irf_chunks_close(chunks);
    irf_input_close(&input);
    *holds_both = status == IRF_OK;
    return status == IRF_NO_MEMORY ? irf_out_of_memory(error) : IRF_OK;
}

static bool repeats_a_name(const char *vector)
{
    const size_t length = strcspn(vector, ",");
    return strlen(vector) == 2 * length + 1 &&
           strncasecmp(vector, vector + length + 1, length) == 0;
}

/* With --vector, two files are its two components, unless one of them holds both: they are then
 * two parts of a data set, as any other number of files would be. */
static irf_status find_component_files(cli_fit_job *job, irf_error *error)
{
    const cli_arguments *arguments = job->arguments;
    if (arguments->operand_count != 2 || !cli_has(arguments, "vector"))
        return IRF_OK;
    cli_sample_options given;
    bool holds_both = false;
    irf_status status = cli_get_sample_options(arguments, IRF_READ_VALUES, &given, error);
    const bool may_hold_both = status == IRF_OK && !repeats_a_name(given.options.vector);
    for (size_t i = 0; i < 2 && may_hold_both && status == IRF_OK && !holds_both; i++)
        status = holds_both_components(arguments->operands[i], &given.options, &holds_both, error);
    job->has_component_files = !holds_both;
    return status;
}

/* One file; or two, with a component of --vector in each. */
static irf_status read_files(const cli_arguments *arguments, char *const *paths, size_t count,
                             irf_samples *samples, irf_error *error)
{
    irf_input inputs[2] = {0};
    irf_status status = IRF_OK;
    for (size_t i = 0; i < count && status == IRF_OK; i++)
        status = irf_input_open(&inputs[i], paths[i], error);
    if (status == IRF_OK)
        status = cli_read_fields(arguments, inputs, count, IRF_READ_VALUES, samples, error);
    irf_input_close(&inputs[0]);
    irf_input_close(&inputs[1]);
    return status;
}

static irf_status read_and_join(const cli_arguments *arguments, irf_samples *samples,
                                irf_error *error)
{
    char *const *paths = arguments->operands;
    const size_t count = arguments->operand_count;
    irf_samples *files = irf_allocate(count, sizeof *files);
    if (!files)
        return irf_out_of_memory(error);
    irf_status status = IRF_OK;
    for (size_t i = 0; i < count && status == IRF_OK; i++) {
        status = read_files(arguments, paths + i, 1, &files[i], error);
        if (status == IRF_OK)
            status = cli_check_same_signals(paths[0], &files[0], paths[i], &files[i], error);
    }
    if (status == IRF_OK)
        status = cli_join_samples(files, count, samples, error);
    for (size_t i = 0; i < count; i++)
        irf_samples_release(&files[i]);
    irf_release(files);
    return status;
}

static void describe_coefficients(const irf_samples *samples, irf_coefficients *coefficients)
{
    coefficients->signal_count = samples->signal_count;
    coefficients->is_complex = samples->is_complex;
    coefficients->kind = samples->kind;
    coefficients->names = samples->names;
    coefficients->units = samples->units;
    coefficients->frame = samples->frame;
}

static irf_status read_prior(cli_fit_job *job, const char *path, irf_error *error)
{
    const irf_prior_request request = {job->coefficients.bandlimit, job->samples.kind,
                                       job->options.lmin, job->options.even_degrees};
    if (!job->samples.weights)
        cli_note(
            "the samples have no sigma, so --prior weighs against noise of about 1 in their unit");
    return irf_read_prior(path, &request, &job->prior, error);
}

irf_status cli_read_fit_inputs(cli_fit_job *job, irf_error *error)
{
    const cli_arguments *arguments = job->arguments;
    const size_t count = arguments->operand_count;
    const char *prior = cli_text(arguments, "prior", NULL);
    cli_keeping keeping = CLI_KEEP_SAMPLES;
    irf_status status = find_component_files(job, error);
    const bool is_one_set = count == 1 || job->has_component_files;
    if (status == IRF_OK && !is_one_set)
        status = cli_refuse_repeats(arguments, error);
    if (status == IRF_OK)
        status = cli_choose_keeping(job, &keeping, error);
    if (status != IRF_OK)
        return status;
    if (keeping != CLI_KEEP_SAMPLES)
        status = cli_stream_inputs(job, keeping, error);
    else
        status = is_one_set
                     ? read_files(arguments, arguments->operands, count, &job->samples, error)
                     : read_and_join(arguments, &job->samples, error);
    describe_coefficients(&job->samples, &job->coefficients);
    return status == IRF_OK && prior ? read_prior(job, prior, error) : status;
}

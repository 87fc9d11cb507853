#include "cli/stream/sum.h"

#include "base/error.h"
#include "base/memory.h"
#include "cli/fit/joined_samples.h"
#include "cli/frame/console.h"
#include "cli/options/files.h"

#include <string.h>
#include <sys/stat.h>

irf_status cli_sum_begin(cli_sum *sum, const cli_arguments *arguments, int bandlimit,
                         irf_error *error)
{
    *sum = (cli_sum){.arguments = arguments,
                     .walk = {&sum->given.options, bandlimit, true, "summing", cli_sum_chunk, sum}};
    return cli_get_sample_options(arguments, IRF_READ_VALUES, &sum->given, error);
}

/* Makes the set for these signals, or checks that they are its own. */
static irf_status admit(cli_sum *sum, const irf_samples *samples, const char *name,
                        irf_error *error)
{
    if (samples->is_grid && !cli_has(sum->arguments, "weights"))
        return irf_fail(error, IRF_INVALID,
                        "%s is a grid, which is weighted by area, and area weights need all the "
                        "points at once; fit it in memory, or give --weights none",
                        name);
    if (sum->first_name)
        return cli_check_same_signals(sum->first_name, &sum->set.about, name, samples, error);
    sum->first_name = name;
    return irf_moment_set_create(&sum->set, sum->walk.bandlimit, samples, name, error);
}

static irf_status name_failure(irf_status status, const char *name, irf_error *error)
{
    return status == IRF_INVALID ? irf_fail(error, status, "%s: %s", name, error->message) : status;
}

irf_status cli_sum_chunk(irf_samples *chunk, const char *name, void *context, irf_error *error)
{
    cli_sum *sum = context;
    if (chunk->count == 0 && sum->digest.count == 0)
        return irf_fail(error, IRF_INVALID, "%s has no sample to add", name);
    irf_status status = chunk->count > 0 ? admit(sum, chunk, name, error) : IRF_OK;
    if (status == IRF_OK)
        status = name_failure(irf_moment_set_add(&sum->set, chunk, error), name, error);
    irf_digest_add(&sum->digest, chunk);
    if (status != IRF_OK || chunk->count > 0)
        return status;
    const irf_name key = irf_digest_key(sum->digest);
    sum->digest = (irf_digest){0};
    return irf_moments_record_input(irf_moment_set_inputs(&sum->set), name, key.text, error);
}

static irf_status add_moments(cli_sum *sum, irf_input *input, irf_error *error)
{
    irf_moment_set set;
    irf_run_record run;
    irf_status status = irf_read_moments(input, &set, &run, error);
    if (status == IRF_OK && set.bandlimit < sum->walk.bandlimit)
        status =
            irf_fail(error, IRF_INVALID,
                     "the moments in %s reach lmax %d, not %d; lower --lmax, or sum the samples "
                     "again",
                     input->name, set.bandlimit - 1, sum->walk.bandlimit - 1);
    if (status == IRF_OK)
        status = admit(sum, &set.about, input->name, error);
    if (status == IRF_OK)
        status = name_failure(irf_moment_set_merge(&sum->set, &set, error), input->name, error);
    if (status == IRF_OK && run.pending > 0)
        cli_warn(
            "%s is unfinished: irf accumulate stopped with %zu of its inputs still to add. Run "
            "it again to resume",
            input->name, run.pending);
    irf_moment_set_release(&set);
    irf_release(run.operands);
    return status;
}

static bool is_regular(const char *path)
{
    struct stat facts;
    return strcmp(path, "-") != 0 && stat(path, &facts) == 0 && S_ISREG(facts.st_mode);
}

irf_status cli_sum_operand(cli_sum *sum, const char *path, irf_error *error)
{
    const char *points = sum->given.options.points_path;
    irf_input input = {0};
    irf_status status = irf_input_open(&input, path, error);
    int bandlimit = 0;
    if (status == IRF_OK)
        status = irf_moments_file_bandlimit(&input, &bandlimit, error);
    const bool holds_moments = bandlimit > 0;
    if (!sum->unrepeatable && (holds_moments || !input.is_repeatable))
        sum->unrepeatable = input.name;
    if (!sum->unrepeatable && points && !is_regular(points))
        sum->unrepeatable = "the file of --points";
    sum->moment_files += holds_moments;
    sum->sample_files += !holds_moments;
    if (status == IRF_OK)
        status = holds_moments ? add_moments(sum, &input, error)
                               : cli_walk_input(&sum->walk, &input, error);
    irf_input_close(&input);
    return status;
}

irf_status cli_sum_end(const cli_sum *sum, irf_error *error)
{
    if (sum->sample_files > 0 || sum->moment_files == 0)
        return IRF_OK;
    const irf_sample_options *options = &sum->given.options;
    const irf_field_kind kind = sum->set.about.kind;
    if ((options->spin && options->spin != irf_field_spin(kind)) ||
        (options->pol && kind != IRF_FIELD_POLARISED))
        return irf_fail(error, IRF_INVALID,
                        "the moments in %s are of another kind of field than %s", sum->first_name,
                        options->pol ? "--pol says" : "--spin says");
    return cli_forbid(sum->arguments,
                      "columns angles points point-columns field missing slice extent registration "
                      "axes vector ",
                      "says how to read samples, and the inputs are moments", error);
}

bool cli_peek(const char *path, irf_input *input)
{
    *input = (irf_input){0};
    return is_regular(path) && irf_input_open(input, path, NULL) == IRF_OK;
}

irf_status cli_peek_at_moments(const char *path, irf_input *input, int *bandlimit, irf_error *error)
{
    *input = (irf_input){0};
    *bandlimit = 0;
    const irf_status status = is_regular(path) ? irf_input_open(input, path, NULL) : IRF_IO;
    if (status == IRF_OK)
        return irf_moments_file_bandlimit(input, bandlimit, error);
    return status == IRF_NO_MEMORY ? irf_out_of_memory(error) : IRF_OK;
}

irf_status cli_count_moment_files(const cli_arguments *arguments, size_t *count, int *bandlimit,
                                  irf_error *error)
{
    irf_status status = IRF_OK;
    *count = 0;
    for (size_t i = 0; i < arguments->operand_count && status == IRF_OK; i++) {
        irf_input input;
        int found;
        status = cli_peek_at_moments(arguments->operands[i], &input, &found, error);
        irf_input_close(&input);
        if (found > 0 && ((*count)++ == 0 || found < *bandlimit))
            *bandlimit = found;
    }
    return status;
}

irf_status cli_find_bandlimit(const cli_arguments *arguments, int *bandlimit, irf_error *error)
{
    size_t count = 0;
    *bandlimit = cli_bandlimit(arguments);
    const irf_status status =
        *bandlimit == 0 ? cli_count_moment_files(arguments, &count, bandlimit, error) : IRF_OK;
    return status != IRF_OK || (count > 0 && count == arguments->operand_count)
               ? status
               : cli_require_one(arguments, "lmax", "bandlimit", error);
}

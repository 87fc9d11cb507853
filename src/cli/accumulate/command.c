/* irf accumulate: the moments of samples, or the sum of moments. */
#include "base/error.h"
#include "base/machine.h"
#include "cli/accumulate/resume.h"
#include "cli/fit/joined_samples.h"
#include "cli/frame/console.h"
#include "cli/frame/interrupt.h"
#include "cli/options/files.h"
#include "cli/results/field_words.h"
#include "cli/results/outputs.h"

#include <errno.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

static const char *weights_name(size_t index)
{
    return index == 0 ? "none" : NULL;
}

static const cli_option options[] = {
    {"lmax", CLI_INTEGER, "N",
     "serve fits up to degree N (default, for moments alone: the lowest of theirs)", .most = 1e9},
    {"bandlimit", CLI_INTEGER, "L", "the same as --lmax L-1", .least = 1},
    {"output", CLI_TEXT, "FILE", "where to write the moments, in HDF5", .letter = 'o'},
    {"resume", CLI_FLAG,
     .help = "add to that file if it exists, and skip the inputs that it holds"},
    {.group = cli_point_options},
    {.group = cli_value_options},
    {.group = cli_field_options},
    {.group = cli_input_format_options},
    {"weights", CLI_TEXT, "KIND", "take a netCDF or matrix grid without its area weights",
     .choices = weights_name},
    {0},
};

/* All that can be told before hours of reading. */
static irf_status check(const cli_arguments *arguments, const char *output, irf_error *error)
{
    irf_status status = cli_require(arguments, "output", error);
    if (status == IRF_OK)
        status = cli_check_file_options(arguments, error);
    const irf_span extension = irf_extension(output);
    const irf_format *format = NULL;
    if (status == IRF_OK &&
        (irf_output_format(output, NULL, IRF_FILE_SAMPLES, false, &format, NULL) != IRF_OK ||
         (format != &irf_format_hdf5 && irf_is_one_of(extension, format->extensions))))
        status =
            irf_fail(error, CLI_BAD_USAGE, "cannot write %s: moments are HDF5; use .h5", output);
    if (status == IRF_OK)
        status = cli_refuse_repeats(arguments, error);
    for (size_t i = 0; status == IRF_OK && i < arguments->operand_count; i++) {
        const char *path = arguments->operands[i];
        if (strcmp(path, "-") != 0 && access(path, R_OK) != 0)
            status = irf_fail(error, IRF_IO, "cannot read %s: %s", path, strerror(errno));
        else if (strcmp(path, "-") != 0 && strcmp(path, output) == 0)
            status = irf_fail(error, IRF_INVALID,
                              "the output %s would replace that input; to add to it, give --resume "
                              "and only the other inputs",
                              output);
    }
    return status == IRF_OK ? cli_check_outputs(arguments, &output, 1, error) : status;
}

static irf_status save(const cli_sum *sum, const cli_ledger *ledger, const char *path,
                       irf_error *error)
{
    const irf_run_record run = {sum->arguments->operand_count - ledger->done, ledger->lines.text};
    irf_output output;
    irf_status status = cli_open_output(&output, path, error);
    if (status == IRF_OK)
        status = irf_write_moments(&output, &sum->set, &run, error);
    status = cli_finish_outputs(&output, 1, status, error);
    cli_stop_at_once(true);
    return status;
}

/* Only a file that is replaced by name can be written more than once. */
static bool can_be_rewritten(const char *path)
{
    irf_output trial;
    struct stat facts;
    if (strcmp(path, "-") == 0 || (stat(path, &facts) == 0 && !S_ISREG(facts.st_mode)) ||
        irf_output_open(&trial, path, NULL) != IRF_OK)
        return false;
    const bool is_renamed = *trial.temporary;
    irf_output_discard(&trial);
    return is_renamed;
}

/* Saves after each file of samples. Moments are quicker to add again than to save. */
static irf_status add_operands(cli_sum *sum, cli_ledger *ledger, const char *output,
                               irf_error *error)
{
    const cli_arguments *arguments = sum->arguments;
    const bool saves_as_it_goes = can_be_rewritten(output);
    irf_status status = IRF_OK;
    size_t saved = ledger->done;
    for (size_t i = 0; status == IRF_OK && i < arguments->operand_count; i++) {
        if (ledger->is_done[i])
            continue;
        const size_t sample_files = sum->sample_files;
        status = cli_enter_operand(ledger, arguments, i, error);
        if (status == IRF_OK)
            status = cli_sum_operand(sum, arguments->operands[i], error);
        if (status == IRF_OK && saves_as_it_goes && sum->sample_files > sample_files &&
            ledger->done < arguments->operand_count &&
            (status = save(sum, ledger, output, error)) == IRF_OK)
            saved = ledger->done;
    }
    if (status == IRF_OK)
        status = cli_sum_end(sum, error);
    if (status == IRF_OK)
        return save(sum, ledger, output, error);
    if (saved > 0)
        cli_warn("%s holds %zu of the %zu inputs; the same command will go on from there", output,
                 saved, arguments->operand_count);
    return status;
}

static void report(const cli_sum *sum, const char *output, double seconds)
{
    const irf_samples *about = &sum->set.about;
    const size_t dropped = about->dropped_missing + about->dropped_zero_weight;
    irf_moments_info info = IRF_MOMENTS_INFO_INIT;
    irf_moments_describe(irf_moment_set_inputs(&sum->set), &info);
    cli_say("samples       %zu used%s, %zu dropped, from %zu input%s", about->count,
            about->weights ? " with weights" : "", dropped, info.input_count,
            cli_plural(info.input_count));
    cli_say("moments       %s (lmax %d, %s)", cli_output_name(output), info.bandlimit - 1,
            cli_count_fields(about->kind, about->signal_count, about->is_complex));
    cli_json_number("inputs", (double)info.input_count);
    cli_json_number("inputs_skipped", (double)(sum->arguments->operand_count - sum->sample_files -
                                               sum->moment_files));
    cli_json_number("samples_used", (double)about->count);
    cli_json_number("samples_dropped", (double)dropped);
    cli_json_number("lmax", info.bandlimit - 1);
    cli_json_number("signals", (double)about->signal_count);
    cli_json_field_kind(about->kind);
    cli_json_number("seconds", seconds);
    cli_json_text("output", output);
}

static irf_status run(const cli_arguments *arguments, irf_error *error)
{
    const double start = irf_seconds();
    const char *output = cli_text(arguments, "output", "-");
    cli_sum sum = {0};
    cli_ledger ledger = {0};
    int bandlimit = 0;
    irf_status status = cli_find_bandlimit(arguments, &bandlimit, error);
    if (status == IRF_OK)
        status = cli_sum_begin(&sum, arguments, bandlimit, error);
    if (status == IRF_OK)
        status = check(arguments, output, error);
    if (status == IRF_OK)
        status = cli_open_ledger(&ledger, &sum, output, error);
    if (status == IRF_OK)
        status = add_operands(&sum, &ledger, output, error);
    if (status == IRF_OK)
        report(&sum, output, irf_seconds() - start);
    cli_release_ledger(&ledger);
    irf_moment_set_release(&sum.set);
    return status;
}

const cli_command cli_accumulate_command = {
    .name = "accumulate",
    .summary = "sum any number of samples into moments, for fit",
    .usage = "FILE... --lmax N -o MOMENTS.h5 [options]",
    .description =
        "Reads samples in constant memory, and keeps the sums that a fit needs. irf fit takes the "
        "result, for any lmax up to this one and any penalty. An input may itself be moments, so "
        "parts of a data set can be summed apart and then together. An input that would count "
        "twice is refused.\n"
        "The output is saved whole after each file of samples. If the run stops, the same command "
        "goes on from there.",
    .examples = "irf accumulate orbit-*.txt.gz --lmax 511 -o moments.h5\n"
                "irf accumulate north.h5 south.h5 -o planet.h5",
    .operand = "FILE",
    .operand_repeats = true,
    .options = options,
    .run = run,
};

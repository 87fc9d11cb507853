/* Whether `irf fit` keeps its samples or only their moments. */
#include "base/error.h"
#include "cli/frame/console.h"
#include "cli/stream/fit.h"
#include "io/containers/hdf5_file.h"

#include <math.h>
#include <string.h>
#include <sys/stat.h>

static bool is_given_as(const cli_arguments *arguments, const char *name, const char *value)
{
    return strcmp(cli_text(arguments, name, ""), value) == 0;
}

/* NULL if there is none. */
static const char *option_needing_points(const cli_fit_job *job)
{
    const cli_arguments *arguments = job->arguments;
    if (job->options.passes > 0)
        return "--passes";
    if (job->options.engine == IRF_ENGINE_DENSE)
        return "--engine dense";
    if (job->options.sampling != IRF_SAMPLING_AUTO)
        return "--sampling";
    if (strstr(cli_text(arguments, "partition", ""), "patches"))
        return "a --partition into patches";
    if (is_given_as(arguments, "weights", "area"))
        return "--weights area";
    if (job->has_component_files)
        return "--vector with a component in each of two files";
    const char *residuals = cli_text(arguments, "residuals", NULL);
    const irf_format *format = &irf_format_table;
    if (residuals)
        (void)irf_output_format(residuals, NULL, IRF_FILE_SAMPLES, false, &format, NULL);
    return format == &irf_format_table ? NULL : "--residuals to anything but a table";
}

irf_status cli_check_streaming(const cli_fit_job *job, const char *unrepeatable, irf_error *error)
{
    const char *option = option_needing_points(job);
    if (option)
        return irf_fail(error, CLI_BAD_USAGE,
                        "%s needs all the samples in memory, and this fit keeps only their moments",
                        option);
    if (unrepeatable && cli_has(job->arguments, "residuals"))
        return irf_fail(error, CLI_BAD_USAGE,
                        "--residuals needs the samples a second time, which %s cannot give; fit "
                        "files of samples, or leave it out",
                        unrepeatable);
    return IRF_OK;
}

bool cli_samples_fit_in_memory(const cli_fit_job *job, double count, size_t columns)
{
    /* Reading and joining take a little more than the fit does. */
    return irf_check_size(job->coefficients.bandlimit, (size_t)fmin(1.25 * count, 1e18), columns,
                          &job->options, NULL) != IRF_TOO_LARGE;
}

typedef struct estimate {
    double rows;
    size_t columns;  /* at most */
    bool is_partial; /* an input's size cannot be told */
    const char *unrepeatable;
} estimate;

/* From the lines at its head. */
static void estimate_table(const irf_input *input, estimate *size)
{
    struct stat facts;
    size_t lines = 1;
    for (size_t i = 0; i < input->size; i++)
        lines += input->bytes[i] == '\n' ||
                 (input->bytes[i] == '\r' && i + 1 < input->size && input->bytes[i + 1] != '\n');
    const double width = (double)input->size / (double)lines;
    if (input->is_file && stat(input->name, &facts) == 0)
        size->rows += (double)facts.st_size / width;
    size->is_partial = size->is_partial || !input->is_file;
    size->columns = (size_t)fmax((double)size->columns, width / 6);
}

static void estimate_hdf5(irf_input *input, estimate *size)
{
    irf_hdf5 *file = irf_hdf5_open_input(input);
    const irf_hdf5_shape shape = irf_hdf5_get_shape(file, "/values");
    irf_hdf5_close(file);
    size->rows += (double)shape.rows;
    size->columns = (size_t)fmax((double)size->columns, 2 * fmax((double)shape.columns, 1));
}

/* Other formats are read whole in any case, and count for nothing. */
static estimate estimate_inputs(const cli_arguments *arguments)
{
    estimate size = {.columns = 1};
    for (size_t i = 0; i < arguments->operand_count; i++) {
        const char *path = arguments->operands[i];
        const irf_format *format = NULL;
        irf_input input;
        struct stat facts;
        const bool is_standard = strcmp(path, "-") == 0;
        if (cli_peek(path, &input))
            (void)irf_input_format(&input, cli_text(arguments, "input-format", NULL),
                                   IRF_FILE_SAMPLES, &format, NULL);
        else if (is_standard || (stat(path, &facts) == 0 && !S_ISREG(facts.st_mode)))
            size.unrepeatable = is_standard ? "standard input" : path;
        if (format == &irf_format_table)
            estimate_table(&input, &size);
        else if (format == &irf_format_hdf5)
            estimate_hdf5(&input, &size);
        irf_input_close(&input);
    }
    size.is_partial = size.is_partial || size.unrepeatable;
    return size;
}

irf_status cli_choose_keeping(const cli_fit_job *job, cli_keeping *keeping, irf_error *error)
{
    const cli_arguments *arguments = job->arguments;
    int bandlimit = 0;
    *keeping = CLI_KEEP_MOMENTS;
    size_t moment_files = 0;
    const irf_status status = cli_count_moment_files(arguments, &moment_files, &bandlimit, error);
    if (status != IRF_OK)
        return status;
    if (moment_files > 0)
        return cli_check_streaming(job, "moments", error);
    const estimate size = estimate_inputs(arguments);
    if (cli_has(arguments, "stream"))
        return cli_check_streaming(job, size.unrepeatable, error);
    const bool may_stream = cli_check_streaming(job, size.unrepeatable, NULL) == IRF_OK &&
                            !cli_has(arguments, "points") && !cli_has(arguments, "extent") &&
                            cli_samples_fit_in_memory(job, 1, 1);
    if (!may_stream ||
        (!size.is_partial && cli_samples_fit_in_memory(job, 1.5 * size.rows, size.columns)))
        *keeping = CLI_KEEP_SAMPLES;
    else if (cli_samples_fit_in_memory(job, size.rows / 1.5, 1))
        *keeping = CLI_KEEP_WHAT_FITS;
    return IRF_OK;
}

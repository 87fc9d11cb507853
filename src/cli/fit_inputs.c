/* The samples of `irf fit`. Several files are one data set, so they must hold the same signals. */
#include "base/error.h"
#include "base/memory.h"
#include "cli/file_options.h"
#include "cli/fit_job.h"
#include "cli/joined_samples.h"

#include <sys/stat.h>

typedef struct file_identity {
    dev_t device;
    ino_t inode;
} file_identity;

/* A file that is given twice would count twice. */
static irf_status refuse_repeats(const cli_arguments *arguments, irf_error *error)
{
    char *const *paths = arguments->operands;
    file_identity *files = irf_allocate(arguments->operand_count, sizeof *files);
    irf_status status = files ? IRF_OK : irf_out_of_memory(error);
    for (size_t i = 0; i < arguments->operand_count && status == IRF_OK; i++) {
        struct stat facts;
        if (stat(paths[i], &facts) != 0 || !S_ISREG(facts.st_mode))
            continue;
        files[i] = (file_identity){facts.st_dev, facts.st_ino};
        for (size_t j = 0; j < i && status == IRF_OK; j++)
            if (files[j].device == facts.st_dev && files[j].inode == facts.st_ino)
                status = irf_fail(error, CLI_BAD_USAGE, "%s and %s are the same file; give it once",
                                  paths[j], paths[i]);
    }
    irf_release(files);
    return status;
}

static irf_status read_file(const cli_arguments *arguments, const char *path, irf_samples *samples,
                            irf_error *error)
{
    irf_input input = {0};
    irf_status status = irf_input_open(&input, path, error);
    if (status == IRF_OK)
        status = cli_read_samples(arguments, &input, IRF_READ_VALUES, samples, error);
    irf_input_close(&input);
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
    irf_status status = refuse_repeats(arguments, error);
    for (size_t i = 0; i < count && status == IRF_OK; i++) {
        status = read_file(arguments, paths[i], &files[i], error);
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

irf_status cli_read_fit_inputs(cli_fit_job *job, irf_error *error)
{
    const cli_arguments *arguments = job->arguments;
    const irf_status status = arguments->operand_count == 1
               ? read_file(arguments, arguments->operand, &job->samples, error)
               : read_and_join(arguments, &job->samples, error);
    describe_coefficients(&job->samples, &job->coefficients);
    return status;
}

#include "io/samples/samples.h"

#include "base/error.h"
#include "base/memory.h"
#include "io/formats.h"
#include "io/samples/chunks.h"

#include <string.h>

irf_status irf_read_samples_from(irf_input *input, const irf_sample_options *options,
                                 irf_samples *samples, irf_notes *notes, irf_error *error)
{
    static const irf_sample_options defaults = {0};
    irf_chunks *chunks;
    *samples = (irf_samples){0};
    irf_status status =
        irf_chunks_open(&chunks, input, options ? options : &defaults, 0, notes, error);
    if (status == IRF_OK)
        status = irf_chunks_next(chunks, samples, error);
    irf_chunks_close(chunks);
    return status;
}

irf_status irf_read_samples(const char *path, const irf_sample_options *options,
                            irf_samples *samples, irf_notes *notes, irf_error *error)
{
    *samples = (irf_samples){0};
    if (options && options->points_path && strcmp(path, "-") == 0 &&
        strcmp(options->points_path, "-") == 0)
        return irf_fail(
            error, IRF_INVALID,
            "the samples and --points cannot both be standard input; put one in a file");
    irf_input input;
    irf_status status = irf_input_open(&input, path, error);
    if (status == IRF_OK)
        status = irf_read_samples_from(&input, options, samples, notes, error);
    irf_input_close(&input);
    return status;
}

void irf_samples_release(irf_samples *samples)
{
    irf_release(samples->theta);
    irf_release(samples->phi);
    irf_release(samples->weights);
    irf_release(samples->values);
    irf_release(samples->names);
    irf_release(samples->units);
    irf_release(samples->rows);
    irf_release(samples->mesh.bytes);
    *samples = (irf_samples){0};
}

irf_status irf_write_samples(irf_output *output, const irf_samples *samples,
                             const irf_sample_layout *layout, irf_error *error)
{
    static const irf_sample_layout defaults = {0};
    layout = layout ? layout : &defaults;
    const irf_format *format;
    const irf_status status = irf_output_format(output->path, layout->format, IRF_FILE_SAMPLES,
                                                samples->is_complex, &format, error);
    return status == IRF_OK ? format->write_samples(output, samples, layout, error) : status;
}

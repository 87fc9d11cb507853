#include "io/samples/chunks.h"

#include "base/error.h"
#include "base/memory.h"
#include "io/samples/assemble.h"
#include "io/samples/request.h"

struct irf_chunks {
    irf_input *input;
    const irf_sample_options *options;
    const irf_format *format;
    irf_column_request request;
    irf_columns values, points; /* the second only with --points */
    irf_assembly assembly;
    bool has_ended, can_rewind;
    size_t earlier_row_count; /* of the whole file, when it was last read; or 0 */
};

irf_status irf_chunks_open(irf_chunks **chunks, irf_input *input, const irf_sample_options *options,
                           size_t most_rows, irf_notes *notes, irf_error *error)
{
    *chunks = NULL;
    irf_chunks opened = {.input = input,
                         .options = options,
                         .request = irf_request_samples(options, notes),
                         .assembly = {.options = options, .notes = notes},
                         .can_rewind = input->is_repeatable};
    opened.request.most_rows = options->points_path ? 0 : most_rows;
    irf_status status = irf_check_sample_options(options, error);
    if (status == IRF_OK)
        status = irf_choose_sample_format(input, options->format, &opened.request, &opened.format,
                                          error);
    if (status == IRF_OK && !(*chunks = irf_duplicate(&opened, 1, sizeof opened)))
        return irf_out_of_memory(error);
    return status;
}

static irf_status read_points(irf_chunks *chunks, irf_error *error)
{
    const irf_columns *values = &chunks->values, *points = &chunks->points;
    const irf_column_request request = irf_request_points(chunks->options, chunks->request.notes);
    irf_input input;
    irf_status status = irf_input_open(&input, chunks->options->points_path, error);
    if (status == IRF_OK)
        status = irf_read_all_columns(&input, NULL, &request, &chunks->points, error);
    chunks->can_rewind &= input.is_repeatable;
    irf_input_close(&input);
    if (status == IRF_OK && points->row_count != values->row_count)
        return irf_fail(error, IRF_INVALID,
                        "%s has %zu samples, but %s has %zu points; they must match row for row",
                        values->source, values->row_count, points->source, points->row_count);
    return status;
}

static irf_status read_chunk(irf_chunks *chunks, irf_samples *chunk, irf_error *error)
{
    irf_columns *values = &chunks->values;
    irf_columns *points = chunks->options->points_path ? &chunks->points : values;
    if (!values->reader)
        irf_columns_release(values);
    irf_status status =
        irf_read_columns(chunks->input, chunks->format, &chunks->request, values, error);
    if (status == IRF_OK && points != values)
        status = read_points(chunks, error);
    if (status == IRF_OK)
        status = irf_assemble_samples(&chunks->assembly, points, values, chunk, error);
    chunk->mesh = points->mesh;
    points->mesh = (irf_mesh){0};
    const size_t rows = chunks->request.first_row += values->row_count;
    chunks->has_ended = !values->has_more;
    if (status == IRF_OK && chunks->has_ended && chunks->earlier_row_count &&
        rows != chunks->earlier_row_count)
        return irf_fail(error, IRF_IO,
                        "%s changed while it was being read: it had %zu rows, and now has %zu",
                        values->source, chunks->earlier_row_count, rows);
    return status;
}

irf_status irf_chunks_next(irf_chunks *chunks, irf_samples *chunk, irf_error *error)
{
    irf_status status = IRF_OK;
    *chunk = (irf_samples){0};
    while (status == IRF_OK && chunk->count == 0 && !chunks->has_ended) {
        const size_t missing = chunk->dropped_missing, weightless = chunk->dropped_zero_weight;
        irf_samples_release(chunk);
        status = read_chunk(chunks, chunk, error);
        chunk->dropped_missing += missing;
        chunk->dropped_zero_weight += weightless;
    }
    if (status != IRF_OK)
        irf_samples_release(chunk);
    return status;
}

bool irf_chunks_can_rewind(const irf_chunks *chunks)
{
    return chunks->can_rewind;
}

static void release_reading(irf_chunks *chunks)
{
    irf_assembly_release(&chunks->assembly);
    irf_columns_release(&chunks->values);
    irf_columns_release(&chunks->points);
}

irf_status irf_chunks_rewind(irf_chunks *chunks, irf_error *error)
{
    const char *path = chunks->input->name;
    if (!chunks->can_rewind)
        return irf_fail(error, IRF_INVALID, "%s cannot be read again", path);
    release_reading(chunks);
    chunks->assembly.options = chunks->options;
    chunks->earlier_row_count = chunks->has_ended ? chunks->request.first_row : 0;
    chunks->request.first_row = 0;
    chunks->request.notes = NULL;
    chunks->has_ended = false;
    irf_input_close(chunks->input);
    return irf_input_open(chunks->input, path, error);
}

void irf_chunks_close(irf_chunks *chunks)
{
    if (chunks)
        release_reading(chunks);
    irf_release(chunks);
}

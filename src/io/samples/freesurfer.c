/* FreeSurfer triangle surfaces: a signature, text that ends in two line ends, and then, all
 * big-endian, the counts of vertices and faces, float32 x y z, int32 faces, and perhaps a trailer.
 */
#include "io/formats.h"
#include "io/samples/columns.h"

#include "base/error.h"
#include "base/memory.h"
#include "io/samples/roles.h"

#include <float.h>
#include <math.h>
#include <stdint.h>

static const char signature[] = "\xFF\xFF\xFE";

enum { WORD = 4, COUNTS = 2 * WORD, TRIPLE = 3 * WORD };

static uint32_t get_word(const unsigned char *bytes)
{
    return (uint32_t)bytes[0] << 24 | (uint32_t)bytes[1] << 16 | (uint32_t)bytes[2] << 8 | bytes[3];
}

static void put_word(FILE *stream, uint32_t word)
{
    for (int shift = 24; shift >= 0; shift -= 8)
        (void)putc((int)(word >> shift & 0xFF), stream);
}

static irf_status recognise(const irf_input *input, bool *found, irf_error *error)
{
    (void)error;
    *found = irf_input_starts_with(input, signature, strlen(signature));
    return IRF_OK;
}

/* Sets `start` to where the vertices begin. */
static irf_status read_counts(const irf_input *input, irf_mesh *mesh, size_t *start,
                              irf_error *error)
{
    const unsigned char *text_end = memmem(input->bytes, input->size, "\n\n", 2);
    *start = text_end ? (size_t)(text_end - input->bytes) + 2 + COUNTS : SIZE_MAX;
    if (!irf_input_starts_with(input, signature, strlen(signature)) || *start > input->size)
        return irf_fail(error, IRF_INVALID,
                        "%s is truncated, or is not a FreeSurfer triangle surface", input->name);
    mesh->vertex_count = get_word(input->bytes + *start - COUNTS);
    mesh->face_count = get_word(input->bytes + *start - WORD);
    const uint64_t needed = *start + ((uint64_t)mesh->vertex_count + mesh->face_count) * TRIPLE;
    if (needed > input->size)
        return irf_fail(error, IRF_INVALID,
                        "%s is truncated or damaged: it claims %zu vertices and %zu faces, which "
                        "take %.0f bytes, but it has %zu",
                        input->name, mesh->vertex_count, mesh->face_count, (double)needed,
                        input->size);
    return IRF_OK;
}

static irf_status read_faces(const irf_input *input, size_t start, irf_mesh *mesh, irf_error *error)
{
    for (size_t corner = 0; corner < 3 * mesh->face_count; corner++)
        if (get_word(input->bytes + start + corner * WORD) >= mesh->vertex_count)
            return irf_fail(error, IRF_INVALID,
                            "%s is damaged: face %zu uses a vertex that is not among its %zu",
                            input->name, corner / 3, mesh->vertex_count);
    mesh->size = input->size - start;
    mesh->bytes = irf_duplicate(input->bytes + start, mesh->size, 1);
    return mesh->bytes ? IRF_OK : irf_out_of_memory(error);
}

static irf_status read_vertices(const unsigned char *bytes, bool as_points, irf_columns *columns,
                                irf_error *error)
{
    columns->row_count = columns->mesh.vertex_count;
    double *coordinates = irf_allocate_uncleared(columns->row_count, 3 * sizeof *coordinates);
    if (!(columns->storage[0] = coordinates))
        return irf_out_of_memory(error);
    for (size_t i = 0; i < 3 * columns->row_count; i++) {
        const uint32_t word = get_word(bytes + i * WORD);
        float coordinate;
        memcpy(&coordinate, &word, sizeof coordinate);
        coordinates[i] = coordinate;
    }
    const irf_status status = irf_make_columns(columns, 3, error);
    for (size_t k = 0; k < columns->count; k++) {
        irf_column *column = &columns->items[k];
        column->role = as_points ? (irf_role)(IRF_ROLE_X + k) : IRF_ROLE_VALUE;
        column->name = irf_make_name(&"xyz"[k], 1);
        column->data = coordinates + k;
        column->stride = 3;
    }
    return status;
}

static irf_status read_columns(irf_input *input, const irf_column_request *request,
                               irf_columns *columns, irf_error *error)
{
    size_t start = 0;
    columns->row_noun = "vertex";
    irf_status status = irf_input_load(input, error);
    if (status == IRF_OK)
        status = read_counts(input, &columns->mesh, &start, error);
    if (status != IRF_OK)
        return status;
    if (request->wants_points && request->needs_values)
        return irf_fail(error, IRF_INVALID,
                        "%s is a FreeSurfer surface, whose x, y and z are the values; give its "
                        "spherical map for the positions, as in --points lh.sphere",
                        input->name);
    status = read_faces(input, start + columns->mesh.vertex_count * TRIPLE, &columns->mesh, error);
    if (status == IRF_OK)
        status = read_vertices(input->bytes + start, request->wants_points, columns, error);
    if (status == IRF_OK && request->field)
        status = irf_select_fields(columns, 3, request->field, error);
    return status;
}

static irf_status write_samples(irf_output *output, const irf_samples *samples,
                                const irf_sample_layout *layout, irf_error *error)
{
    (void)layout;
    const irf_mesh *mesh = &samples->mesh;
    if (samples->signal_count != 3)
        return irf_fail(
            error, IRF_INVALID,
            "cannot write %s: a FreeSurfer surface needs three signals, x, y and z, not %zu",
            output->path, samples->signal_count);
    if (!mesh->bytes || mesh->vertex_count != samples->count)
        return irf_fail(error, IRF_INVALID,
                        "cannot write %s: a FreeSurfer surface needs faces, and a sample at every "
                        "vertex; take the points from one, as in --points lh.sphere",
                        output->path);
    (void)fprintf(output->stream, "%screated by irf\n\n", signature);
    put_word(output->stream, (uint32_t)mesh->vertex_count);
    put_word(output->stream, (uint32_t)mesh->face_count);
    for (size_t i = 0; i < 3 * samples->count; i++) {
        const double value = samples->values[i % 3 * samples->count + i / 3];
        if (!(fabs(value) <= FLT_MAX))
            return irf_fail(error, IRF_INVALID,
                            "cannot write %s: %g does not fit in single precision", output->path,
                            value);
        const float coordinate = (float)value;
        uint32_t word;
        memcpy(&word, &coordinate, sizeof word);
        put_word(output->stream, word);
    }
    return irf_output_write(output, mesh->bytes, mesh->size, error);
}

const irf_format irf_format_freesurfer = {
    .name = "freesurfer",
    .extensions = ".pial .white .sphere .inflated .smoothwm .surf ",
    .summary = "samples as a FreeSurfer triangle surface",
    .real_only = true,
    .recognise = recognise,
    .read_columns = read_columns,
    .write_samples = write_samples,
};

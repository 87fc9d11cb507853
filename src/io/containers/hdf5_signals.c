#include "io/containers/hdf5_signals.h"

#include "base/error.h"
#include "base/memory.h"

#include <string.h>

irf_status irf_hdf5_finish(irf_hdf5 *file, irf_status status, irf_error *error)
{
    const irf_status own = irf_hdf5_status(file, error);
    irf_hdf5_close(file);
    return own == IRF_OK ? status : own;
}

void *irf_transposed(const void *items, size_t rows, size_t columns, size_t size)
{
    char *result = irf_allocate_uncleared(rows * columns, size);
    for (size_t row = 0; result && row < rows; row++)
        for (size_t column = 0; column < columns; column++)
            memcpy(result + (column * rows + row) * size,
                   (const char *)items + (row * columns + column) * size, size);
    return result;
}

/* Names are one attribute, a line for each signal, and so are units. */
static irf_status put_lines(irf_hdf5 *file, const char *attribute, const irf_name *names,
                            size_t count, irf_error *error)
{
    if (!irf_has_names(names, count))
        return IRF_OK;
    char *text = irf_allocate(count, sizeof *names);
    if (!text)
        return irf_out_of_memory(error);
    for (size_t s = 0, used = 0; s < count; s++)
        used += (size_t)snprintf(text + used, count * sizeof *names - used, "%s%s", s ? "\n" : "",
                                 names[s].text);
    irf_hdf5_set_text(file, "/", attribute, text);
    irf_release(text);
    return IRF_OK;
}

static irf_status get_lines(irf_hdf5 *file, const char *attribute, size_t count, irf_name **names,
                            irf_error *error)
{
    char *text = irf_allocate(count, sizeof **names);
    *names = text ? irf_allocate(count, sizeof **names) : NULL;
    if (*names && irf_hdf5_has(file, "/", attribute))
        irf_hdf5_get_text(file, "/", attribute, text, count * sizeof **names);
    const char *line = text;
    for (size_t s = 0; *names && s < count; s++) {
        const size_t size = strcspn(line, "\n");
        (*names)[s] = irf_make_name(line, size);
        line += size + (line[size] != '\0');
    }
    irf_release(text);
    return *names ? IRF_OK : irf_out_of_memory(error);
}

irf_status irf_hdf5_get_names(irf_hdf5 *file, size_t count, irf_name **names, irf_error *error)
{
    return get_lines(file, "signal_names", count, names, error);
}

irf_status irf_hdf5_get_units(irf_hdf5 *file, size_t count, irf_name **units, irf_error *error)
{
    return get_lines(file, "signal_units", count, units, error);
}

irf_status irf_hdf5_put_units(irf_hdf5 *file, const irf_name *units, size_t count, irf_error *error)
{
    return put_lines(file, "signal_units", units, count, error);
}

irf_status irf_hdf5_put_signals(irf_hdf5 *file, const char *path, irf_hdf5_shape shape,
                                const void *signals, const irf_name *names, irf_error *error)
{
    const size_t count = shape.columns;
    const size_t size = shape.type == IRF_HDF5_COMPLEX ? sizeof(irf_complex) : sizeof(double);
    void *matrix = count > 1 ? irf_transposed(signals, count, shape.rows, size) : NULL;
    if (count > 1 && !matrix)
        return irf_out_of_memory(error);
    shape.columns = count > 1 ? count : 0;
    irf_hdf5_put(file, path, shape, matrix ? matrix : signals);
    irf_release(matrix);
    return put_lines(file, "signal_names", names, count, error);
}

#include "io/samples/hdf5.h"

#include "base/error.h"
#include "base/memory.h"
#include "io/containers/hdf5_signals.h"

static irf_status put_rows(irf_hdf5 *file, const irf_samples *samples, irf_error *error)
{
    int64_t *rows = irf_allocate_uncleared(samples->count, sizeof *rows);
    if (!rows)
        return irf_out_of_memory(error);
    for (size_t p = 0; p < samples->count; p++)
        rows[p] = (int64_t)samples->rows[p] + 1;
    irf_hdf5_put(file, "/rows", (irf_hdf5_shape){IRF_HDF5_INTEGER, samples->count, 0}, rows);
    irf_release(rows);
    return IRF_OK;
}

static irf_status put_values(irf_hdf5 *file, const irf_samples *samples, irf_error *error)
{
    const irf_hdf5_shape shape = {samples->is_complex ? IRF_HDF5_COMPLEX : IRF_HDF5_REAL,
                                  samples->count, samples->signal_count};
    const irf_status status =
        irf_hdf5_put_signals(file, "/values", shape, samples->values, samples->names, error);
    if (samples->kind != IRF_FIELD_SCALAR) {
        irf_hdf5_set_integer(file, "/", "spin", irf_field_spin(samples->kind));
        irf_hdf5_set_integer(file, "/values", "spin", irf_field_spin(samples->kind));
    }
    if (samples->kind == IRF_FIELD_POLARISED)
        irf_hdf5_set_text(file, "/", "components", "IQU");
    return status == IRF_OK ? irf_hdf5_put_units(file, samples->units, samples->signal_count, error)
                            : status;
}

irf_status irf_write_hdf5_samples(irf_output *output, const irf_samples *samples,
                                  const irf_sample_layout *layout, irf_error *error)
{
    irf_hdf5 *file = irf_hdf5_create_version(irf_format_version(samples->kind));
    irf_hdf5_set_text(file, "/", IRF_HDF5_SIGNATURE, "irf");
    irf_hdf5_put_reals(file, "/theta", samples->count, samples->theta);
    irf_hdf5_put_reals(file, "/phi", samples->count, samples->phi);
    if (samples->weights)
        irf_hdf5_put_reals(file, "/weights", samples->count, samples->weights);
    if (layout->comment)
        irf_hdf5_set_text(file, "/", "comment", layout->comment);
    if (samples->frame.text[0])
        irf_hdf5_set_text(file, "/", "frame", samples->frame.text);
    irf_status status =
        layout->residuals && samples->rows ? put_rows(file, samples, error) : IRF_OK;
    if (status == IRF_OK && samples->signal_count > 0)
        status = put_values(file, samples, error);
    return irf_hdf5_finish(file, status == IRF_OK ? irf_hdf5_write(file, output, error) : status,
                           error);
}

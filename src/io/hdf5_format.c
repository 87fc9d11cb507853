/* HDF5 holds samples and coefficients alike, so its entry in the formats stands above both. */
#include "io/coefficients/hdf5.h"
#include "io/containers/hdf5_signals.h"
#include "io/formats.h"
#include "io/samples/hdf5.h"

static irf_status recognise(const irf_input *input, bool *found, irf_error *error)
{
    (void)error;
    *found = irf_is_hdf5(input);
    return IRF_OK;
}

static irf_file_kind kind_of(irf_hdf5 *file)
{
    if (irf_hdf5_has(file, "/coefficients", NULL))
        return IRF_FILE_COEFFICIENTS;
    const bool has_samples =
        irf_hdf5_has(file, "/theta", NULL) || irf_hdf5_has(file, "/values", NULL);
    return has_samples || !irf_hdf5_has(file, "/", "format_version") ? IRF_FILE_SAMPLES
                                                                     : IRF_FILE_RESULTS;
}

static irf_status identify(irf_input *input, irf_file_kind *kind, irf_error *error)
{
    irf_hdf5 *file = irf_hdf5_open_input(input);
    *kind = kind_of(file);
    return irf_hdf5_finish(file, IRF_OK, error);
}

const irf_format irf_format_hdf5 = {
    .name = "hdf5",
    .extensions = ".h5 .hdf5 .hdf ",
    .summary = "samples or coefficients in HDF5",
    .recognise = recognise,
    .identify = identify,
    .read_columns = irf_read_hdf5_columns,
    .write_samples = irf_write_hdf5_samples,
    .read_coefficients = irf_read_hdf5_coefficients,
    .write_coefficients = irf_write_hdf5_coefficients,
};

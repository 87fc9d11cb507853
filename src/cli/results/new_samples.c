#include "cli/results/new_samples.h"

#include "base/error.h"
#include "base/machine.h"
#include "base/memory.h"

static irf_status check_room(double count, double columns, irf_error *error)
{
    const double bytes = count * columns * sizeof(double), available = irf_memory_available();
    if (bytes <= available)
        return IRF_OK;
    return irf_fail(error, IRF_TOO_LARGE,
                    "%.0f points would need %.3g GB of memory, and there is %.3g GB; ask for fewer",
                    count, bytes / 1e9, available / 1e9);
}

irf_status cli_allocate_points(irf_samples *samples, double count, irf_error *error)
{
    const irf_status status = check_room(count, 2, error);
    if (status != IRF_OK)
        return status;
    samples->count = (size_t)count;
    samples->theta = irf_allocate_uncleared(samples->count, sizeof(double));
    samples->phi = irf_allocate_uncleared(samples->count, sizeof(double));
    return samples->theta && samples->phi ? IRF_OK : irf_out_of_memory(error);
}

irf_status cli_allocate_values(irf_samples *samples, size_t signal_count, bool is_complex,
                               irf_error *error)
{
    const size_t columns = signal_count * (is_complex ? 2 : 1);
    const irf_status status = check_room((double)samples->count, 2 + (double)columns, error);
    if (status != IRF_OK)
        return status;
    samples->signal_count = signal_count;
    samples->is_complex = is_complex;
    samples->values = irf_allocate_uncleared(samples->count, columns * sizeof(double));
    return samples->values ? IRF_OK : irf_out_of_memory(error);
}

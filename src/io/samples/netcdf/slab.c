#include "io/samples/netcdf/slab.h"

#include "base/error.h"
#include "base/memory.h"

irf_slab irf_whole_slab(const irf_netcdf_variable *variable, const irf_netcdf_variable *cells)
{
    irf_slab slab = {.variable = variable, .cells = cells, .cell_count = 1};
    for (int k = 0; k < variable->rank; k++)
        slab.counts[k] = variable->lengths[k];
    for (int k = 0; k < cells->rank; k++)
        slab.cell_count *= (double)cells->lengths[k];
    return slab;
}

double irf_slab_signal_count(const irf_slab *slab)
{
    double count = 1;
    for (int k = 0; k < slab->variable->rank; k++)
        count *= irf_is_further(slab, k) ? (double)slab->counts[k] : 1;
    return count;
}

/* How far a step along each of the variable's dimensions moves among the signals. Returns the
 * number of values. */
static size_t find_strides(const irf_slab *slab, size_t strides[IRF_NETCDF_MAX_RANK])
{
    size_t stride = 1;
    for (int k = slab->cells->rank - 1; k >= 0; k--) {
        strides[irf_dimension_place(slab->variable, slab->cells->dimensions[k])] = stride;
        stride *= slab->cells->lengths[k];
    }
    for (int k = slab->variable->rank - 1; k >= 0; k--)
        if (irf_is_further(slab, k)) {
            strides[k] = stride;
            stride *= slab->counts[k];
        }
    return stride;
}

static void rearrange(const irf_slab *slab, const size_t *strides, const double *stored,
                      size_t count, double *signals)
{
    size_t places[IRF_NETCDF_MAX_RANK] = {0}, target = 0;
    for (size_t i = 0; i < count; i++) {
        signals[target] = stored[i];
        for (int k = slab->variable->rank - 1; k >= 0; k--) {
            target += strides[k];
            if (++places[k] < slab->counts[k])
                break;
            target -= places[k] * strides[k];
            places[k] = 0;
        }
    }
}

static bool repeats_a_dimension(const irf_netcdf_variable *variable)
{
    for (int k = 0; k < variable->rank; k++)
        if (irf_dimension_place(variable, variable->dimensions[k]) != k)
            return true;
    return false;
}

irf_status irf_read_slab(irf_netcdf *file, const irf_slab *slab, double *signals, irf_error *error)
{
    if (repeats_a_dimension(slab->variable) || repeats_a_dimension(slab->cells))
        return irf_fail(
            error, IRF_INVALID,
            "%s: %s has one dimension twice, so its cells have no clear positions; give "
            "each axis a dimension of its own",
            file->name, slab->variable->name.text);
    size_t strides[IRF_NETCDF_MAX_RANK] = {0};
    const size_t count = find_strides(slab, strides);
    bool is_in_order = true;
    for (int k = 1; k < slab->variable->rank; k++)
        is_in_order &= strides[k - 1] == strides[k] * slab->counts[k];
    double *stored = is_in_order ? signals : irf_allocate_uncleared(count, sizeof *stored);
    if (!stored)
        return irf_out_of_memory(error);
    irf_netcdf_read(file, slab->variable, slab->starts, slab->counts, stored);
    const irf_status status = irf_netcdf_status(file, error);
    if (!is_in_order) {
        if (status == IRF_OK)
            rearrange(slab, strides, stored, count, signals);
        irf_release(stored);
    }
    return status;
}

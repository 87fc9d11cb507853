#include "io/samples/grid.h"

#include "base/error.h"
#include "base/memory.h"

#include <math.h>

/* Single precision leaves an error of up to 3e-5 in an angle near 360. */
static const double same_meridian = 1e-4;

/* The earlier meridian that this one repeats a turn later, or else itself. */
static size_t find_original(const irf_grid *grid, size_t meridian)
{
    const double *longitudes = grid->longitudes, longitude = longitudes[meridian];
    for (size_t i = 0; i < meridian && fabs(longitude - longitudes[i]) > 360 - same_meridian; i++)
        if (fabs(remainder(longitude - longitudes[i], 360)) < same_meridian)
            return i;
    return meridian;
}

static size_t cell_at(const irf_grid *grid, size_t meridian, size_t parallel)
{
    return grid->latitude_runs_fastest ? meridian * grid->latitude_count + parallel
                                       : parallel * grid->longitude_count + meridian;
}

static irf_status mark_repeats(const irf_grid *grid, irf_columns *columns, irf_error *error)
{
    for (size_t meridian = 0; meridian < grid->longitude_count; meridian++) {
        const size_t original = find_original(grid, meridian);
        if (original == meridian)
            continue;
        if (!columns->repeats &&
            !(columns->repeats = irf_allocate(columns->row_count, sizeof *columns->repeats)))
            return irf_out_of_memory(error);
        for (size_t parallel = 0; parallel < grid->latitude_count; parallel++)
            columns->repeats[cell_at(grid, meridian, parallel)] =
                cell_at(grid, meridian - original, 0);
    }
    return IRF_OK;
}

irf_status irf_expand_grid(const irf_grid *grid, irf_columns *columns, irf_column position[2],
                           irf_error *error)
{
    const irf_status status = irf_check_memory(
        columns->source, 3.0 * (double)grid->longitude_count * (double)grid->latitude_count, error);
    if (status != IRF_OK)
        return status;
    columns->row_count = grid->longitude_count * grid->latitude_count;
    double *angles = irf_allocate_uncleared(columns->row_count, 2 * sizeof *angles);
    if (!(columns->derived = angles))
        return irf_out_of_memory(error);
    for (size_t parallel = 0; parallel < grid->latitude_count; parallel++)
        for (size_t meridian = 0; meridian < grid->longitude_count; meridian++) {
            double *pair = angles + 2 * cell_at(grid, meridian, parallel);
            pair[0] = grid->longitudes[meridian];
            pair[1] = grid->latitudes[parallel];
        }
    for (int k = 0; k < 2; k++) {
        position[k].role = k == 0 ? IRF_ROLE_LON : IRF_ROLE_LAT;
        position[k].unit = IRF_ANGLES_DEGREES;
        position[k].data = angles + k;
        position[k].stride = 2;
    }
    columns->is_grid = columns->own_angles = true;
    return mark_repeats(grid, columns, error);
}

void irf_review_grid(const irf_columns *points, const irf_column *values, irf_notes *notes)
{
    size_t count = 0;
    double largest = 0, difference = 0;
    for (size_t row = 0; points->repeats && row < points->row_count; row++) {
        const size_t back = points->repeats[row];
        count += back > 0;
        if (values) {
            largest = fmax(largest, fabs(irf_cell(values, row)));
            difference =
                fmax(difference, fabs(irf_cell(values, row) - irf_cell(values, row - back)));
        }
    }
    if (difference > 1e-5 * largest)
        irf_add_warning(notes,
                        "%s: %zu cells repeat a meridian and are left out, but their values differ "
                        "from its own by up to %.3g; check the longitudes",
                        points->source, count, difference);
    else if (count > 0)
        irf_add_note(notes, "%s: %zu cells repeat a meridian and are left out", points->source,
                     count);
}

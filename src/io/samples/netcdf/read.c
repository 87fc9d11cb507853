/* Samples in netCDF: grids, curvilinear grids and lists of stations. */
#include "io/formats.h"

#include "base/error.h"
#include "base/memory.h"
#include "io/containers/netcdf_classic.h"
#include "io/foreign.h"
#include "io/samples/netcdf/choice.h"
#include "io/samples/netcdf/components.h"
#include "io/samples/netcdf/locations.h"
#include "io/samples/netcdf/slices.h"
#include "io/samples/netcdf/write.h"

/* The columns that come before the signals, and where in `storage` each kind is kept. */
enum { LONGITUDE, LATITUDE, WEIGHTS, SIGNALS };

/* netCDF-4 is HDF5, and may be in our own layout for that: see samples/hdf5.h. */
static bool has_hdf5_layout(irf_cf_file *file)
{
    irf_netcdf *netcdf = &file->netcdf;
    const irf_netcdf_variable theta = irf_netcdf_describe(netcdf, irf_netcdf_find(netcdf, "theta")),
                              phi = irf_netcdf_describe(netcdf, irf_netcdf_find(netcdf, "phi"));
    const irf_cf_variable *position[2];
    const bool is_located = irf_find_position(file, NULL, position);
    const bool has_values = irf_netcdf_find(netcdf, "values") >= 0;
    if (!is_located)
        return has_values || theta.rank || irf_netcdf_find(netcdf, "coefficients") >= 0;
    if (!theta.rank || !phi.rank)
        return false;
    const bool are_axes = irf_are_axes(position) && position[0]->stored.id == phi.id;
    return theta.rank == 1 && phi.rank == 1 && theta.lengths[0] == phi.lengths[0] && !are_axes &&
           (has_values || file->count <= 3);
}

static irf_status has_cf_layout(const irf_input *input, bool *found, irf_error *error)
{
    irf_cf_file file = {0};
    irf_status status = irf_netcdf_peek(&file.netcdf, input, error);
    if (status == IRF_OK)
        status = irf_survey_netcdf(&file, error);
    *found = status == IRF_OK && !has_hdf5_layout(&file);
    irf_release(file.variables);
    return irf_netcdf_finish(&file.netcdf, status, error);
}

/* A file that the netCDF library cannot open is left to HDF5, which says why. */
static irf_status recognise(const irf_input *input, bool *found, irf_error *error)
{
    if ((*found = irf_is_classic_netcdf(input)))
        return IRF_OK;
    irf_status status = irf_is_netcdf_4(input, found, error);
    if (status == IRF_OK && *found)
        status = has_cf_layout(input, found, error);
    *found &= status == IRF_OK;
    return status == IRF_INVALID ? IRF_OK : status;
}

typedef struct reading {
    irf_cf_file file;
    const irf_column_request *request;
    irf_columns *columns;
    irf_cf_choice choice;
    irf_slab *slabs; /* of each chosen field; NULL if no values are wanted */
    size_t signal_count;
} reading;

static irf_status check_size(reading *work, double cells, double signals, irf_error *error)
{
    const char *source = work->columns->source;
    if (cells == 0 || (work->slabs && signals == 0))
        return irf_fail(error, IRF_INVALID, "%s holds no samples: one of its dimensions is empty",
                        source);
    /* The samples are a second copy of the values. */
    const double doubles =
        cells * (2 * signals + 5) + signals * sizeof(irf_column) / sizeof(double);
    if (irf_check_memory(source, doubles, error) != IRF_OK)
        return irf_fail(error, IRF_TOO_LARGE, "%s%s", error ? error->message : "",
                        signals > (double)work->choice.count ? "; take fewer signals with --slice"
                                                             : "");
    work->columns->row_count = (size_t)cells;
    work->signal_count = (size_t)signals;
    return IRF_OK;
}

static irf_status cut_slabs(reading *work, irf_error *error)
{
    const irf_cf_choice *choice = &work->choice;
    const size_t count = work->request->wants_values ? choice->count : 0;
    if (count > 0 && !(work->slabs = irf_allocate(count, sizeof *work->slabs)))
        return irf_out_of_memory(error);
    for (size_t i = 0; i < count; i++)
        work->slabs[i] = irf_whole_slab(&choice->fields[i]->stored, &choice->cells);
    const char *slice = count > 0 ? work->request->slice : NULL;
    const irf_status status =
        slice ? irf_apply_slices(&work->file.netcdf, slice, work->slabs, count, error) : IRF_OK;
    double signals = 0;
    for (size_t i = 0; i < count && status == IRF_OK; i++)
        signals += irf_slab_signal_count(&work->slabs[i]);
    const double cells = irf_whole_slab(&choice->cells, &choice->cells).cell_count;
    return status == IRF_OK ? check_size(work, cells, signals, error) : status;
}

static irf_status read_weights(reading *work, irf_error *error)
{
    irf_columns *columns = work->columns;
    columns->storage[WEIGHTS] = irf_netcdf_get(&work->file.netcdf, &work->choice.weights->stored);
    columns->items[WEIGHTS] = (irf_column){
        .role = IRF_ROLE_WEIGHT, .data = columns->storage[WEIGHTS], .stride = 1, .place = WEIGHTS};
    return irf_netcdf_status(&work->file.netcdf, error);
}

static void review_field(reading *work, const irf_slab *slab)
{
    const char *source = work->columns->source, *name = slab->variable->name.text;
    const irf_name standard =
        irf_netcdf_text(&work->file.netcdf, slab->variable->id, "standard_name");
    const bool follows_grid = strncmp(standard.text, "x_wind", 6) == 0 ||
                              strstr(standard.text, "_x_velocity") ||
                              strstr(standard.text, "grid_eastward");
    if (follows_grid && !irf_are_axes(work->choice.position))
        irf_add_warning(work->request->notes,
                        "%s: %s is a component along the grid, and not eastward; rotate it before "
                        "fitting it as a vector",
                        source, name);
    if (irf_slab_signal_count(slab) > 1 && !work->request->slice)
        irf_add_note(
            work->request->notes,
            "%s: the further dimensions of %s make %.0f signals; --slice chooses among them",
            source, name, irf_slab_signal_count(slab));
}

static irf_status read_signals(reading *work, irf_error *error)
{
    irf_netcdf *netcdf = &work->file.netcdf;
    irf_columns *columns = work->columns;
    double *values = columns->storage[SIGNALS] =
        irf_allocate_uncleared(work->signal_count, columns->row_count * sizeof *values);
    irf_status status = values ? IRF_OK : irf_out_of_memory(error);
    irf_column *signal = columns->items + SIGNALS;
    for (size_t i = 0; i < work->choice.count && status == IRF_OK; i++) {
        const irf_slab *slab = &work->slabs[i];
        review_field(work, slab);
        status = irf_read_slab(netcdf, slab, values, error);
        if (status == IRF_OK)
            status = irf_name_signals(netcdf, slab, signal, error);
        const irf_name unit = irf_netcdf_text(netcdf, slab->variable->id, "units");
        for (size_t left = (size_t)irf_slab_signal_count(slab); left > 0; left--, signal++) {
            signal->role = IRF_ROLE_VALUE;
            signal->value_unit = unit;
            signal->data = values;
            signal->stride = 1;
            values += columns->row_count;
        }
    }
    return status;
}

static irf_status read_file(reading *work, irf_error *error)
{
    irf_columns *columns = work->columns;
    irf_netcdf *netcdf = &work->file.netcdf;
    const irf_cf_choice *choice = &work->choice;
    if (strcmp(irf_netcdf_text(netcdf, IRF_NETCDF_GLOBAL, "Conventions").text, "SOFA") == 0)
        return irf_fail(error, IRF_INVALID, "%s %s", columns->source, irf_sofa_advice);
    irf_status status = irf_survey_netcdf(&work->file, error);
    if (status == IRF_OK)
        status = irf_choose_variables(&work->file, work->request, &work->choice, error);
    if (status == IRF_OK)
        status = cut_slabs(work, error);
    if (status == IRF_OK)
        status = irf_make_columns(columns, SIGNALS + work->signal_count, error);
    if (status == IRF_OK && work->request->wants_points)
        status = irf_read_locations(&work->file, choice->count ? choice->fields[0] : NULL,
                                    choice->position, &choice->cells, work->request, columns,
                                    columns->items, error);
    if (status == IRF_OK && choice->weights)
        status = read_weights(work, error);
    columns->frame = irf_netcdf_text(netcdf, IRF_NETCDF_GLOBAL, "frame");
    if (status != IRF_OK || !work->slabs)
        return status;
    status = read_signals(work, error);
    return status == IRF_OK ? irf_match_components(netcdf, choice, work->slabs, work->request,
                                                   columns->items + SIGNALS, error)
                            : status;
}

static irf_status read_columns(irf_input *input, const irf_column_request *request,
                               irf_columns *columns, irf_error *error)
{
    reading work = {.request = request, .columns = columns};
    columns->row_noun = "cell";
    irf_status status = irf_netcdf_open(&work.file.netcdf, input, error);
    if (status == IRF_OK)
        status = read_file(&work, error);
    irf_release(work.slabs);
    irf_release((void *)work.choice.fields);
    irf_release(work.file.variables);
    return irf_netcdf_finish(&work.file.netcdf, status, error);
}

const irf_format irf_format_netcdf = {
    .name = "netcdf",
    .extensions = ".nc .nc4 .cdf .netcdf .grd ",
    .summary = "samples in netCDF",
    .real_only = true,
    .recognise = recognise,
    .read_columns = read_columns,
    .write_samples = irf_write_netcdf_samples,
};

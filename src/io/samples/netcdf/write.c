#include "io/samples/netcdf/write.h"

#include "base/error.h"
#include "base/memory.h"
#include "io/containers/netcdf_file.h"
#include "io/samples/netcdf/coordinates.h"
#include "io/samples/netcdf/graticule.h"
#include "io/stream/span.h"

#include <math.h>

/* Each signal is a variable, and readers slow down with the square of their number. */
enum { MAX_SIGNALS = 2000 };

static const char *const own_names[] = {"lon", "lat", "point", "row", "weights"};
enum { OWN_COUNT = sizeof own_names / sizeof *own_names };

typedef struct writing {
    irf_netcdf file;
    const irf_samples *samples;
    const irf_sample_layout *layout;
    irf_graticule graticule;
    size_t cell_count;
    int rank, dimensions[2];
    int angles[2], row, weights, first_signal; /* variables */
    irf_name *names;                           /* our own, then each signal's */
    double *values;                            /* of one variable */
} writing;

static const struct {
    const char *name, *long_name;
} components[][3] = {
    [IRF_FIELD_VECTOR] = {{"east", "eastward component"}, {"north", "northward component"}},
    [IRF_FIELD_SPIN_2] = {{"q", "Stokes Q (COSMO convention)"},
                          {"u", "Stokes U (COSMO convention)"}},
    [IRF_FIELD_POLARISED] = {{"i", "Stokes I"},
                             {"q", "Stokes Q (COSMO convention)"},
                             {"u", "Stokes U (COSMO convention)"}},
};

/* A vector is stored as (v_theta, v_phi), and written as (east, north). */
static size_t stored_signal(const irf_samples *samples, size_t s)
{
    return samples->kind == IRF_FIELD_VECTOR ? s ^ 1 : s;
}

/* CF allows letters, digits and underscores, and a letter must come first. */
static irf_name variable_name(const writing *work, size_t s)
{
    const irf_samples *samples = work->samples;
    const size_t size = irf_component_count(samples->kind);
    const char *given = samples->names && !samples->kind ? samples->names[s].text : "";
    const char *stem = samples->kind             ? components[samples->kind][s % size].name
                       : work->layout->residuals ? "residual"
                                                 : "value";
    const bool starts_well = irf_lower(given[0]) >= 'a' && irf_lower(given[0]) <= 'z';
    char text[2 * sizeof(irf_name)];
    if (given[0])
        (void)snprintf(text, sizeof text, "%s%s", starts_well ? "" : "value_", given);
    else
        (void)snprintf(text, sizeof text, samples->signal_count > size ? "%s%zu" : "%s", stem,
                       s / size + 1);
    for (char *character = text; *character; character++)
        if (!irf_is_digit(*character) &&
            !(irf_lower(*character) >= 'a' && irf_lower(*character) <= 'z'))
            *character = '_';
    return irf_make_name(text, strlen(text));
}

static irf_status prepare(writing *work, irf_error *error)
{
    const irf_samples *samples = work->samples;
    const irf_status status = irf_find_graticule(samples, &work->graticule, error);
    if (status != IRF_OK)
        return status;
    const size_t *lengths = work->graticule.lengths;
    if (work->graticule.cells && samples->signal_count == 0 && samples->weights)
        irf_graticule_release(&work->graticule);
    work->cell_count = work->graticule.cells ? lengths[0] * lengths[1] : samples->count;
    if (!(work->names = irf_allocate(OWN_COUNT + samples->signal_count, sizeof *work->names)) ||
        !(work->values = irf_allocate_uncleared(work->cell_count, sizeof *work->values)))
        return irf_out_of_memory(error);
    for (size_t i = 0; i < OWN_COUNT + samples->signal_count; i++)
        work->names[i] = i < OWN_COUNT ? irf_span_name(irf_span_of(own_names[i]))
                                       : variable_name(work, i - OWN_COUNT);
    irf_make_names_unique(work->names, OWN_COUNT + samples->signal_count);
    return IRF_OK;
}

static void define_angle(writing *work, int k, int dimension)
{
    irf_netcdf *file = &work->file;
    const int angle = work->angles[k] = irf_netcdf_add_variable(file, own_names[k], 1, &dimension);
    irf_netcdf_set_text(file, angle, "standard_name", k ? "latitude" : "longitude");
    irf_netcdf_set_text(file, angle, "long_name", k ? "latitude" : "longitude");
    irf_netcdf_set_text(file, angle, "units", k ? "degrees_north" : "degrees_east");
}

/* GMT takes its region from actual_range, which for centres of cells reaches to their edges. */
static void define_grid(writing *work)
{
    const irf_graticule *graticule = &work->graticule;
    const bool has_centres = graticule->steps[0] != 0 && graticule->steps[1] != 0 &&
                             fabs(remainder(90 - graticule->degrees[1][0], graticule->steps[1])) >
                                 fabs(graticule->steps[1]) / 4;
    work->rank = 2;
    for (int k = 0; k < 2; k++) {
        const double first = graticule->degrees[k][0],
                     last = graticule->degrees[k][graticule->lengths[k] - 1];
        const double margin = has_centres ? fabs(graticule->steps[k]) / 2 : 0;
        const double range[] = {fmin(first, last) - margin, fmax(first, last) + margin};
        work->dimensions[1 - k] =
            irf_netcdf_add_dimension(&work->file, own_names[k], graticule->lengths[k]);
        define_angle(work, k, work->dimensions[1 - k]);
        irf_netcdf_set_text(&work->file, work->angles[k], "axis", k ? "Y" : "X");
        irf_netcdf_set_numbers(&work->file, work->angles[k], "actual_range", 2, range);
    }
    irf_netcdf_set_integer(&work->file, IRF_NETCDF_GLOBAL, "node_offset", has_centres);
}

static void define_list(writing *work)
{
    irf_netcdf *file = &work->file;
    work->rank = 1;
    work->dimensions[0] = irf_netcdf_add_dimension(file, "point", work->cell_count);
    for (int k = 0; k < 2; k++)
        define_angle(work, k, work->dimensions[0]);
    if (work->samples->weights)
        work->weights = irf_netcdf_add_variable(file, "weights", 1, work->dimensions);
    if (work->layout->residuals && work->samples->rows) {
        work->row = irf_netcdf_add_integers(file, "row", work->dimensions[0]);
        irf_netcdf_set_text(file, work->row, "long_name", "place in the input, from 1");
    }
}

static void gather_signal(writing *work, size_t s)
{
    const irf_samples *samples = work->samples;
    const double *signal = samples->values + stored_signal(samples, s) * samples->count;
    const double sign = samples->kind == IRF_FIELD_VECTOR && s % 2 ? -1 : 1;
    for (size_t cell = 0; cell < work->cell_count; cell++)
        work->values[cell] = NAN;
    for (size_t p = 0; p < samples->count; p++)
        work->values[work->graticule.cells ? work->graticule.cells[p] : p] = sign * signal[p];
}

static int define_signal(writing *work, size_t s)
{
    irf_netcdf *file = &work->file;
    const irf_samples *samples = work->samples;
    const char *name = work->names[OWN_COUNT + s].text;
    const int variable = irf_netcdf_add_variable(file, name, work->rank, work->dimensions);
    const char *long_name =
        samples->kind ? components[samples->kind][s % irf_component_count(samples->kind)].long_name
        : irf_has_names(samples->names ? &samples->names[s] : NULL, 1) ? samples->names[s].text
                                                                       : name;
    irf_netcdf_set_text(file, variable, "long_name", long_name);
    irf_netcdf_set_text(file, variable, IRF_NETCDF_SIGNAL_KEY,
                        samples->kind
                            ? components[samples->kind][s % irf_component_count(samples->kind)].name
                            : "scalar");
    if (samples->units && samples->units[stored_signal(samples, s)].text[0])
        irf_netcdf_set_text(file, variable, "units",
                            samples->units[stored_signal(samples, s)].text);
    if (work->rank == 1)
        irf_netcdf_set_text(file, variable, "coordinates",
                            work->row >= 0 ? "lon lat row" : "lon lat");
    double range[] = {INFINITY, -INFINITY};
    gather_signal(work, s);
    for (size_t cell = 0; cell < work->cell_count; cell++) {
        range[0] = fmin(range[0], work->values[cell]);
        range[1] = fmax(range[1], work->values[cell]);
    }
    irf_netcdf_set_numbers(file, variable, "_FillValue", 1, &(double){NAN});
    irf_netcdf_set_numbers(file, variable, "actual_range", 2, range);
    return variable;
}

static void define(writing *work)
{
    irf_netcdf *file = &work->file;
    irf_netcdf_set_text(file, IRF_NETCDF_GLOBAL, "Conventions", "CF-1.8");
    irf_netcdf_set_text(file, IRF_NETCDF_GLOBAL, "source", "irf");
    if (work->layout->comment)
        irf_netcdf_set_text(file, IRF_NETCDF_GLOBAL, "comment", work->layout->comment);
    if (work->samples->frame.text[0])
        irf_netcdf_set_text(file, IRF_NETCDF_GLOBAL, "frame", work->samples->frame.text);
    if (work->graticule.cells)
        define_grid(work);
    else
        define_list(work);
    for (size_t s = 0; s < work->samples->signal_count; s++) {
        const int variable = define_signal(work, s);
        work->first_signal = s == 0 ? variable : work->first_signal;
    }
}

static void put_list(writing *work)
{
    const irf_samples *samples = work->samples;
    for (int k = 0; k < 2; k++) {
        for (size_t p = 0; p < samples->count; p++)
            work->values[p] =
                k ? 90 - samples->theta[p] / M_PI * 180 : samples->phi[p] / M_PI * 180;
        irf_netcdf_put(&work->file, work->angles[k], work->values);
    }
    if (work->weights >= 0)
        irf_netcdf_put(&work->file, work->weights, samples->weights);
    if (work->row < 0)
        return;
    for (size_t p = 0; p < samples->count; p++)
        work->values[p] = (double)samples->rows[p] + 1;
    irf_netcdf_put(&work->file, work->row, work->values);
}

static void put(writing *work)
{
    for (int k = 0; k < 2 && work->graticule.cells; k++)
        irf_netcdf_put(&work->file, work->angles[k], work->graticule.degrees[k]);
    if (!work->graticule.cells)
        put_list(work);
    for (size_t s = 0; s < work->samples->signal_count; s++) {
        gather_signal(work, s);
        irf_netcdf_put(&work->file, work->first_signal + (int)s, work->values);
    }
}

irf_status irf_write_netcdf_samples(irf_output *output, const irf_samples *samples,
                                    const irf_sample_layout *layout, irf_error *error)
{
    if (samples->signal_count > MAX_SIGNALS)
        return irf_fail(error, IRF_INVALID,
                        "cannot write %s: %zu signals are too many for netCDF, where each is a "
                        "variable; use .h5",
                        output->path, samples->signal_count);
    writing work = {
        .samples = samples, .layout = layout, .row = IRF_NETCDF_NONE, .weights = IRF_NETCDF_NONE};
    irf_netcdf_create(&work.file, output->path);
    const irf_status status = prepare(&work, error);
    if (status == IRF_OK) {
        define(&work);
        put(&work);
    }
    irf_graticule_release(&work.graticule);
    irf_release(work.names);
    irf_release(work.values);
    return irf_netcdf_write(&work.file, status, output, error);
}

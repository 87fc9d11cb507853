/* HEALPix maps: a FITS table with a column for each signal, RING or NESTED. A partial sky lists its
 * pixels' numbers in the first column. */
#include "io/formats.h"
#include "io/samples/columns.h"

#include "base/error.h"
#include "base/memory.h"
#include "io/containers/fits_file.h"
#include "io/samples/healpix/pixels.h"
#include "io/samples/missing.h"
#include "io/samples/roles.h"

#include <math.h>

typedef struct map {
    irf_fits fits;
    irf_healpix grid;
    size_t first_signal; /* 1 if column 0 holds pixel numbers */
    size_t signal_count;
} map;

static irf_status recognise(const irf_input *input, bool *found, irf_error *error)
{
    (void)error;
    *found = irf_is_fits(input);
    return IRF_OK;
}

static bool key_is(irf_fits *fits, const char *key, const char *words)
{
    return irf_is_one_of(irf_span_of(irf_fits_text(fits, key).text), words);
}

static irf_status read_grid(map *sky, irf_columns *columns, irf_error *error)
{
    irf_fits *fits = &sky->fits;
    sky->grid.nested = key_is(fits, "ORDERING", "nested nest ");
    if (!sky->grid.nested && !key_is(fits, "ORDERING", "ring "))
        return irf_fail(
            error, IRF_INVALID,
            "%s is not a HEALPix map whose ORDERING is RING or NESTED; set that keyword, "
            "or save the samples as a table",
            fits->name);
    sky->first_signal = key_is(fits, "INDXSCHM", "explicit ") || key_is(fits, "TTYPE1", "pixel ");
    columns->row_count = irf_fits_column_size(fits, 0);
    const double stated = irf_fits_number(fits, "NSIDE"), fields = irf_fits_number(fits, "TFIELDS");
    const double nside =
        isnan(stated) && !sky->first_signal ? sqrt((double)columns->row_count / 12) : stated;
    sky->grid.nside =
        nside >= 1 && nside <= IRF_MAX_NSIDE && nside == floor(nside) ? (int64_t)nside : 0;
    if (!sky->grid.nside || (sky->grid.nested && (sky->grid.nside & (sky->grid.nside - 1))))
        return irf_fail(
            error, IRF_INVALID,
            "%s: NSIDE is %.10g, but must be a whole number from 1 to %d, and a power of "
            "two if NESTED",
            fits->name, nside, IRF_MAX_NSIDE);
    if (!(fields > (double)sky->first_signal) || columns->row_count == 0)
        return irf_fail(error, IRF_INVALID, "%s has no column of values", fits->name);
    sky->signal_count = (size_t)fields - sky->first_signal;
    if (!sky->first_signal && columns->row_count != (size_t)irf_pixel_count(sky->grid))
        return irf_fail(error, IRF_INVALID,
                        "%s has %zu pixels, but NSIDE %.0f takes %zu; a partial sky needs a first "
                        "column PIXEL",
                        fits->name, columns->row_count, nside, (size_t)irf_pixel_count(sky->grid));
    return IRF_OK;
}

static irf_status read_positions(map *sky, irf_columns *columns, irf_error *error)
{
    const size_t rows = columns->row_count;
    double *theta = columns->storage[0] = irf_allocate_uncleared(rows, 2 * sizeof *theta);
    if (!theta)
        return irf_out_of_memory(error);
    if (sky->first_signal)
        irf_fits_read_column(&sky->fits, 0, rows, theta);
    for (size_t row = 0; row < rows && sky->fits.code == 0; row++) {
        const double pixel = sky->first_signal ? theta[row] : (double)row;
        if (!(pixel >= 0 && pixel < (double)irf_pixel_count(sky->grid)) || pixel != floor(pixel))
            return irf_refuse_row(error, columns, row, "there is no pixel %.15g at NSIDE %d", pixel,
                                  (int)sky->grid.nside);
        irf_pixel_centre(sky->grid, (int64_t)pixel, &theta[row], &theta[rows + row]);
    }
    irf_column *angles = &columns->items[sky->signal_count];
    angles[0] = (irf_column){.role = IRF_ROLE_THETA, .data = theta, .stride = 1};
    angles[1] = (irf_column){.role = IRF_ROLE_PHI, .data = theta + rows, .stride = 1};
    return irf_fits_status(&sky->fits, error);
}

static irf_status choose_signals(map *sky, const irf_column_request *request, irf_columns *columns,
                                 irf_error *error)
{
    for (size_t s = 0; s < sky->signal_count; s++)
        columns->items[s].name = irf_fits_column_name(&sky->fits, sky->first_signal + s);
    const size_t first = columns->count;
    const irf_status status =
        irf_select_fields(columns, sky->signal_count, request->field ? request->field : "1", error);
    /* healpy counts fields from 0, so a number deserves its name too. */
    if (status == IRF_OK && sky->signal_count > 1 && columns->count == first + 1)
        irf_add_note(request->notes, "%s: taking %s, field %zu of %zu; --field chooses others",
                     columns->source, columns->items[first].name.text,
                     columns->items[first].place + 1, sky->signal_count);
    return status;
}

/* The chosen columns come after all the others. */
static irf_status read_signals(map *sky, irf_columns *columns, irf_error *error)
{
    const size_t rows = columns->row_count, first = sky->signal_count + 2;
    double *values = columns->storage[1] =
        irf_allocate_uncleared(rows, (columns->count - first) * sizeof *values);
    if (!values)
        return irf_out_of_memory(error);
    const double bad = irf_fits_number(&sky->fits, "BAD_DATA");
    const irf_sample_options marker = {.missing = &bad, .missing_count = 1};
    for (size_t i = first; i < columns->count && sky->fits.code == 0; i++, values += rows) {
        irf_column *column = &columns->items[i];
        if (irf_fits_column_size(&sky->fits, sky->first_signal + column->place) != rows)
            return irf_fail(error, IRF_INVALID,
                            "%s: the column %s does not hold a number for each pixel; choose "
                            "another with --field",
                            columns->source, column->name.text);
        irf_fits_read_column(&sky->fits, sky->first_signal + column->place, rows, values);
        for (size_t row = 0; row < rows && sky->fits.code == 0; row++)
            values[row] = irf_is_missing(values[row], &marker) ? NAN : values[row];
        column->data = values;
        column->stride = 1;
    }
    return irf_fits_status(&sky->fits, error);
}

static irf_status read_columns(irf_input *input, const irf_column_request *request,
                               irf_columns *columns, irf_error *error)
{
    map sky = {0};
    irf_status status = irf_fits_open(&sky.fits, input, error);
    if (status == IRF_OK)
        status = read_grid(&sky, columns, error);
    columns->row_noun = sky.first_signal ? "index" : "pixel";
    columns->own_angles = true;
    if (status == IRF_OK)
        status = irf_check_memory(input->name, 3 * (double)columns->row_count, error);
    if (status == IRF_OK)
        status = irf_make_columns(columns, sky.signal_count + 2, error);
    if (status == IRF_OK)
        status = read_positions(&sky, columns, error);
    if (status == IRF_OK && request->wants_values &&
        (status = choose_signals(&sky, request, columns, error)) == IRF_OK)
        status = read_signals(&sky, columns, error);
    irf_fits_close(&sky.fits);
    return status;
}

static size_t pixel_of(const irf_samples *samples, size_t p)
{
    return samples->rows ? samples->rows[p] : p;
}

/* Positions that went through text have been rounded. */
static bool are_centres(const irf_samples *samples, irf_healpix grid)
{
    const double tolerance = 1e-4 / (double)grid.nside;
    for (size_t p = 0; p < samples->count; p++) {
        double theta, phi;
        if (pixel_of(samples, p) >= (size_t)irf_pixel_count(grid))
            return false;
        irf_pixel_centre(grid, (int64_t)pixel_of(samples, p), &theta, &phi);
        if (fabs(theta - samples->theta[p]) > tolerance ||
            fabs(remainder(phi - samples->phi[p], 2 * M_PI)) > tolerance)
            return false;
    }
    return true;
}

/* Its nside is 0 if there is none. */
static irf_healpix find_grid(const irf_samples *samples)
{
    enum { LARGEST_TRIED = 1 << 14 };
    for (int64_t nside = 1; nside <= LARGEST_TRIED; nside++)
        for (int nested = 0; nested <= ((nside & (nside - 1)) == 0); nested++)
            if (are_centres(samples, (irf_healpix){nside, nested}))
                return (irf_healpix){nside, nested};
    return (irf_healpix){0};
}

static void write_header(irf_fits *fits, const irf_samples *samples, irf_healpix grid)
{
    irf_fits_add_table(fits);
    for (size_t s = 0; s < samples->signal_count; s++) {
        char numbered[32];
        (void)snprintf(numbered, sizeof numbered, "SIGNAL%zu", s + 1);
        const char *name = samples->names ? samples->names[s].text : "";
        irf_fits_add_column(
            fits, name[0] && !irf_is_one_of(irf_span_of(name), "pixel real ") ? name : numbered,
            "1D");
    }
    irf_fits_put_text(fits, "PIXTYPE", "HEALPIX", "");
    irf_fits_put_text(fits, "ORDERING", grid.nested ? "NESTED" : "RING", "");
    irf_fits_put_number(fits, "NSIDE", (double)grid.nside, "");
    irf_fits_put_number(fits, "FIRSTPIX", 0, "");
    irf_fits_put_number(fits, "LASTPIX", (double)irf_pixel_count(grid) - 1, "");
    irf_fits_put_text(fits, "INDXSCHM", "IMPLICIT", "");
    irf_fits_put_text(fits, "OBJECT", "FULLSKY", "");
}

static irf_status write_samples(irf_output *output, const irf_samples *samples,
                                const irf_sample_layout *layout, irf_error *error)
{
    (void)layout;
    const irf_healpix grid = samples->signal_count ? find_grid(samples) : (irf_healpix){0};
    if (!grid.nside)
        return irf_fail(error, IRF_INVALID,
                        "cannot write %s: a FITS map holds values at the pixels of a full HEALPix "
                        "grid, in order; use .h5 or .txt",
                        output->path);
    const size_t pixels = (size_t)irf_pixel_count(grid);
    double *values = irf_allocate_uncleared(pixels, sizeof *values);
    if (!values)
        return irf_out_of_memory(error);
    for (size_t pixel = 0; pixel < pixels; pixel++)
        values[pixel] = IRF_HEALPIX_UNSEEN;
    irf_fits fits;
    irf_fits_create(&fits, output->path);
    write_header(&fits, samples, grid);
    for (size_t s = 0; s < samples->signal_count; s++) {
        for (size_t p = 0; p < samples->count; p++)
            values[pixel_of(samples, p)] = samples->values[s * samples->count + p];
        irf_fits_write_column(&fits, s, 0, pixels, values);
    }
    irf_release(values);
    return irf_fits_write(&fits, output, error);
}

const irf_format irf_format_healpix = {
    .name = "healpix",
    .extensions = ".fits .fit ",
    .summary = "samples as a HEALPix FITS map",
    .real_only = true,
    .recognise = recognise,
    .read_columns = read_columns,
    .write_samples = write_samples,
};

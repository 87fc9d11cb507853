/* HEALPix maps: a FITS table with a column for each signal, RING or NESTED. A partial sky lists its
 * pixels' numbers in the first column. */
#include "io/formats.h"
#include "io/samples/columns.h"

#include "base/error.h"
#include "base/memory.h"
#include "io/containers/fits_file.h"
#include "io/samples/component_names.h"
#include "io/samples/healpix/pixels.h"
#include "io/samples/healpix/write.h"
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
    sky->first_signal =
        key_is(fits, "INDXSCHM", "explicit ") || key_is(fits, "TTYPE1", "pixel ") ||
        (key_is(fits, "OBJECT", "partial ") && !key_is(fits, "INDXSCHM", "implicit "));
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

/* Maps of intensity alone have such columns where Q and U would be. */
static irf_status check_components(const irf_columns *columns, const irf_column_request *request,
                                   irf_error *error)
{
    for (const irf_column *column = columns->items; column < columns->items + columns->count;
         column++) {
        irf_words words;
        irf_split_words(column->name.text, &words);
        for (size_t i = 0; column->role == IRF_ROLE_VALUE && i < words.count; i++)
            if (irf_is_one_of(words.items[i], "obs nobs hit hits nhits cov var variance error "
                                              "serror sigma rms weight weights mask tmask pmask "))
                return irf_fail(error, IRF_INVALID,
                                "%s: %s would take the column %s as a component; name the "
                                "components with --field, or leave out %s if there are none",
                                columns->source, request->pol ? "--pol" : "--spin",
                                column->name.text, request->pol ? "--pol" : "--spin");
    }
    return IRF_OK;
}

/* A map of ours that has a spin is taken whole. Otherwise the columns are I, Q, U, or Q and U. */
static irf_status choose_default(map *sky, const irf_column_request *request, irf_columns *columns,
                                 irf_error *error)
{
    const double spin = irf_fits_number(&sky->fits, IRF_HEALPIX_SPIN_KEY);
    const size_t count = sky->signal_count, needed = request->pol ? 3 : request->spin ? 2 : 1;
    if (spin == 1 || spin == 2) {
        columns->kind = spin == 1 ? IRF_FIELD_VECTOR : IRF_FIELD_SPIN_2;
        for (size_t s = 0; s < count; s++)
            columns->items[s].role = IRF_ROLE_VALUE;
        return IRF_OK;
    }
    if (count < needed)
        return irf_fail(error, IRF_INVALID, "%s has %zu column%s of values, but %s%s",
                        columns->source, count, count == 1 ? "" : "s",
                        request->pol ? "--pol needs I, Q and U" : "--spin needs a pair",
                        count == 2 ? "; if they are Q and U, give --spin 2 in its place" : "");
    const char *field = request->pol                      ? "1,2,3"
                        : !request->spin                  ? "1"
                        : request->spin == 2 && count > 2 ? "2,3"
                                                          : "1,2";
    const irf_status status = irf_select_fields(columns, count, field, error);
    return status == IRF_OK && needed > 1 ? check_components(columns, request, error) : status;
}

static irf_status choose_signals(map *sky, const irf_column_request *request, irf_columns *columns,
                                 irf_error *error)
{
    for (size_t s = 0; s < sky->signal_count; s++) {
        irf_column *column = &columns->items[s];
        column->name = irf_fits_column_name(&sky->fits, sky->first_signal + s);
        column->value_unit =
            irf_fits_text(&sky->fits, irf_fits_column_key("TUNIT", sky->first_signal + s).text);
    }
    const size_t first = columns->count;
    const irf_status status =
        request->field ? irf_select_fields(columns, sky->signal_count, request->field, error)
                       : choose_default(sky, request, columns, error);
    const size_t chosen = columns->count - first;
    char names[200] = "";
    for (size_t i = first; i < columns->count; i++)
        irf_append(names, sizeof names, ", ", columns->items[i].name.text);
    /* healpy counts fields from 0, so a number deserves its name too. */
    if (status == IRF_OK && sky->signal_count > 1 && chosen == 1)
        irf_add_note(request->notes, "%s: taking %s, field %zu of %zu; --field chooses others",
                     columns->source, names, columns->items[first].place + 1, sky->signal_count);
    else if (status == IRF_OK && !request->field && chosen > 1 && chosen < sky->signal_count)
        irf_add_note(request->notes, "%s: taking %s, of %zu fields; --field chooses others",
                     columns->source, names, sky->signal_count);
    return status;
}

static size_t count_signals(const irf_columns *columns)
{
    size_t count = 0;
    for (size_t i = 0; i < columns->count; i++)
        count += columns->items[i].role == IRF_ROLE_VALUE;
    return count;
}

static irf_status read_signals(map *sky, irf_columns *columns, irf_error *error)
{
    const size_t rows = columns->row_count;
    double *values = columns->storage[1] =
        irf_allocate_uncleared(rows, count_signals(columns) * sizeof *values);
    if (!values)
        return irf_out_of_memory(error);
    const double bad = irf_fits_number(&sky->fits, "BAD_DATA");
    const irf_sample_options marker = {.missing = &bad, .missing_count = 1};
    for (size_t i = 0; i < columns->count && sky->fits.code == 0; i++) {
        irf_column *column = &columns->items[i];
        if (column->role != IRF_ROLE_VALUE)
            continue;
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
        values += rows;
    }
    return irf_fits_status(&sky->fits, error);
}

/* U is known by its name where the names tell Q from U, and otherwise as the last of its field. */
static void flip_u(irf_columns *columns, size_t components)
{
    size_t counts[IRF_COMPONENT_COUNT] = {0};
    for (size_t i = 0; i < columns->count; i++)
        if (columns->items[i].role == IRF_ROLE_VALUE)
            counts[irf_parse_component(columns->items[i].name.text).component]++;
    const bool are_named = counts[IRF_COMPONENT_U] > 0 && !irf_component_conflict(counts);
    double *values = columns->storage[1];
    for (size_t i = 0, s = 0; i < columns->count; i++) {
        if (columns->items[i].role != IRF_ROLE_VALUE)
            continue;
        const bool is_u = are_named ? irf_parse_component(columns->items[i].name.text).component ==
                                          IRF_COMPONENT_U
                                    : s % components == components - 1;
        for (size_t row = 0; is_u && row < columns->row_count; row++)
            values[s * columns->row_count + row] *= -1;
        s++;
    }
}

/* The IAU measures the angle of polarisation the other way round, which negates U. */
static irf_status obey_convention(map *sky, const irf_column_request *request, irf_columns *columns,
                                  irf_error *error)
{
    irf_name convention = irf_fits_text(&sky->fits, "POLCCONV");
    convention = convention.text[0] ? convention : irf_fits_text(&sky->fits, "POLCONV");
    convention = convention.text[0] ? convention : irf_fits_primary_text(&sky->fits, "POLCCONV");
    const irf_span word = irf_span_of(convention.text);
    if (!convention.text[0] || irf_is_one_of(word, "cosmo healpix "))
        return IRF_OK;
    if (!irf_span_is(word, "iau"))
        return irf_fail(error, IRF_INVALID,
                        "%s: POLCCONV is '%s', so the sign of U is unknown; set it to COSMO or IAU",
                        columns->source, convention.text);
    flip_u(columns, request->pol ? 3 : 2);
    irf_add_note(request->notes, "%s: POLCCONV is IAU, so U is negated to follow HEALPix",
                 columns->source);
    return IRF_OK;
}

static irf_status read_values(map *sky, const irf_column_request *request, irf_columns *columns,
                              irf_error *error)
{
    irf_status status = choose_signals(sky, request, columns, error);
    if (status == IRF_OK)
        status = read_signals(sky, columns, error);
    if (status == IRF_OK &&
        (request->pol || request->spin == 2 || columns->kind == IRF_FIELD_SPIN_2))
        status = obey_convention(sky, request, columns, error);
    size_t further = 0;
    while (status == IRF_OK && irf_fits_next(&sky->fits))
        further += key_is(&sky->fits, "ORDERING", "ring nested nest ");
    if (further > 0)
        irf_add_note(request->notes,
                     "%s: only the first of its %zu maps is read; to fit another, save that "
                     "extension as a file of its own",
                     columns->source, further + 1);
    return status;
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
    if (status == IRF_OK)
        columns->frame = irf_fits_text(&sky.fits, "COORDSYS");
    if (status == IRF_OK && request->wants_values)
        status = read_values(&sky, request, columns, error);
    irf_fits_close(&sky.fits);
    return status;
}

const irf_format irf_format_healpix = {
    .name = "healpix",
    .extensions = ".fits .fit ",
    .summary = "samples as a HEALPix FITS map",
    .real_only = true,
    .recognise = recognise,
    .read_columns = read_columns,
    .write_samples = irf_write_healpix_map,
};

#include "io/samples/healpix/write.h"

#include "base/error.h"
#include "base/memory.h"
#include "io/containers/fits_file.h"
#include "io/samples/healpix/placement.h"
#include "io/samples/missing.h"
#include "io/stream/span.h"

/* FITS takes only ASCII. A column called PIXEL or REAL would make it another kind of file. */
static irf_name column_name(const irf_samples *samples, size_t s)
{
    static const char *const components[][3] = {
        [IRF_FIELD_VECTOR] = {"V_THETA", "V_PHI"},
        [IRF_FIELD_SPIN_2] = {"Q_POLARISATION", "U_POLARISATION"},
        [IRF_FIELD_POLARISED] = {"TEMPERATURE", "Q_POLARISATION", "U_POLARISATION"}};
    if (samples->kind != IRF_FIELD_SCALAR)
        return irf_span_name(
            irf_span_of(components[samples->kind][s % irf_component_count(samples->kind)]));
    irf_name name = irf_fits_ascii(samples->names ? samples->names[s].text : "");
    if (!name.text[0] || irf_is_one_of(irf_span_of(name.text), "pixel real "))
        (void)snprintf(name.text, sizeof name.text, "SIGNAL%zu", s + 1);
    return name;
}

/* healpy cannot open a table with equal or empty names. */
static void write_columns(irf_fits *fits, const irf_samples *samples, bool is_partial,
                          irf_name *names)
{
    /* To an older reader, as to healpy, I, Q and U are a map like any other. */
    if (samples->kind != IRF_FIELD_POLARISED)
        fits->version = irf_format_version(samples->kind);
    irf_fits_add_table(fits);
    if (is_partial)
        irf_fits_add_column(fits, "PIXEL", "1K");
    for (size_t s = 0; s < samples->signal_count; s++)
        names[s] = column_name(samples, s);
    irf_make_names_unique(names, samples->signal_count);
    for (size_t s = 0; s < samples->signal_count; s++) {
        irf_fits_add_column(fits, names[s].text, "1D");
        if (samples->units && samples->units[s].text[0])
            irf_fits_put_text(fits, irf_fits_column_key("TUNIT", s + is_partial).text,
                              irf_fits_ascii(samples->units[s].text).text, "");
    }
}

static void write_keywords(irf_fits *fits, const irf_samples *samples, const irf_sky_placement *sky)
{
    const irf_healpix grid = sky->grid;
    irf_fits_put_text(fits, "PIXTYPE", "HEALPIX", "");
    irf_fits_put_text(fits, "ORDERING", grid.nested ? "NESTED" : "RING", "");
    irf_fits_put_number(fits, "NSIDE", (double)grid.nside, "");
    if (!sky->is_partial) {
        irf_fits_put_number(fits, "FIRSTPIX", 0, "");
        irf_fits_put_number(fits, "LASTPIX", (double)irf_pixel_count(grid) - 1, "");
    }
    irf_fits_put_text(fits, "INDXSCHM", sky->is_partial ? "EXPLICIT" : "IMPLICIT", "");
    irf_fits_put_text(fits, "OBJECT", sky->is_partial ? "PARTIAL" : "FULLSKY", "");
    if (samples->frame.text[0])
        irf_fits_put_text(fits, "COORDSYS", irf_fits_ascii(samples->frame.text).text, "");
    if (irf_field_spin(samples->kind) == 2)
        irf_fits_put_text(fits, "POLCCONV", "COSMO", "the sign of U");
    if (irf_component_count(samples->kind) == 2)
        irf_fits_put_number(fits, IRF_HEALPIX_SPIN_KEY, irf_field_spin(samples->kind),
                            "the columns are pairs of components");
}

static void write_full_sky(irf_fits *fits, const irf_samples *samples, const irf_sky_placement *sky,
                           double *values)
{
    const size_t pixels = (size_t)irf_pixel_count(sky->grid);
    for (size_t pixel = 0; pixel < pixels; pixel++)
        values[pixel] = IRF_HEALPIX_UNSEEN;
    for (size_t s = 0; s < samples->signal_count; s++) {
        for (size_t p = 0; p < samples->count; p++)
            values[(size_t)sky->pixels[p]] = samples->values[s * samples->count + p];
        irf_fits_write_column(fits, s, 0, pixels, values);
    }
}

static void write_partial_sky(irf_fits *fits, const irf_samples *samples,
                              const irf_sky_placement *sky)
{
    irf_fits_write_column(fits, 0, 0, samples->count, sky->pixels);
    for (size_t s = 0; s < samples->signal_count; s++)
        irf_fits_write_column(fits, s + 1, 0, samples->count, samples->values + s * samples->count);
}

static irf_status write_map(irf_output *output, const irf_samples *samples,
                            const irf_sky_placement *sky, irf_error *error)
{
    if (samples->signal_count + sky->is_partial > IRF_FITS_MAX_COLUMNS)
        return irf_fail(error, IRF_INVALID,
                        "cannot write %s: FITS holds at most %d columns; use .h5", output->path,
                        IRF_FITS_MAX_COLUMNS);
    irf_name *names = irf_allocate(samples->signal_count, sizeof *names);
    const size_t pixels = sky->is_partial ? 1 : (size_t)irf_pixel_count(sky->grid);
    double *values = names ? irf_allocate_uncleared(pixels, sizeof *values) : NULL;
    if (!values) {
        irf_release(names);
        return irf_out_of_memory(error);
    }
    irf_fits fits;
    irf_fits_create(&fits, output->path);
    write_columns(&fits, samples, sky->is_partial, names);
    irf_release(names);
    write_keywords(&fits, samples, sky);
    if (sky->is_partial)
        write_partial_sky(&fits, samples, sky);
    else
        write_full_sky(&fits, samples, sky, values);
    irf_release(values);
    return irf_fits_write(&fits, output, error);
}

irf_status irf_write_healpix_map(irf_output *output, const irf_samples *samples,
                                 const irf_sample_layout *layout, irf_error *error)
{
    (void)layout;
    irf_sky_placement sky;
    irf_status status = irf_place_on_sky(samples, &sky, error);
    if (status == IRF_OK && (!sky.grid.nside || samples->signal_count == 0))
        status = irf_fail(
            error, IRF_INVALID,
            "cannot write %s: a FITS map holds values at the centres of HEALPix pixels, one "
            "for each; use .h5 or .txt",
            output->path);
    if (status == IRF_OK)
        status = write_map(output, samples, &sky, error);
    irf_release(sky.pixels);
    return status;
}

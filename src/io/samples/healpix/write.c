#include "io/samples/healpix/write.h"

#include "base/error.h"
#include "base/memory.h"
#include "io/containers/fits_file.h"
#include "io/samples/healpix/pixels.h"
#include "io/samples/missing.h"
#include "io/stream/span.h"

#include <math.h>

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
static void write_columns(irf_fits *fits, const irf_samples *samples, irf_name *names)
{
    /* To an older reader, as to healpy, I, Q and U are a map like any other. */
    if (samples->kind != IRF_FIELD_POLARISED)
        fits->version = irf_format_version(samples->kind);
    irf_fits_add_table(fits);
    for (size_t s = 0; s < samples->signal_count; s++)
        names[s] = column_name(samples, s);
    irf_make_names_unique(names, samples->signal_count);
    for (size_t s = 0; s < samples->signal_count; s++) {
        irf_fits_add_column(fits, names[s].text, "1D");
        if (samples->units && samples->units[s].text[0])
            irf_fits_put_text(fits, irf_fits_column_key("TUNIT", s).text,
                              irf_fits_ascii(samples->units[s].text).text, "");
    }
}

static void write_keywords(irf_fits *fits, const irf_samples *samples, irf_healpix grid)
{
    irf_fits_put_text(fits, "PIXTYPE", "HEALPIX", "");
    irf_fits_put_text(fits, "ORDERING", grid.nested ? "NESTED" : "RING", "");
    irf_fits_put_number(fits, "NSIDE", (double)grid.nside, "");
    irf_fits_put_number(fits, "FIRSTPIX", 0, "");
    irf_fits_put_number(fits, "LASTPIX", (double)irf_pixel_count(grid) - 1, "");
    irf_fits_put_text(fits, "INDXSCHM", "IMPLICIT", "");
    irf_fits_put_text(fits, "OBJECT", "FULLSKY", "");
    if (samples->frame.text[0])
        irf_fits_put_text(fits, "COORDSYS", irf_fits_ascii(samples->frame.text).text, "");
    if (irf_field_spin(samples->kind) == 2)
        irf_fits_put_text(fits, "POLCCONV", "COSMO", "the sign of U");
    if (irf_component_count(samples->kind) == 2)
        irf_fits_put_number(fits, IRF_HEALPIX_SPIN_KEY, irf_field_spin(samples->kind),
                            "the columns are pairs of components");
}

irf_status irf_write_healpix_map(irf_output *output, const irf_samples *samples,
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
    if (samples->signal_count > IRF_FITS_MAX_COLUMNS)
        return irf_fail(error, IRF_INVALID,
                        "cannot write %s: FITS holds at most %d signals; use .h5", output->path,
                        IRF_FITS_MAX_COLUMNS);
    irf_name *names = irf_allocate(samples->signal_count, sizeof *names);
    double *values = names ? irf_allocate_uncleared(pixels, sizeof *values) : NULL;
    if (!values) {
        irf_release(names);
        return irf_out_of_memory(error);
    }
    for (size_t pixel = 0; pixel < pixels; pixel++)
        values[pixel] = IRF_HEALPIX_UNSEEN;
    irf_fits fits;
    irf_fits_create(&fits, output->path);
    write_columns(&fits, samples, names);
    write_keywords(&fits, samples, grid);
    for (size_t s = 0; s < samples->signal_count; s++) {
        for (size_t p = 0; p < samples->count; p++)
            values[pixel_of(samples, p)] = samples->values[s * samples->count + p];
        irf_fits_write_column(&fits, s, 0, pixels, values);
    }
    irf_release(names);
    irf_release(values);
    return irf_fits_write(&fits, output, error);
}

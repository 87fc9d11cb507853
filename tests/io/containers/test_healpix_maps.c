/* What the keywords of a HEALPix map say, in and out. */
#include "groups.h"
#include "makers.h"

#include "io/samples/healpix/pixels.h"

#include <fitsio.h>

enum { PIXELS = 48 };

/* Pixel p holds 100 k + p in column k, from 0. `cards` end with NULL, and come after the data, so
 * that they can scale it. */
static const char *put_map(const char *const *names, int count, const char *const *cards, int maps)
{
    char *forms[] = {"1J", "1J", "1J"}, *units[] = {"mK", "uK", "uK"};
    fitsfile *file;
    int code = 0;
    fits_create_file(&file, "!map.fits", &code);
    for (; maps > 0; maps--) {
        fits_create_tbl(file, BINARY_TBL, 0, count, (char **)names, forms, units, NULL, &code);
        for (int k = 0; k < count; k++)
            for (int p = 0; p < PIXELS; p++)
                fits_write_col_dbl(file, k + 1, p + 1, 1, 1, &(double){100 * k + p}, &code);
        fits_write_key_str(file, "ORDERING", "RING", "", &code);
        fits_write_key_lng(file, "NSIDE", 2, "", &code);
        for (const char *const *card = cards; *card; card++)
            fits_write_record(file, *card, &code);
    }
    fits_close_file(file, &code);
    assert_int_equal(code, 0);
    return "map.fits";
}

#define CARDS(...) ((const char *[]){__VA_ARGS__, NULL})

static const char *const stokes[] = {"I_STOKES", "Q_STOKES", "U_STOKES"};

static const char *keyword(const char *path, const char *key)
{
    static char text[FLEN_VALUE];
    fitsfile *file;
    int code = 0;
    fits_open_table(&file, path, READONLY, &code);
    fits_read_key(file, TSTRING, key, text, NULL, &code);
    fits_close_file(file, &code);
    require(code == 0, "%s has no %s", path, key);
    return text;
}

/* At pixel 5, with U last. */
static void assert_stokes(irf_sample_options options, double u)
{
    const irf_samples *samples = samples_in("map.fits", options);
    assert_int_equal(samples->kind, options.pol ? IRF_FIELD_POLARISED : IRF_FIELD_SPIN_2);
    assert_near(samples->values[(samples->signal_count - 2) * PIXELS + 5], 105, 0);
    assert_near(samples->values[(samples->signal_count - 1) * PIXELS + 5], u, 0);
}

static void the_convention_of_polarisation_is_obeyed(void **state)
{
    (void)state;
    static const irf_sample_options ways[] = {
        {.pol = true}, {.spin = 2}, {.spin = 2, .field = "3,2"}, {.pol = true, .field = "1,2,3"}};
    for (size_t i = 0; i < COUNT_OF(ways); i++) {
        put_map(stokes, 3, CARDS("POLCCONV= 'COSMO'"), 1);
        assert_stokes(ways[i], 205);
        put_map(stokes, 3, CARDS("POLCCONV= 'iau'"), 1);
        assert_stokes(ways[i], -205);
        put_map(stokes, 3, CARDS("POLCCONV= 'OTHER'"), 1);
        assert_mentions(samples_refusal("map.fits", ways[i]), "POLCCONV is 'OTHER'");
    }
    put_map((const char *[]){"A", "B", "C"}, 3, CARDS("POLCCONV= 'IAU'"), 1);
    assert_stokes(ways[0], -205);
}

static void q_and_u_as_scalars_get_a_warning(void **state)
{
    (void)state;
    put_map(stokes, 3, CARDS("POLCCONV= 'IAU'"), 1);
    assert_near(samples_in("map.fits", (irf_sample_options){.field = "2,3"})->values[PIXELS], 200,
                0);
    assert_mentions(warned(), "--pol");
    assert_mentions(samples_refusal("map.fits", (irf_sample_options){.spin = 2, .field = "2,2"}),
                    "named twice");
    put_map(stokes + 1, 2, CARDS("COMMENT"), 1);
    assert_mentions(samples_refusal("map.fits", (irf_sample_options){.pol = true}), "--spin 2");
    assert_near(samples_in("map.fits", (irf_sample_options){.spin = 2})->values[PIXELS], 100, 0);
}

static void fields_are_written_as_healpy_does_and_read_back(void **state)
{
    (void)state;
    put_map(stokes, 3, CARDS("POLCCONV= 'IAU'"), 1);
    assert_ok(try_saving_samples(
        "iqu.fits", samples_in("map.fits", (irf_sample_options){.pol = true}), NULL, NULL));
    assert_string_equal(keyword("iqu.fits", "TTYPE3"), "U_POLARISATION");
    assert_string_equal(keyword("iqu.fits", "POLCCONV"), "COSMO");
    assert_string_equal(keyword("iqu.fits", "IRFVERS"), "1");
    assert_ok(try_saving_samples(
        "map.fits", samples_in("iqu.fits", (irf_sample_options){.spin = 2}), NULL, NULL));
    assert_string_equal(keyword("map.fits", "IRFVERS"), "2");
    assert_stokes(NO_OPTIONS, -205);
}

static void residuals_and_synthesised_maps_keep_frame_and_units(void **state)
{
    (void)state;
    put_map(stokes, 3, CARDS("COORDSYS= 'G'"), 1);
    run_expecting(0, "irf fit map.fits --field 2 --lmax 2 -o fit.h5 --residuals residuals.fits && "
                     "irf synth fit.h5 --points map.fits -o again.fits");
    static const char *const outputs[] = {"residuals.fits", "again.fits"};
    for (size_t i = 0; i < COUNT_OF(outputs); i++) {
        assert_string_equal(keyword(outputs[i], "COORDSYS"), "G");
        assert_string_equal(keyword(outputs[i], "TUNIT1"), "uK");
    }
}

static void counts_and_variances_are_no_components(void **state)
{
    (void)state;
    static const char *const names[][3] = {{"I_STOKES", "HITS", "II_COV"},
                                           {"SIGNAL", "N_OBS", "SERROR"}};
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        put_map(names[i], 3, CARDS("COORDSYS= 'G'"), 1);
        assert_mentions(samples_refusal("map.fits", (irf_sample_options){.pol = true}),
                        names[i][1]);
        assert_mentions(samples_refusal("map.fits", (irf_sample_options){.spin = 2}), "--field");
        assert_stokes((irf_sample_options){.pol = true, .field = "1,2,3"}, 205);
    }
}

static void scaling_and_undefined_values_are_applied(void **state)
{
    (void)state;
    put_map(stokes, 1, CARDS("TSCAL1  = 0.5", "TZERO1  = 7", "TNULL1  = 0", "BAD_DATA= 7.5"), 1);
    const irf_samples *samples = samples_in("map.fits", NO_OPTIONS);
    assert_int_equal(samples->dropped_missing, 2);
    assert_near(samples->values[0], 8, 0);
}

static void a_partial_map_needs_only_its_object(void **state)
{
    (void)state;
    put_map((const char *[]){"INDEX", "SIGNAL"}, 2, CARDS("OBJECT  = 'PARTIAL'"), 1);
    const irf_samples *samples = samples_in("map.fits", NO_OPTIONS);
    assert_string_equal(samples->names[0].text, "SIGNAL");
    assert_near(samples->values[4], 104, 0);
    assert_near(samples->theta[4], acos(2.0 / 3), 1e-15);
}

static void scattered_centres_are_written_as_a_partial_map(void **state)
{
    (void)state;
    for (int64_t nside = 1; nside <= 4096; nside *= 16) {
        const irf_healpix grid = {nside, false};
        const int64_t last = irf_pixel_count(grid) - 1, pixels[] = {last / 2, last, 0, last / 3};
        double theta[4], phi[4], values[] = {1, 2, 3, 4};
        for (size_t p = 0; p < 4; p++)
            irf_pixel_centre(grid, pixels[p], &theta[p], &phi[p]);
        phi[1] -= 2 * M_PI;
        irf_samples written = {.count = 4,
                               .theta = theta,
                               .phi = phi,
                               .signal_count = 1,
                               .values = values,
                               .units = &(irf_name){"K"}};
        assert_ok(try_saving_samples("part.fits", &written, NULL, NULL));
        assert_near(strtod(keyword("part.fits", "NSIDE"), NULL), (double)nside, 0);
        const irf_samples *read = samples_in("part.fits", NO_OPTIONS);
        assert_memory_equal(read->theta, theta, sizeof theta);
        assert_memory_equal(read->values, values, sizeof values);
        assert_near(read->phi[1], phi[1] + 2 * M_PI, 1e-15);
        assert_string_equal(read->units[0].text, "K");
        theta[3] = theta[0];
        phi[3] = phi[0];
        assert_int_equal(try_saving_samples("twice.fits", &written, NULL, NULL), IRF_INVALID);
    }
}

static void a_second_map_gets_a_note(void **state)
{
    (void)state;
    samples_in(put_map(stokes, 1, CARDS("COMMENT"), 1), NO_OPTIONS);
    assert_string_equal(noted(), "");
    samples_in(put_map(stokes, 1, CARDS("COMMENT"), 2), NO_OPTIONS);
    assert_mentions(noted(), "only the first of its 2 maps");
}

static void column_names_are_distinct_and_not_empty(void **state)
{
    (void)state;
    irf_name names[] = {{"a"},        {"A"},        {"A_2"}, {""},      {"SIGNAL4"},
                        {"\xC3\xA9"}, {"\xC3\xA8"}, {" "},   {"=1+'1'"}};
    static const char *const expected[] = {"a", "A_3", "A_2",     "SIGNAL4", "SIGNAL4_5",
                                           "_", "__7", "SIGNAL8", "=1+'1'"};
    static double values[COUNT_OF(names) * PIXELS];
    irf_samples samples = *samples_in(put_map(stokes, 1, CARDS("COMMENT"), 1), NO_OPTIONS);
    samples.signal_count = COUNT_OF(names);
    samples.names = names;
    samples.units = NULL;
    samples.values = values;
    assert_ok(try_saving_samples("names.fits", &samples, NULL, NULL));
    for (size_t s = 0; s < COUNT_OF(names); s++) {
        char key[32];
        (void)snprintf(key, sizeof key, "TTYPE%zu", s + 1);
        assert_string_equal(keyword("names.fits", key), expected[s]);
    }
}

int test_healpix_maps(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_convention_of_polarisation_is_obeyed),
        cmocka_unit_test(q_and_u_as_scalars_get_a_warning),
        cmocka_unit_test(fields_are_written_as_healpy_does_and_read_back),
        cmocka_unit_test(residuals_and_synthesised_maps_keep_frame_and_units),
        cmocka_unit_test(counts_and_variances_are_no_components),
        cmocka_unit_test(scaling_and_undefined_values_are_applied),
        cmocka_unit_test(a_partial_map_needs_only_its_object),
        cmocka_unit_test(scattered_centres_are_written_as_a_partial_map),
        cmocka_unit_test(a_second_map_gets_a_note),
        cmocka_unit_test(column_names_are_distinct_and_not_empty),
    };
    return cmocka_run_group_tests(tests, enter_scratch_folder, leave_scratch_folder);
}

/* Samples in HDF5, HEALPix FITS and FreeSurfer surfaces, and what every format writes. */
#include "files.h"

#include "io/containers/hdf5_file.h"
#include "io/formats.h"
#include "io/samples/healpix/pixels.h"

#include <fitsio.h>
#include <irf/sampler.h>

static void written_samples_come_back(void **state)
{
    (void)state;
    double theta[] = {0, 1, M_PI}, phi[] = {0.1, 6, -3}, weights[] = {1, 0.5, 1e-200};
    double values[] = {1e200, -1e-200, 0.1, 4, 5, 6, 7, 8, 9, 10, 11, 1.0 / 3};
    irf_name names[][2] = {{{"Br"}, {"Bθ"}}, {{"weight"}, {"a, b"}}, {{""}, {""}}};
    const char *const paths[] = {"s.txt", "s.csv", "s.TSV", "s.h5"};
    for (size_t variant = 0; variant < 16 * COUNT_OF(names) * COUNT_OF(paths); variant++) {
        const irf_samples written = {.count = 3,
                                     .theta = theta,
                                     .phi = phi,
                                     .weights = weights,
                                     .signal_count = variant & 1 ? 2 : 1,
                                     .is_complex = variant & 2,
                                     .values = values,
                                     .names = names[variant / 16 % 3],
                                     .rows = (size_t[]){0, 4, 5}};
        const irf_sample_layout layout = {
            .radians = variant & 4, .residuals = variant & 8, .comment = "lat lon swapped"};
        const char *path = paths[variant / 48];
        assert_ok(try_saving_samples(path, &written, &layout, NULL));
        const irf_samples *read = samples_in(path, NO_OPTIONS);
        require(read->signal_count == written.signal_count &&
                    read->is_complex == written.is_complex,
                "%s", contents_of(path, NULL));
        assert_memory_equal(read->values, values, 3 * read->signal_count * (variant & 2 ? 16 : 8));
        assert_memory_equal(read->weights, weights, sizeof weights);
        for (size_t p = 0; p < 3; p++)
            assert_at_most(fabs(read->theta[p] - theta[p]) + fabs(read->phi[p] - phi[p]), 2e-15);
    }
}

static const char *hdf5_samples(irf_hdf5_shape phi, irf_hdf5_shape values)
{
    static const double numbers[] = {1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12};
    irf_hdf5 *file = irf_hdf5_create();
    irf_hdf5_put_reals(file, "/theta", 3, numbers);
    irf_hdf5_put(file, "/phi", phi, numbers);
    irf_hdf5_put(file, "/values", values, numbers);
    assert_ok(irf_hdf5_save(file, "s.h5", NULL));
    irf_hdf5_close(file);
    return "s.h5";
}

static void hdf5_has_a_column_for_each_signal(void **state)
{
    (void)state;
    const irf_hdf5_shape three = {IRF_HDF5_REAL, 3, 0}, matrix = {IRF_HDF5_COMPLEX, 3, 2};
    const irf_samples *samples =
        samples_in(hdf5_samples(three, matrix), (irf_sample_options){.field = "2"});
    assert_true(samples->is_complex && samples->signal_count == 1);
    assert_memory_equal(samples->values, ((double[]){3, 4, 7, 8, 11, 12}), 6 * sizeof(double));
    assert_near(samples_in("s.h5", (irf_sample_options){.angles = IRF_ANGLES_DEGREES})->theta[2],
                3 * DEGREE, 1e-16);
    assert_mentions(coefficients_refusal("s.h5"), "holds samples");
    assert_mentions(
        samples_refusal(hdf5_samples(three, (irf_hdf5_shape){IRF_HDF5_REAL, 2, 4}), NO_OPTIONS),
        "/values has the wrong shape, 2 x 4");
    assert_mentions(
        samples_refusal(hdf5_samples((irf_hdf5_shape){IRF_HDF5_REAL, 4, 0}, three), NO_OPTIONS),
        "/phi has the wrong shape");
    assert_mentions(
        samples_refusal(hdf5_samples((irf_hdf5_shape){IRF_HDF5_REAL, 3, 2}, three), NO_OPTIONS),
        "/phi has the wrong shape");
    assert_mentions(
        samples_refusal(hdf5_samples((irf_hdf5_shape){IRF_HDF5_COMPLEX, 3, 0}, three), NO_OPTIONS),
        "/phi has the wrong type");
}

static void ring_pixels_match_the_sampler(void **state)
{
    (void)state;
    double theta[12 * 81], phi[12 * 81];
    for (int64_t nside = 1; nside <= 9; nside++) {
        const irf_healpix grid = {nside, false};
        assert_ok(irf_sample("healpix", (size_t)irf_pixel_count(grid), NULL, theta, phi, NULL));
        for (int64_t pixel = 0; pixel < irf_pixel_count(grid); pixel++) {
            double centre[2];
            irf_pixel_centre(grid, pixel, &centre[0], &centre[1]);
            assert_at_most(fabs(centre[0] - theta[pixel]) + fabs(centre[1] - phi[pixel]), 4e-15);
        }
    }
}

static void nested_pixels_match_healpy(void **state)
{
    (void)state;
    /* nside, a NESTED pixel, and healpy 1.20's nest2ring of it. */
    static const int64_t pixels[][3] = {{4, 3, 42},
                                        {4, 24, 45},
                                        {4, 45, 9},
                                        {4, 50, 69},
                                        {4, 71, 73},
                                        {4, 92, 76},
                                        {4, 97, 128},
                                        {4, 118, 100},
                                        {4, 139, 137},
                                        {4, 144, 189},
                                        {4, 165, 163},
                                        {4, 186, 164},
                                        {4, 74, 102},
                                        {1, 4, 4},
                                        {16777216, 3377699720515527, 1688859213561857},
                                        {16777216, 281474976710579, 314}};
    for (size_t i = 0; i < COUNT_OF(pixels); i++) {
        double nested[2], ring[2];
        irf_pixel_centre((irf_healpix){pixels[i][0], true}, pixels[i][1], &nested[0], &nested[1]);
        irf_pixel_centre((irf_healpix){pixels[i][0], false}, pixels[i][2], &ring[0], &ring[1]);
        assert_memory_equal(nested, ring, sizeof ring);
    }
}

/* A map of two single-precision columns, by CFITSIO alone. */
static const char *fits_map(const char *ordering, int nside, const char *form,
                            const char *first_name, const double *first, const double *second,
                            int count)
{
    fitsfile *file;
    int code = 0;
    (void)remove("map.fits");
    fits_create_diskfile(&file, "map.fits", &code);
    fits_create_tbl(file, BINARY_TBL, 0, 2, (char *[]){(char *)first_name, "Q"},
                    (char *[]){(char *)form, (char *)form}, NULL, NULL, &code);
    fits_write_key_str(file, "ORDERING", ordering, "", &code);
    fits_write_key_lng(file, "NSIDE", nside, "", &code);
    fits_write_col_dbl(file, 1, 1, 1, count, (double *)first, &code);
    fits_write_col_dbl(file, 2, 1, 1, count, (double *)second, &code);
    fits_close_file(file, &code);
    assert_int_equal(code, 0);
    return "map.fits";
}

static void maps_are_read_and_written_in_either_order(void **state)
{
    (void)state;
    double half[48], numbers[48];
    for (int pixel = 0; pixel < 48; pixel++) {
        half[pixel] = pixel % 2 ? 1 : -1.6375e30;
        numbers[pixel] = pixel;
    }
    const irf_samples *samples =
        samples_in(fits_map("RING", 2, "16E", "T", half, numbers, 48), NO_OPTIONS);
    assert_true(samples->count == 24 && samples->dropped_missing == 24 && samples->values[0] == 1);
    assert_near(cos(samples->theta[0]), 11.0 / 12, 1e-15);
    assert_near(samples->phi[0], 135 * DEGREE, 1e-15);
    assert_mentions(noted(), "--field");
    samples = samples_in(fits_map("NESTED", 2, "E", "T", half, numbers, 48),
                         (irf_sample_options){.field = "q,1"});
    assert_ok(try_saving_samples("again.fits", samples, NULL, NULL));
    samples = samples_in("again.fits", NO_OPTIONS);
    assert_true(samples->count == 24 && samples->values[1] == 3);
    assert_near(cos(samples->theta[1]), 11.0 / 12, 1e-15);
    assert_near(samples->phi[1], 45 * DEGREE, 1e-15);

    samples = samples_in(fits_map("RING", 2, "E", "PIXEL", (double[]){47, 0}, (double[]){5, 6}, 2),
                         NO_OPTIONS);
    assert_true(samples->count == 2 && samples->values[0] == 5);
    assert_near(cos(samples->theta[0]), -11.0 / 12, 1e-15);
    assert_ok(try_saving_samples("again.fits", samples, NULL, NULL));
    samples = samples_in("again.fits", NO_OPTIONS);
    assert_true(samples->count == 2 && samples->values[1] == 6);
    assert_near(cos(samples->theta[1]), 11.0 / 12, 1e-15);

    assert_mentions(
        samples_refusal(fits_map("RING", 2, "E", "PIXEL", (double[]){48}, numbers, 1), NO_OPTIONS),
        "no pixel 48");
    assert_mentions(samples_refusal(fits_map("", 2, "E", "T", half, numbers, 48), NO_OPTIONS),
                    "ORDERING");
    assert_mentions(samples_refusal(fits_map("NESTED", 3, "E", "T", half, numbers, 48), NO_OPTIONS),
                    "power of two");
    assert_mentions(
        samples_refusal(fits_map("RING", 1 << 20, "E", "T", half, numbers, 48), NO_OPTIONS),
        "48 pixels");
    half[7] = INFINITY;
    assert_mentions(samples_refusal(fits_map("RING", 2, "E", "T", half, numbers, 48), NO_OPTIONS),
                    "pixel 7: the value is infinite");
}

static void fits_names_are_literal(void **state)
{
    (void)state;
    const double values[12] = {7};
    fits_map("RING", 1, "E", "T", values, values, 12);
    assert_mentions(samples_refusal("map.fits[1]", NO_OPTIONS), "No such file");
    const char *const names[] = {"map.fits[1]", "!map.fits", "map.fits+1",
                                 "a(b).fits",   "stdin",     "c.fits.gz"};
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        assert_ok(try_saving_samples(names[i], samples_in("map.fits", NO_OPTIONS),
                                     &(irf_sample_layout){.format = "healpix"}, NULL));
        assert_true(path_exists(names[i]) && samples_in(names[i], NO_OPTIONS)->values[0] == 7);
    }
}

static void a_surface_is_written_back_with_its_mesh(void **state)
{
    (void)state;
    const char *surface = source_file("fuzz/seeds/freesurfer/tetrahedron.surf");
    assert_mentions(samples_refusal(surface, NO_OPTIONS), "--points lh.sphere");
    const irf_samples *samples = samples_in(surface, (irf_sample_options){.points_path = surface});
    assert_true(samples->count == 4 && samples->signal_count == 3 && samples->mesh.face_count == 4);
    assert_memory_equal(samples->values, ((double[]){1, 1, -1, -1, 1, -1, 1, -1}),
                        8 * sizeof(double));
    assert_near(cos(samples->theta[1]), -1 / sqrt(3), 1e-15);
    assert_near(samples->phi[1], -45 * DEGREE, 1e-15);
    assert_ok(try_saving_samples("lh.smooth", samples, &(irf_sample_layout){.format = "freesurfer"},
                                 NULL));
    enum { BODY = 8 + 48 + 48 + sizeof "trailer" - 1 };
    char body[BODY];
    size_t size;
    const char *bytes = contents_of(surface, &size);
    memcpy(body, bytes + size - BODY, BODY);
    bytes = contents_of("lh.smooth", &size);
    assert_memory_equal(bytes + size - BODY, body, BODY);

    samples->values[0] = 9;
    assert_ok(try_saving_samples("lh.pial", samples, NULL, NULL));
    samples_in("lh.smooth", (irf_sample_options){.points_path = "lh.pial"});
    assert_mentions(warned(), "lh.pial is not a sphere");
}

static irf_file_kind kind_of(const char *path)
{
    irf_input input;
    irf_file_kind kind;
    assert_ok(irf_input_open(&input, path, NULL));
    assert_ok(irf_identify(&input, &kind, NULL));
    irf_input_close(&input);
    return kind;
}

static void a_file_tells_what_it_holds(void **state)
{
    (void)state;
    const char *const samples[] = {"v1/samples.h5", "v1/samples.txt", "v1/map.fits",
                                   "fuzz/seeds/freesurfer/tetrahedron.surf"};
    const char *const coefficients[] = {"v1/real.h5",     "v1/real.txt",
                                        "v1/real.fits",   "v1/real.gfc",
                                        "v1/complex.txt", "fuzz/seeds/shtools/header.txt"};
    for (size_t i = 0; i < COUNT_OF(samples); i++)
        assert_int_equal(kind_of(source_file(samples[i])), IRF_FILE_SAMPLES);
    for (size_t i = 0; i < COUNT_OF(coefficients); i++)
        assert_int_equal(kind_of(source_file(coefficients[i])), IRF_FILE_COEFFICIENTS);
    assert_int_equal(kind_of(put_text("grid", "0 0 1\n1 0 1\n2 0 1\n3 0 1\n4 0 1\n5 0 1\n6 0 1\n")),
                     IRF_FILE_SAMPLES);
    irf_hdf5 *file = irf_hdf5_create();
    irf_hdf5_set_integer(file, "/a", "seed", 1);
    assert_ok(irf_hdf5_save(file, "results", NULL));
    irf_hdf5_close(file);
    assert_int_equal(kind_of("results"), IRF_FILE_RESULTS);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(written_samples_come_back),
        cmocka_unit_test(hdf5_has_a_column_for_each_signal),
        cmocka_unit_test(ring_pixels_match_the_sampler),
        cmocka_unit_test(nested_pixels_match_healpy),
        cmocka_unit_test(maps_are_read_and_written_in_either_order),
        cmocka_unit_test(fits_names_are_literal),
        cmocka_unit_test(a_surface_is_written_back_with_its_mesh),
        cmocka_unit_test(a_file_tells_what_it_holds),
    };
    return cmocka_run_group_tests(tests, enter_scratch_folder, leave_scratch_folder);
}

/* Public data sets, against least squares by LAPACK. Skipped without IRF_REFERENCE_DATA. */
#include "real_least_squares.h"

#include "io/samples/samples.h"

#include <fitsio.h>

typedef struct reference_fit {
    const char *arguments;
    double samples, rms;  /* an RMS of 0 is not checked */
    double condition;     /* of the matrix of harmonics; likewise */
    const char *expected; /* or NULL */
    double tolerance;     /* of the largest coefficient */
} reference_fit;

#define MARS "data/mars370.txt --columns lon,lat,value"

static const reference_fit fits[] = {
    {MARS " --lmax 8", 370, 889.4961, 13.2, "mars370_lmax8.txt", 1e-9},
    {MARS " --lmax 16", 370, 0, 7.8e3, NULL, 0},
    {MARS " --lmax 30 --smooth 1e-4", 370, 341.5554, 0, "mars370_lmax30_smooth1e-4.txt", 1e-8},
    {"data/SwarmVO_IAGASummerSchool.dat --columns _,colat,lon,_,value --missing 99999 --lmax 13",
     1449, 70.23518, 1.37, "swarm_br_lmax13.txt", 1e-8},
    {"data/wmap_w_nside32_masked.fits --lmax 16", 7602, 0.04473850, 61.4, "wmap_masked_lmax16.txt",
     1e-8},
};

static const char *engine;

static void check_fit(const reference_fit *fit)
{
    const program_run run =
        run_expecting(0, "irf fit %s --engine %s -o out.txt --json", fit->arguments, engine);
    assert_near(json_number(run, "samples_used"), fit->samples, 0);
    if (fit->rms > 0)
        assert_near(json_number(run, "rms_residual"), fit->rms, 1e-6 * fit->rms);
    /* The estimate errs low, and is of a matrix whose degrees are scaled. */
    if (fit->condition > 0)
        assert_near(log2(json_number(run, "condition_estimate") / fit->condition), 0, 1);
    assert_int_equal(strstr(run.err, "ill-conditioned") != NULL, fit->condition > 1e3);
    if (fit->expected)
        assert_same_coefficients("out.txt", fit->expected, fit->tolerance);
}

static void fits_match_least_squares(void **state)
{
    (void)state;
    for (size_t i = 0; i < sizeof fits / sizeof *fits; i++) {
        print_message("%s\n", fits[i].arguments);
        check_fit(&fits[i]);
    }
}

static void undetermined_fits_are_refused(void **state)
{
    (void)state;
    assert_mentions(run_expecting(1, "irf fit " MARS " --lmax 18 --engine %s", engine).err,
                    "undetermined");
}

static void the_cortex_matches_least_squares(void **state)
{
    (void)state;
    check_fit(&(reference_fit){"data/lh.pial --points data/lh.sphere --lmax 30", 10242, 0.557712,
                               1.13, "pial_x_lmax30.txt", 1e-8});
}

static void the_smooth_cortex_is_a_surface(void **state)
{
    (void)state;
    static const double expected[] = {0.557712, 0.464807, 0.532113};
    program_run run = run_expecting(
        0, "irf fit data/lh.pial --points data/lh.sphere --lmax 30 -o cortex.h5 --json");
    double found[3];
    json_numbers(run, "rms_residuals", found, 3);
    for (size_t i = 0; i < 3; i++)
        assert_near(found[i], expected[i], 1e-6);
    run_expecting(0,
                  "irf synth cortex.h5 --points data/lh.sphere -o lh.smooth --format freesurfer");
    /* It is band-limited, but for the rounding of its float32 vertices. */
    run =
        run_expecting(0, "irf fit lh.smooth --points data/lh.sphere --lmax 30 -o again.txt --json");
    assert_at_most(json_number(run, "rms_residual"), 1e-5);
    assert_same_coefficients("again.txt", "pial_x_lmax30.txt", 1e-7);
}

/* Reads a table of index, real and imag into the places of its index. */
static void read_alm(const char *path, int table, long count, double (*alm)[2])
{
    fitsfile *file = NULL;
    int status = 0;
    long rows = 0;
    fits_open_table(&file, path, READONLY, &status);
    fits_movabs_hdu(file, 2 + table, NULL, &status);
    fits_get_num_rows(file, &rows, &status);
    for (long row = 1; row <= rows; row++) {
        long index = 0;
        fits_read_col(file, TLONG, 1, row, 1, 1, NULL, &index, NULL, &status);
        require(index >= 1 && index <= count, "%s has index %ld", path, index);
        for (int part = 0; part < 2; part++)
            fits_read_col(file, TDOUBLE, 2 + part, row, 1, 1, NULL, &alm[index - 1][part], NULL,
                          &status);
    }
    assert_int_equal(fits_close_file(file, &status), 0);
}

static void assert_same_alm(int table, double tolerance)
{
    enum { COUNT = 257 * 257 };
    static double ours[COUNT][2], truth[COUNT][2];
    read_alm("alm.fits", table, COUNT, ours);
    read_alm("data/alm.fits", table, COUNT, truth);
    double largest = 0, difference = 0;
    for (size_t i = 0; i < COUNT; i++) {
        largest = fmax(largest, hypot(truth[i][0], truth[i][1]));
        const double distance = hypot(ours[i][0] - truth[i][0], ours[i][1] - truth[i][1]);
        require(isfinite(distance), "index %zu is not finite", i + 1);
        difference = fmax(difference, distance);
    }
    print_message("table %d: largest %.2g, off by %.2g\n", table + 1, largest, difference);
    assert_int_equal(largest > 0, table < 2); /* this sky has no B */
    assert_at_most(difference, table == 0 ? tolerance * largest : tolerance);
}

static void a_healpix_map_gives_its_alm(void **state)
{
    (void)state;
    const program_run run =
        run_expecting(0, "irf fit data/map.fits --pol --lmax 256 -o alm.fits --json");
    assert_near(json_number(run, "samples_used"), 196608, 0);
    assert_same_alm(0, 1e-6);
    assert_same_alm(1, 1e-8);
    assert_same_alm(2, 1e-8);
}

/* The values are NumPy's, from the inverse of the normal matrix. */
static void the_errors_of_the_radii_of_mars(void **state)
{
    (void)state;
    const program_run run =
        run_expecting(0, "irf fit " MARS " --lmax 8 --errors -o out.txt --json");
    assert_near(json_number(run, "scatter"), 1006.45878, 1e-5);
    assert_near(coefficient("out.txt", 0, 0, 2), 93.518493, 1e-6);
    assert_near(coefficient("out.txt", 2, 0, 2), 88.309611, 1e-6);
}

/* The image is 10 x 10 x 10 x 65 little-endian shorts after 352 bytes, and volume 0 has no
 * direction. The values are dipy's, in MRtrix's basis. */
static void a_voxel_of_diffusion_takes_even_degrees(void **state)
{
    (void)state;
    const program_run run =
        run_expecting(0, "od -An -v -t d2 --endian=little -w2 -j 352 data/small_64D.nii | awk 'NR "
                         "%% 1000 == 556' | paste data/small_64D.bvec - | sed 1d >voxel.txt && "
                         "irf fit voxel.txt --columns x,y,z,value --lmax 8 --degrees even --norm "
                         "ortho --csphase -o out.txt --json");
    assert_near(json_number(run, "samples_used"), 64, 0);
    assert_near(coefficient("out.txt", 0, 0, 0), 279.562514, 1e-6);
    assert_near(coefficient("out.txt", 2, 2, 1), -11.972647, 1e-6);
    assert_near(coefficient("out.txt", 2, 1, 1), -44.858081, 1e-6);
}

static void venus_comes_back_from_random_points(void **state)
{
    (void)state;
    run_expecting(0, "irf sample random --samples 500000 -o points.h5 && "
                     "irf synth data/VenusTopo180.txt --points points.h5 -o venus.h5");
    const program_run run = run_expecting(0, "irf fit venus.h5 --lmax 180 -o venus.sh --json");
    assert_mentions(run.err, "\"engine\": \"rings\"");
    double largest = 0;
    const double metres = largest_difference("venus.sh", "data/VenusTopo180.txt", &largest);
    print_message("largest error %.2g m\n", metres);
    assert_at_most(metres, 1e-4);
    assert_peak_memory(run, 500);
}

/* For the binary formats, which only the program's readers open. The first signal. */
static number_table samples_of(const char *path, const char *points_path)
{
    irf_samples samples;
    assert_ok(irf_read_samples(path, &(irf_sample_options){.points_path = points_path}, &samples,
                               NULL, NULL));
    const number_table table = {samples.count, calloc(samples.count, sizeof *table.rows)};
    require(table.rows, "out of memory");
    for (size_t p = 0; p < samples.count; p++) {
        table.rows[p][0] = samples.phi[p] * 180 / M_PI;
        table.rows[p][1] = 90 - samples.theta[p] * 180 / M_PI;
        table.rows[p][2] = samples.values[p];
    }
    irf_samples_release(&samples);
    return table;
}

/* The file's columns are year, colatitude, longitude, radius and Br. */
static number_table swarm_samples(void)
{
    number_table table = read_numbers("data/SwarmVO_IAGASummerSchool.dat");
    size_t kept = 0;
    for (size_t p = 0; p < table.count; p++) {
        const double *row = table.rows[p], sample[] = {row[2], 90 - row[1], row[4]};
        if (sample[2] != 99999)
            memcpy(table.rows[kept++], sample, sizeof sample);
    }
    table.count = kept;
    return table;
}

static int prepare(void **state)
{
    if (enter_scratch_folder(state) || run_shell("ln -s \"$IRF_REFERENCE_DATA\" data").status)
        return -1;
    const number_table sets[] = {read_numbers("data/mars370.txt"), swarm_samples(),
                                 samples_of("data/wmap_w_nside32_masked.fits", NULL),
                                 samples_of("data/lh.pial", "data/lh.sphere")};
    write_least_squares("mars370_lmax8.txt", sets[0], 8, 0);
    write_least_squares("mars370_lmax30_smooth1e-4.txt", sets[0], 30, 1e-4);
    write_least_squares("swarm_br_lmax13.txt", sets[1], 13, 0);
    write_least_squares("wmap_masked_lmax16.txt", sets[2], 16, 0);
    write_least_squares("pial_x_lmax30.txt", sets[3], 30, 0);
    for (size_t i = 0; i < sizeof sets / sizeof *sets; i++)
        free(sets[i].rows);
    return 0;
}

/* A reader that turned or mirrored the points would mislead the oracle too. These values of S11 are
 * from NumPy. */
static void the_binary_files_lie_the_right_way_round(void **state)
{
    (void)state;
    assert_near(coefficient("wmap_masked_lmax16.txt", 1, 1, 1), -5.382338e-3, 1e-9);
    assert_near(coefficient("pial_x_lmax30.txt", 1, 1, 1), -1.029884, 1e-6);
}

static int choose_engine(void **state)
{
    engine = *state;
    return 0;
}

#define ON_ENGINE(test, name)                                                                      \
    {                                                                                              \
#test " on " name, test, choose_engine, NULL, name                                         \
    }
#define ON_EACH_ENGINE(test) ON_ENGINE(test, "dense"), ON_ENGINE(test, "rings")

int main(void)
{
    const struct CMUnitTest tests[] = {
        ON_EACH_ENGINE(fits_match_least_squares),
        ON_EACH_ENGINE(undetermined_fits_are_refused),
        ON_EACH_ENGINE(the_cortex_matches_least_squares),
        cmocka_unit_test(the_binary_files_lie_the_right_way_round),
        cmocka_unit_test(the_smooth_cortex_is_a_surface),
        cmocka_unit_test(a_healpix_map_gives_its_alm),
        cmocka_unit_test(the_errors_of_the_radii_of_mars),
        cmocka_unit_test(a_voxel_of_diffusion_takes_even_degrees),
        cmocka_unit_test(venus_comes_back_from_random_points),
    };
    if (!has_reference_data())
        return skip_group_tests(tests, "IRF_REFERENCE_DATA is not set");
    return cmocka_run_group_tests(tests, prepare, leave_scratch_folder);
}

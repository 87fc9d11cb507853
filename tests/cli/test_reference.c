/* Public data sets, against least squares by dense SVD. Skipped without IRF_REFERENCE_DATA. */
#include "tables.h"

#include <fitsio.h>
#include <limits.h>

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
    {"data/kemar_left_1981hz.csv --lmax 12 --smooth 1e-5", 710, 0.4901044, 0,
     "kemar_lmax12_smooth1e-5.txt", 1e-8},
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
    if (fit->expected) {
        char path[PATH_MAX];
        (void)snprintf(path, sizeof path, "data/expected/%s", fit->expected);
        assert_same_coefficients("out.txt", path, fit->tolerance);
    }
}

static void fits_match_the_svd(void **state)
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
    /* There are no directions below -40 degrees. */
    const program_run run =
        run_expecting(1, "irf fit data/kemar_left_1981hz.csv --lmax 14 --json --engine %s", engine);
    assert_mentions(run.err, "undetermined");
    assert_near(json_number(run, "gap_lat"), -90, 1);
    assert_near(json_number(run, "gap_radius"), 50, 1);
}

static void the_cortex_matches_the_svd(void **state)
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
    char *list = strchr(strstr(run.err, "rms_residuals"), '[');
    for (size_t i = 0; i < 3; i++)
        assert_near(strtod(list + 1, &list), expected[i], 1e-6);
    run_expecting(0,
                  "irf synth cortex.h5 --points data/lh.sphere -o lh.smooth --format freesurfer");
    /* It is band-limited, but for the rounding of its float32 vertices. */
    run =
        run_expecting(0, "irf fit lh.smooth --points data/lh.sphere --lmax 30 -o again.txt --json");
    assert_at_most(json_number(run, "rms_residual"), 1e-5);
    assert_same_coefficients("again.txt", "data/expected/pial_x_lmax30.txt", 1e-7);
}

/* Reads a table of index, real and imag into the places of its index. */
static void read_alm(const char *path, long count, double (*alm)[2])
{
    fitsfile *file = NULL;
    int status = 0;
    long rows = 0;
    fits_open_table(&file, path, READONLY, &status);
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

static void a_healpix_map_gives_its_alm(void **state)
{
    (void)state;
    enum { COUNT = 257 * 257 };
    static double ours[COUNT][2], truth[COUNT][2];
    const program_run run = run_expecting(0, "irf fit data/map.fits --lmax 256 -o alm.fits --json");
    assert_near(json_number(run, "samples_used"), 196608, 0);
    read_alm("alm.fits", COUNT, ours);
    read_alm("data/alm.fits", COUNT, truth);
    double largest = 0;
    for (size_t i = 0; i < COUNT; i++)
        largest = fmax(largest, hypot(truth[i][0], truth[i][1]));
    assert_true(largest > 0);
    for (size_t i = 0; i < COUNT; i++)
        assert_at_most(hypot(ours[i][0] - truth[i][0], ours[i][1] - truth[i][1]), 1e-6 * largest);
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

static int link_data(void **state)
{
    return enter_scratch_folder(state) || run_shell("ln -s \"$IRF_REFERENCE_DATA\" data").status;
}

int main(void)
{
    const char *folder = getenv("IRF_REFERENCE_DATA");
    if (!folder || !*folder) {
        print_message("skipped: IRF_REFERENCE_DATA is not set\n");
        return SKIP_STATUS;
    }
    const struct CMUnitTest on_each_engine[] = {
        cmocka_unit_test(fits_match_the_svd),
        cmocka_unit_test(undetermined_fits_are_refused),
        cmocka_unit_test(the_cortex_matches_the_svd),
    };
    const struct CMUnitTest as_chosen[] = {
        cmocka_unit_test(the_smooth_cortex_is_a_surface),
        cmocka_unit_test(a_healpix_map_gives_its_alm),
        cmocka_unit_test(venus_comes_back_from_random_points),
    };
    int failed = cmocka_run_group_tests(as_chosen, link_data, leave_scratch_folder);
    for (size_t i = 0; i < ENGINE_COUNT; i++) {
        engine = engines[i];
        print_message("On the %s engine:\n", engine);
        failed += cmocka_run_group_tests(on_each_engine, link_data, leave_scratch_folder);
    }
    return failed;
}

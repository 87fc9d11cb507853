/* The inputs that mislead a fit, each on both engines. */
#include "tables.h"

#include <fitsio.h>

static const char *engine;

#define FIT(status, arguments) run_expecting(status, "irf fit " arguments " --engine %s", engine)

static void assert_refused(program_run run)
{
    assert_mentions(run.err, "undetermined");
    assert_mentions(run.err, "--lmax");
    assert_mentions(run.err, "--smooth");
    assert_string_equal(run.out, "");
    assert_false(path_exists("refused.sh"));
}

static void add_point(FILE *file, direction point)
{
    (void)fprintf(file, "%.17g %.17g %.17g\n", point.lon, point.lat, known_field(point));
}

static void half_a_sphere_needs_smoothing(void **state)
{
    (void)state;
    FILE *file = begin_table("south.txt", "lon lat value");
    for (int i = 500; i < 1000; i++)
        add_point(file, fibonacci_point(i, 1000));
    end_table(file);
    assert_refused(FIT(1, "south.txt --lmax 12 -o refused.sh"));
    program_run run = FIT(1, "south.txt --lmax 12 --json");
    assert_near(json_number(run, "gap_lat"), 90, 3);
    assert_near(json_number(run, "gap_radius"), 90, 3);

    run = FIT(0, "south.txt --lmax 12 --smooth 1e-4 --json");
    assert_at_most(json_number(run, "rms_residual"), 1e-3);
    run = FIT(0, "south.txt --lmax 12 --smooth auto --json");
    assert_at_most(json_number(run, "rms_residual"), 1e-2);
}

static void repeated_directions_add_nothing(void **state)
{
    (void)state;
    FILE *file = begin_table("repeats.txt", "lon lat value");
    for (int i = 0; i < 60; i++)
        add_point(file, fibonacci_point(i % 12, 12));
    end_table(file);
    assert_refused(FIT(1, "repeats.txt --lmax 4 -o refused.sh"));
    assert_refused(FIT(1, "repeats.txt --lmax 4 --passes 5 -o refused.sh"));
}

static void too_few_samples_need_a_penalty(void **state)
{
    (void)state;
    write_known_table("few.txt", 20, 1, 0);
    assert_refused(FIT(1, "few.txt --lmax 6 -o refused.sh"));
    FIT(0, "few.txt --lmax 6 --smooth 1e-3");
    FIT(0, "few.txt --lmax 6 --ridge 1e-3");
}

static void a_grid_with_both_poles_and_both_edges(void **state)
{
    (void)state;
    FILE *file = begin_table("grid.txt", "lon lat value");
    for (int lat = -90; lat <= 90; lat += 30)
        for (int lon = 0; lon <= 360; lon += 30)
            add_point(file, direction_at(lon, lat));
    end_table(file);
    assert_near(json_number(FIT(0, "grid.txt --lmax 5 -o out.sh --json"), "samples_used"), 91, 0);
    assert_known_field("out.sh", 1, 1e-11);
    assert_refused(FIT(1, "grid.txt --lmax 6 -o refused.sh"));
}

static void a_poor_fit_warns_and_a_heavy_penalty_does_not(void **state)
{
    (void)state;
    FILE *file = begin_table("cap.txt", "lon lat value");
    for (int i = 500; i < 1000; i++)
        add_point(file, fibonacci_point(i, 1000));
    end_table(file);
    const program_run run = FIT(0, "cap.txt --lmax 6 --quiet");
    assert_mentions(run.err, "warning: the fit is ill-conditioned");
    assert_mentions(run.err, "largest gap");
    assert_string_equal(FIT(0, "cap.txt --lmax 2 --quiet").err, "");
    assert_string_equal(FIT(0, "cap.txt --lmax 12 --smooth 1e12 --quiet").err, "");
}

static void assert_mean_is_one(program_run run, double used, double dropped)
{
    assert_near(json_number(run, "samples_used"), used, 0);
    assert_near(json_number(run, "samples_dropped"), dropped, 0);
    assert_near(coefficient("out.sh", 0, 0, 0), 1, 1e-13);
}

static void unseen_pixels_are_dropped_and_counted(void **state)
{
    (void)state;
    float map[192];
    for (int i = 0; i < 192; i++)
        map[i] = i < 96 ? 1 : -1.6375e30F;
    fitsfile *file = NULL;
    int status = 0;
    fits_create_file(&file, "!ones.fits", &status);
    fits_create_tbl(file, BINARY_TBL, 0, 1, (char *[]){"T"}, (char *[]){"E"}, NULL, NULL, &status);
    fits_write_key_str(file, "PIXTYPE", "HEALPIX", "", &status);
    fits_write_key_str(file, "ORDERING", "RING", "", &status);
    fits_write_key_lng(file, "NSIDE", 4, "", &status);
    fits_write_col(file, TFLOAT, 1, 1, 1, 192, map, &status);
    assert_int_equal(fits_close_file(file, &status), 0);
    assert_mean_is_one(FIT(0, "ones.fits --lmax 0 -o out.sh --json"), 96, 96);
}

static void missing_rows_are_dropped_and_counted(void **state)
{
    (void)state;
    end_table(begin_table("nan.txt", "lon lat value\n0 0 1\n90 10 NaN\n200 -50 1"));
    assert_mean_is_one(FIT(0, "nan.txt --lmax 0 -o out.sh --json"), 2, 1);
    assert_mentions(FIT(0, "nan.txt --lmax 0").err, "2 used, 1 dropped");
    end_table(begin_table("zero.txt", "lon lat value weight\n0 0 1 2\n90 10 NaN 0\n200 -50 1 1"));
    assert_mean_is_one(FIT(0, "zero.txt --lmax 0 -o out.sh --json"), 2, 1);
}

static void fill_values_get_a_warning(void **state)
{
    (void)state;
    static const char *const fills[] = {"99999", "-999"};
    for (size_t f = 0; f < 2; f++) {
        FILE *file = begin_table("fill.txt", "lon lat value");
        add_known_rows(file, 200, 1, 0);
        for (int i = 0; i < 20; i++)
            (void)fprintf(file, "%d %d %s\n", 17 * i, 4 * i - 40, fills[f]);
        end_table(file);
        program_run run = FIT(0, "fill.txt --lmax 3 --quiet");
        assert_mentions(run.err, "warning");
        assert_mentions(run.err, fills[f]);
        assert_mentions(run.err, "--missing");
        run = FIT(0, "fill.txt --lmax 3 --missing 99999 --missing -999 -o out.sh --quiet");
        assert_string_equal(run.err, "");
        assert_known_field("out.sh", 1, 1e-11);
    }
}

static void mistaken_angles_name_their_cause(void **state)
{
    (void)state;
    FILE *radians = begin_table("radians.txt", "lon lat value");
    FILE *degrees = begin_table("degrees.txt", "theta phi value");
    FILE *colatitudes = begin_table("polar.txt", "lon lat value");
    for (int i = 0; i < 100; i++) {
        const direction p = fibonacci_point(i, 100);
        const double value = known_field(p);
        (void)fprintf(radians, "%.17g %.17g %.17g\n", p.phi, M_PI_2 - p.theta, value);
        (void)fprintf(degrees, "%.17g %.17g %.17g\n", 90 - p.lat, p.lon, value);
        (void)fprintf(colatitudes, "%.17g %.17g %.17g\n", p.lon, i ? 90 - p.lat : 120, value);
    }
    end_table(radians);
    end_table(degrees);
    end_table(colatitudes);
    assert_mentions(run_shell("irf fit radians.txt --lmax 2 --engine %s", engine).err, "radians;");
    assert_mentions(FIT(1, "degrees.txt --lmax 2").err, "--angles deg");
    assert_mentions(FIT(1, "polar.txt --lmax 2").err, "colat");
    FIT(0, "radians.txt --lmax 2 --angles rad -o out.sh");
    assert_known_field("out.sh", 1, 1e-11);
    FIT(0, "degrees.txt --lmax 2 --angles deg -o out.sh");
    assert_known_field("out.sh", 1, 1e-11);
}

static void elevation_beside_latitude_is_the_value(void **state)
{
    (void)state;
    FILE *file = begin_table("terrain.csv", "lat,lon,elevation");
    for (int i = 0; i < 100; i++) {
        const direction point = fibonacci_point(i, 100);
        (void)fprintf(file, "%.17g,%.17g,%.17g\n", point.lat, point.lon, known_field(point));
    }
    end_table(file);
    FIT(0, "terrain.csv --lmax 3 -o out.sh");
    assert_known_field("out.sh", 1, 1e-11);
}

/* Y_2^1 = -sqrt(15 / (8 pi)) z (x + i y). Beside azimuth, elevation is an angle. */
static void one_complex_harmonic_gives_one_coefficient(void **state)
{
    (void)state;
    FILE *file = begin_table("harmonic.csv", "azimuth,elevation,re,im");
    for (int i = 0; i < 100; i++) {
        const direction p = fibonacci_point(i, 100);
        const double factor = -sqrt(15 / (8 * M_PI)) * p.z;
        (void)fprintf(file, "%.17g,%.17g,%.17g,%.17g\n", p.lon, p.lat, factor * p.x, factor * p.y);
    }
    end_table(file);
    FIT(0, "harmonic.csv --lmax 4 -o out.txt");
    const number_table table = read_numbers("out.txt");
    assert_int_equal(table.count, 25);
    for (size_t i = 0; i < table.count; i++) {
        const double *row = table.rows[i];
        assert_near(row[2], row[0] == 2 && row[1] == 1, 1e-11);
        assert_near(row[3], 0, 1e-11);
    }
    free(table.rows);
}

static void zero_tiny_and_huge_values_scale(void **state)
{
    (void)state;
    static const double scales[] = {0, 1e-200, 1e200};
    for (size_t i = 0; i < 3; i++) {
        write_known_table("scaled.txt", 200, scales[i], 0);
        const program_run run = FIT(0, "scaled.txt --lmax 5 -o out.sh --json");
        assert_at_most(json_number(run, "rms_residual"), 1e-11 * scales[i]);
        assert_at_most(json_number(run, "relative_residual"), 1e-12);
        assert_known_field("out.sh", scales[i], 1e-11);
    }
}

static void a_bad_row_is_named_by_its_line(void **state)
{
    (void)state;
    static const char *const rows[] = {"10 20 1 -1", "10 20 inf 1", "10 20"};
    for (size_t i = 0; i < 3; i++) {
        FILE *file = begin_table("bad.txt", "# a comment\nlon lat value weight");
        for (int line = 3; line < 40; line++)
            (void)fprintf(file, "%s\n", line == 27 ? rows[i] : "100 -45 1 1");
        end_table(file);
        const program_run run = FIT(1, "bad.txt --lmax 0 -o refused.sh");
        assert_mentions(run.err, "bad.txt");
        assert_mentions(run.err, "27");
        assert_false(path_exists("refused.sh"));
    }
}

static void a_one_degree_grid_fits_in_little_memory(void **state)
{
    (void)state;
    FILE *file = begin_table("degree.txt", "lon lat value");
    for (int row = 0; row < 180; row++)
        for (int column = 0; column < 360; column++)
            add_point(file, direction_at(column + 0.5, 89.5 - row));
    end_table(file);
    const program_run run = run_expecting(0, "irf fit degree.txt --lmax 179 -o out.sh");
    assert_known_field("out.sh", 1, 1e-9);
    assert_peak_memory(run, 300);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(half_a_sphere_needs_smoothing),
        cmocka_unit_test(repeated_directions_add_nothing),
        cmocka_unit_test(too_few_samples_need_a_penalty),
        cmocka_unit_test(a_grid_with_both_poles_and_both_edges),
        cmocka_unit_test(a_poor_fit_warns_and_a_heavy_penalty_does_not),
        cmocka_unit_test(unseen_pixels_are_dropped_and_counted),
        cmocka_unit_test(missing_rows_are_dropped_and_counted),
        cmocka_unit_test(fill_values_get_a_warning),
        cmocka_unit_test(mistaken_angles_name_their_cause),
        cmocka_unit_test(elevation_beside_latitude_is_the_value),
        cmocka_unit_test(one_complex_harmonic_gives_one_coefficient),
        cmocka_unit_test(zero_tiny_and_huge_values_scale),
        cmocka_unit_test(a_bad_row_is_named_by_its_line),
    };
    const struct CMUnitTest large[] = {cmocka_unit_test(a_one_degree_grid_fits_in_little_memory)};
    int failed = cmocka_run_group_tests(large, enter_scratch_folder, leave_scratch_folder);
    for (size_t i = 0; i < ENGINE_COUNT; i++) {
        engine = engines[i];
        print_message("On the %s engine:\n", engine);
        failed += cmocka_run_group_tests(tests, enter_scratch_folder, leave_scratch_folder);
    }
    return failed;
}

/* Tables as people save them: each gives the clean file's samples, or names what is wrong. */
#include "files.h"

#include <uchar.h>
#include <unistd.h>

static const irf_samples *table(const char *text, irf_sample_options options)
{
    return samples_in(put_text("table.txt", text), options);
}

static const char *refusal(const char *text, irf_sample_options options)
{
    return samples_refusal(put_text("table.txt", text), options);
}

#define ROWS "200.5 -40 1.5\n10 50.25 -2000\n90 0 3\n"

static void expect_the_clean_samples(const irf_samples *samples, const char *label)
{
    static const double lon[] = {200.5, 10, 90}, lat[] = {-40, 50.25, 0}, value[] = {1.5, -2000, 3};
    require(samples->count == 3 && samples->signal_count == 1 && !samples->weights &&
                !samples->dropped_missing && !warned()[0],
            "%s\n%s", label, warned());
    for (size_t p = 0; p < 3; p++)
        require(fabs(samples->theta[p] - (90 - lat[p]) * DEGREE) < 1e-15 &&
                    fabs(remainder(samples->phi[p] - lon[p] * DEGREE, 2 * M_PI)) < 1e-15 &&
                    samples->values[p] == value[p],
                "row %zu of\n%s", p, label);
}

static void every_dialect_gives_the_same_samples(void **state)
{
    (void)state;
    static const char *const tables[] = {
        ROWS,
        "lon lat value\n" ROWS,
        "# lon lat value\n" ROWS,
        "#lon,lat,value\n" ROWS,
        "% Columns: LON LAT Height\n" ROWS,
        "# lon and lat are in degrees\n" ROWS,
        "# latitude and longitude\n" ROWS,
        "\"# a, b\"\n" ROWS "\"# end, of data\"\n",
        "200.5 -40\t1.5\n10\t50.25\t-2000\n90\t0\t3\n",
        "lon\tlat\tvalue\n200.5 -40 1.5\n10\t50.25\t-2000\n90\t0\t3\n",
        "# Mars, second year\n" ROWS,
        "id lon lat travel_time\n1 200.5 -40 1.5\n2 10 50.25 -2000\n3 90 0 3\n",
        "# lon lat height\n# radians were converted\n" ROWS,
        "Longitude (deg) Latitude (deg) Height (m)\n" ROWS,
        "lon lat sea level\n" ROWS,
        "Longitude [°E]   Latitude [°N]   Sea level\n" ROWS,
        "Survey of 2019\n\nlon lat value\n--- --- ---\n" ROWS,
        "Survey of 2019, part 2\n" ROWS,
        "3\nlon lat value\n" ROWS,
        "\xEF\xBB\xBFlon,lat,value\r\n200.5,-40,1.5\r\n10,50.25,-2000\r\n90,0,3\r\n\x1A",
        "lon,lat,value\r200.5,-40,1.5\r10,50.25,-2000\r90,0,3",
        "sep=;\nlon;lat;value\n200,5;-40;1,5\n10;50,25;-2000\n;;\n90;0;3\n",
        "lon\tlat\tvalue\n200,5\t-40\t1,5\n10\t50,25\t-2000\n90\t0\t3\n",
        "lon lat value\n200,5 -40 1,5\n10 50,25 -2000\n90 0 3\n",
        "lon\tlat\tvalue\n200.5\t-40\t\t1.5\n10\t\t50.25\t-2000\n90\t\t0\t\t3\n",
        "lon, lat, value,\n200.5,\t-40,\t1.5,\n10,\t50.25,\t-2000,\n90,\t0,\t3,\n",
        "| lon | lat | value |\n|---|---|---|\n| 200.5 | -40 | 1.5 |\n| 10 | 50.25 | -2000 |\n| 90 "
        "| 0 | 3 |\n",
        "\"lon\",\"lat\",\"value\"\n\"200,5\",\"-40\",\"1,5\"\n10,\"50,25\",-2000\n90,0,3\n",
        "value,Station,LAT,Lon\n1.5,\"Ba, "
        "\"\"x\"\"\",-40,200.5\n-2000,\"two\nlines\",50.25,10\n3,Pier #4 5\",0,90\n",
        "Site\tlon\tlat\tTemp\xE9rature\nZ\xFCrich 2\t200.5\t-40\t1.5\nA 1\t10\t50.25\t-2000\nB "
        "7\t90\t0\t3\n",
        ",time,lon_deg,lat_deg,height\n0,2014,200.5,-40,1.5\n1,2015,10,50.25,-2000\n2,2016,90,0,"
        "3\n",
        "lon lat value\n-159.5 -4.0D1 1.5d0 # first\n\n% skipped\n10 50.25 -2D+03\nlon lat "
        "value\n+90 0 3\n",
        "lat,lon,elevation\n-40,200.5,1.5\n50.25,10,-2000\n0,90,3\n",
        "azimuth,elevation,gain\n200.5,-40,1.5\n10,50.25,-2000\n90,0,3\n",
        "lat,lon,theta\n-40,200.5,1.5\n50.25,10,-2000\n0,90,3\n",
        "decimalLongitude,Co-latitude,depth\n200.5,130,1.5\n10,39.75,-2000\n90,90,3\n",
        "theta (deg),phi (deg),value\n130,200.5,1.5\n39.75,10,-2000\n90,90,3\n",
        "theta,phi,B\ndeg,deg,nT\n130,200.5,1.5\n39.75,10,-2000\n90,90,3\n",
        "% time | theta | phi | B |\n%      | [deg] | [deg] | in nT "
        "|\n1\t130\t200.5\t1.5\n1\t39.75\t10\t-2000\n1\t90\t90\t3\n",
        "Latitude,45.2,\nSamples,3,\n,,\nlon,lat,value\n200.5,-40,1.5\n10,50.25,-2000\n90,0,3\n",
    };
    for (size_t i = 0; i < COUNT_OF(tables); i++)
        expect_the_clean_samples(table(tables[i], NO_OPTIONS), tables[i]);
    const char indented[] = "\t200.5\t-40\t1.5\n\t10\t50.25\t-2000\n\t90\t0\t3\n";
    expect_the_clean_samples(table(indented, (irf_sample_options){.columns = "lon,lat,value"}),
                             indented);
}

static void wide_encodings_are_decoded(void **state)
{
    (void)state;
    static const char16_t text[] =
        u"\uFEFFlon\tlat\tΔh\r\n200.5\t−40\t1.5\r\n10\t50.25\t-2000\r\n90\t0\t3\r\n";
    for (int variant = 0; variant < 8; variant++) {
        const size_t unit = variant & 1 ? 4 : 2;
        unsigned char bytes[4 * COUNT_OF(text)];
        size_t size = 0;
        for (size_t i = variant >> 2; text[i]; i++)
            for (size_t k = 0; k < unit; k++)
                bytes[size++] =
                    (unsigned char)((uint32_t)text[i] >> 8 * (variant & 2 ? unit - 1 - k : k));
        const irf_samples *samples = samples_in(put_bytes("wide.txt", bytes, size), NO_OPTIONS);
        expect_the_clean_samples(samples, "a wide encoding");
        assert_string_equal(samples->names[0].text, "Δh");
        assert_mentions(samples_refusal(put_bytes("wide.txt", bytes, size - 1), NO_OPTIONS),
                        "truncated");
    }
}

static void refusals_name_the_line_and_the_cause(void **state)
{
    (void)state;
    static const struct {
        const char *text, *line, *cause;
    } cases[] = {
        {"lon lat value\n" ROWS "1 2\n", "line 5", "short"},
        {"1 2\n" ROWS, "line 1", "short"},
        {"lon lat value\r\n\r\n1 2 3 4\r\n" ROWS, "line 3", "long"},
        {"lon lat value\n" ROWS "1 2 inf\n", "line 5", "infinite"},
        {"lon lat value\n" ROWS "1 2 1e999\n", "line 5", "infinite"},
        {ROWS "-Infinity 2 3\n", "line 4", "infinite"},
        {"lon lat value weight\n1 20 3 1\n40 5 6 -1\n", "line 3", "negative"},
        {"lon lat value sigma\n1 20 3 1\n40 5 6 0\n", "line 3", "positive"},
        {"lon lat value\n" ROWS "1 2 3x\n", "line 5", "'3x'"},
        {"1O 20 3\n" ROWS, "line 1", "'1O'"},
        {"lon lat value\n" ROWS "#DIV/0! 2 3\n", "line 5", "#DIV/0!"},
        {"lon,lat,value\n1,20,\"3,393,858\"\n", "line 2", "thousands"},
        {"lon,lat,value\n1,20,\"3,393\"\n", "line 2", "thousands"},
        {"lon\tlat\tvalue\n1.5\t20\t3\n2\t30\t3,393\n", "line 3", "thousands"},
        {"lon,lat,value\n1,5,20,5,3,5\n", "line 1", "commas"},
        {"name,lon,lat,value\n\"open,1,20,3\nb,4,5,6\n", "line 2", "quote"},
        {"lon lat value\n10 120 1\n", "line 2", "colatitude"},
        {"lon lat value\n10 -120 1\n", "line 2", "swapped"},
        {"lon colat value\n10 -20 1\n", "line 2", "probably a latitude"},
        {"theta phi value\n1 2 3\n45 200 1\n", "line 3", "--angles deg"},
        {"lon lat value\n-999 20 1\n", "line 2", "--missing"},
        {"x y z value\n1 0 0 1\n0 0 0 1\n", "line 3", "no direction"},
        {"easting,lat,value\n10,20,1\n", "line 1", "no longitude"},
        {"lon,lat,lat,value\n10,20,30,1\n", "line 1", "twice"},
        {"lon,lat,re\n10,20,1\n", "line 1", "im"},
        {"lon,lat,time\n10,20,1\n", "table.txt", "no values"},
        {"lon,lat,value\n", "table.txt", "no rows"},
        {"lon,lat,value\n10,20,NaN\n", "table.txt", "no usable samples"},
        {"10 20 1\n30 -40 2\n", "could be lon,lat or lat,lon or colat,lon", "--columns"},
        {"200 -40 1 2\n", "several columns", "--columns"},
        {"2014 10 20 1\n", "range of angles", "--columns"},
        {"\x1F\x9Dxyz", "compressed", "gunzip"},
        {"0 0 1 0\n1 0 1 0\n1 1 1 1\n2 0 1 0\n2 1 1 1\n2 2 1 1\n", "holds coefficients", "samples"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        const char *message = refusal(cases[i].text, NO_OPTIONS);
        assert_mentions(message, cases[i].line);
        assert_mentions(message, cases[i].cause);
    }
}

static void a_guess_is_stated(void **state)
{
    (void)state;
    table(ROWS, NO_OPTIONS);
    assert_mentions(noted(), "lon,lat,value in degrees");
    assert_near(table("170 -100 1\n10 20 2\n", NO_OPTIONS)->theta[0], 170 * DEGREE, 1e-15);
    assert_mentions(noted(), "colat,lon,value");
    assert_true(table("3 6 1\n1 2 2\n", NO_OPTIONS)->phi[0] == 6);
    assert_mentions(noted(), "theta,phi,value in radians");
    const irf_samples *axes = table("2 0 0 1\n0 2 0 2\n0 0 2 3\n0 0 -2 4\n", NO_OPTIONS);
    assert_true(axes->phi[1] == M_PI / 2 && axes->theta[3] == M_PI && axes->values[3] == 4);
    assert_mentions(noted(), "x,y,z,value");
}

static void flags_override_the_header(void **state)
{
    (void)state;
    const char text[] = "lon lat value other\n1 0.5 7 8\n2 1 9 10\n3 -1 11 12\n";
    assert_true(table(text, NO_OPTIONS)->signal_count == 1);
    assert_mentions(warned(), "--angles rad");
    assert_mentions(noted(), "not from other");
    assert_true(table(text, (irf_sample_options){.angles = IRF_ANGLES_RADIANS})->phi[2] == 3);
    table(text, (irf_sample_options){.angles = IRF_ANGLES_DEGREES});
    assert_string_equal(warned(), "");
    const irf_samples *samples = table(text, (irf_sample_options){.columns = "theta,phi,_,value"});
    assert_true(samples->theta[2] == 3 && samples->phi[2] == -1 && samples->values[2] == 12);
    samples = table(text, (irf_sample_options){.field = "OTHER,3"});
    assert_true(samples->signal_count == 2 && samples->values[0] == 8 && samples->values[3] == 7);
    assert_mentions(refusal(text, (irf_sample_options){.field = "rain"}), "value, other");
    assert_mentions(refusal(text, (irf_sample_options){.columns = "lon,lat,_,_,value"}), "short");
    static const char *const bad[] = {"lon,lat,valu",
                                      "lon,value",
                                      "lon,lat,x,y,z",
                                      "lon,lat,re",
                                      "lon,lat,value,weight,sigma",
                                      ""};
    for (size_t i = 0; i < COUNT_OF(bad); i++)
        assert_int_equal(irf_check_columns(bad[i], NULL), IRF_INVALID);
}

static void complex_signals_and_sigmas(void **state)
{
    (void)state;
    const irf_samples *samples =
        table("im,azimuth,elevation,re,sigma\n1,0,-40,2,0.5\n3,90,90,4,2\n", NO_OPTIONS);
    assert_true(samples->is_complex && samples->theta[1] == 0);
    assert_memory_equal(samples->values, ((double[]){2, 1, 4, 3}), 4 * sizeof(double));
    assert_true(samples->weights[0] == 4 && samples->weights[1] == 0.25);
}

static void missing_samples_are_dropped_and_counted(void **state)
{
    (void)state;
    const char text[] =
        "lon,lat,value,weight\n10,20,NaN,1\n10,20,,1\n,20,1,1\n10,20,NaN,0\n"
        "10,20,-1.6375e30,1\n10,-999,1,1\n10,20,-999,1\n0,0,5,2\n10,20,0,1\n10,20,1,\n";
    const irf_samples *samples =
        table(text, (irf_sample_options){.missing = (double[]){-999, 0}, .missing_count = 2});
    assert_true(samples->count == 1 && samples->rows[0] == 7 && samples->values[0] == 5);
    assert_int_equal(samples->dropped_missing, 8);
    assert_int_equal(samples->dropped_zero_weight, 1);
    samples = table(text, (irf_sample_options){.content = IRF_READ_POINTS,
                                               .missing = (double[]){-999},
                                               .missing_count = 1});
    assert_true(samples->count == 8 && samples->signal_count == 0);
    assert_int_equal(table("lon lat value\nNaN NaN NaN\n" ROWS, NO_OPTIONS)->dropped_missing, 1);
}

/* Twenty values on a line through 0, of which a quarter are replaced by `fill`. */
static const char *warning_for(double slope, const char *fill)
{
    char text[2000] = "lon lat value\n";
    for (int row = 0; row < 20; row++) {
        char value[32];
        (void)snprintf(value, sizeof value, "%g", slope * (row - 10));
        (void)snprintf(text + strlen(text), sizeof text - strlen(text), "%d 0 %s\n", 10 * row,
                       row % 4 ? value : fill);
    }
    table(text, NO_OPTIONS);
    return warned();
}

static void fill_values_get_a_warning_and_data_does_not(void **state)
{
    (void)state;
    assert_mentions(warning_for(1, "-999"),
                    "in 5 of 20 samples; if it marks missing data, give --missing -999");
    assert_mentions(warning_for(5000, "99999"), "--missing 99999");
    assert_mentions(warning_for(0, "-999.9"), "--missing -999.9");
    assert_mentions(warning_for(1, "9.96921e36"), "--missing 9.96921e+36");
    assert_mentions(warning_for(10000, "99999"), "--missing 99999");
    assert_string_equal(warning_for(0, "1"), "");
    assert_string_equal(warning_for(10.5, "99"), "");
    assert_string_equal(warning_for(1, "30"), "");
}

static void totals_and_uneven_rows_get_a_warning(void **state)
{
    (void)state;
    assert_int_equal(
        table("name,lon,lat,value\na,10,20,1\nb,30,40,2\nTotal,40,60,3\n", NO_OPTIONS)->count, 2);
    assert_mentions(warned(), "line 4: skipped as a row of totals");
    assert_int_equal(
        table(ROWS "1 2 3 4\n", (irf_sample_options){.columns = "lon,lat,value"})->count, 4);
    assert_mentions(warned(), "line 4: the row is long");
}

static void points_come_from_a_second_file(void **state)
{
    (void)state;
    irf_sample_options options = {.points_path =
                                      put_text("points.txt", "200.5 -40\n10 50.25\n90 0\n")};
    expect_the_clean_samples(table("1.5\n-2000\n3\n", options), "values alone");
    expect_the_clean_samples(table("lon lat height\n0 0 1.5\n0 0 -2000\n0 0 3\n", options),
                             "own positions");
    assert_true(table("value\n1\n\"\"\n3\n", options)->phi[1] == M_PI / 2);
    assert_int_equal(table("NaN\n2\n3\n", options)->dropped_missing, 1);
    assert_int_equal(table("x y z\n1 2 3\n4 5 6\n7 8 9\n", options)->signal_count, 3);
    assert_mentions(refusal("1\n2\n", options), "has 2 samples, but points.txt has 3");
    put_text("points.txt", "10 20 0.5\n30 40 0.25\n");
    assert_mentions(refusal("1\n2\n", options), "--point-columns");
    options.columns = "colat,lon,weight";
    const irf_samples *samples = table("1\n2\n", options);
    assert_true(samples->weights[1] == 0.25 && samples->values[1] == 2);
    assert_near(samples->theta[1], 30 * DEGREE, 1e-15);
}

/* Long enough that rows and line ends straddle every buffer, and from a pipe. */
static void a_long_table_comes_from_standard_input(void **state)
{
    (void)state;
    FILE *pipe = popen("awk 'BEGIN { print \"lon lat value\"; for (i = 0; i < 200000; i++) "
                       "printf \"%d 0 %d\\r\\n\", i % 360, i }'",
                       "r");
    require(pipe && dup2(fileno(pipe), STDIN_FILENO) >= 0, "no pipe");
    const irf_samples *samples = samples_in("-", NO_OPTIONS);
    assert_int_equal(pclose(pipe), 0);
    assert_int_equal(samples->count, 200000);
    for (size_t p = 0; p < samples->count; p++)
        assert_true(samples->values[p] == (double)p);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_dialect_gives_the_same_samples),
        cmocka_unit_test(wide_encodings_are_decoded),
        cmocka_unit_test(refusals_name_the_line_and_the_cause),
        cmocka_unit_test(a_guess_is_stated),
        cmocka_unit_test(flags_override_the_header),
        cmocka_unit_test(complex_signals_and_sigmas),
        cmocka_unit_test(missing_samples_are_dropped_and_counted),
        cmocka_unit_test(fill_values_get_a_warning_and_data_does_not),
        cmocka_unit_test(totals_and_uneven_rows_get_a_warning),
        cmocka_unit_test(points_come_from_a_second_file),
        cmocka_unit_test(a_long_table_comes_from_standard_input),
    };
    return cmocka_run_group_tests(tests, enter_scratch_folder, leave_scratch_folder);
}

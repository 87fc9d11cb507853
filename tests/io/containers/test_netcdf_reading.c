/* netCDF grids and stations, in the many ways that people describe them. */
#include "groups.h"
#include "makers.h"

static void every_version_of_the_format(void **state)
{
    (void)state;
    static const int modes[] = {0, NC_64BIT_OFFSET, NC_64BIT_DATA, NC_NETCDF4,
                                NC_NETCDF4 | NC_CLASSIC_MODEL};
    for (size_t i = 0; i < COUNT_OF(modes); i++) {
        const irf_samples *samples = samples_in(put_known_grid("grid.nc", modes[i]), NO_OPTIONS);
        assert_true(samples->count == CELLS && samples->is_grid);
        assert_string_equal(samples->names[0].text, "z");
        assert_string_equal(samples->units[0].text, "m");
        assert_known_field(samples, 0, 1, 1e-13);
    }
    assert_known_fit("- < grid.nc", 1e-9);
}

typedef struct axis {
    const char *name, *attributes;
    double first, step, offset, factor; /* in degrees east or north, and then as stored */
} axis;

static const char *put_grid(axis east, axis north, bool latitude_runs_fastest, int mode)
{
    const int file = start_netcdf("axes.nc", mode);
    define(file, east.name, NC_DOUBLE, "i=12", east.attributes);
    define(file, north.name, NC_DOUBLE, "j=6", north.attributes);
    define(file, "values", NC_DOUBLE, latitude_runs_fastest ? "i j" : "j i", "");
    double values[CELLS];
    for (int j = 0; j < PARALLELS; j++)
        for (int i = 0; i < MERIDIANS; i++)
            values[latitude_runs_fastest ? i * PARALLELS + j : j * MERIDIANS + i] =
                known_field(east.first + i * east.step, north.first + j * north.step);
    fill_axis(file, east.name, east.offset + east.factor * east.first, east.factor * east.step);
    fill_axis(file, north.name, north.offset + north.factor * north.first,
              north.factor * north.step);
    fill(file, "values", values);
    end_netcdf(file);
    return "axes.nc";
}

static void coordinates_by_any_sign_in_any_order_and_direction(void **state)
{
    (void)state;
    static const axis pairs[][2] = {
        {{"a", "units=degrees_east", 0, 30, 0, 1}, {"b", "units=degree_N", 90, -36, 0, 1}},
        {{"a", "standard_name=longitude", 165, -30, 0, 1},
         {"b", "standard_name=latitude", -75, 30, 0, 1}},
        {{"a", "axis=X;units=degrees", 0, 10, 0, 1}, {"b", "axis=Y;units=degrees", 0, 10, 0, 1}},
        {{"Longitude", "", -180, 30, 0, 1}, {"LAT", "", -75, 30, 0, 1}},
        {{"x", "", 15, 30, 0, 1}, {"y", "", -75, 30, 0, 1}},
        {{"y", "units=degreesE", 15, 30, 0, 1}, {"x", "units=degreesN", -75, 30, 0, 1}},
        {{"lon", "units=degrees_west", 15, 30, 0, -1}, {"colat", "", -75, 30, 90, -1}},
        {{"clon", "standard_name=longitude;units=radian", 15, 30, 0, DEGREE},
         {"clat", "standard_name=latitude;units=radian", -75, 30, 0, DEGREE}},
        {{"phi", "", 15, 30, 0, DEGREE}, {"theta", "", -75, 30, M_PI / 2, -DEGREE}},
    };
    for (size_t i = 0; i < COUNT_OF(pairs); i++)
        for (int order = 0; order < 2; order++) {
            const irf_samples *samples = samples_in(
                put_grid(pairs[i][0], pairs[i][1], order, order ? NC_NETCDF4 : 0), NO_OPTIONS);
            assert_int_equal(samples->count, CELLS);
            assert_known_field(samples, 0, 1, 1e-13);
        }
}

static void a_repeated_meridian_is_left_out(void **state)
{
    (void)state;
    const axis east = {"lon", "", -180, 360.0 / 11, 0, 1}, north = {"lat", "", -90, 36, 0, 1};
    const irf_samples *samples = samples_in(put_grid(east, north, false, 0), NO_OPTIONS);
    assert_int_equal(samples->count, CELLS - PARALLELS);
    assert_known_field(samples, 0, 1, 1e-13);
}

static void only_regular_axes_get_their_exact_values_back(void **state)
{
    (void)state;
    static double values[3 * 3600];
    const double gaussian[] = {-50.768479516407744, 0, 50.768479516407744};
    const int file = start_netcdf("fine.nc", 0);
    define(file, "lat", NC_FLOAT, "lat=3", "");
    define(file, "lon", NC_FLOAT, "lon=3600", "");
    define(file, "z", NC_FLOAT, "lat lon", "");
    fill(file, "lat", gaussian);
    fill_axis(file, "lon", 0.05, 0.1);
    fill(file, "z", values);
    end_netcdf(file);
    const irf_samples *samples = samples_in("fine.nc", NO_OPTIONS);
    for (int i = 0; i < 3600; i++)
        assert_near(samples->phi[i], (i + 0.5) * M_PI / 1800, 2e-15);
    assert_near(samples->theta[0], (90 - (double)(float)gaussian[0]) * DEGREE, 1e-15);
}

static void two_dimensional_coordinates_outrank_a_projection(void **state)
{
    (void)state;
    known_points points = make_points();
    double transposed[POINTS];
    for (int p = 0; p < POINTS; p++)
        transposed[p % 8 * 5 + p / 8] = points.values[p];
    const int file = start_netcdf("curved.nc", NC_NETCDF4);
    define(file, "y", NC_DOUBLE, "y=5", "standard_name=projection_y_coordinate;units=m");
    define(file, "x", NC_DOUBLE, "x=8", "axis=X");
    define(file, "other_lon", NC_DOUBLE, "y x", "standard_name=longitude");
    define(file, "a", NC_DOUBLE, "y x", "units=degrees_east;bounds=corners");
    define(file, "b", NC_DOUBLE, "y x", "units=degrees_north");
    define(file, "corners", NC_DOUBLE, "y x n=4", "");
    define(file, "area", NC_DOUBLE, "y x", "");
    define(file, "sst", NC_DOUBLE, "x y", "coordinates=b a;cell_measures=area: area");
    fill(file, "a", points.longitude);
    fill(file, "b", points.latitude);
    fill(file, "sst", transposed);
    end_netcdf(file);
    const irf_samples *samples = samples_in("curved.nc", NO_OPTIONS);
    assert_true(samples->count == POINTS && samples->is_grid);
    assert_known_field(samples, 0, 1, 1e-13);
}

static void stations_with_time_last(void **state)
{
    (void)state;
    const known_points points = make_points();
    double series[POINTS][3];
    for (int p = 0; p < POINTS; p++)
        for (int t = 0; t < 3; t++)
            series[p][t] = (t + 1) * points.values[p];
    const int file = start_netcdf("stations.nc", 0);
    define(file, "lon", NC_DOUBLE, "station=40", "");
    define(file, "lat", NC_DOUBLE, "station", "");
    define(file, "id", NC_INT, "station", "cf_role=timeseries_id");
    define(file, "rain", NC_DOUBLE, "station time=3", "");
    fill(file, "lon", points.longitude);
    fill(file, "lat", points.latitude);
    fill(file, "rain", series[0]);
    end_netcdf(file);
    const irf_samples *samples = samples_in("stations.nc", NO_OPTIONS);
    assert_true(samples->signal_count == 3 && !samples->is_grid);
    assert_string_equal(samples->names[2].text, "rain time@3");
    for (size_t t = 0; t < 3; t++)
        assert_known_field(samples, t, (double)t + 1, 1e-13);
}

/* Signal s, counting along time and then level, is s + 1 times the known field; v is its negative.
 */
static const char *put_atmosphere(void)
{
    double grid[CELLS], u[3][PARALLELS][2][MERIDIANS], v[3][2][CELLS];
    known_grid(grid);
    for (int s = 0; s < 6; s++)
        for (int cell = 0; cell < CELLS; cell++) {
            u[s / 2][cell / MERIDIANS][s % 2][cell % MERIDIANS] = (s + 1) * grid[cell];
            v[s / 2][s % 2][cell] = -(s + 1) * grid[cell];
        }
    const int file = start_netcdf("air.nc", NC_NETCDF4);
    define_axes(file);
    define(file, "time", NC_INT, "time=3", "");
    define(file, "level", NC_FLOAT, "level=2", "");
    define(file, "theta", NC_DOUBLE, "time lat level lon", "units=K");
    define(file, "phi", NC_DOUBLE, "time level lat lon", "");
    fill_axes(file);
    fill_axis(file, "time", 0, 31);
    fill(file, "level", (double[]){0.995, 500});
    fill(file, "theta", u[0][0][0]);
    fill(file, "phi", v[0][0]);
    end_netcdf(file);
    return "air.nc";
}

static void further_dimensions_are_named_signals(void **state)
{
    (void)state;
    const irf_samples *samples =
        samples_in(put_atmosphere(), (irf_sample_options){.field = "phi,1"});
    assert_int_equal(samples->signal_count, 12);
    assert_string_equal(samples->names[2].text, "phi time=31 level=0.995");
    assert_string_equal(samples->names[11].text, "theta time=62 level=500");
    for (size_t s = 0; s < 12; s++)
        assert_known_field(samples, s, s < 6 ? -(double)s - 1 : (double)s - 5, 1e-13);
    samples = samples_in("air.nc", (irf_sample_options){.vector = "theta,phi", .slice = "time@2"});
    assert_true(samples->kind == IRF_FIELD_VECTOR && samples->signal_count == 4);
    assert_known_field(samples, 2, 4, 1e-13);
    assert_known_field(samples, 3, 4, 1e-13);
    assert_int_equal(samples_in("air.nc", (irf_sample_options){.content = IRF_READ_POINTS})->count,
                     CELLS);
}

static void a_variable_and_a_slice_are_chosen(void **state)
{
    (void)state;
    assert_mentions(samples_refusal(put_atmosphere(), NO_OPTIONS),
                    "--field theta, among theta (time lat level lon), phi (");
    assert_known_fit("air.nc --field theta --slice time@1,level=0.995", 1e-9);
    const irf_samples *samples = samples_in(
        "air.nc", (irf_sample_options){.field = "theta", .slice = "level=5e2, time@2:3"});
    assert_int_equal(samples->signal_count, 2);
    assert_string_equal(samples->names[0].text, "theta time=31 level=500");
    assert_known_field(samples, 1, 6, 1e-13);
    static const char *const mistakes[][2] = {
        {"time=1", "0, 31, 62. To choose by place, from 1, give --slice time@1"},
        {"time@4", "time@1:3"},
        {"time@0", "time@1:3"},
        {"time@1.5", "time@1:3"},
        {"time@1,time@2", "twice"},
        {"lat=15", "theta has time, level"},
        {"time", "NAME=VALUE"}};
    for (size_t i = 0; i < COUNT_OF(mistakes); i++)
        assert_mentions(samples_refusal("air.nc", (irf_sample_options){.field = "theta",
                                                                       .slice = mistakes[i][0]}),
                        mistakes[i][1]);
    assert_mentions(samples_refusal("air.nc", (irf_sample_options){.field = "sst"}),
                    "no variable 'sst'");
    assert_mentions(samples_refusal("air.nc", (irf_sample_options){.field = "time"}),
                    "with numbers at positions");
}

static void packing_fill_values_and_valid_ranges(void **state)
{
    (void)state;
    static const struct {
        nc_type type, limit_type;
        const char *attributes, *name;
        size_t count;
        double numbers[2], stored, scale;
    } cases[] = {
        {NC_SHORT, NC_SHORT, "", "_FillValue", 1, {-1}, -1, 1e-3},
        {NC_SHORT, NC_SHORT, "", "missing_value", 2, {-1, -2}, -2, 1e-3},
        {NC_SHORT, NC_SHORT, "", "valid_range", 2, {0, 20000}, 20001, 1e-3},
        {NC_SHORT, NC_FLOAT, "", "valid_range", 2, {6, 14}, 9100, 1e-3},
        {NC_SHORT, NC_SHORT, "", "valid_min", 1, {0}, -1, 1e-3},
        {NC_SHORT, NC_SHORT, "", "other", 1, {0}, NC_FILL_SHORT, 1e-3},
        {NC_BYTE, NC_BYTE, "_Unsigned=true", "_FillValue", 1, {-1}, -1, 0.04},
        {NC_FLOAT, NC_DOUBLE, "", "missing_value", 1, {1e20}, 1e20, 1e-3},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        double values[CELLS];
        known_grid(values);
        for (int cell = 0; cell < CELLS; cell++) {
            values[cell] = round((values[cell] - 5) / cases[i].scale);
            values[cell] -= cases[i].type == NC_BYTE && values[cell] > 127 ? 256 : 0;
        }
        values[9] = cases[i].stored;
        const int file = start_netcdf("packed.nc", i % 2 ? NC_NETCDF4 : 0);
        define_axes(file);
        define(file, "z", cases[i].type, "lat lon", cases[i].attributes);
        set_numbers(file, "z", "scale_factor", NC_DOUBLE, 1, &cases[i].scale);
        set_numbers(file, "z", "add_offset", NC_FLOAT, 1, &(double){5});
        set_numbers(file, "z", cases[i].name, cases[i].limit_type, cases[i].count,
                    cases[i].numbers);
        fill_axes(file);
        fill(file, "z", values);
        end_netcdf(file);
        const irf_samples *samples = samples_in("packed.nc", NO_OPTIONS);
        assert_int_equal(samples->count, CELLS - 1);
        assert_known_field(samples, 0, 1, cases[i].scale / 2);
    }
}

/* The library reads a header in blocks, the last of which here passes the end of the file. */
static void a_header_may_be_longer_than_the_data(void **state)
{
    (void)state;
    static char history[9000];
    memset(history, 'h', sizeof history);
    int file;
    assert_true(nc_open(put_known_grid("wordy.nc", 0), NC_WRITE, &file) == NC_NOERR &&
                nc_redef(file) == NC_NOERR);
    assert_int_equal(nc_put_att_text(file, NC_GLOBAL, "history", sizeof history, history),
                     NC_NOERR);
    end_netcdf(file);
    assert_known_field(samples_in("wordy.nc", NO_OPTIONS), 0, 1, 1e-13);
}

static void published_grids_need_no_flags(void **state)
{
    (void)state;
    need_reference_data();
    assert_near(
        json_number(
            run_expecting(0, "irf fit $IRF_REFERENCE_DATA/uwnd_mean.nc --lmax 2 --json -o u.h5"),
            "samples_used"),
        73 * 144, 0);
    assert_int_equal(coefficients_in("u.h5", NO_FLAGS)->signal_count, 12);
    run_expecting(0, "irf fit $IRF_REFERENCE_DATA/vwnd_mean.nc --lmax 2");
    assert_near(
        json_number(
            run_expecting(0, "irf fit $IRF_REFERENCE_DATA/nemo_sst.nc --lmax 2 --json -o t.h5"),
            "samples_used"),
        65183, 0);
}

int test_netcdf_reading(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_version_of_the_format),
        cmocka_unit_test(coordinates_by_any_sign_in_any_order_and_direction),
        cmocka_unit_test(a_repeated_meridian_is_left_out),
        cmocka_unit_test(only_regular_axes_get_their_exact_values_back),
        cmocka_unit_test(two_dimensional_coordinates_outrank_a_projection),
        cmocka_unit_test(stations_with_time_last),
        cmocka_unit_test(further_dimensions_are_named_signals),
        cmocka_unit_test(a_variable_and_a_slice_are_chosen),
        cmocka_unit_test(packing_fill_values_and_valid_ranges),
        cmocka_unit_test(a_header_may_be_longer_than_the_data),
        cmocka_unit_test(published_grids_need_no_flags),
    };
    return cmocka_run_group_tests(tests, enter_scratch_folder, leave_scratch_folder);
}

/* What irf writes as netCDF, as the netCDF library reads it. */
#include "groups.h"
#include "makers.h"

static int open_file(const char *path)
{
    int file;
    assert_int_equal(nc_open(path, NC_NOWRITE, &file), NC_NOERR);
    return file;
}

/* Both last until the next call. */
static const double *numbers_of(int file, const char *name, const char *attribute)
{
    static double numbers[2000];
    int variable = NC_GLOBAL;
    require(!name || nc_inq_varid(file, name, &variable) == NC_NOERR, "there is no %s", name);
    assert_int_equal(attribute ? nc_get_att_double(file, variable, attribute, numbers)
                               : nc_get_var_double(file, variable, numbers),
                     NC_NOERR);
    return numbers;
}

static const char *text_of(int file, const char *name, const char *attribute)
{
    static char text[200];
    int variable;
    memset(text, 0, sizeof text);
    require(nc_inq_varid(file, name, &variable) == NC_NOERR &&
                nc_get_att_text(file, variable, attribute, text) == NC_NOERR,
            "%s has no %s", name, attribute);
    return text;
}

static void a_synthesised_grid_of_either_registration(void **state)
{
    (void)state;
    run_expecting(0, "irf fit %s --lmax 1 -o fit.h5", put_known_grid("grid.nc", 0));
    for (int nodes = 0; nodes < 2; nodes++) {
        run_expecting(0,
                      "for name in map again; do irf synth fit.h5 --grid 10 %s -o $name.nc; done; "
                      "cmp map.nc again.nc",
                      nodes ? "--nodes" : "");
        const int file = open_file("map.nc");
        const double inset = nodes ? 0 : 5;
        assert_near(numbers_of(file, "lat", NULL)[6], 30 - inset, 0);
        assert_near(numbers_of(file, "lon", NULL)[4], 40 + inset, 0);
        assert_near(numbers_of(file, "z", NULL)[6 * (36 + nodes) + 4],
                    known_field(40 + inset, 30 - inset), 1e-9);
        assert_near(numbers_of(file, "lon", "actual_range")[1], 360, 0);
        assert_near(numbers_of(file, NULL, "node_offset")[0], !nodes, 0);
        assert_string_equal(text_of(file, "lat", "units"), "degrees_north");
        assert_string_equal(text_of(file, "z", "units"), "m");
        end_netcdf(file);
        assert_known_fit("map.nc", 1e-9);
    }
}

static void dropped_cells_stay_missing(void **state)
{
    (void)state;
    double values[CELLS];
    known_grid(values);
    for (int cell = 0; cell < CELLS; cell++)
        values[cell] = cell % 5 ? NAN : values[cell];
    int file = start_netcdf("gaps.nc", 0);
    define_axes(file);
    define(file, "z", NC_DOUBLE, "lat lon", "");
    fill_axes(file);
    fill(file, "z", values);
    end_netcdf(file);
    run_expecting(0, "irf fit gaps.nc --lmax 1 --residuals residuals.nc");
    file = open_file("residuals.nc");
    assert_near(numbers_of(file, "lat", NULL)[0], -75, 0);
    const double *residuals = numbers_of(file, "z", NULL);
    for (int cell = 0; cell < CELLS; cell++)
        assert_true(cell % 5 ? isnan(residuals[cell]) : fabs(residuals[cell]) < 1e-9);
    end_netcdf(file);
}

static void scattered_points_are_a_list_with_safe_names(void **state)
{
    (void)state;
    known_points points = make_points();
    double values[4][POINTS];
    for (int s = 0; s < 4; s++)
        memcpy(values[s], points.values, sizeof points.values);
    irf_name names[] = {{"lat"}, {"2 m/s"}, {"2 m s"}, {""}};
    const irf_samples written = {.count = POINTS,
                                 .theta = points.theta,
                                 .phi = points.phi,
                                 .weights = points.theta,
                                 .signal_count = 4,
                                 .values = values[0],
                                 .names = names};
    assert_ok(try_saving_samples("list.nc", &written, NULL, NULL));
    const int file = open_file("list.nc");
    assert_string_equal(text_of(file, "value_2_m_s", "long_name"), "2 m/s");
    assert_string_equal(text_of(file, "value4", "coordinates"), "lon lat");
    end_netcdf(file);
    const irf_samples *read = samples_in("list.nc", (irf_sample_options){.field = "1,2,3,4"});
    assert_memory_equal(read->weights, points.theta, sizeof points.theta);
    for (size_t s = 0; s < 4; s++)
        assert_known_field(read, s, 1, 1e-13);
}

static void a_vector_is_written_as_east_and_north(void **state)
{
    (void)state;
    known_points points = make_points();
    double values[2][POINTS] = {{3}, {7}};
    const irf_samples written = {.count = POINTS,
                                 .theta = points.theta,
                                 .phi = points.phi,
                                 .signal_count = 2,
                                 .kind = IRF_FIELD_VECTOR,
                                 .values = values[0]};
    assert_ok(try_saving_samples("wind.nc", &written, NULL, NULL));
    const int file = open_file("wind.nc");
    assert_near(numbers_of(file, "east", NULL)[0], 7, 0);
    assert_near(numbers_of(file, "north", NULL)[0], -3, 0);
    end_netcdf(file);
    const irf_samples *read = samples_in("wind.nc", (irf_sample_options){.vector = "east,north"});
    assert_true(read->values[0] == 3 && read->values[POINTS] == 7);
}

int test_netcdf_writing(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_synthesised_grid_of_either_registration),
        cmocka_unit_test(dropped_cells_stay_missing),
        cmocka_unit_test(scattered_points_are_a_list_with_safe_names),
        cmocka_unit_test(a_vector_is_written_as_east_and_north),
    };
    return cmocka_run_group_tests(tests, enter_scratch_folder, leave_scratch_folder);
}

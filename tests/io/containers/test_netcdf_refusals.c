/* netCDF files that cannot be fitted, and names that must stay names. */
#include "groups.h"
#include "makers.h"

#include <arpa/inet.h>
#include <sys/socket.h>
#include <unistd.h>

static void check_cuts(const char *path, size_t step)
{
    size_t size;
    const char *bytes = contents_of(path, &size);
    for (size_t cut = size - 1; cut >= 8 && cut < size; cut -= step)
        assert_mentions(samples_refusal(put_bytes("cut.nc", bytes, cut), NO_OPTIONS), "truncated");
}

static void a_file_that_is_cut_anywhere(void **state)
{
    (void)state;
    check_cuts(put_known_grid("grid.nc", 0), 7);
    check_cuts(put_known_grid("grid.nc", NC_64BIT_DATA), 13);
    check_cuts(put_known_grid("grid.nc", NC_NETCDF4), 499);
}

static void records_are_counted(void **state)
{
    (void)state;
    double values[3][CELLS];
    for (int has_time = 0; has_time < 2; has_time++) {
        const int file = start_netcdf("records.nc", NC_64BIT_OFFSET);
        define_axes(file);
        define(file, "z", NC_DOUBLE, "time=0 lat lon", "");
        if (has_time)
            define(file, "time", NC_INT, "time", "");
        fill_axes(file);
        for (int t = 0; t < 3; t++)
            known_grid(values[t]);
        assert_int_equal(nc_put_vara_double(file, 2, (size_t[]){0, 0, 0},
                                            (size_t[]){3, PARALLELS, MERIDIANS}, values[0]),
                         NC_NOERR);
        end_netcdf(file);
        assert_known_field(samples_in("records.nc", NO_OPTIONS), 2, 1, 1e-13);
        check_cuts("records.nc", 311);
    }
}

/* Byte 4 begins the number of records, 12 that of dimensions, and 24 the first one's length. */
static void a_header_that_claims_too_much(void **state)
{
    (void)state;
    static const size_t places[] = {12, 16, 24};
    for (size_t i = 0; i < COUNT_OF(places); i++) {
        size_t size;
        char *bytes = (char *)contents_of(put_known_grid("grid.nc", 0), &size);
        bytes[places[i]] = 0x7F;
        assert_mentions(samples_refusal(put_bytes("wild.nc", bytes, size), NO_OPTIONS),
                        "truncated");
    }
    int file = start_netcdf("vast.nc", NC_NETCDF4);
    define_axes(file);
    define(file, "z", NC_FLOAT, "member=2000000000 lat lon", "");
    end_netcdf(file);
    assert_mentions(samples_refusal("vast.nc", NO_OPTIONS), "--slice");
    assert_mentions(samples_refusal("vast.nc", (irf_sample_options){.slice = "member@1"}),
                    "not fully written");
    file = start_netcdf("empty.nc", 0);
    define_axes(file);
    define(file, "z", NC_FLOAT, "time=0 lat lon", "");
    end_netcdf(file);
    assert_mentions(samples_refusal("empty.nc", NO_OPTIONS), "is empty");
}

static const char *put_region(const char *east, const char *north, const char *mapping)
{
    double values[CELLS];
    for (int j = 0; j < PARALLELS; j++)
        for (int i = 0; i < MERIDIANS; i++)
            values[j * MERIDIANS + i] = known_field(10 * i, 10 * j);
    const int file = start_netcdf("region.nc", 0);
    define(file, "x", NC_DOUBLE, "x=12", east);
    define(file, "y", NC_DOUBLE, "y=6", north);
    define(file, "crs", NC_INT, "", mapping);
    define(file, "z", NC_DOUBLE, "y x", "grid_mapping=crs");
    fill_axis(file, "x", 0, 10);
    fill_axis(file, "y", 0, 10);
    fill(file, "z", values);
    end_netcdf(file);
    return "region.nc";
}

static void projected_and_rotated_grids(void **state)
{
    (void)state;
    static const char *const cases[][4] = {
        {"units=km", "units=km", "", "projected"},
        {"standard_name=projection_x_coordinate", "standard_name=projection_y_coordinate", "",
         "projected"},
        {"standard_name=grid_longitude;units=degrees;axis=X",
         "standard_name=grid_latitude;units=degrees;axis=Y", "", "rotated"},
        {"units=degrees_east", "units=degrees_north",
         "grid_mapping_name=rotated_latitude_longitude", "rotated"},
        {"", "", "grid_mapping_name=mercator", "projected"},
        {"long_name=longitude;units=furlongs", "long_name=latitude", "", "units 'furlongs'"},
        {"", "", "", "give them the units degrees_east and degrees_north"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++)
        assert_mentions(
            samples_refusal(put_region(cases[i][0], cases[i][1], cases[i][2]), NO_OPTIONS),
            cases[i][3]);
    assert_known_fit(put_region("units=degrees_east", "units=degrees_north",
                                "grid_mapping_name=latitude_longitude"),
                     1e-8);
}

static void no_positions_or_different_ones(void **state)
{
    (void)state;
    int file = start_netcdf("bare.nc", NC_NETCDF4);
    define(file, "z", NC_DOUBLE, "a=3 b=4", "");
    end_netcdf(file);
    assert_mentions(samples_refusal("bare.nc", NO_OPTIONS),
                    "no longitude and latitude among its variables (z)");
    file = start_netcdf("staggered.nc", 0);
    define_axes(file);
    define(file, "slat", NC_DOUBLE, "slat=5", "units=degrees_north");
    define(file, "u", NC_DOUBLE, "slat lon", "");
    define(file, "v", NC_DOUBLE, "lat lon", "");
    end_netcdf(file);
    assert_mentions(samples_refusal("staggered.nc", (irf_sample_options){.vector = "u,v"}),
                    "different grids");
}

/* The address is that of our own listener, which must hear nothing. */
static void a_name_like_a_url_is_a_local_file(void **state)
{
    (void)state;
    struct sockaddr_in address = {.sin_family = AF_INET, .sin_addr.s_addr = htonl(INADDR_LOOPBACK)};
    socklen_t size = sizeof address;
    const int listener = socket(AF_INET, SOCK_STREAM | SOCK_NONBLOCK | SOCK_CLOEXEC, 0);
    if (listener < 0 || bind(listener, (struct sockaddr *)&address, size) != 0 ||
        listen(listener, 8) != 0 || getsockname(listener, (struct sockaddr *)&address, &size) != 0)
        skip();
    char folder[64], name[96];
    (void)snprintf(folder, sizeof folder, "http://127.0.0.1:%d", ntohs(address.sin_port));
    (void)snprintf(name, sizeof name, "%s/grid.nc", folder);
    assert_mentions(run_expecting(1, "timeout 60 irf fit %s --lmax 1", name).err, "No such file");
    for (int mode = 0; mode <= NC_NETCDF4; mode += NC_NETCDF4) {
        run_expecting(0, "mkdir -p %s && mv %s %s", folder, put_known_grid("grid.nc", mode), name);
        assert_known_fit(name, 1e-9);
    }
    run_expecting(0, "irf synth known.h5 --grid 30 -o %s", name);
    assert_known_fit(name, 1e-9);
    assert_true(accept(listener, NULL, NULL) < 0);
    (void)close(listener);
}

int test_netcdf_refusals(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_file_that_is_cut_anywhere),
        cmocka_unit_test(records_are_counted),
        cmocka_unit_test(a_header_that_claims_too_much),
        cmocka_unit_test(projected_and_rotated_grids),
        cmocka_unit_test(no_positions_or_different_ones),
        cmocka_unit_test(a_name_like_a_url_is_a_local_file),
    };
    return cmocka_run_group_tests(tests, enter_scratch_folder, leave_scratch_folder);
}

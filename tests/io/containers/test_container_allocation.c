/* Each allocation made while reading and writing netCDF, gzip and polarised maps fails in turn. */
#include "makers.h"

#include "support/failing_allocation.h"

typedef struct conversion {
    const char *input, *output;
    irf_sample_options options;
} conversion;

static irf_status convert(void *context, irf_error *error)
{
    const conversion *job = context;
    irf_samples samples;
    irf_status status = irf_read_samples(job->input, &job->options, &samples, NULL, error);
    if (status == IRF_OK)
        status = try_saving_samples(job->output, &samples, &(irf_sample_layout){.residuals = true},
                                    error);
    irf_samples_release(&samples);
    assert_true(path_exists(job->output) == (status == IRF_OK));
    return status;
}

static void put_stations(void)
{
    const known_points points = make_points();
    const double series[POINTS][3] = {{1, 2, 3}};
    const int file = start_netcdf("stations.nc", NC_NETCDF4);
    define(file, "lon", NC_DOUBLE, "station=40", "");
    define(file, "lat", NC_DOUBLE, "station", "");
    define(file, "time", NC_DOUBLE, "time=3", "");
    define(file, "rain", NC_DOUBLE, "station time", "units=mm");
    fill(file, "lon", points.longitude);
    fill(file, "lat", points.latitude);
    fill_axis(file, "time", 0, 1);
    fill(file, "rain", series[0]);
    end_netcdf(file);
}

static void a_status_comes_back_and_nothing_leaks(void **state)
{
    (void)state;
    put_stations();
    put_grouped_grids("groups.nc");
    put_text("part.txt", "lon lat value\n90 0 1\n0 0 2\n");
    run_expecting(0, "gzip %s && cp %s map.fits", put_known_grid("grid.nc", 0),
                  source_file("v1/map.fits"));
    static const conversion jobs[] = {
        {.input = "grid.nc.gz", .output = "1.nc"}, {"stations.nc", "2.nc", {.slice = "time@2:3"}},
        {"stations.nc", "3.h5", {.pol = true}},    {.input = "3.h5", .output = "4.nc"},
        {"groups.nc", "two.nc", {.field = "1,1"}}, {"two.nc", "6.nc", {.spin = 2, .field = "1,2"}},
        {.input = "part.txt", .output = "7.fits"}, {"map.fits", "three.fits", {.field = "1,1,1"}},
        {"three.fits", "5.fits", {.pol = true}},
    };
    for (size_t i = 0; i < COUNT_OF(jobs); i++)
        assert_true(fail_each_allocation(convert, (void *)&jobs[i]) >= 10);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_status_comes_back_and_nothing_leaks),
    };
    return cmocka_run_group_tests(tests, enter_scratch_folder, leave_scratch_folder);
}

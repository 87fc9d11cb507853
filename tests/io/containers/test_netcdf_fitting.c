/* From a netCDF file to its coefficients, through the program: area weights, components and groups.
 */
#include "groups.h"
#include "makers.h"

#include <gsl/gsl_sf_legendre.h>

enum { TOP_DEGREE = 80, FITTED_DEGREE = 10, TURN = 360 };

static irf_complex true_coefficient(int l, int m)
{
    return sin(1 + 3.7 * l + 1.3 * m * m) + I * (m ? cos(0.9 * l * m) : 0);
}

/* From GSL's Legendre functions, with the Condon-Shortley phase. */
static void synthesise_ring(const irf_complex *coefficients, double latitude,
                            double first_longitude, int count, double *values)
{
    static double legendre[TOP_DEGREE * TOP_DEGREE];
    assert_true(gsl_sf_legendre_array_n(TOP_DEGREE) <= COUNT_OF(legendre));
    assert_int_equal(gsl_sf_legendre_array_e(GSL_SF_LEGENDRE_SPHARM, TOP_DEGREE,
                                             sin(latitude * DEGREE), -1, legendre),
                     0);
    memset(values, 0, (size_t)count * sizeof *values);
    for (int m = 0; m <= TOP_DEGREE; m++) {
        irf_complex wave = 0;
        for (int l = m; l <= TOP_DEGREE; l++)
            wave += coefficients[irf_index(l, m)] * legendre[gsl_sf_legendre_array_index(l, m)];
        wave *= (m ? 2 : 1) * cexp(I * m * first_longitude * DEGREE);
        const irf_complex step = cexp(I * m * DEGREE);
        for (int i = 0; i < count; i++, wave *= step)
            values[i] += creal(wave);
    }
}

/* Nodes have both poles, and their first meridian again at the end. */
static void put_detailed_grid(bool has_nodes)
{
    static double values[(TURN / 2 + 1) * (TURN + 1)];
    static irf_complex coefficients[(TOP_DEGREE + 1) * (TOP_DEGREE + 1)];
    for (int l = 0; l <= TOP_DEGREE; l++)
        for (int m = 0; m <= l; m++)
            coefficients[irf_index(l, m)] = true_coefficient(l, m);
    const double inset = has_nodes ? 0 : 0.5;
    const int rings = TURN / 2 + has_nodes, meridians = TURN + has_nodes;
    for (int j = 0; j < rings; j++)
        synthesise_ring(coefficients, j + inset - 90, inset - 180, meridians,
                        &values[(ptrdiff_t)j * meridians]);
    const int file = start_netcdf("detailed.nc", 0);
    define(file, "lat", NC_FLOAT, has_nodes ? "lat=181" : "lat=180", "units=degrees_north");
    define(file, "lon", NC_FLOAT, has_nodes ? "lon=361" : "lon=360", "units=degrees_east");
    define(file, "z", NC_DOUBLE, "lat lon", "");
    fill_axis(file, "lat", inset - 90, 1);
    fill_axis(file, "lon", inset - 180, 1);
    fill(file, "z", values);
    end_netcdf(file);
}

static double largest_error(const char *flags)
{
    run_expecting(0, "irf fit detailed.nc --lmax %d %s -o fit.h5", FITTED_DEGREE, flags);
    const irf_complex *fit = coefficients_in("fit.h5", NO_FLAGS)->values;
    double largest = 0;
    for (int l = 0; l <= FITTED_DEGREE; l++)
        for (int m = 0; m <= l; m++)
            largest = fmax(largest, cabs(fit[irf_index(l, m)] - true_coefficient(l, m)));
    return largest;
}

static void detail_beyond_lmax_does_not_leak_into_the_fit(void **state)
{
    (void)state;
    for (int has_nodes = 0; has_nodes < 2; has_nodes++) {
        put_detailed_grid(has_nodes);
        assert_at_most(largest_error(""), 1e-10);
    }
    assert_true(largest_error("--weights none") > 1e-2);
}

/* At time t from 0, `first` is t + 1 times the known field, and `second` ten times that. */
static const char *put_components(void)
{
    double first[3][CELLS], second[3][CELLS], pairs[CELLS][2];
    for (int t = 0; t < 3; t++) {
        known_grid(first[t]);
        for (int cell = 0; cell < CELLS; cell++) {
            second[t][cell] = 10 * (first[t][cell] *= t + 1);
            pairs[cell][0] = first[0][cell];
            pairs[cell][1] = second[0][cell];
        }
    }
    const int file = start_netcdf("parts.nc", 0);
    define_axes(file);
    define(file, "first", NC_DOUBLE, "time=3 lat lon", "");
    define(file, "second", NC_DOUBLE, "time lat lon", "");
    define(file, "steady", NC_DOUBLE, "lat lon", "");
    define(file, "pairs", NC_DOUBLE, "lat lon part=2", "");
    fill_axes(file);
    fill(file, "first", first[0]);
    fill(file, "second", second[0]);
    fill(file, "steady", second[0]);
    fill(file, "pairs", pairs[0]);
    end_netcdf(file);
    return "parts.nc";
}

static void components_pair_up_at_the_same_time(void **state)
{
    (void)state;
    const irf_samples *samples =
        samples_in(put_components(), (irf_sample_options){.spin = 2, .field = "first,second"});
    assert_true(samples->kind == IRF_FIELD_SPIN_2 && samples->signal_count == 6);
    for (size_t t = 0; t < 3; t++) {
        assert_known_field(samples, 2 * t, (double)t + 1, 1e-12);
        assert_known_field(samples, 2 * t + 1, 10 * ((double)t + 1), 1e-12);
    }
    samples = samples_in("parts.nc", (irf_sample_options){.spin = 1, .field = "pairs"});
    assert_known_field(samples, 1, 10, 1e-12);
    irf_sample_options options = {.spin = 2, .field = "first", .slice = "time@1"};
    assert_mentions(samples_refusal("parts.nc", options), "--field q,u");
    options = (irf_sample_options){.vector = "first,first"};
    assert_mentions(samples_refusal("parts.nc", options), "named twice");
    options = (irf_sample_options){.pol = true, .field = "first,second,second"};
    assert_mentions(samples_refusal("parts.nc", options), "three different");
    options = (irf_sample_options){.vector = "first,steady"};
    assert_mentions(samples_refusal("parts.nc", options), "one place along each with --slice");
    options.slice = "time@2";
    samples = samples_in("parts.nc", options);
    assert_known_field(samples, 0, -10, 1e-12);
    assert_known_field(samples, 1, 2, 1e-12);
}

static void what_irf_wrote_needs_no_flags(void **state)
{
    (void)state;
    static const char *const flags[] = {"--field first", "--vector first,second",
                                        "--spin 2 --field first,second",
                                        "--pol --field first,second,first --slice time@2"};
    for (size_t i = 0; i < COUNT_OF(flags); i++) {
        run_expecting(0,
                      "irf fit %s %s --lmax 2 -o a.h5 && irf synth a.h5 --grid 30 -o map.nc && "
                      "irf fit map.nc --lmax 2 -o b.h5",
                      put_components(), flags[i]);
        irf_complex expected[9 * 9];
        const irf_coefficients first = *coefficients_in("a.h5", NO_FLAGS);
        memcpy(expected, first.values, 9 * first.signal_count * sizeof *expected);
        const irf_coefficients *again = coefficients_in("b.h5", NO_FLAGS);
        assert_true(again->kind == (irf_field_kind)i && again->signal_count == first.signal_count);
        for (size_t k = 0; k < 9 * first.signal_count; k++)
            assert_at_most(cabs(again->values[k] - expected[k]), 1e-8);
    }
}

static void variables_may_lie_in_groups(void **state)
{
    (void)state;
    assert_mentions(samples_refusal(put_grouped_grids("groups.nc"), NO_OPTIONS),
                    "--field grid/day/z, among grid/day/z (lat lon), stations/z (station)");
    assert_mentions(samples_refusal("groups.nc", (irf_sample_options){.field = "z"}), "stations/z");
    assert_known_fit("groups.nc --field grid/day/z", 1e-9);
    assert_known_fit("groups.nc --field /stations/z", 1e-9);
}

/* The values are from ducc0, with Clenshaw-Curtis weights. */
static void the_january_wind_from_two_files(void **state)
{
    (void)state;
    need_reference_data();
    run_expecting(0, "cd $IRF_REFERENCE_DATA && irf fit uwnd_mean.nc vwnd_mean.nc --vector "
                     "uwnd,vwnd --lmax 20 -o $OLDPWD/wind.h5 && "
                     "irf fit uwnd_mean.nc --lmax 6 -o $OLDPWD/east.h5");
    const irf_coefficients *fit = coefficients_in("wind.h5", NO_FLAGS);
    assert_true(fit->kind == IRF_FIELD_VECTOR && fit->signal_count == 24);
    assert_near(creal(fit->values[irf_signal_size(fit) + irf_index(1, 0)]), -55.118294, 5e-7);
    const irf_complex *east = coefficients_in("east.h5", NO_FLAGS)->values;
    assert_near(creal(east[irf_index(0, 0)]) / sqrt(4 * M_PI), 16.3294937, 5e-8);
    assert_near(creal(east[irf_index(1, 0)]) / sqrt(4 * M_PI), 2.4760512, 5e-8);
}

int test_netcdf_fitting(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(detail_beyond_lmax_does_not_leak_into_the_fit),
        cmocka_unit_test(components_pair_up_at_the_same_time),
        cmocka_unit_test(what_irf_wrote_needs_no_flags),
        cmocka_unit_test(variables_may_lie_in_groups),
        cmocka_unit_test(the_january_wind_from_two_files),
    };
    return cmocka_run_group_tests(tests, enter_scratch_folder, leave_scratch_folder);
}

#include "makers.h"

#include <stdio.h>

double known_field(double longitude, double latitude)
{
    return 10 + 3 * sin(latitude * DEGREE) +
           cos(latitude * DEGREE) * (2 * cos(longitude * DEGREE) + sin(longitude * DEGREE));
}

void assert_known_field(const irf_samples *samples, size_t signal, double factor, double tolerance)
{
    require(signal < samples->signal_count && samples->count > 0, "there is no such signal");
    for (size_t p = 0; p < samples->count; p++)
        assert_near(samples->values[signal * samples->count + p],
                    factor * known_field(samples->phi[p] / DEGREE, 90 - samples->theta[p] / DEGREE),
                    tolerance);
}

void assert_known_fit(const char *arguments, double tolerance)
{
    run_expecting(0, "irf fit %s --lmax 1 -o known.h5", arguments);
    const irf_complex *fit = coefficients_in("known.h5", NO_FLAGS)->values;
    assert_near(creal(fit[irf_index(0, 0)]), 10 * sqrt(4 * M_PI), tolerance);
    assert_near(creal(fit[irf_index(1, 0)]), 3 * sqrt(4 * M_PI / 3), tolerance);
    assert_near(creal(fit[irf_index(1, 1)]), -2 * sqrt(2 * M_PI / 3), tolerance);
    assert_near(cimag(fit[irf_index(1, 1)]), sqrt(2 * M_PI / 3), tolerance);
}

known_points make_points(void)
{
    known_points points;
    for (int p = 0; p < POINTS; p++) {
        points.theta[p] = acos(1 - (2 * p + 1.0) / POINTS);
        points.phi[p] = fmod(2.4 * p, 2 * M_PI);
        points.longitude[p] = points.phi[p] / DEGREE;
        points.latitude[p] = 90 - points.theta[p] / DEGREE;
        points.values[p] = known_field(points.longitude[p], points.latitude[p]);
    }
    return points;
}

static void check(int code)
{
    require(code == NC_NOERR, "%s", nc_strerror(code));
}

int start_netcdf(const char *path, int mode)
{
    int file;
    check(nc_create(path, NC_CLOBBER | mode, &file));
    return file;
}

static int variable_of(int file, const char *name)
{
    int variable = NC_GLOBAL;
    if (name)
        check(nc_inq_varid(file, name, &variable));
    return variable;
}

/* Cuts a word at its = and returns the rest, or NULL. */
static char *cut_value(char *word)
{
    char *sign = strchr(word, '=');
    if (sign)
        *sign++ = '\0';
    return sign;
}

void define(int file, const char *name, nc_type type, const char *dimensions,
            const char *attributes)
{
    char text[400], *rest = NULL;
    int ids[8], rank = 0, variable = NC_GLOBAL;
    (void)snprintf(text, sizeof text, "%s", dimensions);
    for (char *word = strtok_r(text, " ", &rest); word; word = strtok_r(NULL, " ", &rest)) {
        const char *length = cut_value(word);
        check(length ? nc_def_dim(file, word, strtoul(length, NULL, 10), &ids[rank])
                     : nc_inq_dimid(file, word, &ids[rank]));
        rank++;
    }
    if (name)
        check(nc_def_var(file, name, type, rank, ids, &variable));
    (void)snprintf(text, sizeof text, "%s", attributes);
    for (char *word = strtok_r(text, ";", &rest); word; word = strtok_r(NULL, ";", &rest)) {
        const char *value = cut_value(word);
        require(value, "%s has no value", word);
        check(nc_put_att_text(file, variable, word, strlen(value), value));
    }
}

void set_numbers(int file, const char *variable, const char *name, nc_type type, size_t count,
                 const double *numbers)
{
    check(nc_put_att_double(file, variable_of(file, variable), name, type, count, numbers));
}

void fill(int file, const char *name, const double *values)
{
    (void)nc_enddef(file);
    check(nc_put_var_double(file, variable_of(file, name), values));
}

void fill_axis(int file, const char *name, double first, double step)
{
    static double values[4000];
    for (size_t i = 0; i < COUNT_OF(values); i++)
        values[i] = first + (double)i * step;
    fill(file, name, values);
}

void end_netcdf(int file)
{
    check(nc_close(file));
}

void known_grid(double values[CELLS])
{
    for (int j = 0; j < PARALLELS; j++)
        for (int i = 0; i < MERIDIANS; i++)
            values[j * MERIDIANS + i] = known_field(15 + 30 * i, -75 + 30 * j);
}

void define_axes(int file)
{
    define(file, "lat", NC_FLOAT, "lat=6", "units=degrees_north");
    define(file, "lon", NC_FLOAT, "lon=12", "units=degrees_east");
}

void fill_axes(int file)
{
    fill_axis(file, "lat", -75, 30);
    fill_axis(file, "lon", 15, 30);
}

const char *put_known_grid(const char *path, int mode)
{
    double values[CELLS];
    known_grid(values);
    const int file = start_netcdf(path, mode);
    define_axes(file);
    define(file, "z", NC_DOUBLE, "lat lon", "units=m");
    fill_axes(file);
    fill(file, "z", values);
    end_netcdf(file);
    return path;
}

const char *put_grouped_grids(const char *path)
{
    const known_points points = make_points();
    double values[CELLS];
    known_grid(values);
    const int file = start_netcdf(path, NC_NETCDF4);
    int grid, day, stations;
    check(nc_def_grp(file, "grid", &grid));
    check(nc_def_grp(grid, "day", &day));
    check(nc_def_grp(file, "stations", &stations));
    define_axes(grid);
    define(day, "z", NC_DOUBLE, "lat lon", "units=m");
    define(stations, "lon", NC_DOUBLE, "station=40", "");
    define(stations, "lat", NC_DOUBLE, "station", "");
    define(stations, "z", NC_DOUBLE, "station", "coordinates=/stations/lon /stations/lat");
    fill_axes(grid);
    fill(day, "z", values);
    fill(stations, "lon", points.longitude);
    fill(stations, "lat", points.latitude);
    fill(stations, "z", points.values);
    end_netcdf(file);
    return path;
}

hid_t start_hdf5(const char *path)
{
    const hid_t file = H5Fcreate(path, H5F_ACC_TRUNC, H5P_DEFAULT, H5P_DEFAULT);
    assert_true(file >= 0);
    return file;
}

void put_dataset(hid_t file, const char *name, hid_t type, hsize_t rows, hsize_t columns,
                 hid_t creation, const void *data)
{
    const hid_t space = H5Screate_simple(columns ? 2 : 1, (hsize_t[]){rows, columns}, NULL);
    const hid_t dataset = H5Dcreate2(file, name, type, space, H5P_DEFAULT, creation, H5P_DEFAULT);
    assert_true(!data || H5Dwrite(dataset, type, H5S_ALL, H5S_ALL, H5P_DEFAULT, data) >= 0);
    assert_true(H5Dclose(dataset) >= 0 && H5Sclose(space) >= 0);
}

void put_vector(hid_t file, const char *name, const double *data)
{
    put_dataset(file, name, H5T_NATIVE_DOUBLE, POINTS, 0, H5P_DEFAULT, data);
}

void put_attribute(hid_t file, const char *object, const char *name, hid_t type, hsize_t count,
                   const void *data)
{
    const hid_t space = count ? H5Screate_simple(1, &count, NULL) : H5Screate(H5S_SCALAR);
    const hid_t owner = H5Oopen(file, object, H5P_DEFAULT);
    const hid_t attribute = H5Acreate2(owner, name, type, space, H5P_DEFAULT, H5P_DEFAULT);
    assert_true(H5Awrite(attribute, type, data) >= 0);
    assert_true(H5Aclose(attribute) >= 0 && H5Oclose(owner) >= 0 && H5Sclose(space) >= 0);
}

void put_text_attribute(hid_t file, const char *object, const char *name, const char *text)
{
    const hid_t type = H5Tcopy(H5T_C_S1);
    assert_true(H5Tset_size(type, strlen(text)) >= 0);
    put_attribute(file, object, name, type, 0, text);
    assert_true(H5Tclose(type) >= 0);
}

void end_hdf5(hid_t file)
{
    assert_true(H5Fclose(file) >= 0);
}

hid_t start_samples(const char *path)
{
    const known_points points = make_points();
    const hid_t file = start_hdf5(path);
    put_vector(file, "theta", points.theta);
    put_vector(file, "phi", points.phi);
    return file;
}

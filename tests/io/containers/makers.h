/* Test inputs, made with the netCDF and HDF5 libraries themselves. They hold one known field. */
#ifndef IRF_TESTS_IO_CONTAINERS_MAKERS_H
#define IRF_TESTS_IO_CONTAINERS_MAKERS_H

#include "io/files.h"

#include <hdf5.h>
#include <netcdf.h>

/* Its Schmidt coefficients C00, C10, C11 and S11 are 10, 3, 2 and 1. Angles are in degrees. */
double known_field(double longitude, double latitude);

/* That every value of the signal is `factor` times the known field at its sample's position. */
void assert_known_field(const irf_samples *samples, size_t signal, double factor, double tolerance);

/* That `irf fit ARGUMENTS` finds those four coefficients. */
void assert_known_fit(const char *arguments, double tolerance);

/* Scattered samples of it, in radians and in degrees. */
enum { POINTS = 40 };
typedef struct known_points {
    double theta[POINTS], phi[POINTS], longitude[POINTS], latitude[POINTS], values[POINTS];
} known_points;
known_points make_points(void);

/* netCDF. `dimensions` is as in "time=2 lat=6 lon", where a length defines a new one, and
 * `attributes` as in "units=K;axis=X". */
int start_netcdf(const char *path, int mode);
void define(int file, const char *name, nc_type type, const char *dimensions,
            const char *attributes);
void set_numbers(int file, const char *variable, const char *name, nc_type type, size_t count,
                 const double *numbers);
void fill(int file, const char *name, const double *values);
void fill_axis(int file, const char *name, double first, double step);
void end_netcdf(int file);

/* The known field in `z`, on the centres of 30-degree cells from the south-west. */
enum { PARALLELS = 6, MERIDIANS = 12, CELLS = PARALLELS * MERIDIANS };
void known_grid(double values[CELLS]);
void define_axes(int file);
void fill_axes(int file);
const char *put_known_grid(const char *path, int mode);

/* It in grid/day/z, with the axes in the group above, and at the known points in stations/z. */
const char *put_grouped_grids(const char *path);

/* HDF5. A vector has `columns` 0, and `data` is of the stored `type`, or NULL to write nothing. */
hid_t start_hdf5(const char *path);
void put_dataset(hid_t file, const char *name, hid_t type, hsize_t rows, hsize_t columns,
                 hid_t creation, const void *data);
void put_vector(hid_t file, const char *name, const double *data);
void put_attribute(hid_t file, const char *object, const char *name, hid_t type, hsize_t count,
                   const void *data);
void put_text_attribute(hid_t file, const char *object, const char *name, const char *text);
void end_hdf5(hid_t file);

/* A file with /theta and /phi of the known points. */
hid_t start_samples(const char *path);

#endif

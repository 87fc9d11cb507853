/* The groups of tests that share one program. Each returns its exit status. */
#ifndef IRF_TESTS_IO_CONTAINERS_GROUPS_H
#define IRF_TESTS_IO_CONTAINERS_GROUPS_H

int test_foreign(void);
int test_gzip(void);
int test_hdf5_layouts(void);
int test_hdf5_sources(void);
int test_healpix_maps(void);
int test_netcdf_fitting(void);
int test_netcdf_reading(void);
int test_netcdf_refusals(void);
int test_netcdf_writing(void);

#endif

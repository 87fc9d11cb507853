/* Runs the group of tests that its argument names. */
#include "groups.h"

#include <stdio.h>
#include <string.h>

int main(int count, char **arguments)
{
    static const struct {
        const char *name;
        int (*run)(void);
    } groups[] = {
        {"foreign", test_foreign},
        {"gzip", test_gzip},
        {"hdf5_layouts", test_hdf5_layouts},
        {"hdf5_sources", test_hdf5_sources},
        {"healpix_maps", test_healpix_maps},
        {"netcdf_fitting", test_netcdf_fitting},
        {"netcdf_reading", test_netcdf_reading},
        {"netcdf_refusals", test_netcdf_refusals},
        {"netcdf_writing", test_netcdf_writing},
    };
    for (size_t i = 0; count == 2 && i < sizeof groups / sizeof *groups; i++)
        if (strcmp(arguments[1], groups[i].name) == 0)
            return groups[i].run();
    (void)fputs("Name one group of tests, as in meson.build.\n", stderr);
    return 2;
}

/* We write the classic format with 64-bit offsets: every reader opens it, SciPy's included, and it
 * holds no time stamps. */
#include "io/containers/netcdf_file.h"

#include "base/error.h"

#include <netcdf.h>
#include <netcdf_mem.h>
#include <stdlib.h>
#include <string.h>

static bool usable(const irf_netcdf *file)
{
    return file->failure.status == IRF_OK;
}

static void check(irf_netcdf *file, int code)
{
    if (code != NC_NOERR && usable(file))
        irf_set_error(&file->failure, code == NC_ENOMEM ? IRF_NO_MEMORY : IRF_IO,
                      "cannot write %s (%s); use .h5", file->name, nc_strerror(code));
}

void irf_netcdf_create(irf_netcdf *file, const char *name)
{
    *file = (irf_netcdf){.name = name};
    check(file, nc_create_mem("output", NC_64BIT_OFFSET, 0, &file->id));
    file->is_open = usable(file);
}

int irf_netcdf_add_dimension(irf_netcdf *file, const char *name, size_t length)
{
    int dimension = 0;
    if (usable(file))
        check(file, nc_def_dim(file->id, name, length, &dimension));
    return dimension;
}

static int add(irf_netcdf *file, const char *name, nc_type type, int rank, const int *dimensions)
{
    int variable = IRF_NETCDF_NONE;
    if (usable(file))
        check(file, nc_def_var(file->id, name, type, rank, dimensions, &variable));
    return variable;
}

int irf_netcdf_add_variable(irf_netcdf *file, const char *name, int rank, const int *dimensions)
{
    return add(file, name, NC_DOUBLE, rank, dimensions);
}

int irf_netcdf_add_integers(irf_netcdf *file, const char *name, int dimension)
{
    return add(file, name, NC_INT, 1, &dimension);
}

void irf_netcdf_set_text(irf_netcdf *file, int variable, const char *name, const char *text)
{
    if (usable(file))
        check(file, nc_put_att_text(file->id, variable, name, strlen(text), text));
}

void irf_netcdf_set_numbers(irf_netcdf *file, int variable, const char *name, size_t count,
                            const double *numbers)
{
    if (usable(file))
        check(file, nc_put_att_double(file->id, variable, name, NC_DOUBLE, count, numbers));
}

void irf_netcdf_set_integer(irf_netcdf *file, int variable, const char *name, int number)
{
    if (usable(file))
        check(file, nc_put_att_int(file->id, variable, name, NC_INT, 1, &number));
}

void irf_netcdf_put(irf_netcdf *file, int variable, const double *values)
{
    const int code = usable(file) ? nc_enddef(file->id) : NC_NOERR;
    check(file, code == NC_ENOTINDEFINE ? NC_NOERR : code);
    if (usable(file))
        check(file, nc_put_var_double(file->id, variable, values));
}

irf_status irf_netcdf_write(irf_netcdf *file, irf_status status, irf_output *output,
                            irf_error *error)
{
    NC_memio image = {0};
    if (file->is_open)
        check(file, nc_close_memio(file->id, &image));
    file->is_open = false;
    status = irf_netcdf_finish(file, status, error);
    if (status == IRF_OK)
        status = irf_output_write(output, image.memory, image.size, error);
    free(image.memory);
    return status;
}

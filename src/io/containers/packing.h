/* The attributes that change what stored numbers mean, in netCDF and HDF5 alike: the CF
 * conventions, sections 2.5.1 (missing data) and 8.1 (packed data). */
#ifndef IRF_IO_CONTAINERS_PACKING_H
#define IRF_IO_CONTAINERS_PACKING_H

#include <irf/common.h>
#include <stdbool.h>
#include <stddef.h>

enum { IRF_MAX_ATTRIBUTE_NUMBERS = 16 };

typedef struct irf_attribute {
    bool exists, is_floating;
    size_t count; /* 0 if it holds no numbers, or too many */
    double numbers[IRF_MAX_ATTRIBUTE_NUMBERS];
} irf_attribute;

/* Of an attribute that is text: one number, or 1 and 0 for "true" and "false". */
irf_attribute irf_attribute_from_text(const char *text);

/* What netCDF leaves in cells of such a type that were never written. NaN for bytes, every value of
 * which may be data. */
double irf_netcdf_default_fill(size_t item_size, bool is_floating, bool is_signed);

/* An array, as its container describes it. */
typedef struct irf_stored_array {
    const char *file_name, *name;
    size_t item_size;
    bool is_floating;
    double unwritten; /* its fill value where it has no _FillValue; may be NaN */
    irf_attribute (*get_attribute)(const void *owner, const char *name);
    const void *owner;
} irf_stored_array;

typedef struct irf_packing {
    double scale, offset;
    double wrap; /* added to negative numbers that _Unsigned says are not; otherwise 0 */
    size_t fill_count;
    double fills[2 * IRF_MAX_ATTRIBUTE_NUMBERS];
    double stored_range[2], unpacked_range[2];
} irf_packing;

/* Refuses attributes that it cannot apply. */
irf_status irf_read_packing(const irf_stored_array *array, irf_packing *packing, irf_error *error);

/* In place, with NaN for what is missing or invalid. */
void irf_unpack(const irf_packing *packing, double *values, size_t count, size_t stride);

#endif

#include "experiments/studies/study_table.h"

#include "base/error.h"
#include "base/memory.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

enum { PATH_CAPACITY = 96 };

size_t irf_study_table_width(const irf_study_table *table)
{
    size_t width = 1;
    for (const char *c = table->layout.columns; *c; c++)
        width += *c == ',';
    return width;
}

const char *irf_study_table_column(const irf_study_table *table, size_t column, int *length)
{
    const char *name = table->layout.columns;
    for (size_t j = 0; j < column; j++)
        name += strcspn(name, ",") + strlen(", ");
    *length = (int)strcspn(name, ",");
    return name;
}

static void column_path(const irf_study_table *table, size_t column, char path[PATH_CAPACITY])
{
    int length = 0;
    const char *name = irf_study_table_column(table, column, &length);
    (void)snprintf(path, PATH_CAPACITY, "/%s/%.*s", table->layout.name, length, name);
}

void irf_study_table_append(irf_study_table *table, const void *row)
{
    const size_t row_size = irf_study_table_width(table) * sizeof(double);
    if (table->count == table->capacity) {
        const size_t capacity = 2 * table->capacity + 64;
        void *rows = irf_reallocate(table->rows, table->count, capacity, row_size);
        if (!rows) {
            table->failed = true;
            return;
        }
        table->rows = rows;
        table->capacity = capacity;
    }
    memcpy((char *)table->rows + table->count++ * row_size, row, row_size);
}

const void *irf_study_table_tail(const irf_study_table *table, size_t count)
{
    return (const double *)table->rows + (table->count - count) * irf_study_table_width(table);
}

void irf_study_table_write(irf_study_table *table, irf_hdf5 *file)
{
    const size_t width = irf_study_table_width(table);
    const double *cells = table->rows;
    double *column = irf_allocate(table->count, sizeof *column);
    table->failed |= !column;
    for (size_t j = 0; column && j < width; j++) {
        for (size_t i = 0; i < table->count; i++)
            column[i] = cells[i * width + j];
        char path[PATH_CAPACITY];
        column_path(table, j, path);
        irf_hdf5_put_reals(file, path, table->count, column);
    }
    irf_release(column);
}

static irf_status read_column(irf_study_table *table, size_t index, irf_hdf5 *file,
                              irf_error *error)
{
    char path[PATH_CAPACITY];
    column_path(table, index, path);
    const size_t width = irf_study_table_width(table);
    if (index + table->layout.later_columns >= width && !irf_hdf5_has(file, path, NULL)) {
        for (size_t i = 0; i < table->count; i++)
            ((double *)table->rows)[i * width + index] = NAN;
        return irf_hdf5_status(file, error);
    }
    irf_hdf5_shape shape;
    double *column = irf_hdf5_get(file, path, IRF_HDF5_REAL, &shape);
    if (!column)
        return irf_hdf5_status(file, error);
    if (!table->rows) {
        table->rows = irf_allocate(shape.rows, width * sizeof *column);
        table->count = table->capacity = table->rows ? shape.rows : 0;
    }
    irf_status status = table->rows ? IRF_OK : irf_out_of_memory(error);
    if (status == IRF_OK && (shape.rows != table->count || shape.columns != 0))
        status = irf_fail(error, IRF_INVALID,
                          "the study's column %s is not a vector of %zu numbers, as the others "
                          "are; run the study again",
                          path, table->count);
    for (size_t i = 0; status == IRF_OK && i < table->count; i++)
        ((double *)table->rows)[i * width + index] = column[i];
    irf_release(column);
    return status;
}

irf_status irf_study_table_read(irf_study_table *table, irf_hdf5 *file, irf_error *error)
{
    irf_status status = IRF_OK;
    for (size_t j = 0; status == IRF_OK && j < irf_study_table_width(table); j++)
        status = read_column(table, j, file, error);
    if (status != IRF_OK)
        irf_study_table_release(table);
    return status;
}

void irf_study_table_release(irf_study_table *table)
{
    irf_release(table->rows);
    *table = (irf_study_table){.layout = table->layout};
}

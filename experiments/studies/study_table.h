/* The studies' results are tables of numbers. In memory a row is a struct of doubles; in HDF5 a
 * table is a group with one vector for each column. */
#ifndef IRF_EXPERIMENTS_STUDIES_STUDY_TABLE_H
#define IRF_EXPERIMENTS_STUDIES_STUDY_TABLE_H

#include "io/containers/hdf5_file.h"

/* Declares a row's struct and the names of its columns from one list. */
#define IRF_ROW_TYPE(type, ...)                                                                    \
    typedef struct type {                                                                          \
        double __VA_ARGS__;                                                                        \
    } type;                                                                                        \
    static const char type##_columns[] = #__VA_ARGS__

typedef struct irf_table_layout {
    const char *name;
    const char *columns; /* their names, with ", " between them */
    /* How many of the last columns files of release 1.0 lack. They are read as NaN, and a table
     * that such a file lacks altogether as empty. */
    size_t later_columns;
} irf_table_layout;

/* It owns its rows. A layout and zeros are an empty table. */
typedef struct irf_study_table {
    irf_table_layout layout;
    void *rows;
    size_t count, capacity;
    bool failed; /* memory ran out, and rows are missing */
} irf_study_table;

size_t irf_study_table_width(const irf_study_table *table);

/* The name of a column, which `*length` ends. */
const char *irf_study_table_column(const irf_study_table *table, size_t column, int *length);

void irf_study_table_append(irf_study_table *table, const void *row);

/* The last `count` rows, which it must have. */
const void *irf_study_table_tail(const irf_study_table *table, size_t count);

/* A failure of HDF5 stays in `file`; one of memory, in `table`. */
void irf_study_table_write(irf_study_table *table, irf_hdf5 *file);

/* Fills an empty table. Fails if a column is missing, or they differ in length. */
irf_status irf_study_table_read(irf_study_table *table, irf_hdf5 *file, irf_error *error);

void irf_study_table_release(irf_study_table *table);

#endif

/* Inputs for the program and its text outputs, written and read here without the program's code. */
#ifndef IRF_TESTS_CLI_TABLES_H
#define IRF_TESTS_CLI_TABLES_H

#include "support/program.h"

#include <stdio.h>

enum { ENGINE_COUNT = 2 };
extern const char *const engines[ENGINE_COUNT];

typedef struct direction {
    double theta, phi, lon, lat; /* radians, then degrees */
    double x, y, z;
} direction;

direction direction_at(double lon, double lat);

/* Point `index` of `count`, from north to south; longitudes from 0 to 360. */
direction fibonacci_point(int index, int count);

/* 3 + x + 2 y z, whose real 4pi coefficients are C00 = 3, C11 = 1/sqrt 3 and S21 = 2/sqrt 15. */
double known_field(direction point);
void assert_known_field(const char *path, double scale, double tolerance);

/* Starts a file with one line, or none for "". The caller closes it with end_table. */
FILE *begin_table(const char *path, const char *header);
void end_table(FILE *file);

/* `lon lat value` rows of `scale` times the known field, plus uniform noise of that amplitude. */
void add_known_rows(FILE *file, int count, double scale, double noise);
void write_known_table(const char *path, int count, double scale, double noise);

/* The rows of a file that start with a number. Only the first few columns are kept. */
enum { MOST_COLUMNS = 8 };
typedef struct number_table {
    size_t count;
    double (*rows)[MOST_COLUMNS];
} number_table;

/* The caller frees `rows`. */
number_table read_numbers(const char *path);

/* Of `l m C S` or `l m re im` text: the first or second number of a row; and the largest difference
 * between two files with the same rows, with the largest coefficient of the second. */
double coefficient(const char *path, int l, int m, int part);
double largest_difference(const char *path, const char *expected_path, double *largest);
void assert_same_coefficients(const char *path, const char *expected_path, double relative);

/* The first `count` numbers of a list in --json. */
void json_numbers(program_run run, const char *key, double *numbers, size_t count);

/* Checks nothing under a sanitizer, whose own memory would count. */
void assert_peak_memory(program_run run, double megabytes);

#endif

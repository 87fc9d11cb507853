/* Running the built program as a user would, in a folder of the test's own. Build with
 * program_test_dep, and give the test `depends: irf_program`. */
#ifndef IRF_TESTS_PROGRAM_H
#define IRF_TESTS_PROGRAM_H

#include "support/test.h"

#include <stdbool.h>
#include <string.h>

/* What a test program exits with when it cannot run at all. */
enum { SKIP_STATUS = 77 };

typedef struct program_run {
    int status; /* the exit status, or 128 plus the signal that ended it */
    const char *out, *err;
    double peak_megabytes;
} program_run;

/* cmocka fixtures, for a test or a group: make a new empty folder the working one, and remove it.
 */
int enter_scratch_folder(void **state);
int leave_scratch_folder(void **state);
#define IN_SCRATCH_FOLDER(test)                                                                    \
    cmocka_unit_test_setup_teardown(test, enter_scratch_folder, leave_scratch_folder)

/* Runs a line of /bin/sh, with `irf` on the PATH and no standard input. The texts last until the
 * next run. Fails the test if a sanitizer reports anything. */
program_run run_shell(const char *format, ...) __attribute__((format(printf, 1, 2)));

/* The same, and fails the test unless the exit status is `status`. */
program_run run_expecting(int status, const char *format, ...)
    __attribute__((format(printf, 2, 3)));

/* The first number of a field of --json; NaN for null. Fails the test if there is no such field. */
double json_number(program_run run, const char *key);

bool path_exists(const char *path);

/* Skips the test without IRF_REFERENCE_DATA, which a command line can then name. */
void need_reference_data(void);
bool has_reference_data(void);

/* Skips the test unless a program such as gnuplot is on the PATH. */
void need_program(const char *name);

/* Skips the test under AddressSanitizer, which maps terabytes and has an allocator of its own. */
void need_no_sanitizer(void);

/* In place of cmocka_run_group_tests: reports each test of an array as skipped, so that all count.
 */
#define skip_group_tests(tests, reason) skip_each(tests, sizeof(tests) / sizeof *(tests), reason)
int skip_each(const struct CMUnitTest *tests, size_t count, const char *reason);

/* `text` is evaluated once. */
#define assert_mentions(text, part) check_mentions(text, part, __FILE__, __LINE__)
void check_mentions(const char *text, const char *part, const char *file, int line);

#endif

/* The tests of the moments file, which test_streams.c runs. */
#ifndef IRF_TESTS_MOMENTS_MOMENT_FILES_H
#define IRF_TESTS_MOMENTS_MOMENT_FILES_H

void the_stored_file_still_opens(void **state);
void damaged_files_are_refused(void **state);
void any_allocation_for_a_file_may_fail(void **state);

#endif

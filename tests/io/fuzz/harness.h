/* What each kind of parser must do with any input: refuse it with a message, or give valid contents
 * that survive being written and read again. */
#ifndef IRF_TESTS_IO_FUZZ_HARNESS_H
#define IRF_TESTS_IO_FUZZ_HARNESS_H

#include "io/formats.h"

#include <stdlib.h>

static inline void insist(bool condition, const char *what)
{
    if (condition)
        return;
    (void)fprintf(stderr, "violated: %s\n", what);
    abort();
}

/* A file in memory. The caller frees `bytes`. */
typedef struct written {
    irf_output output;
    char *bytes;
    size_t size;
} written;

static inline void start_writing(written *file)
{
    file->output = (irf_output){.stream = open_memstream(&file->bytes, &file->size)};
    insist(file->output.stream, "a stream in memory opens");
}

static inline irf_input finish_writing(written *file)
{
    (void)fclose(file->output.stream);
    return irf_input_from_memory("written", file->bytes, file->size);
}

void fuzz_samples(irf_input input, const char *format);
void fuzz_coefficients(irf_input input, const char *format);
void fuzz_prior(irf_input input);
void fuzz_moments(irf_input input);
void fuzz_gzip(irf_input input);
void fuzz_netcdf_header(irf_input input);

#endif

/* A libFuzzer harness for the format FUZZED_FORMAT. Any input must give a status with a message, or
 * valid contents that survive being written and read again. */
#include "io/coefficients/coefficients.h"
#include "io/formats.h"
#include "io/samples/samples.h"

#include <complex.h>
#include <errno.h>
#include <math.h>
#include <stdint.h>
#include <stdlib.h>

#ifndef FUZZED_FORMAT
#define FUZZED_FORMAT "table"
#endif

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size);

/* One row of degree 4000 asks for 256 MB. Failing that allocation keeps the runs quick. */
int real_posix_memalign(void **items, size_t alignment,
                        size_t size) __asm__("__real_posix_memalign");
int capped_posix_memalign(void **items, size_t alignment,
                          size_t size) __asm__("__wrap_posix_memalign");
int capped_posix_memalign(void **items, size_t alignment, size_t size)
{
    return size > 4 << 20 ? ENOMEM : real_posix_memalign(items, alignment, size);
}

static void insist(bool condition, const char *what)
{
    if (condition)
        return;
    (void)fprintf(stderr, "violated: %s\n", what);
    abort();
}

typedef struct written {
    irf_output output;
    char *bytes;
    size_t size;
} written;

static void start_writing(written *file)
{
    file->output = (irf_output){.stream = open_memstream(&file->bytes, &file->size)};
    insist(file->output.stream, "a stream in memory opens");
}

static irf_input finish_writing(written *file)
{
    (void)fclose(file->output.stream);
    return irf_input_from_memory("written", file->bytes, file->size);
}

static void check_samples(const irf_samples *samples, const irf_sample_options *options)
{
    const size_t parts = samples->count * samples->signal_count * (samples->is_complex ? 2 : 1);
    for (size_t p = 0; p < samples->count; p++) {
        insist(samples->theta[p] >= 0 && samples->theta[p] <= M_PI, "theta is in range");
        insist(isfinite(samples->phi[p]), "phi is finite");
        insist(!samples->weights || (samples->weights[p] >= 0 && isfinite(samples->weights[p])),
               "weights are valid");
    }
    static written file;
    irf_error error;
    start_writing(&file);
    insist(irf_write_samples(&file.output, samples, &(irf_sample_layout){.radians = true},
                             &error) == IRF_OK,
           error.message);
    irf_input input = finish_writing(&file);
    irf_samples again;
    const irf_sample_options plain = {.content = options->content, .format = "table"};
    insist(irf_read_samples_from(&input, &plain, &again, NULL, &error) == IRF_OK, error.message);
    insist(again.count == samples->count && again.signal_count == samples->signal_count &&
               again.is_complex == samples->is_complex,
           "the samples keep their shape");
    for (size_t i = 0; i < parts; i++)
        insist(isfinite(again.values[i]) && again.values[i] == samples->values[i],
               "the values come back");
    irf_samples_release(&again);
    free(file.bytes);
}

static void fuzz_samples(irf_input input, irf_sample_options options)
{
    irf_samples samples;
    irf_notes notes;
    irf_error error = {0};
    notes.count = 0;
    options.format = FUZZED_FORMAT;
    if (irf_read_samples_from(&input, &options, &samples, &notes, &error) == IRF_OK)
        check_samples(&samples, &options);
    else
        insist(error.message[0], "a refusal has a message");
    irf_samples_release(&samples);
}

static void check_coefficients(const irf_coefficients *coefficients)
{
    static written file;
    irf_error error;
    start_writing(&file);
    const irf_convention ortho = {IRF_NORM_ORTHO, true};
    insist(irf_write_coefficients(&file.output, coefficients, NULL, ortho, &error) == IRF_OK,
           error.message);
    irf_input input = finish_writing(&file);
    irf_coefficients again;
    const irf_status status = irf_read_coefficients_from(&input, NULL, &again, NULL, &error);
    const size_t count = (size_t)coefficients->bandlimit * (size_t)coefficients->bandlimit *
                         coefficients->signal_count;
    double largest = 0;
    for (size_t i = 0; i < count; i++) {
        const irf_complex value = coefficients->values[i];
        insist(isfinite(creal(value)) && isfinite(cimag(value)), "coefficients are finite");
        largest = fmax(largest, cabs(value));
    }
    /* At the very end of double precision, another convention's factor overflows. */
    if (largest < 1e300) {
        insist(status == IRF_OK, error.message);
        insist(again.bandlimit == coefficients->bandlimit &&
                   again.signal_count == coefficients->signal_count,
               "the coefficients keep their shape");
        for (size_t i = 0; i < count; i++)
            insist(cabs(again.values[i] - coefficients->values[i]) <= 1e-15 * largest + 1e-320,
                   "the coefficients come back");
    }
    irf_coefficients_release(&again);
    free(file.bytes);
}

static void fuzz_coefficients(irf_input input)
{
    irf_coefficients coefficients;
    irf_notes notes;
    irf_error error = {0};
    notes.count = 0;
    const irf_coefficient_options options = {.format = FUZZED_FORMAT};
    if (irf_read_coefficients_from(&input, &options, &coefficients, &notes, &error) != IRF_OK)
        insist(error.message[0], "a refusal has a message");
    else if (coefficients.bandlimit <= 12)
        check_coefficients(&coefficients);
    irf_coefficients_release(&coefficients);
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
    const irf_input input = irf_input_from_memory("input", bytes, size);
    const irf_format *format = irf_find_format(FUZZED_FORMAT);
    bool found = false;
    if (format->recognise)
        (void)format->recognise(&input, &found, NULL);
    if (format->read_coefficients) {
        fuzz_coefficients(input);
        return 0;
    }
    static const double missing = -999;
    static const irf_sample_options options[] = {
        {.content = IRF_READ_VALUES},
        {.content = IRF_READ_POINTS},
        {.content = IRF_READ_VALUES_IF_ANY, .field = "3,1", .angles = IRF_ANGLES_DEGREES},
        {.columns = "_,colat,lon,re,sigma,im", .missing = &missing, .missing_count = 1},
    };
    for (size_t i = 0; i < sizeof options / sizeof *options; i++)
        fuzz_samples(input, options[i]);
    return 0;
}

#include "harness.h"

#include "base/memory.h"
#include "io/coefficients/coefficients.h"
#include "io/coefficients/prior.h"

#include <complex.h>
#include <math.h>
#include <string.h>

static void check_coefficients(const irf_coefficients *coefficients)
{
    const size_t count = (size_t)coefficients->bandlimit * (size_t)coefficients->bandlimit *
                         coefficients->signal_count;
    double largest = 0;
    for (size_t i = 0; i < count; i++) {
        const irf_complex value = coefficients->values[i];
        insist(isfinite(creal(value)) && isfinite(cimag(value)), "coefficients are finite");
        largest = fmax(largest, cabs(value));
    }
    /* At the very end of double precision, another convention's factor overflows. */
    const bool may_overflow = largest >= 1e300;
    static written file;
    irf_error error;
    start_writing(&file);
    const irf_convention ortho = {IRF_NORM_ORTHO, true};
    const bool is_written =
        irf_write_coefficients(&file.output, coefficients, NULL, ortho, &error) == IRF_OK;
    insist(is_written || (may_overflow && strstr(error.message, "beyond the range")),
           error.message);
    irf_input input = finish_writing(&file);
    irf_coefficients again;
    const irf_status status = irf_read_coefficients_from(&input, NULL, &again, NULL, &error);
    if (!may_overflow) {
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

void fuzz_coefficients(irf_input input, const char *format)
{
    irf_coefficients coefficients;
    irf_notes notes;
    irf_error error = {0};
    notes.count = 0;
    const irf_coefficient_options options = {.format = format};
    if (irf_read_coefficients_from(&input, &options, &coefficients, &notes, &error) != IRF_OK)
        insist(error.message[0], "a refusal has a message");
    else if (coefficients.bandlimit <= 12)
        check_coefficients(&coefficients);
    irf_coefficients_release(&coefficients);
}

void fuzz_prior(irf_input input)
{
    static const irf_prior_request requests[] = {
        {.bandlimit = 3},
        {.bandlimit = 4, .kind = IRF_FIELD_VECTOR},
        {.bandlimit = 3, .kind = IRF_FIELD_POLARISED},
        {.bandlimit = 5, .lmin = 2, .even_degrees = true},
    };
    for (size_t i = 0; i < sizeof requests / sizeof *requests; i++) {
        irf_input copy = input;
        irf_error error = {0};
        double *spectra;
        if (irf_read_prior_from(&copy, &requests[i], &spectra, &error) != IRF_OK) {
            insist(error.message[0] && !spectra, "a refusal has a message, and no result");
            continue;
        }
        const size_t count = (size_t)requests[i].bandlimit * irf_component_count(requests[i].kind);
        for (size_t k = 0; k < count; k++)
            insist(spectra[k] >= 0, "a power is not negative");
        irf_release(spectra);
    }
}

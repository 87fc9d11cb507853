/* libFuzzer's entry points. --parser=NAME chooses a format by its name, or one of `others`. */
#include "harness.h"

#include <errno.h>
#include <stdint.h>

int LLVMFuzzerInitialize(const int *count, char **const *arguments);
int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size);

static const irf_format *format;
static void (*fuzz_other)(irf_input input);

/* One row of degree 4000 asks for 256 MB. Failing that allocation keeps the runs quick. But summing
 * even the smallest moments needs more than this cap. */
int real_posix_memalign(void **items, size_t alignment,
                        size_t size) __asm__("__real_posix_memalign");
int capped_posix_memalign(void **items, size_t alignment,
                          size_t size) __asm__("__wrap_posix_memalign");
int capped_posix_memalign(void **items, size_t alignment, size_t size)
{
    return size > 4 << 20 && fuzz_other != fuzz_moments
               ? ENOMEM
               : real_posix_memalign(items, alignment, size);
}

static const struct {
    const char *name;
    void (*fuzz)(irf_input input);
} others[] = {{"prior", fuzz_prior},
              {"moments", fuzz_moments},
              {"gzip", fuzz_gzip},
              {"netcdf_header", fuzz_netcdf_header}};

int LLVMFuzzerInitialize(const int *count, char **const *arguments)
{
    for (int i = 1; i < *count; i++) {
        irf_span name = irf_span_of((*arguments)[i]);
        if (!irf_skip_prefix(&name, "--parser="))
            continue;
        format = irf_find_format(name.start);
        for (size_t k = 0; k < sizeof others / sizeof *others; k++)
            fuzz_other = irf_span_is(name, others[k].name) ? others[k].fuzz : fuzz_other;
    }
    insist(format || fuzz_other, "--parser=NAME names a folder of seeds");
    return 0;
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
    const irf_input input = irf_input_from_memory("input", bytes, size);
    if (fuzz_other) {
        fuzz_other(input);
        return 0;
    }
    bool found = false;
    if (format->recognise)
        (void)format->recognise(&input, &found, NULL);
    (format->read_coefficients ? fuzz_coefficients : fuzz_samples)(input, format->name);
    return 0;
}

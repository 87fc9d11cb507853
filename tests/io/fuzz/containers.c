#include "harness.h"

#include "io/containers/netcdf_classic.h"
#include "io/stream/gzip.h"

/* Unpacks at most `capacity` bytes, `step` at a time. */
static irf_status unpack(irf_input input, size_t step, unsigned char *bytes, size_t capacity,
                         size_t *count)
{
    irf_gzip *gzip = irf_gzip_open(&input);
    irf_error error = {0};
    irf_status status = IRF_OK;
    insist(gzip, "gzip opens");
    *count = 0;
    for (size_t end = 0; status == IRF_OK && *count == end && end < capacity;) {
        end = end + step < capacity ? end + step : capacity;
        status = irf_gzip_fill(gzip, bytes, end, count, &error);
    }
    insist(status == IRF_OK || error.message[0], "a refusal has a message");
    irf_gzip_close(gzip);
    return status;
}

void fuzz_gzip(irf_input input)
{
    enum { CAPACITY = 1 << 16 };
    static unsigned char bytes[2][CAPACITY];
    size_t counts[2];
    const irf_status at_once = unpack(input, CAPACITY, bytes[0], CAPACITY, &counts[0]);
    const irf_status in_steps = unpack(input, 37, bytes[1], CAPACITY, &counts[1]);
    if (at_once == IRF_OK && counts[0] < CAPACITY)
        insist(in_steps == IRF_OK && counts[0] == counts[1] &&
                   memcmp(bytes[0], bytes[1], counts[0]) == 0,
               "the bytes do not depend on the size of the reads");
}

void fuzz_netcdf_header(irf_input input)
{
    irf_error error = {0};
    size_t header_size;
    if (!irf_is_classic_netcdf(&input))
        return;
    if (irf_check_classic_netcdf(&input, &header_size, &error) == IRF_OK)
        insist(header_size <= input.size, "the header lies within the file");
    else
        insist(error.message[0], "a refusal has a message");
}

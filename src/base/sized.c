#include "base/sized.h"

#include "base/error.h"

#include <string.h>

enum { LARGEST_PLAUSIBLE_SIZE = 4096 };

irf_status irf_sized_read(void *ours, size_t our_size, const void *theirs, const char *initialiser,
                          irf_error *error)
{
    memset(ours, 0, our_size);
    if (theirs) {
        const size_t size = *(const size_t *)theirs;
        if (size < sizeof(size_t) || size > LARGEST_PLAUSIBLE_SIZE)
            return irf_fail(error, IRF_INVALID, "a struct's size is not set; start from %s",
                            initialiser);
        for (size_t i = our_size; i < size; i++)
            if (((const unsigned char *)theirs)[i] != 0)
                return irf_fail(error, IRF_INVALID,
                                "an option is newer than libirf %s; upgrade the library",
                                irf_version());
        memcpy(ours, theirs, size < our_size ? size : our_size);
    }
    *(size_t *)ours = our_size;
    return IRF_OK;
}

void irf_sized_write(void *theirs, const void *ours, size_t our_size)
{
    if (!theirs)
        return;
    const size_t size = *(const size_t *)theirs;
    memcpy(theirs, ours, size < our_size ? size : our_size);
    *(size_t *)theirs = size;
}

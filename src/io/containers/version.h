/* The version of our file formats, which HDF5, FITS and coefficient text all record. Each file
 * states the lowest version whose readers understand it, so that older releases open all that they
 * would read rightly, and refuse the rest. */
#ifndef IRF_IO_CONTAINERS_VERSION_H
#define IRF_IO_CONTAINERS_VERSION_H

#include "io/field_kind.h"

/* That of a file which release 1.0 reads rightly. */
#define IRF_FORMAT_VERSION 1

/* That of spin fields and moments, and the highest that is read. */
#define IRF_NEWEST_FORMAT_VERSION 2

static inline int irf_format_version(irf_field_kind kind)
{
    return kind == IRF_FIELD_SCALAR ? IRF_FORMAT_VERSION : IRF_NEWEST_FORMAT_VERSION;
}

/* The refusal of a later one. It takes the file's name and, as a double, its version. */
#define IRF_NEWER_FORMAT                                                                           \
    "%s has format_version %.0f, which is newer than this irf reads; upgrade irf"

#endif

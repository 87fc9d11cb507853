/* The version of our file formats, which HDF5, FITS and coefficient text all record. */
#ifndef IRF_IO_CONTAINERS_VERSION_H
#define IRF_IO_CONTAINERS_VERSION_H

#define IRF_FORMAT_VERSION 1

/* The refusal of a later one. It takes the file's name and, as a double, its version. */
#define IRF_NEWER_FORMAT                                                                           \
    "%s has format_version %.0f, which is newer than this irf reads; upgrade irf"

#endif

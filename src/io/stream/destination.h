/* Where an output's name leads: to a path, or to a descriptor that is already open. */
#ifndef IRF_IO_STREAM_DESTINATION_H
#define IRF_IO_STREAM_DESTINATION_H

#include <limits.h>
#include <stddef.h>

enum {
    IRF_NO_DESCRIPTOR = -1,
    IRF_FOREIGN_DESCRIPTOR = -2, /* another process's, as /proc/1/fd/1 is */
};

/* Follows links, even to a file that does not exist yet, but stops at a descriptor's name: renaming
 * over the file behind it would lose what the shell has put there. Returns an errno. */
int irf_find_destination(const char *path, char target[PATH_MAX], int *descriptor);

/* The descriptor alone. "-" is standard output. */
int irf_descriptor_named(const char *path);

/* With the last slash; 0 for a bare name. */
size_t irf_folder_length(const char *path);

#endif

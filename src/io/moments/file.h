/* Moments in HDF5. docs/large.md describes the file. */
#ifndef IRF_IO_MOMENTS_FILE_H
#define IRF_IO_MOMENTS_FILE_H

#include "io/moments/set.h"

/* How far the run that wrote a file had come. */
typedef struct irf_run_record {
    size_t pending; /* inputs that it had still to add */
    char *operands; /* a line for each that it had added, or NULL */
} irf_run_record;

/* The band-limit of the moments in an input, which can still be read afterwards. 0 if it holds
 * something else or is damaged; 1 if the moments do not say.  */
irf_status irf_moments_file_bandlimit(irf_input *input, int *bandlimit, irf_error *error);

/* The caller releases `set` and `run->operands`, whatever comes back. */
irf_status irf_read_moments(irf_input *input, irf_moment_set *set, irf_run_record *run,
                            irf_error *error);

irf_status irf_write_moments(irf_output *output, const irf_moment_set *set,
                             const irf_run_record *run, irf_error *error);

/* What the reader and the writer share. */

/* Where a group's means and sums stand. */
static inline const char *irf_moments_place(const irf_moment_set *set, size_t group)
{
    return group + 1 < set->group_count ? "/intensity" : "/moments";
}

/* The CRC-32 of the means and then the sums, as little-endian doubles. */
long irf_moments_checksum(const irf_moments_info *info, const double *means, const double *sums);

#endif

/* Atomic output: bytes go to a temporary file beside the target, which a commit renames over it.
 * Until then an earlier file of that name stays whole.
 *
 * "-" is standard output. A descriptor (/dev/fd/3, /dev/stderr), a device or a FIFO is written
 * directly. A symbolic link is followed, and stays a link. A file that is replaced keeps its owner,
 * group and permissions, as far as this user may set them. The program should ignore SIGPIPE and
 * SIGXFSZ, so that they come back as errors. */
#ifndef IRF_IO_STREAM_OUTPUT_H
#define IRF_IO_STREAM_OUTPUT_H

#include <irf/common.h>
#include <limits.h>
#include <stdio.h>

/* All zeros is an output that is not open. */
typedef struct irf_output {
    FILE *stream;             /* write here; the commit finds any failure */
    char path[PATH_MAX];      /* as given */
    char target[PATH_MAX];    /* with links followed */
    char temporary[PATH_MAX]; /* empty when the stream is the target itself */
} irf_output;

/* Says, before long work and leaving nothing behind, whether all the `paths` can be written.
 * Refuses one that is the same file as an input or as another output, under any name. NULL entries
 * of either list are skipped. */
irf_status irf_check_outputs(const char *const *paths, size_t count, const char *const *inputs,
                             size_t input_count, irf_error *error);

irf_status irf_output_open(irf_output *output, const char *path, irf_error *error);

/* Closes all the outputs, and renames them only when every one is safely on disk. Skips those that
 * are not open. Whatever it returns, nothing is left to discard. */
irf_status irf_output_commit(irf_output *outputs, size_t count, irf_error *error);

/* Closes the output and removes its temporary file. Harmless on one that is not open. */
void irf_output_discard(irf_output *output);

/* Commits if `status` is IRF_OK; otherwise discards, and returns `status`. */
irf_status irf_output_finish(irf_output *output, irf_status status, irf_error *error);
irf_status irf_output_finish_all(irf_output *outputs, size_t count, irf_status status,
                                 irf_error *error);

/* Writes bytes to the stream, and reports a failure with its cause. */
irf_status irf_output_write(irf_output *output, const void *bytes, size_t size, irf_error *error);

/* Reports the failure, with its cause, if the last write to the stream or an earlier one failed. */
irf_status irf_output_status(const irf_output *output, irf_error *error);

/* Makes a folder and any missing parents. */
irf_status irf_make_folder(const char *path, irf_error *error);

#endif

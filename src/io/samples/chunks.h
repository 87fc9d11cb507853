/* Samples a chunk at a time, with the checks, notes and line numbers of reading them whole. A table
 * takes constant memory. A format that has no chunks, and any file that takes its positions from
 * --points, comes as one. */
#ifndef IRF_IO_SAMPLES_CHUNKS_H
#define IRF_IO_SAMPLES_CHUNKS_H

#include "io/samples/samples.h"

typedef struct irf_chunks irf_chunks;

/* A chunk has at most `most_rows` samples, and fewer in a wide table; 0 is no limit. The input, the
 * options and the notes, which may be NULL, are borrowed until irf_chunks_close. */
irf_status irf_chunks_open(irf_chunks **chunks, irf_input *input, const irf_sample_options *options,
                           size_t most_rows, irf_notes *notes, irf_error *error);

/* The caller releases `chunk`, whose `count` is 0 only at the end. Its `rows` count from the start
 * of the file. The counts of dropped samples add over all chunks, that last one too.
 *
 * What only the whole file can show is noted or refused with its last rows, so trust no chunk until
 * the end has come. On failure `chunk` is all zeros, and the chunks can only be closed. */
irf_status irf_chunks_next(irf_chunks *chunks, irf_samples *chunk, irf_error *error);

/* Whether the file can be read again: a regular file can, compressed or not, and a pipe cannot. */
bool irf_chunks_can_rewind(const irf_chunks *chunks);

/* After the end, opens the input anew. It adds no more notes, and a file whose number of rows has
 * changed is refused. */
irf_status irf_chunks_rewind(irf_chunks *chunks, irf_error *error);

/* Accepts NULL. */
void irf_chunks_close(irf_chunks *chunks);

#endif

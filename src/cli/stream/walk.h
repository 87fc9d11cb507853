/* A walk over a file's samples in constant memory. Each chunk is visited on a second thread while
 * the next is read, so that unpacking or waiting for input overlaps with the work. */
#ifndef IRF_CLI_STREAM_WALK_H
#define IRF_CLI_STREAM_WALK_H

#include "io/samples/samples.h"

/* Gets the chunks in order, and last an empty one. It may take a chunk and leave zeros. It must not
 * use the console. */
typedef irf_status (*cli_chunk_visitor)(irf_samples *chunk, const char *name, void *context,
                                        irf_error *error);

typedef struct cli_walk {
    const irf_sample_options *options;
    int bandlimit; /* of the work on a chunk, which sets their size */
    bool shows_notes;
    const char *activity; /* for the line of progress: "reading" */
    cli_chunk_visitor visit;
    void *context;
} cli_walk;

irf_status cli_walk_input(const cli_walk *walk, irf_input *input, irf_error *error);

/* Opens each file in turn. */
irf_status cli_walk_files(const cli_walk *walk, char *const *paths, size_t count, irf_error *error);

#endif

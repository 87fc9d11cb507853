/* Chunks that are kept until it is known whether all the samples fit in memory. */
#ifndef IRF_CLI_STREAM_HELD_H
#define IRF_CLI_STREAM_HELD_H

#include "cli/stream/walk.h"

/* Start from {0}. Each file's chunks end with an empty one. */
typedef struct cli_held {
    struct cli_held_chunk {
        irf_samples samples;
        const char *name;
    } * chunks;
    size_t count, capacity, samples;
} cli_held;

/* Takes the chunk, and leaves zeros. */
irf_status cli_hold(cli_held *held, irf_samples *chunk, const char *name, irf_error *error);

/* Each of these leaves nothing held. The caller releases `samples`, whatever comes back. */
irf_status cli_pass_held(cli_held *held, cli_chunk_visitor visit, void *context, irf_error *error);
irf_status cli_join_held(cli_held *held, irf_samples *samples, irf_error *error);
void cli_release_held(cli_held *held);

#endif

#include "cli/stream/held.h"

#include "base/error.h"
#include "base/memory.h"
#include "cli/fit/joined_samples.h"

irf_status cli_hold(cli_held *held, irf_samples *chunk, const char *name, irf_error *error)
{
    if (held->count == held->capacity) {
        const size_t capacity = 2 * held->capacity + 8;
        void *chunks = irf_reallocate(held->chunks, held->count, capacity, sizeof *held->chunks);
        if (!chunks)
            return irf_out_of_memory(error);
        held->chunks = chunks;
        held->capacity = capacity;
    }
    held->samples += chunk->count;
    held->chunks[held->count++] = (struct cli_held_chunk){*chunk, name};
    *chunk = (irf_samples){0};
    return IRF_OK;
}

void cli_release_held(cli_held *held)
{
    for (size_t i = 0; i < held->count; i++)
        irf_samples_release(&held->chunks[i].samples);
    irf_release(held->chunks);
    *held = (cli_held){0};
}

irf_status cli_pass_held(cli_held *held, cli_chunk_visitor visit, void *context, irf_error *error)
{
    irf_status status = IRF_OK;
    for (size_t i = 0; status == IRF_OK && i < held->count; i++) {
        status = visit(&held->chunks[i].samples, held->chunks[i].name, context, error);
        irf_samples_release(&held->chunks[i].samples);
    }
    cli_release_held(held);
    return status;
}

/* Moves the chunks that have samples to `parts`, each with its rows counted as a file's are. */
static irf_status take_parts(cli_held *held, irf_samples *parts, size_t *count, irf_error *error)
{
    irf_status status = IRF_OK;
    for (size_t i = 0, rows_before = 0; status == IRF_OK && i < held->count; i++) {
        irf_samples *chunk = &held->chunks[i].samples;
        if (chunk->count == 0 && *count > 0) {
            parts[*count - 1].dropped_missing += chunk->dropped_missing;
            parts[*count - 1].dropped_zero_weight += chunk->dropped_zero_weight;
            rows_before = 0;
            continue;
        }
        for (size_t p = 0; chunk->rows && p < chunk->count; p++)
            chunk->rows[p] -= rows_before;
        rows_before += chunk->count + chunk->dropped_missing + chunk->dropped_zero_weight;
        parts[(*count)++] = *chunk;
        *chunk = (irf_samples){0};
        status = cli_check_same_signals(held->chunks[0].name, &parts[0], held->chunks[i].name,
                                        &parts[*count - 1], error);
    }
    return status;
}

irf_status cli_join_held(cli_held *held, irf_samples *samples, irf_error *error)
{
    size_t count = 0;
    irf_samples *parts = irf_allocate(held->count, sizeof *parts);
    irf_status status = parts ? take_parts(held, parts, &count, error) : irf_out_of_memory(error);
    if (status == IRF_OK && count == 1)
        *samples = parts[--count];
    else if (status == IRF_OK)
        status = cli_join_samples(parts, count, samples, error);
    for (size_t i = 0; i < count; i++)
        irf_samples_release(&parts[i]);
    irf_release(parts);
    cli_release_held(held);
    return status;
}

#include "cli/stream/walk.h"

#include "base/address_space.h"
#include "base/work.h"
#include "cli/frame/console.h"
#include "cli/frame/progress.h"
#include "io/samples/chunks.h"

#include <math.h>
#include <omp.h>
#include <pthread.h>

typedef struct visit {
    const cli_walk *walk;
    const char *name;
    int threads;
    irf_samples chunk;
    pthread_t thread;
    bool is_running;
    irf_status status;
    irf_error error;
} visit;

static void run_visit(visit *v)
{
    v->status = v->walk->visit(&v->chunk, v->name, v->walk->context, &v->error);
    irf_samples_release(&v->chunk);
}

static void *run_on_thread(void *context)
{
    visit *v = context;
    omp_set_num_threads(v->threads);
    run_visit(v);
    return NULL;
}

/* Under a limit on address space, a second team of threads might take the first one's room. */
static void start_visit(visit *v, irf_samples chunk)
{
    v->chunk = chunk;
    v->is_running = v->threads > 1 && chunk.count > 0 && isinf(irf_address_space_left()) &&
                    pthread_create(&v->thread, NULL, run_on_thread, v) == 0;
    if (!v->is_running)
        run_visit(v);
}

/* A visit's failure comes before that of the reading that followed it. */
static irf_status await_visit(visit *v, irf_status status, irf_error *error)
{
    if (v->is_running)
        (void)pthread_join(v->thread, NULL);
    v->is_running = false;
    if (v->status != IRF_OK)
        *error = v->error;
    return v->status != IRF_OK ? v->status : status;
}

/* Enough that the transforms of a chunk's own plan cost no more than its samples. */
static size_t chunk_rows(int bandlimit)
{
    return (size_t)fmin(fmax(4.0 * bandlimit * bandlimit, 1 << 18), 1 << 20);
}

irf_status cli_walk_input(const cli_walk *walk, irf_input *input, irf_error *error)
{
    irf_notes notes = {0};
    irf_chunks *chunks;
    visit v = {.walk = walk, .name = input->name, .threads = irf_default_threads()};
    irf_status status = irf_chunks_open(&chunks, input, walk->options, chunk_rows(walk->bandlimit),
                                        walk->shows_notes ? &notes : NULL, error);
    for (size_t total = 0, count = 1; status == IRF_OK && count > 0; total += count) {
        irf_samples chunk;
        status = await_visit(&v, irf_chunks_next(chunks, &chunk, error), error);
        count = chunk.count;
        if (status == IRF_OK &&
            cli_progress("%s: %zu samples of %s", walk->activity, total, v.name))
            status = IRF_CANCELLED;
        if (status == IRF_OK)
            start_visit(&v, chunk);
        else
            irf_samples_release(&chunk);
    }
    status = await_visit(&v, status, error);
    irf_chunks_close(chunks);
    cli_show_notes(&notes);
    return status;
}

irf_status cli_walk_files(const cli_walk *walk, char *const *paths, size_t count, irf_error *error)
{
    irf_status status = IRF_OK;
    for (size_t i = 0; status == IRF_OK && i < count; i++) {
        irf_input input = {0};
        status = irf_input_open(&input, paths[i], error);
        if (status == IRF_OK)
            status = cli_walk_input(walk, &input, error);
        irf_input_close(&input);
    }
    return status;
}

#include "base/room.h"

#include "base/address_space.h"
#include "base/error.h"

#include <cblas.h>
#include <ctype.h>
#include <math.h>
#include <pthread.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

/* OpenBLAS's pool of buffers, which it exports but does not declare. A thread takes one for each
 * call, and a buffer once mapped stays in the pool. Weak, since a build may hide them. */
void *blas_memory_alloc(int position) __attribute__((weak));
void blas_memory_free(void *buffer) __attribute__((weak));

enum {
    BUFFER_BYTES = 129 << 20, /* OpenBLAS's BUFFER_SIZE on x86-64, rounded up */
    ARENA_BYTES = 64 << 20,   /* what glibc's malloc maps for a new thread, if it can */
    SPARE_BYTES = 16 << 20,   /* for FFTW's plans, the main stack and small blocks */
    MOST_THREADS = 1024,
};

static int pooled_buffers, proven_threads = 1;

/* OMP_STACKSIZE is in kilobytes unless it has a unit. */
static double stack_bytes(void)
{
    const char *setting = getenv("OMP_STACKSIZE");
    if (setting || (setting = getenv("GOMP_STACKSIZE"))) {
        static const char units[] = "bkmg";
        char *end = NULL;
        const double size = (double)strtoull(setting, &end, 10);
        end += strspn(end, " \t");
        const char *unit = strchr(units, *end ? tolower((unsigned char)*end) : 'k');
        if (size > 0 && unit)
            return ldexp(size, 10 * (int)(unit - units));
    }
    size_t bytes = 0;
    pthread_attr_t attributes;
    if (pthread_attr_init(&attributes) == 0) {
        (void)pthread_attr_getstacksize(&attributes, &bytes);
        (void)pthread_attr_destroy(&attributes);
    }
    return (double)bytes;
}

/* OpenMP ends and starts threads as its teams change size, so their stacks stay in the margin. */
static double margin_for(int threads)
{
    return SPARE_BYTES + (threads - 1) * (stack_bytes() + ARENA_BYTES);
}

/* While we hold buffers to fill the pool, each busy thread may map one more. */
static double bytes_to_grow(int threads, int busy)
{
    return (double)(threads + 2 * busy - pooled_buffers) * BUFFER_BYTES +
           margin_for(threads + busy);
}

/* OpenBLAS's own workers start when it is loaded, and each maps a buffer when it first runs. Where
 * space is short, let them do so before we count what is left. */
static void let_workers_settle(int threads)
{
    const int workers = openblas_get_num_threads() - 1;
    if (pooled_buffers == 0 && workers > 0 &&
        irf_address_space_left() < 2 * bytes_to_grow(threads + workers, 0))
        (void)nanosleep(&(struct timespec){.tv_nsec = 50000000}, NULL);
}

static void fill_pool(int count)
{
    void *buffers[MOST_THREADS];
    if (blas_memory_alloc && blas_memory_free) {
        for (int i = 0; i < count; i++)
            buffers[i] = blas_memory_alloc(0);
        for (int i = 0; i < count; i++)
            if (buffers[i])
                blas_memory_free(buffers[i]);
    }
    pooled_buffers = count;
}

static int threads_that_fit(int threads, int busy)
{
    if (!irf_address_space_is_limited()) {
        irf_set_address_margin(0);
        return threads;
    }
    let_workers_settle(threads);
    const double left = irf_address_space_left();
    /* Data matter more than speed: further threads may take only half of what is left. */
    for (; threads > 0 && threads + busy > pooled_buffers; threads--)
        if (threads + busy <= MOST_THREADS &&
            bytes_to_grow(threads, busy) <= (threads > 1 ? left / 2 : left)) {
            fill_pool(threads + busy);
            break;
        }
    irf_set_address_margin((size_t)margin_for(pooled_buffers > 1 ? pooled_buffers : 1));
    return threads;
}

static void *wait_at(void *gate)
{
    pthread_mutex_lock(gate);
    pthread_mutex_unlock(gate);
    return NULL;
}

/* Only a trial tells what `ulimit -u`, `ulimit -s` and a control group's pids.max allow. */
static int threads_that_start(int threads)
{
    if (threads <= proven_threads)
        return threads;
    pthread_t trials[MOST_THREADS];
    pthread_mutex_t gate = PTHREAD_MUTEX_INITIALIZER;
    int started = 0;
    pthread_mutex_lock(&gate);
    while (started < threads - proven_threads && started < MOST_THREADS &&
           pthread_create(&trials[started], NULL, wait_at, &gate) == 0)
        started++;
    pthread_mutex_unlock(&gate);
    for (int i = 0; i < started; i++)
        (void)pthread_join(trials[i], NULL);
    /* Threads proven earlier may not be running now, so after a failure only these count. */
    if (started == threads - proven_threads)
        proven_threads = threads;
    else if (started >= proven_threads)
        proven_threads = started + 1;
    return proven_threads;
}

int irf_make_room(int threads, int busy)
{
    return threads_that_start(threads_that_fit(threads, busy));
}

irf_status irf_refuse_for_room(irf_error *error)
{
    return irf_fail(error, IRF_NO_MEMORY,
                    "out of memory: the limit on address space leaves %.0f MB, and OpenBLAS needs "
                    "%.0f MB to work in; raise the limit (ulimit -v, ulimit -d)",
                    irf_address_space_left() / 1e6, (BUFFER_BYTES + SPARE_BYTES) / 1e6);
}

void irf_forget_room(int lost_threads)
{
    pooled_buffers = pooled_buffers > lost_threads ? pooled_buffers - lost_threads : 0;
}

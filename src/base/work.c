#include "base/work.h"

#include "base/machine.h"
#include "base/room.h"

#include <cblas.h>
#include <omp.h>
#include <pthread.h>
#include <stdbool.h>
#include <stdlib.h>

/* The thread count of OpenBLAS's pthreads build belongs to the whole process: the first bracket to
 * open lowers it, and the last to close restores it. */
static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static int open_brackets, busy_threads, host_blas_threads;

/* This thread's share of those counts, and its OpenMP setting while a bracket hides it. */
static _Thread_local int own_brackets, own_threads, host_openmp_threads;

/* OpenMP does not say whether its setting was chosen, so we look for a change from this. */
static int initial_openmp_threads;

/* A child has only the thread that forked, and GCC's OpenMP would wait there for that thread's old
 * team. So the team is dismissed first; each process starts a new one when it needs it. */
static void before_fork(void)
{
    (void)omp_pause_resource_all(omp_pause_soft);
    pthread_mutex_lock(&lock);
}

static void in_parent(void)
{
    pthread_mutex_unlock(&lock);
}

static void in_child(void)
{
    irf_forget_room(busy_threads - own_threads);
    open_brackets = own_brackets;
    busy_threads = own_threads;
    pthread_mutex_unlock(&lock);
}

/* At load time, since the host may use OpenMP and fork before it first calls us. */
__attribute__((constructor)) static void prepare_process(void)
{
    initial_openmp_threads = omp_get_max_threads();
    (void)pthread_atfork(before_fork, in_parent, in_child);
}

int irf_default_threads(void)
{
    const int setting = host_openmp_threads ? host_openmp_threads : omp_get_max_threads();
    if (setting != initial_openmp_threads || getenv("OMP_NUM_THREADS"))
        return setting;
    const int processors = irf_processors_available();
    return processors < setting ? processors : setting;
}

void irf_set_default_threads(int threads)
{
    initial_openmp_threads = 0;
    omp_set_num_threads(threads);
}

/* After a fork openblas_set_num_threads starts the workers again, even for a count of 1, and ends
 * the process if it cannot. Otherwise it only sets this variable, for the counts that we give. */
extern int blas_cpu_number __attribute__((weak));

static void set_blas_threads(int threads)
{
    if (&blas_cpu_number)
        blas_cpu_number = threads;
    if (openblas_get_num_threads() != threads)
        openblas_set_num_threads(threads);
}

/* The OpenMP build of OpenBLAS follows the calling thread's OpenMP setting. */
static void make_blas_serial(irf_work *work)
{
    const int build = openblas_get_parallel();
    if (build == OPENBLAS_THREAD && openblas_get_num_threads() > 1) {
        host_blas_threads = openblas_get_num_threads();
        set_blas_threads(1);
    } else if (build == OPENBLAS_OPENMP && omp_get_max_threads() > 1) {
        work->openmp_threads = host_openmp_threads = omp_get_max_threads();
        omp_set_num_threads(1);
    }
}

/* The threads of this call that an enclosing bracket has made room for: one on this thread, or one
 * around the team that this thread is in. */
static int counted_threads(void)
{
    if (omp_in_parallel() && own_threads == 0)
        return busy_threads >= omp_get_num_threads();
    return own_threads;
}

irf_status irf_begin_work(irf_work *work, int threads, irf_error *error)
{
    *work = (irf_work){.threads = threads > 0 ? threads : irf_default_threads()};
    /* Inside a team, a further one has a single thread unless the host allows nesting. */
    const bool alone = omp_get_active_level() >= omp_get_max_active_levels();
    const int wanted = alone ? 1 : work->threads;

    pthread_mutex_lock(&lock);
    const int counted = counted_threads();
    int granted = wanted <= counted ? wanted : irf_make_room(wanted, busy_threads - own_threads);
    if (granted < counted && counted < wanted)
        granted = counted;
    if (granted > 0) {
        work->added_threads = granted > counted ? granted - counted : 0;
        busy_threads += work->added_threads;
        own_threads += work->added_threads;
        open_brackets++;
        own_brackets++;
        make_blas_serial(work);
    }
    pthread_mutex_unlock(&lock);

    if (granted == 0)
        return irf_refuse_for_room(error);
    if (granted < wanted)
        work->threads = granted;
    return IRF_OK;
}

void irf_end_work(const irf_work *work)
{
    if (work->openmp_threads) {
        omp_set_num_threads(work->openmp_threads);
        host_openmp_threads = 0;
    }
    pthread_mutex_lock(&lock);
    busy_threads -= work->added_threads;
    own_threads -= work->added_threads;
    own_brackets--;
    if (--open_brackets == 0 && host_blas_threads) {
        set_blas_threads(host_blas_threads);
        host_blas_threads = 0;
    }
    pthread_mutex_unlock(&lock);
}

int irf_serial_blas_begin(void)
{
    irf_work work;
    if (irf_begin_work(&work, 1, NULL) != IRF_OK)
        return -1;
    return 2 * work.openmp_threads + work.added_threads;
}

void irf_serial_blas_end(int token)
{
    if (token >= 0)
        irf_end_work(&(irf_work){.added_threads = token % 2, .openmp_threads = token / 2});
}

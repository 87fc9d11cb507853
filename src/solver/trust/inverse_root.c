/* With the metric D and B = D^-1/2 A D^-1/2, take R = D^-1/2 B^-1/2. Lanczos's vectors V and
 * tridiagonal matrix T give B^-1/2 z = |z| V T^-1/2 e_1. The vectors are not kept, but made twice.
 * E. Chow and Y. Saad, "Preconditioned Krylov subspace methods for sampling multivariate Gaussian
 * distributions", SIAM Journal on Scientific Computing 36, 2014.
 *
 * Since t^-1/2 = (2 / pi) int du / (t + u^2), that is a sum of solves with B + u^2, none of which
 * has a greater residual than the solve with B. So the latter bounds the error. */
#include "solver/trust/inverse_root.h"

#include "base/error.h"
#include "base/memory.h"
#include "harmonics/vectors.h"

#include <math.h>
#include <string.h>

/* The trapezoidal rule in log u: good to 1e-8 for eigenvalues from 1e-16 to 1e8. */
static const double LOG_STEP = 0.5;
enum { FIRST_NODE = -76, LAST_NODE = 56 };

typedef struct lanczos {
    const irf_system *system;
    double *previous, *current, *image;
    double *scaled, *scale; /* D^-1/2 current, as the last step found it; and D^-1/2 */
    double diagonal, off_diagonal;
} lanczos;

static void start(lanczos *walk, const double *z, double length)
{
    const size_t n = irf_length(walk->system);
    for (size_t i = 0; i < n; i++) {
        walk->previous[i] = 0;
        walk->current[i] = z[i] / length;
    }
    walk->off_diagonal = 0;
}

static void step(lanczos *walk)
{
    const int threads = irf_threads(&walk->system->design);
    const size_t n = irf_length(walk->system);
    double *next = walk->previous;
    irf_products(threads, n, walk->scale, walk->current, walk->scaled);
    irf_system_multiply(walk->system, 1, IRF_DOUBLE, walk->scaled, walk->image);
    irf_products(threads, n, walk->scale, walk->image, walk->image);
    irf_combine(threads, n, 1, walk->image, -walk->off_diagonal, next);
    walk->diagonal = irf_dot(threads, n, walk->current, next, NULL);
    irf_combine(threads, n, -walk->diagonal, walk->current, 1, next);
    walk->off_diagonal = sqrt(irf_dot(threads, n, next, next, NULL));
    if (walk->off_diagonal > 0)
        irf_combine(threads, n, 0, walk->current, 1 / walk->off_diagonal, next);
    walk->previous = walk->current;
    walk->current = next;
}

/* Adds T^-1/2 e_1 to `sum`. Each solve eliminates from the last row up, into `pivots`. */
static void add_small_root(int size, const double *diagonal, const double *off_diagonal,
                           double *pivots, double *sum)
{
    for (int node = FIRST_NODE; node <= LAST_NODE; node++) {
        const double u = exp(LOG_STEP * node);
        for (int k = size - 1; k >= 0; k--)
            pivots[k] = diagonal[k] + u * u -
                        (k + 1 < size ? off_diagonal[k] * off_diagonal[k] / pivots[k + 1] : 0);
        double entry = M_2_PI * LOG_STEP * u;
        for (int k = 0; k < size; k++) {
            entry /= pivots[k];
            sum[k] += entry;
            entry *= -off_diagonal[k];
        }
    }
}

irf_status irf_apply_inverse_root(const irf_system *system, const double *z, double allowed,
                                  int max_iterations, double *result, bool *stalled,
                                  irf_error *error)
{
    const irf_monitor *monitor = system->design.monitor;
    const int threads = irf_threads(&system->design);
    const size_t n = irf_length(system), most = (size_t)max_iterations;
    double *room = irf_allocate(5 * n + 4 * most, sizeof *room);
    if (!room)
        return irf_out_of_memory(error);
    lanczos walk = {system, room, room + n, room + 2 * n, room + 3 * n, room + 4 * n, 0, 0};
    double *diagonal = room + 5 * n, *off_diagonal = diagonal + most, *root = off_diagonal + most;
    for (size_t i = 0; i < n; i++)
        walk.scale[i] = system->penalty.weights ? sqrt(system->penalty.inverse_metric[i]) : 1;

    const double length = sqrt(irf_dot(threads, n, z, z, NULL));
    irf_status status = IRF_OK;
    int size = 0;
    double residual = length, pivot = 1;
    for (start(&walk, z, length);
         status == IRF_OK && residual > allowed && size < max_iterations;) {
        const double coupling = walk.off_diagonal;
        step(&walk);
        pivot = walk.diagonal - coupling * coupling / pivot;
        if (!(pivot > 0))
            break;
        residual *= walk.off_diagonal / pivot;
        diagonal[size] = walk.diagonal;
        off_diagonal[size++] = walk.off_diagonal;
        status = irf_monitor_report(monitor, IRF_STAGE_UNCERTAINTY, size, residual / length, error);
    }
    *stalled = *stalled || residual > allowed;

    add_small_root(size, diagonal, off_diagonal, root + most, root);
    memset(result, 0, n * sizeof *result);
    start(&walk, z, length);
    for (int k = 0; status == IRF_OK && k < size; k++) {
        step(&walk);
        irf_combine(threads, n, length * root[k], walk.scaled, 1, result);
        status = irf_monitor_report(monitor, IRF_STAGE_UNCERTAINTY, size + k + 1, NAN, error);
    }
    irf_release(room);
    return status;
}

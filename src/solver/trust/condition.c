#include "solver/trust/condition.h"

#include "base/error.h"
#include "base/memory.h"
#include "base/random.h"
#include "harmonics/vectors.h"
#include "solver/iteration/least_eigenvalue.h"
#include "solver/strategy/from_moments.h"

#include <lapacke.h>
#include <math.h>
#include <stdint.h>
#include <string.h>

enum {
    SINGLE_ITERATIONS = 80,
    STEADY_ITERATIONS = 4,
    LANCZOS_QUICK = 4,
    LANCZOS_SMALL = 8,
    LANCZOS_CAREFUL = 20,
    SMALL_DIMENSION = 96 * 96
};

/* A random vector has less than this share, over the root of its dimension, along any one signal
 * about one time in a thousand. Only then can a single missed signal pass unseen. */
static const double UNSEEN_SHARE = 1e-3;

/* With every eigenvalue above this, a closer estimate of the condition number would change nothing.
 */
static const double HARMLESS = 2e-2;

/* Below this, rounding in the normal matrix blurs its eigenvalues. */
static const double BLURRED = 1e-11;

enum { VECTORS = 3 + IRF_CG_VECTORS };
_Static_assert((int)VECTORS >= (int)IRF_EIGENVALUE_VECTORS, "a brief probe takes the same room");

typedef struct probe {
    const irf_system *system;
    irf_cg cg;
    double *workspace;
    double *weakest; /* the signal of least Rayleigh quotient so far, of unit length */
    double least;    /* that quotient */
    int iterations;
} probe;

static double inner(const irf_system *system, const double *x, const double *y,
                    const double *metric)
{
    return irf_dot(irf_threads(&system->design), irf_length(system), x, y, metric);
}

/* The same numbers every time, from SplitMix64, which needs no state
 * from one entry to the next. They are even in the penalty's inverse metric. */
static void fill_random(const irf_system *system, double *vector)
{
#pragma omp parallel for num_threads(                                                              \
    irf_threads_for(irf_threads(&system->design), irf_length(system)))
    for (size_t i = 0; i < irf_length(system); i++) {
        vector[i] = (double)(int64_t)(irf_mix_bits(i * IRF_SPLITMIX_STEP) >> 11) * 0x1p-52 - 1;
        vector[i] *= system->penalty.metric ? sqrt(system->penalty.metric[i]) : 1;
    }
    irf_basis_project(system->design.basis, 1, vector);
}

/* Moves to the weakest signal in the plane of the old one and the last direction. */
static void follow_direction(probe *p)
{
    const irf_system *system = p->system;
    const irf_cg *cg = &p->cg;
    const double length = sqrt(inner(system, cg->direction, cg->direction, system->penalty.metric));
    const double quotient = cg->curvature / length / length;
    double from_old = 0, from_new = 1 / length;
    if (!isfinite(quotient))
        return;
    if (isfinite(p->least)) {
        const double cosine =
            inner(system, p->weakest, cg->direction, system->penalty.metric) / length;
        const double cross = inner(system, p->weakest, cg->image, NULL) / length;
        const double sine = sqrt(1 - cosine * cosine);
        if (!(sine > 1e-3)) {
            if (quotient >= p->least)
                return;
            p->least = quotient;
        } else {
            /* The 2 x 2 matrix in an orthonormal basis of the plane, and its lower eigenvector. */
            const double a = p->least, b = (cross - cosine * a) / sine;
            const double d = (quotient - 2 * cosine * cross + cosine * cosine * a) / (sine * sine);
            const double angle = 0.5 * atan2(-2 * b, d - a), c = cos(angle), s = sin(angle);
            p->least = a * c * c + 2 * b * c * s + d * s * s;
            from_old = c - s * cosine / sine;
            from_new = s / sine / length;
        }
    } else {
        p->least = quotient;
    }
    irf_combine(irf_threads(&system->design), irf_length(system), from_new, cg->direction, from_old,
                p->weakest);
}

static bool is_hopeless(const probe *p)
{
    const double limit = p->cg.precision == IRF_SINGLE ? irf_single_condition_limit(p->system)
                                                       : IRF_CONDITION_REFUSE;
    return p->least < 0.5 / (limit * limit);
}

/* Iterates on the right-hand side in p->cg.residual, and says whether that met the tolerance. */
static irf_status iterate(probe *p, double tolerance, int max_iterations, bool *converged,
                          irf_error *error)
{
    irf_status status = IRF_OK;
    irf_cg_start(&p->cg, p->workspace);
    *converged = false;
    for (bool moving = true; moving && status == IRF_OK && p->iterations < max_iterations &&
                             !*converged && !is_hopeless(p);) {
        moving = irf_cg_step(&p->cg);
        follow_direction(p);
        *converged = !is_hopeless(p) && irf_cg_has_converged(&p->cg, tolerance);
        status = irf_monitor_report(p->system->design.monitor, IRF_STAGE_CHECK, ++p->iterations,
                                    p->cg.relative_residual, error);
    }
    return status;
}

/* Goes on from p->weakest until the quotient is steady. This is quick only with a preconditioner
 * that reaches into gaps. */
static irf_status search_for_weakest(probe *p, int max_iterations, bool *steady, irf_error *error)
{
    irf_least_eigenvalue search;
    irf_least_eigenvalue_start(&search, p->cg.preconditioner, p->weakest);
    irf_status status = IRF_OK;
    double earlier = INFINITY;
    *steady = false;
    for (int steps = 1; status == IRF_OK && !*steady && steps <= max_iterations; steps++) {
        const bool moved = irf_least_eigenvalue_step(&search);
        p->least = fmin(p->least, search.quotient);
        status = irf_monitor_report(p->system->design.monitor, IRF_STAGE_CHECK, ++p->iterations,
                                    NAN, error);
        if (moved && steps % STEADY_ITERATIONS != 0)
            continue;
        *steady = !moved || search.quotient > 0.9 * earlier;
        earlier = search.quotient;
    }
    return status;
}

static irf_status probe_by_iterations(probe *p, int max_iterations, bool *settled, irf_error *error)
{
    const irf_system *system = p->system;
    const double tolerance = UNSEEN_SHARE / sqrt((double)system->design.basis->unknowns);
    irf_status status = IRF_OK;
    *settled = false;
    if (irf_single_condition_limit(system) > 0) {
        /* Single precision can show that all is well, and nothing else. */
        p->cg.precision = IRF_SINGLE;
        fill_random(system, p->cg.residual);
        status = iterate(p, tolerance, SINGLE_ITERATIONS, settled, error);
        p->cg.precision = IRF_DOUBLE;
    }
    if (status == IRF_OK && !*settled) {
        p->least = INFINITY;
        fill_random(system, p->cg.residual);
        status = iterate(p, tolerance, p->iterations + max_iterations, settled, error);
    }
    bool converged = false;
    if (status == IRF_OK && *settled && p->cg.preconditioner->type->reaches_gaps)
        return search_for_weakest(p, max_iterations, &converged, error);
    /* A step of inverse iteration, where it is cheap or may cross the level for a warning. */
    if (status == IRF_OK && *settled &&
        (irf_length(system) <= SMALL_DIMENSION || (p->least < 1e-4 && p->least > 1e-6))) {
        irf_products(irf_threads(&system->design), irf_length(system), system->penalty.metric,
                     p->weakest, p->cg.residual);
        status = iterate(p, 0.1, 2 * p->iterations, &converged, error);
    }
    return status;
}

/* Inverse iteration, until the quotient stops falling. */
static irf_status probe_by_factor(probe *p, const irf_factorisation *factor, irf_error *error)
{
    const irf_system *system = p->system;
    const int threads = irf_threads(&system->design);
    const size_t n = irf_length(system);
    double *right = p->cg.residual, previous = INFINITY;
    irf_status status = IRF_OK;
    fill_random(system, right);
    while (status == IRF_OK && p->iterations < 30) {
        memset(p->weakest, 0, n * sizeof(double));
        irf_factorisation_solve(factor, 1, right, p->weakest, p->workspace);
        const double square = inner(system, p->weakest, p->weakest, system->penalty.metric);
        p->least = inner(system, p->weakest, right, NULL) / square;
        irf_combine(threads, n, 0, right, 1 / sqrt(square), p->weakest);
        irf_products(threads, n, system->penalty.metric, p->weakest, right);
        status = irf_monitor_report(system->design.monitor, IRF_STAGE_CHECK, ++p->iterations, NAN,
                                    error);
        const bool is_harmless = p->iterations >= 4 && p->least > fmax(HARMLESS, 0.9 * previous);
        if (factor->shift == 0 &&
            (is_harmless || (p->iterations >= 8 && p->least > 0.99 * previous)))
            break;
        previous = p->least;
    }
    if (factor->shift > 0)
        p->least = 0;
    return status;
}

static irf_status squares_at_samples(const irf_system *system, const double *coefficients,
                                     double *squares, irf_error *error)
{
    const irf_sampling *sampling = system->design.sampling;
    if (irf_sampling_moments(sampling))
        return irf_squares_by_rereading(system, coefficients, squares, error);
    const size_t rows = irf_rows(&system->design), count = sampling->points.count;
    double *values = irf_allocate_uncleared(rows, sizeof *values);
    if (!values)
        return irf_out_of_memory(error);
    irf_system_synthesize(system, 1, coefficients, values);
    *squares = 0;
    for (const double *component = values; component < values + rows; component += count)
        *squares += sampling->weight_scale * irf_dot(irf_threads(&system->design), count, component,
                                                     component, sampling->points.weights);
    irf_release(values);
    return IRF_OK;
}

/* The weakest signal's quotient as a sum of squares at the samples, which rounding cannot blur.
 * Without them, all that is known is that it is no higher than where blurring begins. */
static irf_status measure_at_samples(probe *p, irf_error *error)
{
    const irf_system *system = p->system;
    p->least = BLURRED;
    if (!irf_sampling_reaches_samples(system->design.sampling))
        return IRF_OK;
    const irf_status status = squares_at_samples(system, p->weakest, &p->least, error);
    if (system->penalty.weights)
        p->least += inner(system, p->weakest, p->weakest, system->penalty.weights);
    p->least /= inner(system, p->weakest, p->weakest, system->penalty.metric);
    return status;
}

/* Lanczos's method (Journal of Research of the National Bureau of Standards 45, 1950). Each of its
 * vectors is held times the metric. */
static double greatest_eigenvalue(const probe *p, int steps)
{
    const irf_system *system = p->system;
    const int threads = irf_threads(&system->design);
    const size_t n = irf_length(system);
    double *current = p->cg.residual, *previous = p->cg.solution;
    double *vector = p->workspace, *image = p->workspace + n;
    double diagonal[LANCZOS_CAREFUL], off_diagonal[LANCZOS_CAREFUL];
    memset(previous, 0, n * sizeof *previous);
    fill_random(system, current);
    double length = irf_residual_norm(system, 1, current), previous_length = 1;
    int size = 0;
    for (; size < steps && (size == 0 || length > 1e-6); size++) {
        irf_products(threads, n, system->penalty.inverse_metric, current, vector);
        irf_system_multiply(
            system, 1, steps == LANCZOS_QUICK && system->allows_single ? IRF_SINGLE : IRF_DOUBLE,
            vector, image);
        diagonal[size] = inner(system, vector, image, NULL) / (length * length);
        irf_combine(threads, n, 1 / length, image, -length / previous_length, previous);
        irf_combine(threads, n, -diagonal[size] / length, current, 1, previous);
        double *next = previous;
        previous = current;
        current = next;
        previous_length = length;
        off_diagonal[size] = length = irf_residual_norm(system, 1, current);
    }
    /* On a whole basis the mean eigenvalue is 1. */
    const double lowest = irf_basis_is_whole(system->design.basis) ? 1 : fmin(p->least, 1);
    return LAPACKE_dsterf_work(size, diagonal, off_diagonal) == 0 ? fmax(diagonal[size - 1], lowest)
                                                                  : 1;
}

static int lanczos_steps(const probe *p)
{
    if (irf_length(p->system) > SMALL_DIMENSION)
        return p->least < 1e-4 ? LANCZOS_CAREFUL : LANCZOS_QUICK;
    return p->least < HARMLESS ? LANCZOS_CAREFUL : LANCZOS_SMALL;
}

/* Where the penalty alone rules out a refusal, no signal can be missed, and only the estimate is
 * wanted. A search for the least eigenvalue itself gives that far sooner than a solve. */
static irf_status probe_briefly(probe *p, int max_iterations, bool *settled, irf_error *error)
{
    const irf_system *system = p->system;
    const irf_basis *basis = system->design.basis;
    *settled = false;
    if (!p->cg.preconditioner->type->reaches_gaps ||
        irf_greatest_penalty(&system->penalty, basis) < IRF_LIGHTEST_GAP_PENALTY ||
        irf_least_penalty(&system->penalty, basis) * IRF_CONDITION_REFUSE * IRF_CONDITION_REFUSE <
            2 * greatest_eigenvalue(p, LANCZOS_QUICK))
        return IRF_OK;
    fill_random(system, p->weakest);
    return search_for_weakest(p, max_iterations, settled, error);
}

irf_status irf_estimate_condition(const irf_strategy *strategy, int max_iterations,
                                  irf_condition *condition, irf_error *error)
{
    const irf_system *system = strategy->system;
    const irf_factorisation *factor = irf_strategy_factor(strategy);
    const size_t n = irf_length(system);
    double *vectors = irf_allocate_uncleared(VECTORS * n, sizeof *vectors);
    if (!vectors)
        return irf_out_of_memory(error);
    probe p = {.system = system,
               .cg = {.system = system,
                      .preconditioner = &strategy->preconditioner,
                      .columns = 1,
                      .solution = vectors + n,
                      .residual = vectors + 2 * n},
               .workspace = vectors + 3 * n,
               .weakest = memset(vectors, 0, n * sizeof *vectors),
               .least = INFINITY};
    *condition = (irf_condition){.settled = true};
    irf_status status = factor ? probe_by_factor(&p, factor, error)
                               : probe_briefly(&p, max_iterations, &condition->settled, error);
    if (status == IRF_OK && !condition->settled)
        status = probe_by_iterations(&p, max_iterations, &condition->settled, error);
    if (status == IRF_OK && p.least < BLURRED)
        status = measure_at_samples(&p, error);
    if (status == IRF_OK) {
        const double greatest = greatest_eigenvalue(&p, lanczos_steps(&p));
        condition->estimate = p.least > 0 ? fmax(1, sqrt(greatest / p.least)) : INFINITY;
        condition->iterations = p.iterations;
    }
    irf_release(vectors);
    return status;
}

irf_status irf_condition_from_gap(const irf_design *design, double *bound, irf_error *error)
{
    /* A Chebyshev polynomial of degree L - 1 in the cosine of the distance from the gap's centre is
     * at most 1 at every sample, and reaches `peak` at the centre. No signal of unit RMS exceeds L
     * anywhere. With spin s, take one of degree L - 1 - s times the harmonic of degree s that peaks
     * there. A restricted basis need hold no such signal. */
    const irf_basis *basis = design->basis;
    *bound = 1;
    if (irf_sampling_moments(design->sampling) ||
        basis->unknowns < irf_count_unknowns(basis->type, basis->bandlimit, (irf_restriction){0}))
        return IRF_OK;
    double theta = 0, phi = 0, radius = 0;
    const irf_status status =
        irf_largest_gap(&design->sampling->points, &theta, &phi, &radius, error);
    const double edge = cos(fmin(radius, 3));
    const double peak = cosh((basis->bandlimit - 1 - basis->spin) * acosh((3 - edge) / (1 + edge)));
    *bound = peak / basis->bandlimit;
    return status;
}

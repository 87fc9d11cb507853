#include "solver/condition.h"

#include "base/error.h"
#include "base/memory.h"
#include "solver/conjugate_gradients.h"
#include "solver/preconditioners/direct.h"
#include "solver/vectors.h"

#include <lapacke.h>
#include <math.h>
#include <string.h>

enum {
    VECTORS = 6,
    ROUGH_ITERATIONS = 80,
    LANCZOS_QUICK = 4,
    LANCZOS_CAREFUL = 20,
    SMALL_DIMENSION = 96 * 96
};

/* A random vector has less than this share, times 1 / L, along any one signal about one time in a
 * thousand. Only then can a single missed signal pass unseen. */
static const double UNSEEN_SHARE = 1e-3;

/* Below this, rounding in the normal matrix blurs its eigenvalues. */
static const double BLURRED = 1e-11;

typedef struct probe {
    const irf_plan *plan;
    irf_descent descent;
    double *weakest; /* the signal of least Rayleigh quotient so far, of unit length */
    double least;    /* that quotient */
    int iterations;
} probe;

static double inner(const irf_plan *plan, const double *x, const double *y, const double *metric)
{
    return irf_dot(irf_plan_threads(plan), plan->dimension, x, y, metric);
}

/* The same numbers every time, from SplitMix64, which needs no state
 * from one entry to the next. They are even in the plan's inverse metric. */
static void fill_random(const irf_plan *plan, double *vector)
{
#pragma omp parallel for num_threads(irf_threads_for(irf_plan_threads(plan), plan->dimension))
    for (size_t i = 0; i < plan->dimension; i++) {
        uint64_t bits = (i + 1) * UINT64_C(0x9e3779b97f4a7c15);
        bits = (bits ^ (bits >> 30)) * UINT64_C(0xbf58476d1ce4e5b9);
        bits = (bits ^ (bits >> 27)) * UINT64_C(0x94d049bb133111eb);
        vector[i] = (double)(int64_t)((bits ^ (bits >> 31)) >> 11) * 0x1p-52 - 1;
        vector[i] *= plan->metric ? sqrt(plan->metric[i]) : 1;
    }
}

/* Moves to the weakest signal in the plane of the old one and the last direction. */
static void follow_direction(probe *p)
{
    const irf_plan *plan = p->plan;
    const irf_descent *descent = &p->descent;
    const double length = sqrt(inner(plan, descent->direction, descent->direction, plan->metric));
    const double quotient = descent->curvature / length / length;
    double from_old = 0, from_new = 1 / length;
    if (!isfinite(quotient))
        return;
    if (isfinite(p->least)) {
        const double cosine = inner(plan, p->weakest, descent->direction, plan->metric) / length;
        const double cross = inner(plan, p->weakest, descent->image, NULL) / length;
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
    irf_combine(irf_plan_threads(plan), plan->dimension, from_new, descent->direction, from_old,
                p->weakest);
}

static bool is_hopeless(const probe *p)
{
    const double limit = p->descent.right ? IRF_ROUGH_CONDITION : IRF_CONDITION_REFUSE;
    return p->least < 0.5 / (limit * limit);
}

/* Iterates on the right-hand side that the descent holds. */
static irf_status descend(probe *p, double tolerance, int max_iterations, irf_error *error)
{
    irf_status status = IRF_OK;
    irf_descent_start(&p->descent);
    for (bool moving = true; moving && status == IRF_OK && p->iterations < max_iterations &&
                             p->descent.relative_residual > tolerance && !is_hopeless(p);) {
        moving = irf_descent_step(&p->descent);
        follow_direction(p);
        status = irf_monitor_report(&p->plan->sampling.monitor, IRF_STAGE_CHECK, ++p->iterations,
                                    p->descent.relative_residual, error);
    }
    return status;
}

static irf_status probe_by_descent(probe *p, int max_iterations, bool *settled, irf_error *error)
{
    const irf_plan *plan = p->plan;
    const double tolerance = UNSEEN_SHARE / plan->sampling.bandlimit;
    irf_status status = IRF_OK;
    *settled = false;
    if (p->descent.right) {
        /* Rough steps can show that all is well, and nothing else. */
        fill_random(plan, p->descent.residual);
        status = descend(p, tolerance, ROUGH_ITERATIONS, error);
        *settled = p->descent.relative_residual <= tolerance && !is_hopeless(p);
        p->descent.right = NULL;
    }
    if (status == IRF_OK && !*settled) {
        p->least = INFINITY;
        fill_random(plan, p->descent.residual);
        status = descend(p, tolerance, p->iterations + max_iterations, error);
        *settled = p->descent.relative_residual <= tolerance;
    }
    /* A step of inverse iteration, where it is cheap or may cross the level for a warning. */
    if (status == IRF_OK && *settled &&
        (plan->dimension <= SMALL_DIMENSION || (p->least < 1e-4 && p->least > 1e-6))) {
        irf_products(irf_plan_threads(plan), plan->dimension, plan->metric, p->weakest,
                     p->descent.residual);
        status = descend(p, 0.1, 2 * p->iterations, error);
    }
    return status;
}

/* Inverse iteration, until the quotient stops falling. */
static irf_status probe_by_factor(probe *p, irf_error *error)
{
    const irf_plan *plan = p->plan;
    const irf_preconditioner *direct = p->descent.preconditioner;
    const int threads = irf_plan_threads(plan);
    const bool shifted = irf_direct_is_shifted(direct->state);
    double *right = p->descent.residual, previous = INFINITY;
    irf_status status = IRF_OK;
    fill_random(plan, right);
    while (status == IRF_OK && p->iterations < 30) {
        direct->type->apply(direct->state, plan, 1, right, p->weakest);
        const double square = inner(plan, p->weakest, p->weakest, plan->metric);
        p->least = inner(plan, p->weakest, right, NULL) / square;
        irf_combine(threads, plan->dimension, 0, right, 1 / sqrt(square), p->weakest);
        irf_products(threads, plan->dimension, plan->metric, p->weakest, right);
        status = irf_monitor_report(&plan->sampling.monitor, IRF_STAGE_CHECK, ++p->iterations, NAN,
                                    error);
        if (!shifted && p->iterations >= 8 && p->least > 0.99 * previous)
            break;
        previous = p->least;
    }
    if (shifted)
        p->least = 0;
    return status;
}

/* The weakest signal's quotient as a sum of squares at the samples, which rounding cannot blur. */
static irf_status measure_at_samples(probe *p, irf_error *error)
{
    const irf_plan *plan = p->plan;
    const irf_points *points = &plan->sampling.points;
    double *values = irf_allocate_uncleared(points->count, sizeof *values);
    if (!values)
        return irf_out_of_memory(error);
    irf_plan_synthesize(plan, 1, p->weakest, values);
    p->least = plan->sampling.weight_scale *
               irf_dot(irf_plan_threads(plan), points->count, values, values, points->weights);
    if (plan->penalty)
        p->least += inner(plan, p->weakest, p->weakest, plan->penalty);
    p->least /= inner(plan, p->weakest, p->weakest, plan->metric);
    irf_release(values);
    return IRF_OK;
}

/* Lanczos's method. Each of its vectors is held times the metric. */
static double greatest_eigenvalue(const probe *p, int steps)
{
    const irf_plan *plan = p->plan;
    const int threads = irf_plan_threads(plan);
    const size_t n = plan->dimension;
    double *current = p->descent.residual, *previous = p->descent.solution;
    double *vector = p->descent.direction, *image = p->descent.image;
    double diagonal[LANCZOS_CAREFUL], beside[LANCZOS_CAREFUL];
    memset(previous, 0, n * sizeof *previous);
    fill_random(plan, current);
    double length = irf_residual_norm(plan, 1, current), previous_length = 1;
    int size = 0;
    for (; size < steps && (size == 0 || length > 1e-6); size++) {
        irf_products(threads, n, plan->inverse_metric, current, vector);
        irf_plan_multiply(plan, 1, steps == LANCZOS_QUICK, vector, image);
        diagonal[size] = inner(plan, vector, image, NULL) / (length * length);
        irf_combine(threads, n, 1 / length, image, -length / previous_length, previous);
        irf_combine(threads, n, -diagonal[size] / length, current, 1, previous);
        double *next = previous;
        previous = current;
        current = next;
        previous_length = length;
        beside[size] = length = irf_residual_norm(plan, 1, current);
    }
    /* The mean eigenvalue is 1. */
    return LAPACKE_dsterf_work(size, diagonal, beside) == 0 ? fmax(diagonal[size - 1], 1) : 1;
}

irf_status irf_estimate_condition(const irf_plan *plan, const irf_preconditioner *preconditioner,
                                  int max_iterations, irf_condition *condition, irf_error *error)
{
    const size_t n = plan->dimension;
    double *vectors = irf_allocate_uncleared(VECTORS * n, sizeof *vectors);
    if (!vectors)
        return irf_out_of_memory(error);
    probe p = {.plan = plan,
               .descent = {.plan = plan,
                           .preconditioner = preconditioner,
                           .parts = 1,
                           .solution = vectors + n,
                           .residual = vectors + 2 * n,
                           .direction = vectors + 3 * n,
                           .image = vectors + 4 * n,
                           .right = irf_rough_steps_pay(plan) ? vectors + 5 * n : NULL},
               .weakest = memset(vectors, 0, n * sizeof *vectors),
               .least = INFINITY};
    *condition = (irf_condition){.settled = true};
    irf_status status = preconditioner->type == &irf_direct
                            ? probe_by_factor(&p, error)
                            : probe_by_descent(&p, max_iterations, &condition->settled, error);
    if (status == IRF_OK && p.least < BLURRED)
        status = measure_at_samples(&p, error);
    if (status == IRF_OK) {
        const bool careful = n <= SMALL_DIMENSION || p.least < 1e-4;
        const double greatest = greatest_eigenvalue(&p, careful ? LANCZOS_CAREFUL : LANCZOS_QUICK);
        condition->estimate = p.least > 0 ? fmax(1, sqrt(greatest / p.least)) : INFINITY;
        condition->iterations = p.iterations;
    }
    irf_release(vectors);
    return status;
}

irf_status irf_condition_from_gap(const irf_plan *plan, double *bound, irf_error *error)
{
    /* A Chebyshev polynomial of degree L - 1 in the cosine of the distance from the gap's centre is
     * at most 1 at every sample, and reaches `peak` at the centre. No signal of unit RMS exceeds L
     * anywhere. */
    double theta = 0, phi = 0, radius = 0;
    const irf_status status = irf_largest_gap(&plan->sampling.points, &theta, &phi, &radius, error);
    const double edge = cos(fmin(radius, 3)), bandlimit = plan->sampling.bandlimit;
    const double peak = cosh((bandlimit - 1) * acosh((3 - edge) / (1 + edge)));
    *bound = peak / bandlimit;
    return status;
}

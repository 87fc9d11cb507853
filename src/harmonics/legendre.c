#include "harmonics/legendre.h"

#include "base/memory.h"
#include "harmonics/layout.h"
#include "harmonics/seeds.h"

#include <math.h>
#include <omp.h>
#include <string.h>

static size_t scratch_length(const irf_legendre *legendre)
{
    return 4 * (size_t)irf_step_count(legendre->shape.bandlimit) + 16;
}

/* Rounding builds up along the recurrence. tests/harmonics/test_legendre.c measures it. */
double irf_single_error(int bandlimit)
{
    return 1e-5 * fmax(1, bandlimit / 512.0);
}

/* The recurrence loses most near the poles and the equator, and so does a division by sin(theta).
 * Sparing a fixed angle there, and not a fixed number of rings, keeps the error linear in L. */
static void choose_single_groups(irf_legendre *legendre)
{
    const irf_legendre_shape *shape = &legendre->shape;
    const double angle = 0.04;
    if (!legendre->accuracy.single || legendre->groups < 4)
        return;
    const int begin = irf_groups_within(shape->rings, angle + 0.06 * shape->sine_power);
    const int end = irf_groups_within(shape->rings, M_PI_2 - angle) - 1;
    legendre->single_begin = begin < end ? begin : 0;
    legendre->single_end = begin < end ? end : 0;
}

bool irf_legendre_create(irf_legendre *legendre, const irf_recurrence *recurrence,
                         irf_legendre_shape shape, irf_accuracy accuracy, irf_workers workers)
{
    const int groups = shape.rings.groups;
    const size_t pairs = (size_t)groups * IRF_GROUP, orders = (size_t)shape.orders;
    *legendre = (irf_legendre){
        .recurrence = recurrence,
        .workers = workers,
        .accuracy = accuracy,
        .shape = shape,
        .groups = groups,
        .polar_groups = irf_groups_within(shape.rings, M_PI_4 - M_PI_4 / groups),
        .group_orders = irf_allocate((size_t)groups, sizeof(int)),
        .u = irf_allocate(pairs, sizeof(double)),
        .cosine = irf_allocate(pairs, sizeof(double)),
        .starts = irf_allocate_uncleared(orders * groups, sizeof(int)),
        .seeds = irf_allocate_uncleared(2 * orders * pairs, sizeof(double)),
    };
    legendre->scratch = irf_allocate(workers.threads * scratch_length(legendre), sizeof(double));
    if (!legendre->group_orders || !legendre->u || !legendre->cosine || !legendre->starts ||
        !legendre->seeds || !legendre->scratch)
        return false;
    choose_single_groups(legendre);
#pragma omp parallel for schedule(dynamic) num_threads(workers.threads)
    for (int group = 0; group < groups; group++)
        irf_seed_group(legendre, group);
    return true;
}

void irf_legendre_release(irf_legendre *legendre)
{
    irf_release(legendre->group_orders);
    irf_release(legendre->u);
    irf_release(legendre->cosine);
    irf_release(legendre->starts);
    irf_release(legendre->seeds);
    irf_release(legendre->scratch);
    *legendre = (irf_legendre){0};
}

static irf_order order_of(const irf_legendre *legendre, int m, int degrees)
{
    const size_t first_group = (size_t)m * legendre->groups;
    return (irf_order){.steps = legendre->recurrence->steps + legendre->recurrence->first[m],
                       .step_count = irf_step_count(degrees),
                       .groups = legendre->groups,
                       .polar_groups = legendre->polar_groups,
                       .starts = legendre->starts + first_group,
                       .seeds = legendre->seeds + first_group * 2 * IRF_GROUP,
                       .u = legendre->u,
                       .cosine = legendre->cosine};
}

/* Runs one direction's kernels on the groups from `begin` to before `end`. */
static void run_groups(const irf_legendre_kernels *kernels, irf_order order, ptrdiff_t begin,
                       int end, double *sums, const double *in, double *out)
{
    if (begin == end)
        return;
    order.groups = end - (int)begin;
    order.polar_groups = order.polar_groups > begin ? order.polar_groups - (int)begin : 0;
    order.starts += begin;
    order.seeds += begin * 2 * IRF_GROUP;
    order.u += begin * IRF_GROUP;
    order.cosine += begin * IRF_GROUP;
    if (in)
        kernels->analyse(&order, in + begin * IRF_TILE, sums);
    else
        kernels->synthesize(&order, sums, out + begin * IRF_TILE);
}

/* Analyses the row `in`, or if there is none synthesises the row `out`. */
static void run_kernels(const irf_legendre *legendre, const irf_order *order, double *sums,
                        const double *in, double *out)
{
    const irf_kernels *kernels = legendre->workers.kernels;
    const int begin = legendre->single_begin, end = legendre->single_end;
    run_groups(kernels->legendre, *order, 0, begin, sums, in, out);
    run_groups(kernels->single_legendre, *order, begin, end, sums, in, out);
    run_groups(kernels->legendre, *order, end, legendre->groups, sums, in, out);
}

void irf_legendre_synthesize_order(const irf_legendre *legendre, int thread, irf_order_span span,
                                   const double *values, double *row)
{
    const int m = span.m, degrees = span.degrees;
    double *sums = legendre->scratch + thread * scratch_length(legendre);
    const irf_order order = order_of(legendre, m, degrees);
    const double norm = m == 0 ? 1 : M_SQRT1_2;
    memset(sums, 0, 4 * (size_t)order.step_count * sizeof *sums);
    for (int half = 0; half < irf_halves(m); half++) {
        const double *a = values + half * span.stride;
        for (ptrdiff_t k = 0; 2 * k < degrees; k++) {
            const irf_step *step = &order.steps[k];
            const double above = 2 * k + 2 < degrees ? step->upper * a[2 * k + 2] : 0;
            sums[4 * k + half] = norm * (step->lower * a[2 * k] + above);
            sums[4 * k + 2 + half] = 2 * k + 1 < degrees ? norm * step->odd * a[2 * k + 1] : 0;
        }
    }
    run_kernels(legendre, &order, sums, NULL, row);
}

void irf_legendre_analyse_order(const irf_legendre *legendre, int thread, irf_order_span span,
                                const double *row, double *values)
{
    const int m = span.m, degrees = span.degrees;
    double *sums = legendre->scratch + thread * scratch_length(legendre);
    const irf_order order = order_of(legendre, m, degrees);
    const double norm = m == 0 ? 1 : M_SQRT2;
    memset(sums, 0, 4 * (size_t)order.step_count * sizeof *sums);
    run_kernels(legendre, &order, sums, row, NULL);
    for (int half = 0; half < irf_halves(m); half++) {
        double *a = values + half * span.stride, below = 0;
        for (ptrdiff_t k = 0; 2 * k < degrees; k++) {
            const irf_step *step = &order.steps[k];
            a[2 * k] = norm * (step->lower * sums[4 * k + half] + below);
            below = step->upper * sums[4 * k + half];
            if (2 * k + 1 < degrees)
                a[2 * k + 1] = norm * step->odd * sums[4 * k + 2 + half];
        }
    }
}

void irf_legendre_synthesize(const irf_legendre *legendre, const double *coefficients,
                             irf_field *field)
{
    const int bandlimit = legendre->shape.bandlimit;
#pragma omp parallel for schedule(dynamic, 4) num_threads(legendre->workers.threads)
    for (int m = 0; m < legendre->shape.orders; m++)
        irf_legendre_synthesize_order(
            legendre, omp_get_thread_num(), (irf_order_span){m, bandlimit - m, bandlimit - m},
            coefficients + irf_order_offset(bandlimit, m), irf_field_row(field, m));
}

void irf_legendre_analyse(const irf_legendre *legendre, const irf_field *field,
                          double *coefficients)
{
    const int bandlimit = legendre->shape.bandlimit;
#pragma omp parallel for schedule(dynamic, 4) num_threads(legendre->workers.threads)
    for (int m = 0; m < legendre->shape.orders; m++)
        irf_legendre_analyse_order(
            legendre, omp_get_thread_num(), (irf_order_span){m, bandlimit - m, bandlimit - m},
            irf_field_row(field, m), coefficients + irf_order_offset(bandlimit, m));
}

/* For the degrees from m + skipped on. */
static void tabulate_group(const irf_order *order, int group, int skipped, int count, double *table)
{
    const size_t first = (size_t)group * IRF_GROUP, pairs = (size_t)order->groups * IRF_GROUP;
    const int zone = group < order->polar_groups ? IRF_POLAR : IRF_EQUATORIAL;
    double q[2 * IRF_GROUP];
    int k = order->starts[group];
    if (k < order->step_count)
        memcpy(q, order->seeds + 2 * first, sizeof q);
    for (int i = 0; i < count; i++) {
        double *values = table + i * pairs + first;
        const int j = skipped + i;
        if (k >= order->step_count || j / 2 < k) {
            memset(values, 0, IRF_GROUP * sizeof *values);
            continue;
        }
        for (; k < j / 2; k++)
            irf_advance_group(&order->steps[k], zone, order->u + first, q);
        const irf_step *step = &order->steps[k];
        const double upper = k > 0 ? step[-1].upper : 0;
        for (int t = 0; t < IRF_GROUP; t++)
            values[t] = j % 2 ? step->odd * order->cosine[first + t] * q[IRF_GROUP + t]
                              : step->lower * q[IRF_GROUP + t] + upper * q[t];
    }
}

void irf_legendre_tabulate(const irf_legendre *legendre, int m, int first, int count, double *table)
{
    const irf_order order = order_of(legendre, m, legendre->shape.bandlimit - m);
    for (int group = 0; group < order.groups; group++)
        tabulate_group(&order, group, first - m, count, table);
}

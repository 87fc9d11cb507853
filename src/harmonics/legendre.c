#include "harmonics/legendre.h"

#include "base/memory.h"
#include "harmonics/real_form.h"
#include "harmonics/seeds.h"

#include <math.h>
#include <omp.h>
#include <string.h>

static size_t scratch_length(const irf_legendre *legendre)
{
    return 4 * (size_t)irf_step_count(legendre->bandlimit) + 16;
}

bool irf_legendre_create(irf_legendre *legendre, const irf_recurrence *recurrence, int groups,
                         irf_accuracy accuracy, irf_workers workers)
{
    const size_t pairs = (size_t)groups * IRF_GROUP, orders = (size_t)recurrence->bandlimit;
    *legendre = (irf_legendre){
        .recurrence = recurrence,
        .workers = workers,
        .accuracy = accuracy,
        .bandlimit = recurrence->bandlimit,
        .groups = groups,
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
                       .polar_groups = irf_polar_groups(legendre),
                       .starts = legendre->starts + first_group,
                       .seeds = legendre->seeds + first_group * 2 * IRF_GROUP,
                       .u = legendre->u,
                       .cosine = legendre->cosine};
}

/* Runs one direction's kernels on the groups from `begin` to before `end`. */
static void run_groups(const irf_legendre_kernels *kernels, irf_order order, ptrdiff_t begin,
                       int end, double *sums, const double *in, double *out)
{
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
    const int groups = legendre->groups;
    if (!legendre->accuracy.single || groups < 4) {
        run_groups(kernels->legendre, *order, 0, groups, sums, in, out);
        return;
    }
    run_groups(kernels->legendre, *order, 0, 1, sums, in, out);
    run_groups(kernels->single_legendre, *order, 1, groups - 1, sums, in, out);
    run_groups(kernels->legendre, *order, groups - 1, groups, sums, in, out);
}

static void synthesize_with(const irf_legendre *legendre, int m, int degrees, const double *values,
                            double *sums, double *row)
{
    const irf_order order = order_of(legendre, m, degrees);
    const double norm = m == 0 ? 1 : M_SQRT1_2;
    memset(sums, 0, 4 * (size_t)order.step_count * sizeof *sums);
    for (int part = 0; part < (m == 0 ? 1 : 2); part++) {
        const double *a = values + (ptrdiff_t)part * (legendre->bandlimit - m);
        for (ptrdiff_t k = 0; 2 * k < degrees; k++) {
            const irf_step *step = &order.steps[k];
            const double above = 2 * k + 2 < degrees ? step->upper * a[2 * k + 2] : 0;
            sums[4 * k + part] = norm * (step->lower * a[2 * k] + above);
            sums[4 * k + 2 + part] = 2 * k + 1 < degrees ? norm * step->odd * a[2 * k + 1] : 0;
        }
    }
    run_kernels(legendre, &order, sums, NULL, row);
}

static void analyse_with(const irf_legendre *legendre, int m, int degrees, const double *row,
                         double *sums, double *values)
{
    const irf_order order = order_of(legendre, m, degrees);
    const double norm = m == 0 ? 1 : M_SQRT2;
    memset(sums, 0, 4 * (size_t)order.step_count * sizeof *sums);
    run_kernels(legendre, &order, sums, row, NULL);
    for (int part = 0; part < (m == 0 ? 1 : 2); part++) {
        double *a = values + (ptrdiff_t)part * (legendre->bandlimit - m), below = 0;
        for (ptrdiff_t k = 0; 2 * k < degrees; k++) {
            const irf_step *step = &order.steps[k];
            a[2 * k] = norm * (step->lower * sums[4 * k + part] + below);
            below = step->upper * sums[4 * k + part];
            if (2 * k + 1 < degrees)
                a[2 * k + 1] = norm * step->odd * sums[4 * k + 2 + part];
        }
    }
}

void irf_legendre_synthesize_order(const irf_legendre *legendre, int m, int degrees,
                                   const double *order, double *row)
{
    synthesize_with(legendre, m, degrees, order, legendre->scratch, row);
}

void irf_legendre_analyse_order(const irf_legendre *legendre, int m, int degrees, const double *row,
                                double *order)
{
    analyse_with(legendre, m, degrees, row, legendre->scratch, order);
}

static double *thread_scratch(const irf_legendre *legendre)
{
    return legendre->scratch + omp_get_thread_num() * scratch_length(legendre);
}

void irf_legendre_synthesize(const irf_legendre *legendre, const double *form, irf_field *field)
{
    const int bandlimit = legendre->bandlimit;
#pragma omp parallel for schedule(dynamic, 4) num_threads(legendre->workers.threads)
    for (int m = 0; m < bandlimit; m++)
        synthesize_with(legendre, m, bandlimit - m, form + irf_order_offset(bandlimit, m),
                        thread_scratch(legendre), irf_field_row(field, m));
}

void irf_legendre_analyse(const irf_legendre *legendre, const irf_field *field, double *form)
{
    const int bandlimit = legendre->bandlimit;
#pragma omp parallel for schedule(dynamic, 4) num_threads(legendre->workers.threads)
    for (int m = 0; m < bandlimit; m++)
        analyse_with(legendre, m, bandlimit - m, irf_field_row(field, m), thread_scratch(legendre),
                     form + irf_order_offset(bandlimit, m));
}

static void tabulate_group(const irf_order *order, int group, int m, int count, const int *degrees,
                           const int *places, double *table)
{
    const size_t first = (size_t)group * IRF_GROUP, pairs = (size_t)order->groups * IRF_GROUP;
    const int zone = group < order->polar_groups ? IRF_POLAR : IRF_EQUATORIAL;
    double q[2 * IRF_GROUP];
    int k = order->starts[group];
    if (k < order->step_count)
        memcpy(q, order->seeds + 2 * first, sizeof q);
    for (int i = 0; i < count; i++) {
        double *values = table + places[i] * pairs + first;
        const int j = degrees[i] - m;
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

void irf_legendre_tabulate(const irf_legendre *legendre, int m, int count, const int *degrees,
                           const int *places, double *table)
{
    const irf_order order = order_of(legendre, m, legendre->bandlimit - m);
    for (int group = 0; group < order.groups; group++)
        tabulate_group(&order, group, m, count, degrees, places, table);
}

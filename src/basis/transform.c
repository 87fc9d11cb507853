#include "basis/transform.h"

#include "base/memory.h"
#include "base/parallel.h"

#include <string.h>

/* A thread's scratch is six lines: two halves for each of two sets, and for one scalar field. */
enum { LINES = 6, SCALAR_LINE = 4 };

/* One order of one component, on one thread. */
typedef struct task {
    const irf_transform *transform;
    int thread, component, m, degrees;
    const double *filter;
} task;

static ptrdiff_t line_length(int bandlimit)
{
    return (ptrdiff_t)(bandlimit + IRF_MAX_SPIN + 7) / 8 * 8;
}

bool irf_transform_create(irf_transform *transform, const irf_scalar_map *map, int bandlimit,
                          irf_ring_set rings, irf_accuracy accuracy, irf_workers workers)
{
    const int spin = map->basis->spin;
    *transform = (irf_transform){
        .map = map,
        .bandlimit = bandlimit,
        .scratch =
            irf_allocate((size_t)workers.threads * LINES * line_length(bandlimit), sizeof(double))};
    if (!transform->scratch ||
        !irf_polar_cap_create(&transform->cap, map->basis, bandlimit, rings, workers.threads))
        return false;
    const irf_legendre_shape shape = {
        bandlimit + spin, bandlimit, rings, spin, transform->cap.orders, transform->cap.groups};
    return irf_legendre_create(&transform->legendre, &map->recurrence, shape, accuracy, workers);
}

void irf_transform_release(irf_transform *transform)
{
    irf_legendre_release(&transform->legendre);
    irf_polar_cap_release(&transform->cap);
    irf_release(transform->scratch);
    *transform = (irf_transform){0};
}

static double *line_at(const task *t, int line)
{
    return t->transform->scratch +
           (t->thread * LINES + line) * line_length(t->transform->bandlimit);
}

/* The task's span in the scratch lines, with `extra` degrees more. */
static irf_order_span span_of(const task *t, int extra)
{
    return (irf_order_span){t->m, t->degrees + extra, line_length(t->transform->bandlimit)};
}

static size_t start_of(const task *t, int set, int half)
{
    const int bandlimit = t->transform->map->basis->bandlimit;
    return set * irf_dimension(bandlimit) + irf_position_of(bandlimit, t->m, t->m, half);
}

static const double *filter_of(const task *t, int set)
{
    return t->filter ? t->filter + (ptrdiff_t)set * t->transform->map->basis->bandlimit + t->m
                     : NULL;
}

static void move_line(int count, const double *restrict filter, const double *restrict from,
                      bool adds, double *restrict to)
{
    for (int j = 0; j < count; j++)
        to[j] = (adds ? to[j] : 0) + (filter ? filter[j] : 1) * from[j];
}

/* Whether the Legendre sums can work on the coefficients where they stand. */
static bool needs_no_lines(const task *t)
{
    return !t->filter && !t->transform->map->taps;
}

static irf_order_span span_in_place(const task *t)
{
    return (irf_order_span){t->m, t->degrees, t->transform->map->basis->bandlimit - t->m};
}

static void synthesize_order(const task *t, const double *coefficients, double *row)
{
    const irf_transform *transform = t->transform;
    const irf_basis *basis = transform->map->basis;
    if (needs_no_lines(t)) {
        irf_legendre_synthesize_order(&transform->legendre, t->thread, span_in_place(t),
                                      coefficients + start_of(t, 0, 0), row);
        return;
    }
    double *sets = line_at(t, 0), *scalar = transform->map->taps ? line_at(t, SCALAR_LINE) : sets;
    for (int set = 0; set < basis->components; set++)
        for (int half = 0; half < irf_halves(t->m); half++)
            move_line(t->degrees, filter_of(t, set), coefficients + start_of(t, set, half), false,
                      line_at(t, 2 * set + half));
    if (transform->map->taps)
        irf_map_to_scalar(transform->map, span_of(t, 0), t->component, sets, scalar);
    irf_legendre_synthesize_order(&transform->legendre, t->thread, span_of(t, basis->spin), scalar,
                                  row);
    irf_polar_cap_synthesize(&transform->cap, span_of(t, 0), t->component, sets, row);
}

static void analyse_order(const task *t, const double *row, bool adds, double *coefficients)
{
    const irf_transform *transform = t->transform;
    const irf_basis *basis = transform->map->basis;
    if (needs_no_lines(t) && !adds) {
        irf_legendre_analyse_order(&transform->legendre, t->thread, span_in_place(t), row,
                                   coefficients + start_of(t, 0, 0));
        return;
    }
    double *sets = line_at(t, 0), *scalar = transform->map->taps ? line_at(t, SCALAR_LINE) : sets;
    irf_legendre_analyse_order(&transform->legendre, t->thread, span_of(t, basis->spin), row,
                               scalar);
    if (transform->map->taps) {
        for (int line = 0; line < SCALAR_LINE; line++)
            memset(line_at(t, line), 0, (size_t)t->degrees * sizeof(double));
        irf_map_from_scalar(transform->map, span_of(t, 0), t->component, scalar, sets);
    }
    irf_polar_cap_analyse(&transform->cap, span_of(t, 0), t->component, row, sets);
    for (int set = 0; set < basis->components; set++)
        for (int half = 0; half < irf_halves(t->m); half++)
            move_line(t->degrees, filter_of(t, set), line_at(t, 2 * set + half), adds,
                      coefficients + start_of(t, set, half));
}

/* All the orders of one component: from `input` to the field, or from the field to `output`. */
typedef struct sweep {
    task common;
    const irf_field *field;
    const double *input;
    double *output;
    bool adds;
} sweep;

static void take_order(const void *context, int m, int thread)
{
    const sweep *s = context;
    task t = s->common;
    t.thread = thread;
    t.m = m;
    t.degrees = t.transform->bandlimit - m;
    if (s->input)
        synthesize_order(&t, s->input, irf_field_row(s->field, m));
    else
        analyse_order(&t, irf_field_row(s->field, m), s->adds, s->output);
}

static void take_orders(const sweep *s)
{
    const irf_transform *transform = s->common.transform;
    irf_parallel_for(transform->legendre.workers.threads, transform->bandlimit, 4, take_order, s);
}

void irf_transform_synthesize(const irf_transform *transform, int component, const double *filter,
                              const double *coefficients, irf_field *field)
{
    take_orders(
        &(sweep){{transform, 0, component, 0, 0, filter}, field, coefficients, NULL, false});
}

void irf_transform_analyse(const irf_transform *transform, int component, const double *filter,
                           const irf_field *field, bool adds, double *coefficients)
{
    take_orders(&(sweep){{transform, 0, component, 0, 0, filter}, field, NULL, coefficients, adds});
}

void irf_transform_synthesize_order(const irf_transform *transform, int component, int m,
                                    int degrees, const double *coefficients, double *row)
{
    synthesize_order(&(task){transform, 0, component, m, degrees, NULL}, coefficients, row);
}

void irf_transform_analyse_order(const irf_transform *transform, int component, int m, int degrees,
                                 const double *row, bool adds, double *coefficients)
{
    analyse_order(&(task){transform, 0, component, m, degrees, NULL}, row, adds, coefficients);
}

/* `scalars` has the scalar functions from degree `first` on. */
static void tabulate_degree(const irf_transform *transform, int function, int l, int m, int first,
                            const double *scalars, double *values)
{
    const irf_scalar_map *map = transform->map;
    const size_t pairs = (size_t)transform->legendre.groups * IRF_GROUP;
    const int spin = map->basis->spin;
    memset(values, 0, pairs * sizeof *values);
    for (int k = function; k <= 2 * spin; k += 2) {
        const double tap = map->taps ? irf_scalar_map_taps(map, m, k)[l - m] : 1;
        const int degree = l - spin + k;
        for (size_t t = 0; degree >= m && t < pairs; t++)
            values[t] += tap * scalars[(size_t)(degree - first) * pairs + t];
    }
    if (m < transform->cap.orders)
        memcpy(values, irf_polar_cap_values(&transform->cap, function, l, m),
               (size_t)transform->cap.groups * IRF_GROUP * sizeof *values);
}

void irf_transform_tabulate(const irf_transform *transform, int function, int m, int count,
                            const int *degrees, const int *places, double *scratch, double *table)
{
    const size_t pairs = (size_t)transform->legendre.groups * IRF_GROUP;
    const int spin = transform->map->basis->spin,
              first = degrees[0] - spin > m ? degrees[0] - spin : m;
    irf_legendre_tabulate(&transform->legendre, m, first, degrees[count - 1] + spin + 1 - first,
                          scratch);
    for (int i = 0; i < count; i++)
        tabulate_degree(transform, function, degrees[i], m, first, scratch,
                        table + places[i] * pairs);
}

/* Between points and a grid, through the window. The plain reference is the direct sum in
 * tests/harmonics/test_nufft.c. */
#include "harmonics/kernels/simd.h"

#include <string.h>

enum { BATCH = 16, VECTORS = IRF_WINDOW_MAX / LANES, MARGIN = IRF_WINDOW_MAX / 2 };

/* The window around one point. Its values along a row stand between zeros, so that they can be
 * read at whatever shift makes the grid's side aligned. */
typedef struct footprint {
    vector down[VECTORS], across[VECTORS + 2];
    double *corner;
    ptrdiff_t shift;
} footprint;

/* The window is symmetric, so one half at t and at -t gives it all: those share the sums of the
 * even and of the odd powers. */
INLINE void evaluate_window(const irf_window *window, double t, vector *values)
{
    const double square = t * t;
    UNROLLED
    for (ptrdiff_t v = 0; v < VECTORS / 2; v++) {
        vector odd = load(window->polynomial[0] + v * LANES),
               even = load(window->polynomial[1] + v * LANES);
        UNROLLED
        for (int term = 2; term < IRF_WINDOW_TERMS; term += 2) {
            odd = odd * square + load(window->polynomial[term] + v * LANES);
            even = even * square + load(window->polynomial[term + 1] + v * LANES);
        }
        const vector mirrored = even - t * odd;
        values[v] = even + t * odd;
        values[VECTORS - 1 - v] = SHUFFLE(mirrored, mirrored, REVERSED_LANES);
    }
}

INLINE void find_footprint(const irf_grid *grid, size_t point, footprint *found)
{
    const irf_position position = grid->tiles->positions[point];
    const double y = position.theta * grid->size, x = position.phi * grid->size;
    const ptrdiff_t row = (ptrdiff_t)y, column = (ptrdiff_t)x;
    evaluate_window(grid->window, 2 * (y - (double)row) - 1, found->down);
    evaluate_window(grid->window, 2 * (x - (double)column) - 1, found->across + 1);
    found->shift = (column + 1) & (LANES - 1);
    found->corner =
        grid->origin + (row + 1 - MARGIN) * grid->stride + column + 1 - MARGIN - found->shift;
}

INLINE vector shifted(const footprint *found, ptrdiff_t v)
{
    return load((const double *)found->across + (v + 1) * LANES - found->shift);
}

INLINE void spread_point(const footprint *found, ptrdiff_t stride, double value)
{
    vector across[VECTORS + 1];
    UNROLLED
    for (int v = 0; v <= VECTORS; v++)
        across[v] = value * shifted(found, v);
    double *row = found->corner;
    for (int j = 0; j < IRF_WINDOW_MAX; j++, row += stride) {
        const double down = ((const double *)found->down)[j];
        UNROLLED
        for (ptrdiff_t v = 0; v <= VECTORS; v++)
            store(row + v * LANES, load(row + v * LANES) + down * across[v]);
    }
}

INLINE double interpolate_point(const footprint *found, ptrdiff_t stride)
{
    vector sums[2][VECTORS + 1];
    UNROLLED
    for (int v = 0; v <= VECTORS; v++)
        sums[0][v] = sums[1][v] = (vector){0};
    const double *row = found->corner;
    for (int j = 0; j < IRF_WINDOW_MAX; j += 2) {
        UNROLLED
        for (int i = 0; i < 2; i++, row += stride) {
            UNROLLED
            for (ptrdiff_t v = 0; v <= VECTORS; v++)
                sums[i][v] += ((const double *)found->down)[j + i] * load(row + v * LANES);
        }
    }
    vector sum = {0};
    UNROLLED
    for (int v = 0; v <= VECTORS; v++)
        sum += (sums[0][v] + sums[1][v]) * shifted(found, v);
    return total(sum);
}

/* Spreads `in` if there is no `out`. Taking a batch at a time leaves time for the footprints to be
 * stored before they are read at a shift, and for the next batch's scattered values to arrive. */
INLINE void visit(const irf_grid *grid, size_t begin, size_t end, const double *in, double *out)
{
    const double *values = out ? out : in;
    footprint batch[BATCH];
    memset(batch, 0, sizeof batch);
    for (size_t first = begin; first < end; first += BATCH) {
        const size_t count = end - first < BATCH ? end - first : BATCH;
        const uint32_t *indices = grid->tiles->indices + first;
        for (size_t i = 0; i < count; i++) {
            if (values && first + i + BATCH < end)
                __builtin_prefetch(values + indices[i + BATCH]);
            find_footprint(grid, first + i, &batch[i]);
        }
        for (size_t i = 0; i < count; i++) {
            if (out)
                out[indices[i]] = interpolate_point(&batch[i], grid->stride);
            else
                spread_point(&batch[i], grid->stride, in ? in[indices[i]] : 1);
        }
    }
}

static void spread(const irf_grid *grid, size_t begin, size_t end, const double *values)
{
    visit(grid, begin, end, values, NULL);
}

static void interpolate(const irf_grid *grid, size_t begin, size_t end, double *values)
{
    if (values)
        visit(grid, begin, end, NULL, values);
}

const irf_spread_kernels IN_THIS_SET(irf_spread_kernels) = {spread, interpolate};

/* Between points and a grid, through the window. The plain reference is the direct sum in
 * tests/harmonics/test_nufft.c. */
#include "harmonics/kernels/simd.h"

#include <string.h>

enum { BATCH = 16, MAX_VECTORS = IRF_WINDOW_MAX / LANES, MARGIN = IRF_WINDOW_MAX / 2 };

/* The window around one point. Its values along a row stand between zeros, so that they can be
 * read at whatever shift makes the grid's side aligned. */
typedef struct footprint {
    vector down[MAX_VECTORS], across[MAX_VECTORS + 2];
    double *corner;
    ptrdiff_t shift;
} footprint;

INLINE void find_footprint(const irf_grid *grid, size_t point, int vectors, footprint *found)
{
    const irf_window *window = grid->window;
    const irf_position position = grid->tiles->positions[point];
    const double y = position.theta * grid->size, x = position.phi * grid->size;
    const ptrdiff_t row = (ptrdiff_t)y, column = (ptrdiff_t)x, reach = window->width / 2 - 1;
    const double t_down = 2 * (y - (double)row) - 1, t_across = 2 * (x - (double)column) - 1;
    vector down[MAX_VECTORS], across[MAX_VECTORS];
    UNROLLED
    for (ptrdiff_t v = 0; v < vectors; v++)
        down[v] = across[v] = load(window->polynomial[0] + v * LANES);
    for (int term = 1; term < window->terms; term++) {
        UNROLLED
        for (ptrdiff_t v = 0; v < vectors; v++) {
            const vector coefficient = load(window->polynomial[term] + v * LANES);
            down[v] = down[v] * t_down + coefficient;
            across[v] = across[v] * t_across + coefficient;
        }
    }
    UNROLLED
    for (int v = 0; v < vectors; v++) {
        found->down[v] = down[v];
        found->across[v + 1] = across[v];
    }
    found->shift = (column - reach + MARGIN) & (LANES - 1);
    found->corner = grid->origin + (row - reach) * grid->stride + column - reach - found->shift;
}

INLINE vector shifted(const footprint *found, ptrdiff_t v)
{
    return load((const double *)found->across + (v + 1) * LANES - found->shift);
}

INLINE void spread_point(const footprint *found, int width, ptrdiff_t stride, int vectors,
                         double value)
{
    vector across[MAX_VECTORS + 1];
    UNROLLED
    for (int v = 0; v <= vectors; v++)
        across[v] = value * shifted(found, v);
    double *row = found->corner;
    for (int j = 0; j < width; j++, row += stride) {
        const double down = ((const double *)found->down)[j];
        UNROLLED
        for (ptrdiff_t v = 0; v <= vectors; v++)
            store(row + v * LANES, load(row + v * LANES) + down * across[v]);
    }
}

INLINE double interpolate_point(const footprint *found, int width, ptrdiff_t stride, int vectors)
{
    vector sums[2][MAX_VECTORS + 1];
    UNROLLED
    for (int v = 0; v <= vectors; v++)
        sums[0][v] = sums[1][v] = (vector){0};
    const double *row = found->corner;
    for (int j = 0; j < width; j += 2) {
        UNROLLED
        for (int i = 0; i < 2; i++, row += stride) {
            UNROLLED
            for (ptrdiff_t v = 0; v <= vectors; v++)
                sums[i][v] += ((const double *)found->down)[j + i] * load(row + v * LANES);
        }
    }
    vector sum = {0};
    UNROLLED
    for (int v = 0; v <= vectors; v++)
        sum += (sums[0][v] + sums[1][v]) * shifted(found, v);
    return total(sum);
}

/* Spreads `in` if there is no `out`. Taking a batch at a time leaves time for the scattered values
 * to arrive, and for the footprints to be stored before they are read at a shift. */
INLINE void visit(const irf_grid *grid, size_t begin, size_t end, int cells, const double *in,
                  double *out)
{
    const int vectors = (cells + LANES - 1) / LANES, width = grid->window->width;
    const double *values = out ? out : in;
    footprint batch[BATCH];
    memset(batch, 0, sizeof batch);
    for (size_t first = begin; first < end; first += BATCH) {
        const size_t count = end - first < BATCH ? end - first : BATCH;
        const uint32_t *indices = grid->tiles->indices + first;
        for (size_t i = 0; i < count; i++) {
            if (values)
                __builtin_prefetch(values + indices[i]);
            find_footprint(grid, first + i, vectors, &batch[i]);
        }
        for (size_t i = 0; i < count; i++) {
            if (out)
                out[indices[i]] = interpolate_point(&batch[i], width, grid->stride, vectors);
            else
                spread_point(&batch[i], width, grid->stride, vectors, in ? in[indices[i]] : 1);
        }
    }
}

INLINE void visit_at_width(const irf_grid *grid, size_t begin, size_t end, const double *in,
                           double *out)
{
    if (grid->window->width <= 8)
        visit(grid, begin, end, 8, in, out);
    else if (grid->window->width <= 12)
        visit(grid, begin, end, 12, in, out);
    else
        visit(grid, begin, end, IRF_WINDOW_MAX, in, out);
}

static void spread(const irf_grid *grid, size_t begin, size_t end, const double *values)
{
    visit_at_width(grid, begin, end, values, NULL);
}

static void interpolate(const irf_grid *grid, size_t begin, size_t end, double *values)
{
    if (values)
        visit_at_width(grid, begin, end, NULL, values);
}

const irf_spread_kernels IN_THIS_SET(irf_spread_kernels) = {spread, interpolate};

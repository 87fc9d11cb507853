#include "harmonics/tiles.h"

#include "base/memory.h"
#include "harmonics/direct.h"
#include "harmonics/window.h"

#include <math.h>
#include <string.h>

enum { TILE_WIDTH = 32 };

typedef struct sorter {
    const irf_points *points;
    int strips, columns, shares;
    size_t *counters; /* for each share of the points, one for each tile */
} sorter;

static inline irf_position position_of(const irf_points *points, size_t p)
{
    double turns = points->phi[p] / (2 * M_PI);
    if (fabs(turns) > 1)
        turns = irf_reduce_longitude(points->phi[p]) / (2 * M_PI);
    turns -= (int)turns;
    return (irf_position){points->theta[p] / (2 * M_PI), turns < 0 ? turns + 1 : turns};
}

static inline size_t tile_of(const sorter *sort, irf_position position)
{
    const int strip = (int)(2 * position.theta * sort->strips);
    const int column = (int)(position.phi * sort->columns);
    return (size_t)(strip < sort->strips ? strip : sort->strips - 1) * sort->columns +
           (column < sort->columns ? column : sort->columns - 1);
}

/* Steps each point's counter on; with `tiles`, the counter is where the point goes. */
static void count_points(const sorter *sort, irf_tiles *tiles)
{
    const size_t count = sort->points->count;
#pragma omp parallel for num_threads(sort->shares)
    for (int share = 0; share < sort->shares; share++) {
        size_t *counters = sort->counters + (size_t)share * sort->strips * sort->columns;
        const size_t end = count * (share + 1) / sort->shares;
        for (size_t p = count * share / sort->shares; p < end; p++) {
            const irf_position position = position_of(sort->points, p);
            const size_t place = counters[tile_of(sort, position)]++;
            if (tiles) {
                tiles->positions[place] = position;
                tiles->indices[place] = (uint32_t)p;
            }
        }
    }
}

static void counts_to_places(const sorter *sort, size_t *first_of_strip)
{
    const size_t tile_count = (size_t)sort->strips * sort->columns;
    size_t place = 0;
    for (size_t tile = 0; tile < tile_count; tile++) {
        for (int share = 0; share < sort->shares; share++) {
            const size_t count = sort->counters[share * tile_count + tile];
            sort->counters[share * tile_count + tile] = place;
            place += count;
        }
        first_of_strip[tile / sort->columns + 1] = place;
    }
}

bool irf_tiles_reserve(irf_tiles *tiles, size_t capacity, int grid_size, int threads)
{
    const int strips = grid_size / 2 / IRF_WINDOW_MAX;
    *tiles = (irf_tiles){grid_size,
                         strips,
                         irf_allocate((size_t)strips + 1, sizeof(size_t)),
                         irf_allocate_uncleared(capacity, sizeof(irf_position)),
                         irf_allocate_uncleared(capacity, sizeof(uint32_t)),
                         irf_allocate_uncleared((size_t)threads * strips * (grid_size / TILE_WIDTH),
                                                sizeof(size_t))};
    return tiles->first && tiles->positions && tiles->indices && tiles->counters;
}

void irf_tiles_sort(irf_tiles *tiles, const irf_points *points, int threads)
{
    const sorter sort = {points, tiles->strips, tiles->grid_size / TILE_WIDTH, threads,
                         tiles->counters};
    memset(sort.counters, 0, (size_t)threads * sort.strips * sort.columns * sizeof(size_t));
    count_points(&sort, NULL);
    counts_to_places(&sort, tiles->first);
    count_points(&sort, tiles);
}

bool irf_tiles_create(irf_tiles *tiles, const irf_points *points, int grid_size, int threads)
{
    const bool allocated = irf_tiles_reserve(tiles, points->count, grid_size, threads);
    if (allocated)
        irf_tiles_sort(tiles, points, threads);
    return allocated;
}

void irf_tiles_release(irf_tiles *tiles)
{
    irf_release(tiles->first);
    irf_release(tiles->positions);
    irf_release(tiles->indices);
    irf_release(tiles->counters);
    *tiles = (irf_tiles){0};
}

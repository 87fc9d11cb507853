/* A cell's area is its ring's band over the ring's length: the number of cells that it would have
 * if none were missing. Coordinates may be coarsely rounded here, since no point is moved. */
#include "sampling/area/cells.h"

#include "base/memory.h"
#include "sampling/area/bands.h"
#include "sampling/area/spacing.h"
#include "sampling/parallels.h"

#include <gsl/gsl_sort.h>
#include <math.h>

/* So many gaps of one step are no accident of a mask. */
enum { CONVINCING_GAPS = 8 };

typedef struct ring {
    irf_spacing spacing;
    double length;
    bool has_repeats; /* some cell holds several points */
} ring;

typedef struct grid {
    const irf_points *points;
    irf_parallels parallels;
    ring *rings;
    double *theta, *bands;
    /* One ring's longitudes, rising, and then the first a turn later; and the point of each. */
    double *longitudes, *members;
} grid;

static void sort_ring(const grid *g, size_t t)
{
    const irf_parallel *parallel = &g->parallels.items[t];
    const double origin = g->points->phi[irf_member(&g->parallels, parallel, 0)];
    bool is_sorted = true;
    for (size_t j = 0; j < parallel->count; j++) {
        const size_t p = irf_member(&g->parallels, parallel, j);
        double longitude = g->points->phi[p] - origin + IRF_SAME_POSITION;
        if (longitude < 0 || longitude >= 2 * M_PI)
            longitude -= 2 * M_PI * floor(longitude / (2 * M_PI));
        g->longitudes[j] = longitude;
        g->members[j] = (double)p;
        is_sorted = is_sorted && (j == 0 || longitude >= g->longitudes[j - 1]);
    }
    if (!is_sorted)
        gsl_sort2(g->longitudes, 1, g->members, 1, parallel->count);
    g->longitudes[parallel->count] = g->longitudes[0] + 2 * M_PI;
}

static ring measure_ring(const grid *g, size_t t)
{
    if (irf_repeats_longitudes(&g->parallels, t, g->points->phi))
        return g->rings[t - 1];
    const size_t count = g->parallels.items[t].count;
    sort_ring(g, t);
    const irf_spacing spacing = irf_spacing_of(count + 1, g->longitudes);
    return (ring){spacing, spacing.step > 0 ? round(2 * M_PI / spacing.step) : 1,
                  spacing.gaps < count};
}

/* Scattered points with rounded coordinates lie on a grid too, but few are next to each other. */
static bool is_grid(const grid *g)
{
    size_t gaps = 0, unit_gaps = 0, irregular = 0;
    for (size_t t = 0; t < g->parallels.count; t++) {
        const irf_spacing *spacing = &g->rings[t].spacing;
        gaps += spacing->gaps;
        unit_gaps += spacing->is_regular && spacing->unit_gaps > 1 ? spacing->unit_gaps : 0;
        irregular += spacing->is_regular ? 0 : spacing->gaps;
    }
    return 4 * unit_gaps >= gaps && 10 * irregular <= gaps;
}

static bool is_pole(double theta)
{
    return fmin(theta, M_PI - theta) <= IRF_SAME_POSITION;
}

static bool is_whole(const ring *r)
{
    return r->spacing.unit_gaps == r->spacing.gaps && r->spacing.gaps >= 3;
}

static bool shows_its_length(const ring *r)
{
    return r->spacing.is_regular && (is_whole(r) || r->spacing.unit_gaps >= CONVINCING_GAPS);
}

/* The nearest ring that shows its length, or else `fallback`. */
static const ring *nearest_clear_ring(const grid *g, size_t t, const ring *fallback)
{
    for (size_t away = 0; away < g->parallels.count; away++) {
        if (away <= t && shows_its_length(&g->rings[t - away]))
            return &g->rings[t - away];
        if (t + away < g->parallels.count && shows_its_length(&g->rings[t + away]))
            return &g->rings[t + away];
    }
    return fallback;
}

/* A ring takes another's length if its own differs by no more than rounding explains, or if it has
 * too few points to tell and they fit. */
static double length_beside(const ring *r, const ring *other)
{
    const double ratio = other->length / r->length;
    if (shows_its_length(r))
        return !is_whole(r) && fabs(ratio - 1) * (double)r->spacing.unit_gaps < IRF_ROUNDING_SLACK
                   ? other->length
                   : r->length;
    const bool fits = fabs(ratio - round(ratio)) <= 2 * IRF_ROUNDING_SLACK && ratio > 0.5;
    return fits || r->spacing.unit_gaps < 2 || !r->spacing.is_regular ? other->length : r->length;
}

static void settle_lengths(const grid *g, const ring *fullest)
{
    for (size_t t = 0; t < g->parallels.count; t++) {
        ring *r = &g->rings[t];
        if (is_pole(g->theta[t]) && fabs(r->length / fullest->length - 1) > IRF_ROUNDING_SLACK)
            r->length = (double)r->spacing.gaps; /* its points share the cap */
        else
            r->length =
                length_beside(r, shows_its_length(r) ? fullest : nearest_clear_ring(g, t, fullest));
    }
}

/* HEALPix numbers its rings from the nearer pole; this is that number, as a real. */
static double healpix_ring(double nside, double theta)
{
    const double northern = fmin(theta, M_PI - theta);
    const double in_cap = nside * sqrt(6) * sin(northern / 2);
    return in_cap < nside ? in_cap : nside * (2 - 1.5 * cos(northern));
}

static bool is_healpix(const grid *g, const ring *fullest)
{
    const double widest = healpix_ring(1, g->theta[fullest - g->rings]);
    const double nside = round(fullest->length / 4 / fmin(widest, 1));
    for (size_t t = 0; t < g->parallels.count; t++) {
        const double number = healpix_ring(nside, g->theta[t]);
        const double length = 4 * fmin(round(number), nside);
        if (!(fabs(number - round(number)) <= IRF_ROUNDING_SLACK && length > 0) ||
            (shows_its_length(&g->rings[t]) && fabs(g->rings[t].length / length - 1) > 0.01))
            return false;
    }
    return true;
}

/* Points of positive weight in one cell share it. */
static void share_cells(const grid *g, size_t t, double area, double *areas)
{
    const size_t count = g->parallels.items[t].count;
    const double *weights = g->points->weights;
    sort_ring(g, t);
    for (size_t first = 0, end = 0; first < count; first = end) {
        double sharers = 0;
        do
            sharers += !weights || weights[(size_t)g->members[end]] > 0;
        while (++end < count && g->longitudes[end] - g->longitudes[end - 1] <= IRF_SAME_POSITION);
        for (size_t j = first; j < end; j++)
            areas[(size_t)g->members[j]] = area / fmax(sharers, 1);
    }
}

static void write_areas(const grid *g, irf_layout layout, double *areas)
{
    for (size_t t = 0; t < g->parallels.count; t++) {
        const irf_parallel *parallel = &g->parallels.items[t];
        const double area = layout == IRF_LAYOUT_HEALPIX ? 1 : g->bands[t] / g->rings[t].length;
        if (g->rings[t].has_repeats)
            share_cells(g, t, area, areas);
        else
            for (size_t j = 0; j < parallel->count; j++)
                areas[irf_member(&g->parallels, parallel, j)] = area;
    }
}

static bool weigh_grid(const grid *g, double *areas, irf_survey *survey)
{
    const ring *fullest = g->rings;
    for (size_t t = 0; t < g->parallels.count; t++) {
        g->theta[t] = g->parallels.items[t].theta;
        g->rings[t] = measure_ring(g, t);
        if (g->rings[t].spacing.unit_gaps > fullest->spacing.unit_gaps)
            fullest = &g->rings[t];
    }
    if (!is_grid(g))
        return true;
    if (is_healpix(g, fullest))
        survey->layout = IRF_LAYOUT_HEALPIX;
    else if (!irf_band_areas(g->parallels.count, g->theta, g->bands, &survey->layout))
        return false;
    survey->ring_count = g->parallels.count;
    settle_lengths(g, fullest);
    write_areas(g, survey->layout, areas);
    return true;
}

static bool allocate_rings(grid *g)
{
    size_t longest = 0;
    for (size_t t = 0; t < g->parallels.count; t++)
        longest = g->parallels.items[t].count > longest ? g->parallels.items[t].count : longest;
    g->rings = irf_allocate(g->parallels.count, sizeof(ring));
    g->theta = irf_allocate(g->parallels.count, sizeof(double));
    g->bands = irf_allocate(g->parallels.count, sizeof(double));
    g->longitudes = irf_allocate(longest + 1, sizeof(double));
    g->members = irf_allocate(longest, sizeof(double));
    return g->rings && g->theta && g->bands && g->longitudes && g->members;
}

bool irf_cell_areas(const irf_points *points, double *areas, irf_survey *survey)
{
    grid g = {.points = points};
    survey->layout = IRF_LAYOUT_SCATTERED;
    survey->ring_count = 0;
    const bool done =
        irf_parallels_find(&g.parallels, points, IRF_SAME_POSITION,
                           irf_parallel_limit(points->count)) &&
        (g.parallels.count < 2 || (allocate_rings(&g) && weigh_grid(&g, areas, survey)));
    irf_parallels_release(&g.parallels);
    irf_release(g.rings);
    irf_release(g.theta);
    irf_release(g.bands);
    irf_release(g.longitudes);
    irf_release(g.members);
    return done;
}

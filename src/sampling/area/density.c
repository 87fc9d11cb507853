/* Where each point has the area a, the cap out to the j-th nearest neighbour has about the area j
 * a. The estimate adds that up over the nearest few. At the edge of a gap half of each cap is
 * empty, so the estimate doubles, however wide the gap is; a Voronoi cell would grow with the gap.
 *
 * Points much closer together than most are first merged into one site, whose area they share.
 * Otherwise many readings at one station would have each other for neighbours, and no area. */
#include "sampling/area/density.h"

#include "base/memory.h"
#include "base/work.h"
#include "sampling/nearest.h"

#include <math.h>
#include <stdint.h>
#include <stdlib.h>

enum { NEIGHBOURS = 16, COVERAGE_PICKS = 256, SITES_TO_A_SPACING = 3, THREADED_SITES = 10000 };

/* Radians. It keeps a site's number within 64 bits. */
#define SMALLEST_SITE 1e-8

size_t irf_pick_points(const irf_points *points, size_t wanted, size_t *picks)
{
    size_t available = points->weights ? 0 : points->count;
    for (size_t p = 0; points->weights && p < points->count; p++)
        available += points->weights[p] > 0;
    const size_t count = wanted < available ? wanted : available;
    uint64_t state = 0;
    for (size_t i = 0, p = 0, passed = 0; i < count; i++) {
        const size_t first = i * available / count, end = (i + 1) * available / count;
        state = state * UINT64_C(6364136223846793005) + UINT64_C(1442695040888963407);
        const size_t rank = first + (size_t)(state >> 24) % (end - first);
        for (; points->weights && passed <= rank; p++)
            passed += points->weights[p] > 0;
        picks[i] = points->weights ? p - 1 : rank;
    }
    return count;
}

/* A cap whose chord is c has the area pi c^2. The nearest point is the site itself. */
static double area_at(const irf_point_tree *tree, double theta, double phi)
{
    double squares[NEIGHBOURS + 1], total = 0;
    irf_nearest_squares(tree, theta, phi, NEIGHBOURS + 1, squares);
    for (int j = 1; j <= NEIGHBOURS; j++)
        total += M_PI * squares[j];
    return fmax(total / (0.5 * NEIGHBOURS * (NEIGHBOURS + 1)), SMALLEST_SITE * SMALLEST_SITE);
}

static bool neighbour_areas(const irf_points *sites, double *areas)
{
    irf_point_tree tree;
    if (!irf_point_tree_create(&tree, sites))
        return false;
    irf_work work;
    const bool begun = irf_begin_work(&work, sites->count < THREADED_SITES ? 1 : 0, NULL) == IRF_OK;
    if (begun) {
#pragma omp parallel for schedule(dynamic, 1024) num_threads(work.threads)
        for (size_t s = 0; s < sites->count; s++)
            areas[s] = area_at(&tree, sites->theta[s], sites->phi[s]);
        irf_end_work(&work);
    }
    irf_point_tree_release(&tree);
    return begun;
}

bool irf_picked_areas(const irf_points *points, size_t count, const size_t *picks, double *areas)
{
    double theta[IRF_MOST_PICKS], phi[IRF_MOST_PICKS];
    for (size_t i = 0; i < count; i++) {
        theta[i] = points->theta[picks[i]];
        phi[i] = points->phi[picks[i]];
    }
    return neighbour_areas(&(irf_points){count, theta, phi, NULL}, areas);
}

/* A fraction of the spacing that the points would have if they were even over what they cover. */
static bool choose_site_width(const irf_points *points, double *width)
{
    size_t picks[COVERAGE_PICKS];
    double areas[COVERAGE_PICKS], covered = 0;
    const size_t count = irf_pick_points(points, COVERAGE_PICKS, picks);
    if (!irf_picked_areas(points, count, picks, areas))
        return false;
    for (size_t i = 0; i < count; i++)
        covered += areas[i];
    const double spacing = sqrt(fmin(covered, 4 * M_PI) / (double)points->count);
    *width = fmax(spacing / SITES_TO_A_SPACING, SMALLEST_SITE);
    return true;
}

typedef struct member {
    uint64_t site;
    size_t point;
} member;

/* Sites are nearly square cells, in bands of latitude, with one cell round each pole. */
static uint64_t site_of(double theta, double phi, double width)
{
    const double bands = ceil(M_PI / width), band = round(theta / M_PI * bands);
    const double cells = fmax(round(2 * bands * sin(M_PI * band / bands)), 1);
    const double turns = phi / (2 * M_PI);
    return (uint64_t)band << 32 | (uint64_t)round((turns - floor(turns)) * cells) % (uint64_t)cells;
}

static int compare_members(const void *first, const void *second)
{
    const member *a = first, *b = second;
    if (a->site != b->site)
        return a->site < b->site ? -1 : 1;
    return (a->point > b->point) - (a->point < b->point);
}

static size_t sort_members(const irf_points *points, double width, member *members)
{
    size_t count = 0;
    for (size_t p = 0; p < points->count; p++)
        if (!points->weights || points->weights[p] > 0)
            members[count++] = (member){site_of(points->theta[p], points->phi[p], width), p};
    qsort(members, count, sizeof *members, compare_members);
    return count;
}

static size_t end_of_site(const member *members, size_t count, size_t first)
{
    size_t end = first + 1;
    while (end < count && members[end].site == members[first].site)
        end++;
    return end;
}

/* A site stands where its first member does. `scratch` holds three doubles a member. */
static bool share_sites(const irf_points *points, const member *members, size_t count,
                        double *scratch, double *areas)
{
    double *theta = scratch, *phi = theta + count, *site_areas = phi + count;
    irf_points sites = {0, theta, phi, NULL};
    for (size_t i = 0; i < count; i = end_of_site(members, count, i)) {
        theta[sites.count] = points->theta[members[i].point];
        phi[sites.count++] = points->phi[members[i].point];
    }
    if (!neighbour_areas(&sites, site_areas))
        return false;
    for (size_t i = 0, s = 0; i < count; s++) {
        const size_t end = end_of_site(members, count, i);
        for (const double share = site_areas[s] / (double)(end - i); i < end; i++)
            areas[members[i].point] = share;
    }
    return true;
}

bool irf_scattered_areas(const irf_points *points, double *areas)
{
    member *members = irf_allocate_uncleared(points->count, sizeof(member));
    double *scratch = irf_allocate_uncleared(points->count, 3 * sizeof(double));
    double width;
    const bool done =
        members && scratch && choose_site_width(points, &width) &&
        share_sites(points, members, sort_members(points, width, members), scratch, areas);
    irf_release(members);
    irf_release(scratch);
    return done;
}

/* A ring's length is the least common denominator of its longitudes, as fractions of a turn from
 * the first. That needs no sorting, and holds whichever cells are missing or repeated. */
#include "sampling/rings/lattice.h"

#include "base/memory.h"

#include <math.h>

enum { LONGEST_RING = 1 << 20 };

/* Beyond this a longitude's own rounding nears the tolerance. */
#define LARGEST_LONGITUDE (4.5 * M_PI)

/* Moving a point by d changes a harmonic by up to L d of its size. The least tolerance is ten units
 * in the last place of a longitude, which covers conversion from degrees. */
double irf_lattice_tolerance(int bandlimit)
{
    return fmax(1e-12 / bandlimit, 1e-14);
}

static long nearest_integer(double x)
{
    return (long)(x + copysign(0.5, x));
}

/* The least q for which x is within `slack` of some p / q, by continued fractions; 0 if it would
 * be above `most`. */
static long denominator(double x, double slack, long most)
{
    x = fabs(x - round(x));
    double before = 1, q = 0, rest = x;
    for (;;) {
        const double whole = floor(rest), next = whole * q + before;
        before = q;
        q = next;
        if (!(q <= (double)most))
            return 0;
        if (fabs(x * q - round(x * q)) <= slack * q)
            return (long)q;
        rest = 1 / (rest - whole);
    }
}

typedef struct finder {
    irf_lattice *lattice;
    const double *phi;
    double tolerance;
    size_t count, limit;
    irf_ring_pair *rings; /* from north to south, each alone in sides[0] */
} finder;

static double longitude(const finder *f, const irf_parallel *members, size_t j)
{
    return f->phi[irf_member(&f->lattice->parallels, members, j)];
}

/* 0 if there is none. */
static long find_length(const finder *f, const irf_parallel *members)
{
    const double first = longitude(f, members, 0);
    long length = 1;
    double scale = 1 / (2 * M_PI);
    for (size_t j = 0; j < members->count; j++) {
        const double phi = longitude(f, members, j), cell = (phi - first) * scale;
        if (fabs(phi) > LARGEST_LONGITUDE)
            return 0;
        if (fabs(cell - (double)nearest_integer(cell)) <= f->tolerance * scale)
            continue;
        length *= denominator(cell, f->tolerance * scale, LONGEST_RING / length);
        if (length == 0)
            return 0;
        scale = (double)length / (2 * M_PI);
    }
    return length;
}

/* The longitude of the cell nearest 0. Most grids have exactly 0 there, or half a cell. */
static double find_origin(double phi, int length, double tolerance)
{
    const double step = 2 * M_PI / length, origin = remainder(phi, step);
    if (fabs(origin) <= tolerance / 2)
        return 0;
    return step / 2 - fabs(origin) <= tolerance / 2 ? step / 2 : origin;
}

static int cell_of(double phi, double origin, int length)
{
    long cell = nearest_integer((phi - origin) * (length / (2 * M_PI)));
    while (cell < 0)
        cell += length;
    while (cell >= length)
        cell -= length;
    return (int)cell;
}

static void find_cells(const finder *f, irf_sample_ring *ring, int length)
{
    const irf_parallel *members = &ring->members;
    ring->origin = find_origin(longitude(f, members, 0), length, f->tolerance);
    ring->first_cell = cell_of(longitude(f, members, 0), ring->origin, length);
    size_t j = 0;
    for (int cell = ring->first_cell;
         j < members->count && cell_of(longitude(f, members, j), ring->origin, length) == cell; j++)
        cell = cell + 1 < length ? cell + 1 : 0;
    if (j == members->count)
        return;
    ring->first_cell = -1;
    for (j = 0; j < members->count; j++)
        f->lattice->cells[members->first + j] =
            cell_of(longitude(f, members, j), ring->origin, length);
}

static void add_ring(finder *f, irf_parallel members, int length)
{
    irf_ring_pair *ring = &f->rings[f->count++];
    *ring =
        (irf_ring_pair){.theta = members.theta, .length = length, .sides = {{.members = members}}};
    find_cells(f, ring->sides, length);
}

/* Where a parallel has no length, as when several points at a pole have any longitudes, each point
 * is a ring of its own. False if that makes too many. */
static bool add_parallel(finder *f, size_t t)
{
    const irf_parallel members = f->lattice->parallels.items[t];
    irf_ring_pair *next = &f->rings[f->count];
    if (f->count == f->limit)
        return false;
    if (t > 0 && next[-1].sides[0].members.count == members.count &&
        next[-1].sides[0].first_cell >= 0 &&
        irf_repeats_longitudes(&f->lattice->parallels, t, f->phi)) {
        *next = next[-1];
        next->theta = members.theta;
        next->sides[0].members = members;
        f->count++;
        return true;
    }
    const long length = find_length(f, &members);
    if (length > 0) {
        add_ring(f, members, (int)length);
        return true;
    }
    for (size_t j = 0; j < members.count; j++) {
        if (f->count == f->limit || fabs(longitude(f, &members, j)) > LARGEST_LONGITUDE)
            return false;
        add_ring(f, (irf_parallel){members.theta, members.first + j, 1}, 1);
    }
    return true;
}

/* A mask may leave a ring with a length that only divides its partner's. */
static bool are_partners(const irf_ring_pair *north, const irf_ring_pair *south, double tolerance)
{
    return north != south && fabs(north->theta - (M_PI - south->theta)) <= tolerance &&
           (north->length % south->length == 0 || south->length % north->length == 0);
}

static irf_ring_pair pair_of(const finder *f, const irf_ring_pair *north,
                             const irf_ring_pair *south)
{
    const irf_ring_pair *rings[2] = {north, south};
    irf_ring_pair pair = {.theta = fmin(north ? north->theta : M_PI - south->theta, M_PI_2)};
    pair.theta = pair.theta <= f->tolerance ? 0 : pair.theta;
    for (int side = 0; side < 2; side++)
        if (rings[side] && rings[side]->length > pair.length)
            pair.length = rings[side]->length;
    for (int side = 0; side < 2; side++) {
        if (!rings[side])
            continue;
        pair.sides[side] = rings[side]->sides[0];
        if (rings[side]->length != pair.length)
            find_cells(f, &pair.sides[side], pair.length);
    }
    return pair;
}

static void pair_rings(const finder *f)
{
    irf_lattice *lattice = f->lattice;
    for (size_t first = 0, end = f->count; first < end;) {
        const irf_ring_pair *north = &f->rings[first], *south = &f->rings[end - 1];
        if (!are_partners(north, south, f->tolerance)) {
            if (north->theta <= M_PI - south->theta)
                south = NULL;
            else
                north = NULL;
        }
        lattice->pairs[lattice->pair_count++] = pair_of(f, north, south);
        first += north != NULL;
        end -= south != NULL;
    }
}

bool irf_lattice_find(irf_lattice *lattice, const irf_points *points, double tolerance,
                      size_t limit)
{
    *lattice = (irf_lattice){0};
    if (!irf_parallels_find(&lattice->parallels, points, tolerance, limit))
        return false;
    if (lattice->parallels.count == 0)
        return true;
    finder f = {lattice, points->phi, tolerance, 0, limit, NULL};
    f.rings = irf_allocate_uncleared(limit, sizeof(irf_ring_pair));
    lattice->cells = irf_allocate_uncleared(points->count, sizeof(int));
    bool done = f.rings && lattice->cells, is_lattice = done;
    for (size_t t = 0; t < lattice->parallels.count && is_lattice; t++)
        is_lattice = add_parallel(&f, t);
    if (is_lattice) {
        lattice->pairs = irf_allocate_uncleared(f.count, sizeof(irf_ring_pair));
        done = lattice->pairs != NULL;
        if (done)
            pair_rings(&f);
    }
    irf_release(f.rings);
    return done;
}

void irf_lattice_release(irf_lattice *lattice)
{
    irf_parallels_release(&lattice->parallels);
    irf_release(lattice->cells);
    irf_release(lattice->pairs);
    *lattice = (irf_lattice){0};
}

/* Groups are filled from the equator, so that the one left short is at the pole, where it costs
 * least. Where rings are far sparser than the band-limit, a group ends early. */
#include "sampling/rings/slots.h"

#include "base/memory.h"

#include <math.h>

/* A group shares one exponent. At the highest order that matters on a ring with the sine s, P_mm is
 * exp(-L s log(S / s)) of that on a ring with the sine S, and must not underflow. */
#define WIDEST_EXPONENT 400

/* A group also shares one form of the recurrence, for the pole or for the equator. The wrong one
 * loses up to L^2 units in the last place. */
#define WIDEST_SPAN 0.5
enum { HARMLESS_BANDLIMIT = 32 };

static bool may_share_a_group(double theta, double largest, int bandlimit)
{
    const double sine = sin(theta);
    return (bandlimit <= HARMLESS_BANDLIMIT || largest - theta <= WIDEST_SPAN) &&
           (sine == 0 || bandlimit * sine * log(sin(largest) / sine) <= WIDEST_EXPONENT);
}

/* The first pair of the group that ends before pair `end`. */
static size_t group_start(const irf_lattice *lattice, int bandlimit, size_t end)
{
    size_t first = end - 1;
    while (first > 0 && end - first < IRF_GROUP &&
           may_share_a_group(lattice->pairs[first - 1].theta, lattice->pairs[end - 1].theta,
                             bandlimit))
        first--;
    return first;
}

int irf_lattice_groups(const irf_lattice *lattice, int bandlimit)
{
    int groups = 0;
    for (size_t end = lattice->pair_count; end > 0; end = group_start(lattice, bandlimit, end))
        groups++;
    return groups;
}

bool irf_slots_create(irf_slots *slots, const irf_lattice *lattice, int bandlimit)
{
    const int groups = irf_lattice_groups(lattice, bandlimit);
    size_t slot = (size_t)groups * IRF_GROUP;
    *slots =
        (irf_slots){groups, irf_allocate(slot, sizeof(void *)), irf_allocate(slot, sizeof(double))};
    if (!slots->pairs || !slots->colatitudes)
        return false;
    for (size_t end = lattice->pair_count; end > 0;) {
        const size_t first = group_start(lattice, bandlimit, end);
        for (int t = 0; t < IRF_GROUP; t++) {
            slots->pairs[--slot] = end > first ? &lattice->pairs[--end] : NULL;
            slots->colatitudes[slot] = lattice->pairs[end].theta;
        }
    }
    return true;
}

void irf_slots_release(irf_slots *slots)
{
    irf_release(slots->pairs);
    irf_release(slots->colatitudes);
    *slots = (irf_slots){0};
}

/* The products on rings in single precision. */
#include "harmonics/kernels/single.h"

#include "harmonics/kernels/ring_transforms.h"

void IN_THIS_SET(irf_multiply_rings_in_single)(const irf_ring_group *group);

void IN_THIS_SET(irf_multiply_rings_in_single)(const irf_ring_group *group)
{
    multiply_group(group, group->single_roots);
}

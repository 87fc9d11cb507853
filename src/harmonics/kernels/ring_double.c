/* The products on rings in double precision. */
#include "harmonics/kernels/double.h"

#include "harmonics/kernels/ring_transforms.h"

static void transform_out(pair *data, int length, const double *roots)
{
    if (length == 4) {
        butterfly(data, 4, OUT);
        return;
    }
    stage(data, length, OUT, roots);
    const int part = length / irf_ring_radix(length);
    for (int first = 0; first < length; first += part)
        transform_out(data + first, part, roots);
}

static void evaluate(const irf_ring_group *group)
{
    const int length = group->length;
    for (int lane = 0; lane < IRF_GROUP; lane += LANES) {
        pair *data = (pair *)group->values + (size_t)(lane / LANES) * length;
        const double *tile = group->tiles + lane;
        memset(data, 0, (size_t)length * sizeof *data);
        data[0] = (pair){load(tile + IRF_NORTH_RE), load(tile + IRF_SOUTH_RE)};
        for (int m = 1; m < group->orders; m++) {
            const int up = m % length, down = up ? length - up : 0;
            pair plus, minus;
            read_order(tile + m * group->stride, &plus, &minus);
            data[up] = add(data[up], plus);
            data[down] = add(data[down], minus);
        }
        transform_out(data, length, group->roots);
    }
}

static void multiply(const irf_ring_group *group)
{
    multiply_group(group, group->roots);
}

const irf_ring_kernels IN_THIS_SET(irf_ring_kernels) = {LANES, evaluate, multiply};

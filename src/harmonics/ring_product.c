#include "harmonics/ring_product.h"

#include "base/memory.h"
#include "base/parallel.h"
#include "harmonics/direct.h"

#include <complex.h>
#include <math.h>

/* The lengths that the kernels take are 16, 32, 48, 64, 96, 128, 192, ... */
static int next_length(int length)
{
    if (length == 16)
        return 32;
    return length % 3 ? length / 2 * 3 : length / 3 * 4;
}

static int length_from(int least)
{
    int length = 16;
    while (length < least)
        length = next_length(length);
    return length;
}

static void fill_roots(double *roots, int longest)
{
    for (int length = 16; length <= longest; length = next_length(length)) {
        const int radix = irf_ring_radix(length);
        irf_complex *root = (irf_complex *)roots + 2 * (size_t)length;
        for (int j = 0; j < length / radix; j++)
            for (int q = 1; q < radix; q++)
                *root++ = irf_phase(1, 2 * M_PI * (j * q) / length);
    }
}

static void evaluate_factor(irf_ring_product *product, const irf_field *factor)
{
    const irf_legendre *legendre = product->legendre;
#pragma omp parallel for schedule(dynamic) num_threads(legendre->workers.threads)
    for (int g = 0; g < legendre->groups; g++) {
        irf_ring_group group = product->groups[g];
        /* Higher orders of the factor join no two orders of a field. */
        const int orders = 2 * group.orders - 1;
        group.orders = orders < factor->orders ? orders : factor->orders;
        group.tiles = factor->values + (size_t)g * IRF_TILE;
        group.stride = factor->stride;
        legendre->workers.kernels->ring->evaluate(&group);
    }
}

bool irf_ring_product_create(irf_ring_product *product, const irf_legendre *legendre,
                             const irf_field *factor, int longitudes)
{
    *product = (irf_ring_product){
        .legendre = legendre,
        .groups = irf_allocate((size_t)legendre->groups, sizeof(irf_ring_group))};
    if (!product->groups)
        return false;
    size_t total = 0;
    int longest = 0;
    for (int g = 0; g < legendre->groups; g++) {
        const int orders = legendre->group_orders[g];
        const int length = length_from(longitudes * (orders - 1) + 1);
        product->groups[g] = (irf_ring_group){.orders = orders, .length = length};
        total += (size_t)length;
        longest = length > longest ? length : longest;
    }
    product->scratch_length = (size_t)longest * IRF_GROUP;
    product->roots = irf_allocate(6 * (size_t)longest, sizeof(double));
    product->single_roots = irf_allocate(6 * (size_t)longest, sizeof(float));
    product->values = irf_allocate_uncleared(total * 2 * IRF_GROUP, sizeof(double));
    product->scratch =
        irf_allocate_uncleared(legendre->workers.threads * product->scratch_length, sizeof(double));
    if (!product->roots || !product->single_roots || !product->values || !product->scratch)
        return false;
    fill_roots(product->roots, longest);
    for (int i = 0; i < 6 * longest; i++)
        product->single_roots[i] = (float)product->roots[i];
    double *values = product->values;
    for (int g = 0; g < legendre->groups; g++) {
        product->groups[g].roots = product->roots;
        product->groups[g].single_roots = product->single_roots;
        product->groups[g].values = values;
        values += (size_t)product->groups[g].length * 2 * IRF_GROUP;
    }
    evaluate_factor(product, factor);
    return true;
}

void irf_ring_product_release(irf_ring_product *product)
{
    irf_release(product->groups);
    irf_release(product->roots);
    irf_release(product->single_roots);
    irf_release(product->values);
    irf_release(product->scratch);
    *product = (irf_ring_product){0};
}

irf_ring_values irf_ring_product_values(const irf_ring_product *product, int pair, bool south)
{
    const irf_ring_group *group = &product->groups[pair / IRF_GROUP];
    const size_t lanes = (size_t)product->legendre->workers.kernels->ring->lanes;
    const size_t t = (size_t)(pair % IRF_GROUP), count = (size_t)group->length;
    return (irf_ring_values){
        group->values + 2 * count * (t - t % lanes) + t % lanes + south * lanes, count, 2 * lanes};
}

typedef struct application {
    const irf_ring_product *product;
    const irf_legendre *like;
    irf_field *field;
} application;

static void multiply_group(const void *context, int index, int thread)
{
    const irf_ring_product *product = ((const application *)context)->product;
    const irf_legendre *like = ((const application *)context)->like;
    const irf_field *field = ((const application *)context)->field;
    /* The longest first, so that the threads finish together. */
    const int g = product->legendre->groups - 1 - index;
    irf_ring_group group = product->groups[g];
    group.tiles = field->values + (size_t)g * IRF_TILE;
    group.stride = field->stride;
    group.scratch = product->scratch + thread * product->scratch_length;
    const irf_kernels *kernels = product->legendre->workers.kernels;
    if (like->single_begin <= g && g < like->single_end)
        kernels->single_multiply(&group);
    else
        kernels->ring->multiply(&group);
}

void irf_ring_product_apply(const irf_ring_product *product, const irf_legendre *like,
                            irf_field *field)
{
    const irf_legendre *legendre = product->legendre;
    irf_parallel_for(legendre->workers.threads, legendre->groups, 1, multiply_group,
                     &(application){product, like, field});
}

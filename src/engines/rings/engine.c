#include "engines/rings/rings.h"

#include "base/error.h"
#include "base/memory.h"
#include "engines/rings/gram.h"
#include "harmonics/fft.h"
#include "harmonics/vectors.h"
#include "sampling/rings/folding.h"

#include <math.h>

enum {
    THREADED_BANDLIMIT = 40, /* below it a second thread costs more than it saves */
    EXCESS_BANDLIMIT = 128,  /* below it the excess reaches most rings */
    SINGLE_BANDLIMIT = 128
};

static double bytes(const irf_extent *extent, bool prepared)
{
    /* The recurrence and its seeds take about one field, and so do the taps of a spin. The ring
     * weights and the product with them take over four. */
    const double field = 32.0 * extent->bandlimit * irf_fft_size(extent->bandlimit);
    return (1 + extent->components + (prepared ? 4.5 : 0)) * field;
}

static void release_prepared(irf_rings *rings)
{
    irf_ring_product_release(&rings->product);
    irf_transform_release(&rings->single);
    irf_field_release(&rings->excess_work);
    irf_transform_release(&rings->to_excess);
    irf_excess_release(&rings->excess);
}

static void destroy(void *engine)
{
    irf_rings *rings = engine;
    if (!rings)
        return;
    release_prepared(rings);
    irf_field_release(&rings->work);
    irf_transform_release(&rings->transform);
    irf_scalar_map_release(&rings->map);
    irf_release(rings);
}

static irf_status create(void **engine, const irf_design *design, irf_error *error)
{
    irf_sampling *sampling = design->sampling;
    const int bandlimit = design->basis->bandlimit;
    irf_rings *rings = *engine = irf_allocate(1, sizeof *rings);
    if (!rings)
        return irf_out_of_memory(error);
    rings->design = design;
    rings->workers = sampling->workers;
    if (bandlimit < THREADED_BANDLIMIT)
        rings->workers.threads = 1;
    if (!irf_sampling_start(sampling) ||
        !irf_scalar_map_create(&rings->map, design->basis, rings->workers.threads) ||
        !irf_transform_create(&rings->transform, &rings->map, bandlimit, sampling->rings, IRF_EXACT,
                              rings->workers) ||
        !irf_field_create(&rings->work, bandlimit, sampling->rings.groups))
        return irf_out_of_memory(error);
    return irf_monitor_poll(design->monitor, error);
}

static void synthesize(void *engine, size_t columns, const double *coefficients, double *values)
{
    irf_rings *rings = engine;
    const irf_basis *basis = rings->design->basis;
    const irf_sampling *sampling = rings->design->sampling;
    for (size_t i = 0; i < columns; i++, coefficients += basis->length) {
        for (int component = 0; component < basis->components; component++) {
            irf_transform_synthesize(&rings->transform, component, NULL, coefficients,
                                     &rings->work);
            sampling->type->to_samples(sampling, &rings->work, basis->spin, values);
            values += sampling->points.count;
        }
    }
}

static void adjoint(void *engine, size_t columns, const double *values, double *coefficients)
{
    irf_rings *rings = engine;
    const irf_basis *basis = rings->design->basis;
    const irf_sampling *sampling = rings->design->sampling;
    for (size_t i = 0; i < columns; i++, coefficients += basis->length) {
        for (int component = 0; component < basis->components; component++) {
            sampling->type->to_rings(sampling, values, basis->spin, &rings->work);
            irf_transform_analyse(&rings->transform, component, NULL, &rings->work, component > 0,
                                  coefficients);
            values += sampling->points.count;
        }
    }
}

/* A group's rings start their recurrence together, and P_mm differs by about exp(L span) across it.
 * Single precision has the range for that only on rings about as dense as 2L evenly spaced ones. */
static bool suits_single(const irf_sampling *sampling)
{
    const double widest = 1.2 * (IRF_GROUP - 1) * M_PI_2 / sampling->bandlimit;
    for (int first = 0; first < sampling->rings.groups * IRF_GROUP; first += IRF_GROUP)
        if (irf_ring_colatitude(sampling->rings, first + IRF_GROUP - 1) -
                irf_ring_colatitude(sampling->rings, first) >
            widest)
            return false;
    return sampling->bandlimit >= SINGLE_BANDLIMIT;
}

/* Makes the quickest way to a product that the sampling allows. False if memory runs out. */
static bool prepare_products(irf_rings *rings)
{
    const irf_sampling *sampling = rings->design->sampling;
    const int bandlimit = rings->design->basis->bandlimit;
    if (sampling->is_exact)
        return true;
    if (sampling->is_uniform && bandlimit >= EXCESS_BANDLIMIT &&
        !irf_excess_create(&rings->excess, &sampling->lattice, sampling->weight_scale, bandlimit))
        return false;
    const irf_ring_set few = irf_rings_of(&rings->excess.slots);
    if (few.groups > 0)
        return irf_transform_create(&rings->to_excess, &rings->map, bandlimit, few, IRF_EXACT,
                                    rings->workers) &&
               irf_field_create(&rings->excess_work, bandlimit, few.groups);
    return (!suits_single(sampling) ||
            irf_transform_create(&rings->single, &rings->map, bandlimit, sampling->rings,
                                 (irf_accuracy){1e-6, true}, rings->workers)) &&
           (sampling->type->multiply ||
            irf_ring_product_create(&rings->product, &rings->transform.legendre,
                                    &sampling->ring_weights, 4));
}

static irf_status prepare(void *engine, irf_error *error)
{
    irf_rings *rings = engine;
    if (rings->prepared)
        return IRF_OK;
    rings->prepared = irf_sampling_weigh(rings->design->sampling) && prepare_products(rings);
    if (rings->prepared)
        return irf_monitor_poll(rings->design->monitor, error);
    release_prepared(rings);
    return irf_out_of_memory(error);
}

void irf_rings_weigh(const irf_rings *rings, const irf_legendre *like, irf_field *field)
{
    const irf_sampling *sampling = rings->design->sampling;
    if (sampling->type->multiply)
        sampling->type->multiply(sampling, rings->transform.legendre.group_orders, field);
    else
        irf_ring_product_apply(&rings->product, like, field);
}

static void multiply_by_excess(irf_rings *rings, const double *coefficients, double *product)
{
    const irf_transform *transform = &rings->to_excess;
    const irf_even_rings excess = {&rings->excess.slots, rings->design->sampling->weight_scale,
                                   rings->workers.threads, true};
    for (int component = 0; component < rings->design->basis->components; component++) {
        irf_transform_synthesize(transform, component, NULL, coefficients, &rings->excess_work);
        irf_multiply_even_rings(excess, transform->legendre.group_orders, &rings->excess_work);
        irf_transform_analyse(transform, component, NULL, &rings->excess_work, component > 0,
                              product);
    }
    irf_combine(rings->workers.threads, rings->design->basis->length, rings->excess.level,
                coefficients, 1, product);
}

static void multiply(void *engine, irf_precision precision, const double *coefficients,
                     double *product)
{
    irf_rings *rings = engine;
    if (rings->design->sampling->is_exact) {
        irf_copy(rings->workers.threads, rings->design->basis->length, coefficients, product);
        return;
    }
    if (rings->to_excess.map) {
        multiply_by_excess(rings, coefficients, product);
        return;
    }
    const irf_transform *transform =
        precision == IRF_SINGLE && rings->single.map ? &rings->single : &rings->transform;
    for (int component = 0; component < rings->design->basis->components; component++) {
        irf_transform_synthesize(transform, component, NULL, coefficients, &rings->work);
        irf_rings_weigh(rings, &transform->legendre, &rings->work);
        irf_transform_analyse(transform, component, NULL, &rings->work, component > 0, product);
    }
}

static irf_status assemble(void *engine, const irf_block *block, double *matrix, irf_error *error)
{
    const irf_rings *rings = engine;
    const int threads = block->size > 256 ? irf_threads(rings->design) : 1;
    return irf_ring_gram(rings, block, threads, matrix) ? IRF_OK : irf_out_of_memory(error);
}

static const irf_rings *offer_rings(const void *engine)
{
    return engine;
}

const irf_engine_type irf_ring_engine = {
    .id = IRF_ENGINE_RINGS,
    .bytes = bytes,
    .create = create,
    .destroy = destroy,
    .synthesize = synthesize,
    .adjoint = adjoint,
    .prepare = prepare,
    .multiply = multiply,
    .assemble = assemble,
    .rings = offer_rings,
    .sweep = &irf_ring_sweep,
};

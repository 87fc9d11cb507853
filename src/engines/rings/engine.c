#include "engines/rings/rings.h"

#include "base/error.h"
#include "base/memory.h"
#include "engines/rings/gram.h"
#include "harmonics/real_form.h"

#include <math.h>

/* Below these sizes a second thread costs more than it saves. */
enum { THREADED_BANDLIMIT = 40, THREADED_POINTS = 4000 };

static double bytes(int bandlimit, size_t points, bool prepared)
{
    const double grid = 4 * pow(irf_nufft_grid_size(bandlimit) + 40, 2);
    const double field = 32.0 * bandlimit * irf_fft_size(bandlimit);
    /* The recurrence and its seeds take about one field; the normal equations take over four, and a
     * grid twice as fine while they are made. */
    return 20 * (double)points + grid + 2 * field + (prepared ? 4.5 * field + 4 * grid : 0);
}

static void destroy(void *engine)
{
    irf_rings *rings = engine;
    if (!rings)
        return;
    irf_ring_product_release(&rings->product);
    irf_field_release(&rings->weights);
    irf_legendre_release(&rings->rough);
    irf_field_release(&rings->work);
    irf_nufft_release(&rings->nufft);
    irf_tiles_release(&rings->tiles);
    irf_legendre_release(&rings->legendre);
    irf_recurrence_release(&rings->recurrence);
    irf_release(rings);
}

static irf_status create(void **engine, const irf_sampling *sampling, irf_error *error)
{
    irf_rings *rings = *engine = irf_allocate(1, sizeof *rings);
    if (!rings)
        return irf_out_of_memory(error);
    const int bandlimit = sampling->bandlimit, groups = irf_fft_size(bandlimit) / IRF_GROUP;
    irf_workers on_rings = sampling->workers, on_points = sampling->workers;
    if (bandlimit < THREADED_BANDLIMIT) {
        on_rings.threads = 1;
        if (sampling->points.count < THREADED_POINTS)
            on_points.threads = 1;
    }
    rings->sampling = sampling;
    irf_window_create(&rings->window, 0);
    if (!irf_recurrence_create(&rings->recurrence, bandlimit, on_rings.threads) ||
        !irf_legendre_create(&rings->legendre, &rings->recurrence, groups, IRF_EXACT, on_rings) ||
        !irf_tiles_create(&rings->tiles, &sampling->points, irf_nufft_grid_size(bandlimit),
                          on_points.threads) ||
        !irf_nufft_create(&rings->nufft, bandlimit, groups, &rings->tiles, &rings->window,
                          on_points) ||
        !irf_field_create(&rings->work, bandlimit, groups))
        return irf_out_of_memory(error);
    return irf_monitor_poll(&sampling->monitor, error);
}

static void synthesize(void *engine, size_t count, const double *forms, double *values)
{
    irf_rings *rings = engine;
    const size_t n = irf_dimension(rings->sampling->bandlimit);
    for (size_t i = 0; i < count; i++) {
        irf_legendre_synthesize(&rings->legendre, forms + i * n, &rings->work);
        irf_nufft_to_points(&rings->nufft, &rings->work,
                            values + i * rings->sampling->points.count);
    }
}

static void adjoint(void *engine, size_t count, const double *values, double *forms)
{
    irf_rings *rings = engine;
    const size_t n = irf_dimension(rings->sampling->bandlimit);
    for (size_t i = 0; i < count; i++) {
        irf_nufft_to_rings(&rings->nufft, values + i * rings->sampling->points.count, 1,
                           &rings->work);
        irf_legendre_analyse(&rings->legendre, &rings->work, forms + i * n);
    }
}

static irf_status prepare(void *engine, irf_error *error)
{
    irf_rings *rings = engine;
    if (rings->prepared)
        return IRF_OK;
    const irf_sampling *sampling = rings->sampling;
    const int band = 2 * sampling->bandlimit - 1, groups = rings->legendre.groups;
    irf_nufft nufft = {0};
    const bool allocated =
        irf_field_create(&rings->weights, band, groups) &&
        irf_nufft_create(&nufft, band, groups, &rings->tiles, &rings->window, rings->nufft.workers);
    if (allocated)
        irf_nufft_to_rings(&nufft, sampling->points.weights, sampling->weight_scale,
                           &rings->weights);
    irf_nufft_release(&nufft);
    rings->prepared =
        allocated &&
        (sampling->bandlimit < IRF_ROUGH_BANDLIMIT ||
         irf_legendre_create(&rings->rough, &rings->recurrence, groups, (irf_accuracy){1e-6, true},
                             rings->legendre.workers)) &&
        irf_ring_product_create(&rings->product, &rings->legendre, &rings->weights, 4);
    if (rings->prepared)
        return irf_monitor_poll(&sampling->monitor, error);
    irf_ring_product_release(&rings->product);
    irf_legendre_release(&rings->rough);
    irf_field_release(&rings->weights);
    return irf_out_of_memory(error);
}

static void multiply(void *engine, bool rough, const double *form, double *product)
{
    irf_rings *rings = engine;
    const irf_legendre *legendre = rough && rings->rough.groups ? &rings->rough : &rings->legendre;
    irf_legendre_synthesize(legendre, form, &rings->work);
    irf_ring_product_apply(&rings->product, &rings->work);
    irf_legendre_analyse(legendre, &rings->work, product);
}

static irf_status assemble(void *engine, double *matrix, irf_error *error)
{
    const irf_rings *rings = engine;
    irf_blocks blocks;
    const bool allocated =
        irf_blocks_create_whole(&blocks, rings->sampling->bandlimit) &&
        irf_ring_gram(rings, blocks.blocks, rings->nufft.workers.threads, matrix);
    irf_blocks_release(&blocks);
    return allocated ? IRF_OK : irf_out_of_memory(error);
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
    .sweep = &irf_ring_sweep,
};

#include "sampling/moments/spreader.h"

#include "base/memory.h"
#include "harmonics/nufft.h"
#include "harmonics/vectors.h"

#include <math.h>
#include <string.h>

enum {
    COARSEST_BAND = 64, /* a coarser grid has too few strips to share among threads */
    BUFFER_BYTES = 128 << 20,
    SHORTEST_BATCH = 1 << 18,
    /* A cell's rounding grows with the samples on it. Beyond these it would show in the sums. */
    SAMPLES_PER_CELL = 64,
    /* A batch that outweighs all before it by this much knows the mean better. */
    OUTWEIGHS = 16
};

struct irf_spreader {
    irf_window window;
    const irf_sums *sums;
    irf_model model; /* its fields are not kept */
    irf_tiles tiles;
    /* One for each channel; then one for the weights, or else one for each channel's model. */
    irf_nufft *grids;
    size_t grid_count;
    size_t on_grids; /* samples */
    size_t capacity, waiting;
    bool is_weighted; /* some sample that waits has a weight of its own */
    double *buffer;   /* runs of `capacity`, as below */
};

enum { THETA, PHI, WEIGHTS, SCRATCH, CHANNELS };

static double *run_at(const irf_spreader *s, size_t run)
{
    return s->buffer + run * s->capacity;
}

static int grid_size(int band)
{
    return irf_nufft_grid_size(band > COARSEST_BAND ? band : COARSEST_BAND);
}

static double cells(int band)
{
    return pow(grid_size(band) + 40, 2) / 2;
}

static double bytes_per_sample(const irf_sums *sums)
{
    return 20 + 8 * (double)(CHANNELS + sums->channels);
}

/* With a sample to every few cells of the finest grid, its trips through the caches cost little. */
static size_t capacity_for(const irf_sums *sums)
{
    const double finest = cells(2 * sums->bandlimit - 1), wanted = fmax(finest / 4, SHORTEST_BATCH);
    return 64 +
           (size_t)fmin(wanted, fmax(BUFFER_BYTES, 4 * finest) / bytes_per_sample(sums)) / 8 * 8;
}

double irf_spreader_bytes(const irf_sums *sums)
{
    const double channels = (double)sums->channels * cells(sums->bandlimit);
    return 8 * (channels + (sums->has_weights ? cells(irf_weight_band(sums)) : channels)) +
           (double)capacity_for(sums) * bytes_per_sample(sums);
}

static bool create_grids(irf_spreader *s, const irf_model *model, int threads)
{
    const irf_sums *sums = s->sums;
    const irf_workers workers = {irf_kernels_available(0), threads};
    for (size_t i = 0; i < s->grid_count; i++) {
        const irf_field *field =
            model && i >= sums->channels ? &model->fields[i - sums->channels] : NULL;
        const int band = field || i < sums->channels ? sums->bandlimit : irf_weight_band(sums);
        if (!irf_nufft_create(&s->grids[i], band, field ? field->groups : 1, &s->tiles, &s->window,
                              workers))
            return false;
        if (field)
            irf_nufft_load(&s->grids[i], field, sums->spin);
        else
            irf_nufft_clear(&s->grids[i]);
    }
    return true;
}

irf_spreader *irf_spreader_create(const irf_sums *sums, const irf_model *model, int threads)
{
    irf_spreader *s = irf_allocate(1, sizeof *s);
    if (!s)
        return NULL;
    irf_window_create(&s->window, 0);
    s->sums = sums;
    s->model = model ? *model : (irf_model){0};
    s->capacity = capacity_for(sums);
    s->buffer = irf_allocate_uncleared(CHANNELS + sums->channels, s->capacity * sizeof(double));
    s->grid_count = sums->channels + (model ? sums->channels : 1);
    s->grids = irf_allocate(s->grid_count, sizeof *s->grids);
    if (s->buffer && s->grids &&
        irf_tiles_reserve(&s->tiles, s->capacity, grid_size(sums->bandlimit), threads) &&
        create_grids(s, model, threads))
        return s;
    irf_spreader_destroy(s);
    return NULL;
}

void irf_spreader_destroy(irf_spreader *s)
{
    if (!s)
        return;
    for (size_t i = 0; s->grids && i < s->grid_count; i++)
        irf_nufft_release(&s->grids[i]);
    irf_tiles_release(&s->tiles);
    irf_release(s->grids);
    irf_release(s->buffer);
    irf_release(s);
}

static void use_threads(const irf_spreader *s, int threads)
{
    for (size_t i = 0; i < s->grid_count; i++)
        s->grids[i].workers.threads = threads;
}

static void empty_grids(irf_spreader *s)
{
    const irf_sums *sums = s->sums;
    for (size_t channel = 0; s->on_grids > 0 && channel < sums->channels; channel++)
        irf_nufft_drain(&s->grids[channel], sums->spin, irf_channel_sums(sums, channel));
    if (s->on_grids > 0 && sums->has_weights)
        irf_nufft_drain(&s->grids[sums->channels], 0, irf_weight_sums(sums));
    s->on_grids = 0;
}

static void adopt_batch_means(irf_spreader *s, double batch_weight, int threads)
{
    empty_grids(s);
    for (size_t channel = 0; channel < s->sums->channels; channel++)
        irf_sums_move_mean(
            s->sums, channel,
            irf_dot(threads, s->waiting, run_at(s, WEIGHTS), run_at(s, CHANNELS + channel), NULL) /
                batch_weight);
}

static void spread_channel(const irf_spreader *s, size_t channel, int threads)
{
    const irf_sums *sums = s->sums;
    const double mean = sums->means[channel], *weights = run_at(s, WEIGHTS);
    double *values = run_at(s, CHANNELS + channel), *model = NULL;
    if (!sums->has_weights) {
        model = run_at(s, SCRATCH);
        irf_nufft_interpolate(&s->grids[sums->channels + channel], model);
    }
    const size_t count = s->waiting;
#pragma omp parallel for simd num_threads(irf_threads_for(threads, count))
    for (size_t p = 0; p < count; p++)
        values[p] -= mean;
    if (model)
        irf_combine(threads, count, -1, model, 1, values);
    double *totals = irf_channel_totals(sums, channel);
    totals[IRF_SUM_VALUES] += irf_dot(threads, count, weights, values, NULL);
    totals[IRF_SUM_SQUARES] +=
        irf_dot(threads, count, values, values, s->is_weighted ? weights : NULL);
    if (s->is_weighted)
        irf_products(threads, count, weights, values, values);
    irf_nufft_spread(&s->grids[channel], values);
}

static double weight_waiting(const irf_spreader *s)
{
    const double *weights = run_at(s, WEIGHTS);
    long double total = s->is_weighted ? 0 : (long double)s->waiting;
    for (size_t p = 0; s->is_weighted && p < s->waiting; p++)
        total += weights[p];
    return (double)total;
}

static void spread_batch(irf_spreader *s, int threads)
{
    const irf_sums *sums = s->sums;
    const double weight = weight_waiting(s);
    if (sums->has_weights && sums->spin == 0 && weight > OUTWEIGHS * sums->values[IRF_SUM_WEIGHT])
        adopt_batch_means(s, weight, threads);
    irf_tiles_sort(&s->tiles, &(irf_points){s->waiting, run_at(s, THETA), run_at(s, PHI), NULL},
                   threads);
    sums->values[IRF_SUM_WEIGHT] += weight;
    if (sums->has_weights)
        irf_nufft_spread(&s->grids[sums->channels], s->is_weighted ? run_at(s, WEIGHTS) : NULL);
    for (size_t channel = 0; channel < sums->channels; channel++)
        spread_channel(s, channel, threads);
    s->on_grids += s->waiting;
    s->waiting = 0;
    s->is_weighted = false;
    if ((double)s->on_grids > SAMPLES_PER_CELL * cells(sums->bandlimit))
        empty_grids(s);
}

/* A sample of weight 0 may have any value, and enters as 0. */
static void take_samples(irf_spreader *s, const irf_chunk *chunk, size_t first, size_t count,
                         int threads)
{
    const irf_points *points = &chunk->points;
    double *weights = run_at(s, WEIGHTS) + s->waiting;
    size_t used = 0;
    irf_copy(threads, count, points->theta + first, run_at(s, THETA) + s->waiting);
    irf_copy(threads, count, points->phi + first, run_at(s, PHI) + s->waiting);
#pragma omp parallel num_threads(irf_threads_for(threads, count))
    {
#pragma omp for reduction(+ : used)
        for (size_t p = 0; p < count; p++) {
            weights[p] = points->weights ? points->weights[first + p] : 1;
            used += weights[p] > 0;
        }
        for (size_t channel = 0; channel < s->sums->channels; channel++) {
            const double *from = irf_chunk_channel(chunk, s->model.first_channel + channel);
            double *to = run_at(s, CHANNELS + channel) + s->waiting;
#pragma omp for nowait
            for (size_t p = 0; p < count; p++)
                to[p] = weights[p] > 0 && !s->model.ignores_values
                            ? from[(first + p) * (size_t)chunk->parts]
                            : 0;
        }
    }
    s->sums->values[IRF_SUM_COUNT] += (double)used;
    s->is_weighted = s->is_weighted || points->weights;
    s->waiting += count;
}

void irf_spreader_add(irf_spreader *s, const irf_chunk *chunk, int threads)
{
    use_threads(s, threads);
    for (size_t first = 0; first < chunk->points.count;) {
        const size_t room = s->capacity - s->waiting, left = chunk->points.count - first;
        const size_t count = left < room ? left : room;
        take_samples(s, chunk, first, count, threads);
        first += count;
        if (s->waiting == s->capacity)
            spread_batch(s, threads);
    }
}

void irf_spreader_flush(irf_spreader *s, int threads)
{
    use_threads(s, threads);
    if (s->waiting > 0)
        spread_batch(s, threads);
    empty_grids(s);
}

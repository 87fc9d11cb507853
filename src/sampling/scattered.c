/* Points anywhere. A product of two harmonics is a trigonometric polynomial in theta of degree
 * below 2L - 1, so a non-uniform FFT replaces the samples, exactly, by 2L evenly spaced virtual
 * rings. */
#include "sampling/sampling.h"

#include "base/memory.h"
#include "harmonics/nufft.h"

#include <math.h>

/* Below both of these a second thread costs more than it saves. */
enum { THREADED_BANDLIMIT = 40, THREADED_POINTS = 4000 };

typedef struct scattered {
    irf_window window;
    irf_tiles tiles;
    irf_nufft nufft;
} scattered;

static double bytes(int bandlimit, size_t points, bool weighed)
{
    /* The weights take a grid twice as fine while they are made. */
    const double grid = 4 * pow(irf_nufft_grid_size(bandlimit) + 40, 2);
    return 20 * (double)points + (weighed ? 5 : 1) * grid;
}

static void stop(void *state)
{
    scattered *s = state;
    if (!s)
        return;
    irf_nufft_release(&s->nufft);
    irf_tiles_release(&s->tiles);
    irf_release(s);
}

static bool start(irf_sampling *sampling)
{
    const int bandlimit = sampling->bandlimit;
    irf_workers workers = sampling->workers;
    if (bandlimit < THREADED_BANDLIMIT && sampling->points.count < THREADED_POINTS)
        workers.threads = 1;
    sampling->rings = (irf_ring_set){irf_fft_size(bandlimit) / IRF_GROUP, NULL};
    scattered *s = sampling->state = irf_allocate(1, sizeof *s);
    if (!s)
        return false;
    irf_window_create(&s->window, 0);
    return irf_tiles_create(&s->tiles, &sampling->points, irf_nufft_grid_size(bandlimit),
                            workers.threads) &&
           irf_nufft_create(&s->nufft, bandlimit, sampling->rings.groups, &s->tiles, &s->window,
                            workers);
}

static void to_rings(const irf_sampling *sampling, const double *values, int spin, irf_field *field)
{
    scattered *s = sampling->state;
    irf_nufft_to_rings(&s->nufft, values, 1, spin, field);
}

static void to_samples(const irf_sampling *sampling, const irf_field *field, int spin,
                       double *values)
{
    scattered *s = sampling->state;
    irf_nufft_to_points(&s->nufft, field, spin, values);
}

static bool weigh_rings(const irf_sampling *sampling, irf_field *weights)
{
    const scattered *s = sampling->state;
    irf_nufft fine;
    const bool allocated = irf_nufft_create(&fine, weights->orders, weights->groups, &s->tiles,
                                            &s->window, s->nufft.workers);
    if (allocated)
        irf_nufft_to_rings(&fine, sampling->points.weights, sampling->weight_scale, 0, weights);
    irf_nufft_release(&fine);
    return allocated;
}

const irf_sampling_type irf_scattered_sampling = {
    IRF_SAMPLING_SCATTERED, bytes, start, stop, to_rings, to_samples, weigh_rings, NULL};

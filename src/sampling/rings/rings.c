/* Points that are cells of rings. The rings stand for themselves, so one FFT along each takes the
 * place of the non-uniform FFT. A missing cell is one of weight 0. */
#include "sampling/rings/rings.h"

#include "base/error.h"
#include "base/memory.h"
#include "sampling/rings/cost.h"
#include "sampling/rings/evenness.h"
#include "sampling/rings/folding.h"
#include "sampling/rings/spectra.h"

#include <math.h>

/* Below both of these a second thread costs more than it saves. */
enum { THREADED_BANDLIMIT = 40, THREADED_POINTS = 16000 };

/* So many rings are taken when they are asked for, however few points each has. */
enum { ALWAYS_ALLOWED = 1024 };

static double bytes(int bandlimit, size_t points, bool weighed)
{
    /* The engine allows for L pairs. A global grid has fewer than 0.6 sqrt(M). */
    const double more_pairs = fmax(0, 0.6 * sqrt((double)points) - bandlimit);
    return 20 * (double)points + (weighed ? 7.5 : 3) * 32 * bandlimit * more_pairs;
}

static void stop(void *state)
{
    if (state)
        irf_ring_spectra_release(state);
    irf_release(state);
}

static bool start(irf_sampling *sampling)
{
    const bool is_small =
        sampling->bandlimit < THREADED_BANDLIMIT && sampling->points.count < THREADED_POINTS;
    irf_ring_spectra *spectra = sampling->state = irf_allocate(1, sizeof *spectra);
    if (!spectra || !irf_ring_spectra_create(spectra, &sampling->lattice, sampling->bandlimit,
                                             is_small ? 1 : sampling->workers.threads))
        return false;
    sampling->rings = irf_rings_of(&spectra->slots);
    return true;
}

/* The rings are the samples' own, so the spin makes no difference. */
static void to_rings(const irf_sampling *sampling, const double *values, int spin, irf_field *field)
{
    (void)spin;
    irf_ring_spectra_analyse(sampling->state, values, field);
}

static void to_samples(const irf_sampling *sampling, const irf_field *field, int spin,
                       double *values)
{
    (void)spin;
    irf_ring_spectra_synthesize(sampling->state, field, values);
}

static bool weigh_rings(const irf_sampling *sampling, irf_field *weights)
{
    return irf_ring_spectra_weigh(sampling->state, sampling->points.weights, sampling->weight_scale,
                                  weights);
}

static irf_even_rings even_rings_of(const irf_sampling *sampling)
{
    const irf_ring_spectra *spectra = sampling->state;
    return (irf_even_rings){&spectra->slots, sampling->weight_scale, spectra->threads, false};
}

static bool weigh_evenly(const irf_sampling *sampling, irf_field *weights)
{
    irf_weigh_even_rings(even_rings_of(sampling), weights);
    return true;
}

static void multiply(const irf_sampling *sampling, const int *group_orders, irf_field *field)
{
    irf_multiply_even_rings(even_rings_of(sampling), group_orders, field);
}

static const irf_sampling_type any_rings = {IRF_SAMPLING_RINGS, bytes,      start,       stop,
                                            to_rings,           to_samples, weigh_rings, NULL};
static const irf_sampling_type even_rings = {
    IRF_SAMPLING_RINGS, bytes, start, stop, to_rings, to_samples, weigh_evenly, multiply};

irf_status irf_sampling_find_rings(irf_sampling *sampling, bool insists, irf_error *error)
{
    const irf_points *points = &sampling->points;
    const int bandlimit = sampling->bandlimit;
    const double tolerance = irf_lattice_tolerance(bandlimit);
    const size_t limit = irf_parallel_limit(points->count);
    irf_lattice *lattice = &sampling->lattice;
    if (!irf_lattice_find(lattice, points, tolerance,
                          insists && limit < ALWAYS_ALLOWED ? ALWAYS_ALLOWED : limit) ||
        !irf_lattice_weigh(lattice, points->weights))
        return irf_out_of_memory(error);
    if (lattice->pair_count > 0 &&
        (insists || irf_lattice_pays(lattice, points->count, bandlimit))) {
        sampling->type = irf_lattice_is_even(lattice) ? &even_rings : &any_rings;
        sampling->is_uniform = irf_lattice_is_uniform(lattice, sampling->weight_scale, bandlimit);
        return !irf_orders_are_uncoupled(lattice, bandlimit) ||
                       irf_check_quadrature(lattice, bandlimit, &sampling->is_exact)
                   ? IRF_OK
                   : irf_out_of_memory(error);
    }
    irf_lattice_release(lattice);
    return insists ? irf_fail(error, IRF_INVALID,
                              "the points are not within %.0e radians of rings of equally spaced "
                              "longitudes; leave the sampling to its default",
                              tolerance)
                   : IRF_OK;
}

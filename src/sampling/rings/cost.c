/* Rings spare the non-uniform FFT, but every iteration then runs on all of them, where scattered
 * points always become about 2L. And a long ring with few points costs its whole FFT. The times are
 * rough nanoseconds on one core; only their ratios matter. */
#include "sampling/rings/cost.h"

#include "harmonics/fft.h"
#include "sampling/rings/evenness.h"
#include "sampling/rings/slots.h"

#include <math.h>

/* A fit moves the weights and the values to the rings, and the model back. */
enum { TRANSFERS = 3, EVEN_ITERATIONS = 6, MOST_ITERATIONS = 200 };

static double iteration_time(double pairs, double bandlimit, bool couples_orders)
{
    return pairs * bandlimit * (0.08 * bandlimit + (couples_orders ? 28 : 8));
}

bool irf_lattice_pays(const irf_lattice *lattice, size_t point_count, int bandlimit)
{
    /* Gaps take many iterations, or at a low band-limit a matrix that costs about L of them. */
    const bool is_even = irf_lattice_is_even(lattice);
    const double iterations = is_even ? EVEN_ITERATIONS : fmin(bandlimit, MOST_ITERATIONS);
    const double pairs = (double)irf_lattice_groups(lattice, bandlimit) * IRF_GROUP;
    double on_rings = iterations * iteration_time(pairs, bandlimit, !is_even);
    for (size_t t = 0; t < lattice->pair_count; t++)
        on_rings += TRANSFERS * lattice->pairs[t].length * log2(2 * lattice->pairs[t].length);
    const double scattered = iterations * iteration_time(irf_fft_size(bandlimit), bandlimit, true) +
                             TRANSFERS * (40 * (double)point_count + 270 * pow(bandlimit, 2));
    return on_rings <= scattered;
}

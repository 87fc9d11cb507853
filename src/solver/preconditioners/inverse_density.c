#include "solver/preconditioners/inverse_density.h"

#include "base/error.h"
#include "base/memory.h"
#include "solver/preconditioners/division.h"
#include "solver/preconditioners/preconditioner.h"

#include <gsl/gsl_statistics_double.h>
#include <irf/harmonics.h>
#include <math.h>

static const double SMOOTHING = 0.8, FLOOR = 0.1, NEGLIGIBLE = 1e-2;

typedef struct inverse_density {
    irf_division division;
    irf_density_survey survey;
} inverse_density;

static double bytes(const irf_extent *extent)
{
    return irf_division_bytes(extent->bandlimit);
}

static void destroy(void *state)
{
    inverse_density *inverse = state;
    irf_division_release(&inverse->division);
    irf_release(inverse);
}

/* The degree to which a fit sees the density: its band-limit, unless the samples are too sparse for
 * that or the penalty takes over sooner. */
static double resolution(const irf_system *system)
{
    const double *penalty = system->penalty.by_degree;
    const int bandlimit = system->design.basis->bandlimit;
    int held = 1;
    while (held < bandlimit && penalty[held] < 1 + 2 * penalty[0])
        held++;
    return fmin(held < bandlimit ? held / 2.0 : held,
                sqrt((double)system->design.sampling->samples_used));
}

/* The density below which the division stops: a share of the median, since most of the weight may
 * stand in a small region. The median is that of values picked evenly by area. */
static double density_floor(const inverse_density *inverse)
{
    enum { PICKS = 1024 };
    const int pairs = irf_division_pairs(&inverse->division);
    double picks[PICKS];
    for (size_t i = 0; i < PICKS; i++) {
        const int pair = (int)(acos(((double)i + 0.5) / PICKS) / M_PI_2 * pairs);
        const irf_ring_values ring =
            irf_ring_product_values(&inverse->division.product, pair, i % 2);
        picks[i] = ring.first[i * 7919 % ring.count * ring.stride];
    }

    return FLOOR * fmin(1, fmax(gsl_stats_select(picks, 1, PICKS, PICKS / 2), 0.01));
}

/* Replaces the density on one ring by the ring's area over it, and enters the ring in the survey.
 */
static void invert_ring(irf_ring_values ring, double area, double lowest,
                        irf_density_survey *survey)
{
    size_t empty = 0;
    double least = INFINITY, greatest = 0;
    for (size_t i = 0; i < ring.count * ring.stride; i += ring.stride) {
        const double density = ring.first[i] > lowest ? ring.first[i] : lowest;
        empty += density == lowest;
        least = density < least ? density : least;
        greatest = density > greatest ? density : greatest;
        ring.first[i] = area / density;
    }
    const double share = (double)empty / (double)ring.count;
#pragma omp critical
    {
        survey->least = fmin(survey->least, least);
        survey->greatest = fmax(survey->greatest, greatest);
        *(share > 0.9 ? &survey->empty_bands : &survey->other_gaps) += share * area / (4 * M_PI);
    }
}

static void invert(inverse_density *inverse)
{
    const int pairs = irf_division_pairs(&inverse->division);
    const double lowest = density_floor(inverse);
    inverse->survey = (irf_density_survey){.least = INFINITY};
#pragma omp parallel for schedule(dynamic, IRF_GROUP)                                              \
    num_threads(inverse->division.transform.legendre.workers.threads)
    for (int pair = 0; pair < pairs; pair++)
        for (int south = 0; south < 2; south++)
            invert_ring(irf_ring_product_values(&inverse->division.product, pair, south),
                        irf_division_area(&inverse->division, pair), lowest, &inverse->survey);
}

static irf_status create(void **state, const irf_ingredients *from, irf_error *error)
{
    const irf_system *system = from->system;
    const irf_basis *basis = system->design.basis;
    const double degree = resolution(system);
    double smoothing[2 * IRF_MAX_BANDLIMIT];
    for (int l = 0; l < 2 * basis->bandlimit - 1; l++)
        smoothing[l] = exp(-SMOOTHING * l * l / degree / degree);
    inverse_density *inverse = *state = irf_allocate(1, sizeof *inverse);
    if (!inverse ||
        !irf_division_create(
            &inverse->division, irf_system_rings(system), from->density, basis->bandlimit,
            smoothing, (irf_division_accuracy){NEGLIGIBLE, {NEGLIGIBLE, system->allows_single}}))
        return irf_out_of_memory(error);
    for (int i = 0; i < basis->components * basis->bandlimit; i++)
        inverse->division.filter[i] = 1 / sqrt(1 + system->penalty.by_degree[i]);
    invert(inverse);
    return irf_monitor_poll(system->design.monitor, error);
}

static void apply(void *state, const irf_system *system, int columns, const double *residual,
                  double *step)
{
    inverse_density *inverse = state;
    for (size_t first = 0; first < columns * irf_length(system); first += irf_length(system))
        irf_divide(&inverse->division, residual + first, false, step + first);
}

irf_density_survey irf_survey_density(const void *state)
{
    return ((const inverse_density *)state)->survey;
}

const irf_preconditioner_type irf_inverse_density = {
    IRF_METHOD_INVERSE_DENSITY, true, bytes, create, destroy, apply, false};

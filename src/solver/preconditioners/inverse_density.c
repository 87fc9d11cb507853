#include "solver/preconditioners/inverse_density.h"

#include "base/error.h"
#include "base/memory.h"
#include "engines/rings/rings.h"
#include "harmonics/real_form.h"
#include "solver/preconditioners/low_degrees.h"
#include "solver/vectors.h"

#include <gsl/gsl_sort_double.h>
#include <irf/harmonics.h>
#include <math.h>

/* Fewer rings or longitudes cost iterations, and more save none. */
static const double RING_PAIRS_PER_DEGREE = 0.625, SMOOTHING = 0.8, FLOOR = 0.1, NEGLIGIBLE = 1e-2;
enum { LONGITUDES_PER_ORDER = 3 };

typedef struct inverse_density {
    irf_legendre legendre;
    irf_ring_product product;
    irf_field field;
    double *root_scale;  /* the square root of the plan's inverse metric, or NULL */
    irf_low_degrees low; /* where a penalty fills gaps */
    irf_density_survey survey;
} inverse_density;

static double bytes(int bandlimit)
{
    /* What the smoothing takes is less than the grid that the engine has just released. */
    return 70.0 * bandlimit * bandlimit + irf_low_degrees_bytes(bandlimit);
}

static void destroy(void *state)
{
    inverse_density *inverse = state;
    irf_ring_product_release(&inverse->product);
    irf_legendre_release(&inverse->legendre);
    irf_field_release(&inverse->field);
    irf_low_degrees_release(&inverse->low);
    irf_release(inverse->root_scale);
    irf_release(inverse);
}

/* The degree to which a fit sees the density: its band-limit, unless the samples are too sparse for
 * that or the penalty takes over sooner. */
static double resolution(const irf_plan *plan)
{
    int held = 1;
    while (held < plan->sampling.bandlimit &&
           plan->degree_penalty[held] < 1 + 2 * plan->degree_penalty[0])
        held++;
    const double by_penalty = held < plan->sampling.bandlimit ? held / 2.0 : held;
    return fmin(by_penalty, sqrt((double)plan->samples_used));
}

static void smooth_form(double degree, int band, double *form)
{
    double filter[2 * IRF_MAX_BANDLIMIT];
    for (int l = 0; l < band; l++)
        filter[l] = exp(-SMOOTHING * l * l / degree / degree);
    for (int m = 0; m < band; m++)
        for (int half = 0; half < (m ? 2 : 1); half++)
            for (int l = m; l < band; l++)
                *form++ *= filter[l];
}

/* The weights hold the density's harmonics up to degree 2L - 2, and all of them matter: cut at L,
 * it rings, and the iterations do not fall. */
static bool smooth_density(const irf_rings *rings, double degree, irf_field *density)
{
    const int band = rings->weights.orders;
    const irf_workers workers = rings->legendre.workers;
    const irf_accuracy in_doubles = {NEGLIGIBLE, false};
    irf_recurrence recurrence = {0};
    irf_legendre legendre = {0};
    double *form = irf_allocate_uncleared(irf_dimension(band), sizeof *form);
    bool allocated =
        form && irf_recurrence_create(&recurrence, band, workers.threads) &&
        irf_legendre_create(&legendre, &recurrence, rings->weights.groups, in_doubles, workers);
    if (allocated) {
        irf_legendre_analyse(&legendre, &rings->weights, form);
        smooth_form(degree, band, form);
        irf_legendre_release(&legendre);
        allocated =
            irf_legendre_create(&legendre, &recurrence, density->groups, in_doubles, workers);
    }
    if (allocated)
        irf_legendre_synthesize(&legendre, form, density);
    irf_legendre_release(&legendre);
    irf_recurrence_release(&recurrence);
    irf_release(form);
    return allocated;
}

static double ring_area(int pair, int pairs)
{
    return M_PI * M_PI / pairs * sin(M_PI * (pair + 0.5) / (2 * pairs));
}

/* The density below which the division stops: a share of the median, since most of the weight may
 * stand in a small region. The median is that of values picked evenly by area. */
static double density_floor(const inverse_density *inverse)
{
    enum { PICKS = 1024 };
    const int pairs = inverse->legendre.groups * IRF_GROUP;
    double picks[PICKS];
    for (size_t i = 0; i < PICKS; i++) {
        const int pair = (int)(acos(((double)i + 0.5) / PICKS) / M_PI_2 * pairs);
        const irf_ring_values ring = irf_ring_product_values(&inverse->product, pair, i % 2);
        picks[i] = ring.first[i * 7919 % ring.count * ring.stride];
    }
    gsl_sort(picks, 1, PICKS);
    return FLOOR * fmin(1, fmax(picks[PICKS / 2], 0.01));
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
    const int pairs = inverse->legendre.groups * IRF_GROUP;
    const double lowest = density_floor(inverse);
    inverse->survey = (irf_density_survey){.least = INFINITY};
#pragma omp parallel for schedule(dynamic, IRF_GROUP) num_threads(inverse->legendre.workers.threads)
    for (int pair = 0; pair < pairs; pair++)
        for (int south = 0; south < 2; south++)
            invert_ring(irf_ring_product_values(&inverse->product, pair, south),
                        ring_area(pair, pairs), lowest, &inverse->survey);
}

static irf_status create(void **state, irf_plan *plan, irf_error *error)
{
    const irf_rings *rings = plan->engine;
    const int bandlimit = plan->sampling.bandlimit;
    const int groups = (int)ceil(RING_PAIRS_PER_DEGREE * bandlimit / IRF_GROUP);
    inverse_density *inverse = *state = irf_allocate(1, sizeof *inverse);
    irf_field density = {0};
    const bool allocated =
        inverse && irf_field_create(&density, rings->weights.orders, groups) &&
        smooth_density(rings, resolution(plan), &density) &&
        irf_legendre_create(&inverse->legendre, &rings->recurrence, groups,
                            (irf_accuracy){NEGLIGIBLE, true}, rings->legendre.workers) &&
        irf_ring_product_create(&inverse->product, &inverse->legendre, &density,
                                LONGITUDES_PER_ORDER);
    irf_field_release(&density);
    if (!allocated || !irf_field_create(&inverse->field, bandlimit, groups))
        return irf_out_of_memory(error);
    invert(inverse);
    if (plan->penalty) {
        const bool has_gaps =
            inverse->survey.empty_bands + inverse->survey.other_gaps > IRF_NOTABLE_GAPS ||
            plan->samples_used < plan->dimension;
        inverse->root_scale = irf_allocate_uncleared(plan->dimension, sizeof(double));
        if (!inverse->root_scale || (has_gaps && !irf_low_degrees_create(&inverse->low, plan)))
            return irf_out_of_memory(error);
        for (size_t i = 0; i < plan->dimension; i++)
            inverse->root_scale[i] = sqrt(plan->inverse_metric[i]);
    }
    return irf_monitor_poll(&plan->sampling.monitor, error);
}

static void apply(void *state, const irf_plan *plan, int parts, const double *residual,
                  double *step)
{
    inverse_density *inverse = state;
    const size_t n = plan->dimension;
    for (int part = 0; part < parts; part++) {
        const double *in = residual + part * n;
        double *out = step + part * n;
        if (inverse->root_scale)
            irf_products(irf_plan_threads(plan), n, inverse->root_scale, in, out);
        irf_legendre_synthesize(&inverse->legendre, inverse->root_scale ? out : in,
                                &inverse->field);
        irf_ring_product_apply(&inverse->product, &inverse->field);
        irf_legendre_analyse(&inverse->legendre, &inverse->field, out);
        irf_products(irf_plan_threads(plan), n, inverse->root_scale, out, out);
    }
    irf_low_degrees_add(&inverse->low, plan, parts, residual, step);
}

irf_density_survey irf_survey_density(const void *state)
{
    return ((const inverse_density *)state)->survey;
}

const irf_preconditioner_type irf_inverse_density = {
    IRF_METHOD_INVERSE_DENSITY, true, bytes, create, destroy, apply};

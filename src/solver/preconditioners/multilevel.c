/* For gaps that a penalty fills. Outside a gap A multiplies by the density, and inside it is the
 * penalty, which weighs each degree differently. No one filter inverts both. So take kernels psi of
 * several widths, centred everywhere, and divide each by its own energy:
 *
 *     d_j(x) = psi^T A psi / psi^T psi = (density * psi^2)(x) + the penalty's mean over psi
 *     M^-1   = 1 / (D + penalty) + sum_j F_j Y^T [area (1 / d_j - 1 / d_j,observed)] Y F_j
 *              + an exact solve of the lowest degrees
 *
 * F_j is the spectrum of level j's kernel. The first term is right where the samples have their
 * usual density D, so a level adds only what it finds beyond that.
 *
 * This is additive multilevel diagonal scaling: X. Zhang, "Multilevel Schwarz methods", Numerische
 * Mathematik 63, 1992. */
#include "solver/preconditioners/preconditioner.h"

#include "base/error.h"
#include "base/memory.h"
#include "harmonics/vectors.h"
#include "solver/factorisation.h"
#include "solver/preconditioners/division.h"
#include "solver/preconditioners/zonal_kernel.h"

#include <irf/harmonics.h>
#include <math.h>

enum { MAX_LEVELS = 16 };

/* The numbers come from a search for the fewest iterations on the oceans and a masked sky. */
typedef struct level_shape {
    double share;  /* of the band-limit */
    double kaiser; /* the kernel's shape */
    /* Neighbouring levels overlap. Factors on a level's term and on its density make up for it. */
    double weight, density;
} level_shape;

/* A gap's edge must not show through a kernel's tails, so the lighter the penalty on its degrees,
 * the lower they are. */
static level_shape shape_of(int level)
{
    static const level_shape finest[] = {{1, 3.5, 1.25, 1}, {1, 7.5, 1, 1.5}};
    return level < 2 ? finest[level]
                     : (level_shape){ldexp(1, 1 - level), fmin(6 + 1.5 * level, 15), 1, 1.5};
}

typedef struct multilevel {
    irf_division levels[MAX_LEVELS];
    int level_count;
    double observed;  /* D */
    double *diagonal; /* 1 / (D + penalty) */
    irf_factorisation low_degrees;
    double *scratch;
} multilevel;

/* As many degrees as keep their solve cheap beside the rest of an iteration. */
static int low_bandlimit(int bandlimit, int components)
{
    return (int)ceil(fmin(80, 0.7 * pow(bandlimit, 0.75)) / sqrt(components));
}

static double bytes(const irf_extent *extent)
{
    const int low = low_bandlimit(extent->bandlimit, extent->components);
    return 2.5 * irf_division_bytes(extent->bandlimit) +
           irf_factorisation_bytes(extent->components * irf_dimension(low), extent->bandlimit);
}

static void destroy(void *state)
{
    multilevel *ml = state;
    for (int j = 0; j < ml->level_count; j++)
        irf_division_release(&ml->levels[j]);
    irf_factorisation_release(&ml->low_degrees);
    irf_release(ml->diagonal);
    irf_release(ml->scratch);
    irf_release(ml);
}

/* Writes a level's spectrum, which fades where the penalty outweighs the samples, and returns the
 * penalty's mean over it. Of a spin's two penalties it takes the heavier. */
static double design_kernel(const irf_system *system, int bandlimit, double shape, double *spectrum)
{
    const irf_basis *basis = system->design.basis;
    const double *first = system->penalty.by_degree,
                 *last = first + (ptrdiff_t)(basis->components - 1) * basis->bandlimit;
    double energy = 0, penalised = 0;
    irf_kaiser_spectrum(bandlimit, shape, spectrum);
    for (int l = 0; l < bandlimit; l++) {
        const double penalty = fmax(first[l], last[l]);
        spectrum[l] /= sqrt(1 + penalty);
        energy += (2 * l + 1) * spectrum[l] * spectrum[l];
        penalised += (2 * l + 1) * spectrum[l] * spectrum[l] * penalty;
    }
    return penalised / energy;
}

/* The smoothed density's mean over the samples' weight, which is its mean square. */
static double observed_density(const irf_division *level)
{
    double sum = 0;
    for (int i = 0; i < 2 * irf_division_pairs(level); i++) {
        const irf_ring_values ring = irf_ring_product_values(&level->product, i / 2, i % 2);
        double squares = 0;
        for (size_t k = 0; k < ring.count * ring.stride; k += ring.stride)
            squares += ring.first[k] * ring.first[k];
        sum += squares / (double)ring.count * irf_division_area(level, i / 2);
    }
    return sum / (4 * M_PI);
}

/* Replaces the smoothed density by the factor in square brackets above. */
static void invert(const irf_division *level, level_shape shape, double penalty, double observed)
{
    const double covered = 1 / (shape.density * observed + penalty);

#pragma omp parallel for schedule(dynamic, 2 * IRF_GROUP)                                          \
    num_threads(level->transform.legendre.workers.threads)
    for (int i = 0; i < 2 * irf_division_pairs(level); i++) {
        const irf_ring_values ring = irf_ring_product_values(&level->product, i / 2, i % 2);
        const double area = shape.weight * irf_division_area(level, i / 2);
        for (size_t k = 0; k < ring.count * ring.stride; k += ring.stride) {
            const double density = ring.first[k] > 0 ? shape.density * ring.first[k] : 0;
            const double beyond = 1 / (density + penalty) - covered;
            ring.first[k] = beyond > 0 ? area * beyond : 0;
        }
    }
}

/* A level's energies reach down to its penalty, and its rounding must stay well below that. */
static const double LEAST_ENERGY = 1e-12, SINGLE_ENERGY = 1e-5;

static bool add_level(multilevel *ml, const irf_ingredients *from, level_shape shape)
{
    const irf_system *system = from->system;
    const irf_basis *basis = system->design.basis;
    const int bandlimit = (int)(shape.share * basis->bandlimit);
    double spectrum[IRF_MAX_BANDLIMIT], smoothing[2 * IRF_MAX_BANDLIMIT];
    const double penalty =
        fmax(design_kernel(system, bandlimit, shape.kaiser, spectrum), LEAST_ENERGY);
    /* Where the penalty outweighs the samples, a gap makes little difference. */
    if (penalty > 1)
        return true;
    irf_division *level = &ml->levels[ml->level_count++];
    const irf_division_accuracy accuracy = {
        LEAST_ENERGY, {1e-2 * sqrt(penalty), system->allows_single && penalty > SINGLE_ENERGY}};
    if (!irf_squared_kernel(bandlimit, spectrum, smoothing) ||
        !irf_division_create(level, irf_system_rings(system), from->density, bandlimit, smoothing,
                             accuracy))
        return false;
    for (ptrdiff_t set = 0; set < basis->components; set++)
        irf_copy(1, (size_t)bandlimit, spectrum, level->filter + set * basis->bandlimit);
    if (ml->level_count == 1)
        ml->observed = observed_density(level);
    invert(level, shape, penalty, ml->observed);
    return true;
}

static irf_status add_low_degrees(multilevel *ml, const irf_system *system, int bandlimit,
                                  irf_error *error)
{
    const irf_status status = irf_factorisation_create(&ml->low_degrees, system, bandlimit, error);
    if (status != IRF_OK)
        return status;
    /* If these degrees are singular so is the fit, and the check will say so. */
    if (ml->low_degrees.shift > 0)
        irf_factorisation_release(&ml->low_degrees);
    ml->scratch = irf_allocate(2 * ml->low_degrees.size, sizeof(double));
    return ml->scratch ? IRF_OK : irf_out_of_memory(error);
}

static irf_status create(void **state, const irf_ingredients *from, irf_error *error)
{
    const irf_system *system = from->system;
    const irf_basis *basis = system->design.basis;
    const int low = low_bandlimit(basis->bandlimit, basis->components);
    multilevel *ml = *state = irf_allocate(1, sizeof *ml);
    if (!ml)
        return irf_out_of_memory(error);
    ml->observed = 1;
    /* The exact solve leaves nothing for a level of scarcely more degrees. */
    for (int j = 0; j < MAX_LEVELS && shape_of(j).share * basis->bandlimit > 1.3 * low; j++) {
        const irf_status status = add_level(ml, from, shape_of(j))
                                      ? irf_monitor_poll(system->design.monitor, error)
                                      : irf_out_of_memory(error);
        if (status != IRF_OK)
            return status;
    }
    ml->diagonal = irf_allocate_uncleared(basis->length, sizeof(double));
    if (!ml->diagonal)
        return irf_out_of_memory(error);
    for (size_t i = 0; i < basis->length; i++)
        ml->diagonal[i] =
            1 / (ml->observed + (system->penalty.weights ? system->penalty.weights[i] : 0));
    return add_low_degrees(ml, system, low, error);
}

static void apply(void *state, const irf_system *system, int columns, const double *residual,
                  double *step)
{
    multilevel *ml = state;
    const size_t n = irf_length(system);
    for (size_t first = 0; first < columns * n; first += n) {
        irf_products(irf_threads(&system->design), n, ml->diagonal, residual + first, step + first);
        for (int j = 0; j < ml->level_count; j++)
            irf_divide(&ml->levels[j], residual + first, true, step + first);
    }
    irf_factorisation_solve(&ml->low_degrees, (size_t)columns, residual, step, ml->scratch);
}

const irf_preconditioner_type irf_multilevel = {.method = IRF_METHOD_MULTILEVEL,
                                                .needs_rings = true,
                                                .reaches_gaps = true,
                                                .bytes = bytes,
                                                .create = create,
                                                .destroy = destroy,
                                                .apply = apply};

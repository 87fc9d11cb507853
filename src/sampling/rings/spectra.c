/* One complex transform serves a pair: the northern ring is its real part, and the southern its
 * imaginary part. Order m is frequency m mod n, turned by the ring's origin, so short rings alias
 * exactly. A group's spectra are staged, and then moved to or from its tiles together. */
#include "sampling/rings/spectra.h"

#include "base/memory.h"
#include "harmonics/direct.h"

#include <omp.h>
#include <string.h>

enum { AHEAD = 4 }; /* orders whose tiles are fetched before their time */

/* A thread's share of the scratch. */
typedef struct workspace {
    int orders;
    fftw_complex *line, *spare;
    fftw_complex *phases; /* exp(-i m origin) */
    double origin;        /* 0 until there are any */
    fftw_complex *stage;  /* a run of orders for each side of each of a group's pairs */
} workspace;

/* An odd number of cache lines, so that the runs fall in different cache sets. */
static size_t run_length(int orders)
{
    return 4 * (((size_t)orders + 3) / 4 | 1);
}

static size_t scratch_length(const irf_ring_spectra *spectra, int orders)
{
    return 2 * spectra->line_length + (2 * IRF_GROUP + 1) * run_length(orders);
}

static workspace workspace_in(const irf_ring_spectra *spectra, fftw_complex *scratch, int orders)
{
    fftw_complex *line = scratch + omp_get_thread_num() * scratch_length(spectra, orders);
    fftw_complex *phases = line + 2 * spectra->line_length;
    return (workspace){orders, line, line + spectra->line_length,
                       phases, 0,    phases + run_length(orders)};
}

static fftw_complex *staged(const workspace *w, int t, int side)
{
    return w->stage + (size_t)(2 * t + side) * run_length(w->orders);
}

bool irf_ring_spectra_create(irf_ring_spectra *spectra, const irf_lattice *lattice, int bandlimit,
                             int threads)
{
    *spectra = (irf_ring_spectra){.lattice = lattice, .orders = bandlimit, .threads = threads};
    if (!irf_slots_create(&spectra->slots, lattice, bandlimit))
        return false;
    const size_t slots = (size_t)spectra->slots.groups * IRF_GROUP;
    spectra->transforms = irf_allocate(slots, sizeof(void *));
    spectra->dfts.items = irf_allocate(slots, sizeof(irf_dft));
    if (!spectra->transforms || !spectra->dfts.items)
        return false;
    for (size_t slot = 0; slot < slots; slot++)
        if (spectra->slots.pairs[slot])
            spectra->transforms[slot] =
                irf_dft_request(&spectra->dfts, spectra->slots.pairs[slot]->length);
    spectra->line_length = irf_dft_line_length(&spectra->dfts);
    spectra->scratch =
        irf_allocate_uncleared(threads * scratch_length(spectra, bandlimit), sizeof(fftw_complex));
    return spectra->scratch &&
           irf_dft_plan(&spectra->dfts, spectra->scratch, spectra->scratch + spectra->line_length);
}

void irf_ring_spectra_release(irf_ring_spectra *spectra)
{
    irf_slots_release(&spectra->slots);
    irf_release(spectra->transforms);
    irf_dft_release(&spectra->dfts);
    irf_release(spectra->scratch);
    *spectra = (irf_ring_spectra){0};
}

/* Multiplies order m by exp(-i m origin). Each phase is a product of at most log2 m exact ones. */
static void turn(workspace *w, double origin, fftw_complex *orders)
{
    if (origin == 0)
        return;
    w->phases[0] = 1;
    for (int known = 1; known < w->orders && origin != w->origin; known *= 2) {
        const fftw_complex step = irf_phase(known, -origin);
        for (int m = known; m < 2 * known && m < w->orders; m++)
            w->phases[m] = irf_times(w->phases[m - known], step);
    }
    w->origin = origin;
    for (int m = 1; m < w->orders; m++)
        orders[m] = irf_times(orders[m], w->phases[m]);
}

/* The members from j on that are neighbours both among the values and on the ring. */
static size_t run_from(const irf_lattice *lattice, const irf_sample_ring *ring, int length,
                       size_t j, int *cell)
{
    *cell = irf_cell(lattice, ring, length, j);
    if (ring->first_cell < 0 || lattice->parallels.order)
        return 1;
    const size_t members = ring->members.count - j, cells = (size_t)(length - *cell);
    return members < cells ? members : cells;
}

/* `part` is the real or the imaginary part of a line. NULL values are all 1. */
static void add_to_cells(const irf_lattice *lattice, const irf_sample_ring *ring, int length,
                         const double *values, double *part)
{
    for (size_t j = 0, run; j < ring->members.count; j += run) {
        int cell;
        run = run_from(lattice, ring, length, j, &cell);
        const size_t p = irf_member(&lattice->parallels, &ring->members, j);
        for (size_t i = 0; i < run; i++)
            part[2 * (cell + i)] += values ? values[p + i] : 1;
    }
}

static void copy_from_cells(const irf_lattice *lattice, const irf_sample_ring *ring, int length,
                            const double *part, double *values)
{
    for (size_t j = 0, run; j < ring->members.count; j += run) {
        int cell;
        run = run_from(lattice, ring, length, j, &cell);
        const size_t p = irf_member(&lattice->parallels, &ring->members, j);
        for (size_t i = 0; i < run; i++)
            values[p + i] = part[2 * (cell + i)];
    }
}

/* From the spectrum of north + i south, `scale` times the spectrum of each. */
static void separate(const fftw_complex *both, int length, int orders, double scale,
                     fftw_complex *north, fftw_complex *south)
{
    north[0] = scale * creal(both[0]);
    south[0] = scale * cimag(both[0]);
    for (int m = 1; m < orders && m < length; m++) {
        const fftw_complex plus = both[m], minus = conj(both[length - m]), gap = plus - minus;
        north[m] = scale / 2 * (plus + minus);
        south[m] = scale / 2 * irf_make_complex(cimag(gap), -creal(gap));
    }
    for (int m = length; m < orders; m++) {
        north[m] = north[m - length];
        south[m] = south[m - length];
    }
}

/* The line whose transform is north + i south, given the conjugates of their orders. */
static void combine(const fftw_complex *north, const fftw_complex *south, int orders, int length,
                    fftw_complex *line)
{
    memset(line, 0, (size_t)length * sizeof *line);
    line[0] = irf_make_complex(creal(north[0]), creal(south[0]));
    for (int m = 1, k = 0; m < orders; m++) {
        const fftw_complex turned = irf_make_complex(-cimag(south[m]), creal(south[m]));
        k = k + 1 < length ? k + 1 : 0;
        line[k] += north[m] + turned;
        line[k ? length - k : 0] += conj(north[m] - turned);
    }
}

/* Stages the orders of a slot's pair, without the turn by their origins. */
static void transform_pair(const irf_ring_spectra *spectra, const workspace *w, int slot,
                           const double *values, double scale)
{
    const irf_ring_pair *pair = spectra->slots.pairs[slot];
    memset(w->line, 0, (size_t)pair->length * sizeof *w->line);
    for (int side = 0; side < 2; side++)
        add_to_cells(spectra->lattice, &pair->sides[side], pair->length, values,
                     (double *)w->line + side);
    separate(irf_dft_run(spectra->transforms[slot], w->line, w->spare), pair->length, w->orders,
             scale, staged(w, slot % IRF_GROUP, 0), staged(w, slot % IRF_GROUP, 1));
}

static void stage_even_ring(const irf_ring_pair *pair, double weight, int count,
                            fftw_complex *orders)
{
    memset(orders, 0, (size_t)count * sizeof *orders);
    const int period = pair->theta > 0 ? pair->length : count;
    for (int m = 0; m < count; m += period)
        orders[m] = weight;
}

/* What is analysed: any values, or the weights that the lattice was weighed with. */
typedef struct source {
    const double *values;
    double scale;
    bool is_weights;
} source;

static void stage_slot(const irf_ring_spectra *spectra, workspace *w, int slot, source from)
{
    const irf_ring_pair *pair = spectra->slots.pairs[slot];
    if (pair && !(from.is_weights && pair->sides[0].is_even && pair->sides[1].is_even))
        transform_pair(spectra, w, slot, from.values, from.scale);
    for (int side = 0; side < 2; side++) {
        fftw_complex *orders = staged(w, slot % IRF_GROUP, side);
        if (!pair) {
            memset(orders, 0, (size_t)w->orders * sizeof *orders);
            continue;
        }
        if (from.is_weights && pair->sides[side].is_even)
            stage_even_ring(pair, from.scale * pair->sides[side].weight, w->orders, orders);
        turn(w, pair->sides[side].origin, orders);
    }
}

static void write_tiles(const workspace *w, int group, irf_field *field)
{
    for (int m = 0; m < w->orders; m++) {
        double *tile = irf_field_row(field, m) + (size_t)group * IRF_TILE;
        if (m + AHEAD < w->orders)
            irf_prefetch_tile(tile + AHEAD * field->stride);
        for (int side = 0; side < 2; side++, tile += IRF_SOUTH_RE)
            for (int t = 0; t < IRF_GROUP; t++) {
                tile[IRF_NORTH_RE + t] = creal(staged(w, t, side)[m]);
                tile[IRF_NORTH_IM + t] = cimag(staged(w, t, side)[m]);
            }
    }
}

/* It stages the conjugates, which the transform with a negative exponent takes back. */
static void read_tiles(const workspace *w, int group, const irf_field *field)
{
    for (int m = 0; m < w->orders; m++) {
        const double *tile = irf_field_row(field, m) + (size_t)group * IRF_TILE;
        if (m + AHEAD < w->orders)
            irf_prefetch_tile(tile + AHEAD * field->stride);
        for (int side = 0; side < 2; side++, tile += IRF_SOUTH_RE)
            for (int t = 0; t < IRF_GROUP; t++)
                staged(w, t, side)[m] =
                    irf_make_complex(tile[IRF_NORTH_RE + t], -tile[IRF_NORTH_IM + t]);
    }
}

static void analyse(const irf_ring_spectra *spectra, source from, fftw_complex *scratch, int orders,
                    irf_field *field)
{
#pragma omp parallel num_threads(spectra->threads)
    {
        workspace w = workspace_in(spectra, scratch, orders);
#pragma omp for schedule(dynamic)
        for (int group = spectra->slots.groups - 1; group >= 0; group--) {
            for (int t = 0; t < IRF_GROUP; t++)
                stage_slot(spectra, &w, group * IRF_GROUP + t, from);
            write_tiles(&w, group, field);
        }
    }
}

void irf_ring_spectra_analyse(const irf_ring_spectra *spectra, const double *values,
                              irf_field *field)
{
    analyse(spectra, (source){values, 1, false}, spectra->scratch, spectra->orders, field);
}

bool irf_ring_spectra_weigh(const irf_ring_spectra *spectra, const double *weights, double scale,
                            irf_field *field)
{
    const int orders = 2 * spectra->orders - 1;
    fftw_complex *scratch = irf_allocate_uncleared(
        spectra->threads * scratch_length(spectra, orders), sizeof(fftw_complex));
    if (!scratch)
        return false;
    analyse(spectra, (source){weights, scale, true}, scratch, orders, field);
    irf_release(scratch);
    return true;
}

static void synthesize_slot(const irf_ring_spectra *spectra, workspace *w, int slot, double *values)
{
    const irf_ring_pair *pair = spectra->slots.pairs[slot];
    const int t = slot % IRF_GROUP;
    for (int side = 0; side < 2; side++)
        turn(w, pair->sides[side].origin, staged(w, t, side));
    combine(staged(w, t, 0), staged(w, t, 1), w->orders, pair->length, w->line);
    const fftw_complex *both = irf_dft_run(spectra->transforms[slot], w->line, w->spare);
    for (int side = 0; side < 2; side++)
        copy_from_cells(spectra->lattice, &pair->sides[side], pair->length,
                        (const double *)both + side, values);
}

void irf_ring_spectra_synthesize(const irf_ring_spectra *spectra, const irf_field *field,
                                 double *values)
{
#pragma omp parallel num_threads(spectra->threads)
    {
        workspace w = workspace_in(spectra, spectra->scratch, spectra->orders);
#pragma omp for schedule(dynamic)
        for (int group = spectra->slots.groups - 1; group >= 0; group--) {
            read_tiles(&w, group, field);
            for (int slot = group * IRF_GROUP; slot < (group + 1) * IRF_GROUP; slot++)
                if (spectra->slots.pairs[slot])
                    synthesize_slot(spectra, &w, slot, values);
        }
    }
}

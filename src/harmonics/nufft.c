/* Points are spread on a grid, each row is transformed in phi, and then each column is carried in
 * theta from the grid to the rings. An even and an odd order share one column, since their
 * symmetries tell them apart. */
#include "harmonics/nufft.h"

#include "base/memory.h"
#include "harmonics/direct.h"

#include <math.h>
#include <omp.h>
#include <string.h>

enum {
    MARGIN = IRF_WINDOW_MAX / 2,
    BLOCK = 4, /* columns that move together: two cache lines of each row */
    FORWARD = 0,
    BACKWARD = 1,
    PREFETCH_ROWS = 16
};

int irf_nufft_grid_size(int band)
{
    return irf_fft_size(band > 16 ? 4 * band : 64);
}

static int last_row(const irf_nufft *nufft)
{
    return nufft->grid.size / 2 + MARGIN;
}

static double *row_at(const irf_nufft *nufft, int j)
{
    return nufft->grid.origin + j * nufft->grid.stride;
}

/* A thread's scratch is BLOCK columns and two more lines, each long enough for either transform. */
static size_t line_length(const irf_nufft *nufft)
{
    return (size_t)(nufft->grid.size > nufft->circle ? nufft->grid.size : nufft->circle) + 4;
}

static fftw_complex *line_at(const irf_nufft *nufft, int line)
{
    return nufft->scratch +
           ((size_t)omp_get_thread_num() * (BLOCK + 2) + line) * line_length(nufft);
}

bool irf_nufft_create(irf_nufft *nufft, int band, int groups, const irf_tiles *tiles,
                      const irf_window *window, irf_workers workers)
{
    const int least = irf_nufft_grid_size(band);
    const int size = least > tiles->grid_size ? least : tiles->grid_size;
    /* A row is an odd number of cache lines, so that a column uses all the cache's sets. */
    const ptrdiff_t stride = size + 5 * MARGIN;
    *nufft = (irf_nufft){.grid = {window, tiles, NULL, stride, size},
                         .workers = workers,
                         .band = band,
                         .circle = 4 * groups * IRF_GROUP};
    const size_t line = line_length(nufft);
    nufft->cells =
        irf_allocate_uncleared((size_t)(last_row(nufft) + MARGIN + 1) * stride, sizeof(double));
    nufft->correction = irf_allocate((size_t)band + 1, sizeof(double));
    nufft->shift = irf_allocate((size_t)band, sizeof(fftw_complex));
    nufft->scratch =
        irf_allocate_uncleared((size_t)workers.threads * (BLOCK + 2) * line, sizeof(fftw_complex));
    if (!nufft->cells || !nufft->correction || !nufft->shift || !nufft->scratch)
        return false;
    nufft->grid.origin = nufft->cells + MARGIN * stride + MARGIN;
    for (int k = 0; k < band; k++) {
        nufft->correction[k] = 1 / irf_window_transform(window, (double)k / size);
        nufft->shift[k] = nufft->correction[k] / nufft->circle * irf_phase(k, M_PI / nufft->circle);
    }
    fftw_complex *in = nufft->scratch, *out = in + line;
    nufft->rows[FORWARD] = irf_fft_plan_real(size, nufft->grid.origin, FFTW_FORWARD);
    nufft->rows[BACKWARD] = irf_fft_plan_real(size, nufft->grid.origin, FFTW_BACKWARD);
    nufft->columns = irf_fft_plan_complex(size, in, out, FFTW_FORWARD);
    nufft->circles = irf_fft_plan_complex(nufft->circle, in, out, FFTW_FORWARD);
    return nufft->rows[FORWARD] && nufft->rows[BACKWARD] && nufft->columns && nufft->circles;
}

void irf_nufft_release(irf_nufft *nufft)
{
    irf_fft_destroy(nufft->rows[FORWARD]);
    irf_fft_destroy(nufft->rows[BACKWARD]);
    irf_fft_destroy(nufft->columns);
    irf_fft_destroy(nufft->circles);
    irf_release(nufft->cells);
    irf_release(nufft->correction);
    irf_release(nufft->shift);
    irf_release(nufft->scratch);
    *nufft = (irf_nufft){0};
}

/* The product without C's care for infinities, which is slow. */
static inline fftw_complex times(fftw_complex a, fftw_complex b)
{
    return irf_make_complex(creal(a) * creal(b) - cimag(a) * cimag(b),
                            creal(a) * cimag(b) + cimag(a) * creal(b));
}

/* Copies the band from one spectrum to another, correcting it and moving it half a ring `sign`. The
 * copy is reversed, so that a forward transform inverts it: a small fit spends much time on plans.
 */
static void move_band(const irf_nufft *nufft, const fftw_complex *from, int from_length, int sign,
                      fftw_complex *to, int to_length)
{
    const int band = nufft->band;
    to[0] = times(from[0], nufft->shift[0]);
    for (int k = 1; k < band; k++) {
        const fftw_complex shift = sign > 0 ? nufft->shift[k] : conj(nufft->shift[k]);
        to[to_length - k] = times(from[k], shift);
        to[k] = times(from[from_length - k], conj(shift));
    }
    memset(to + band, 0, (size_t)(to_length - 2 * band + 1) * sizeof *to);
}

static int columns_from(const irf_nufft *nufft, int first_order)
{
    const int columns = (nufft->band - first_order + 1) / 2;
    return columns < BLOCK ? columns : BLOCK;
}

/* `parity` is 1 if the even orders are even in theta, and -1 if they are odd. */
static void gather_columns(const irf_nufft *nufft, int first_order, double parity)
{
    const int size = nufft->grid.size, count = columns_from(nufft, first_order);
    const size_t line = line_length(nufft);
    fftw_complex *columns = line_at(nufft, 0);
    for (int c = 0; c < count; c++)
        memset(columns + c * line, 0, (size_t)size * sizeof *columns);
    for (int j = -MARGIN; j <= last_row(nufft); j++) {
        const fftw_complex *row = (fftw_complex *)row_at(nufft, j) + first_order;
        if (j + PREFETCH_ROWS <= last_row(nufft)) {
            __builtin_prefetch((const double *)row + PREFETCH_ROWS * nufft->grid.stride);
            __builtin_prefetch((const double *)row + PREFETCH_ROWS * nufft->grid.stride + 8);
        }
        const int here = j < 0 ? j + size : j, mirror = j > 0 ? size - j : -j;
        for (ptrdiff_t c = 0; c < count; c++) {
            const fftw_complex even = row[2 * c] * nufft->correction[first_order + 2 * c];
            const fftw_complex odd = row[2 * c + 1] * nufft->correction[first_order + 2 * c + 1];
            columns[c * line + here] += even + odd;
            columns[c * line + mirror] += parity * (even - odd);
        }
    }
}

static void scatter_columns(const irf_nufft *nufft, int first_order, double parity)
{
    const int size = nufft->grid.size, count = columns_from(nufft, first_order);
    const size_t line = line_length(nufft);
    const fftw_complex *columns = line_at(nufft, 0);
    for (int j = -MARGIN; j <= last_row(nufft); j++) {
        fftw_complex *row = (fftw_complex *)row_at(nufft, j) + first_order;
        const int here = j < 0 ? j + size : j, mirror = j > 0 ? size - j : -j;
        for (ptrdiff_t c = 0; c < count; c++) {
            const fftw_complex a = columns[c * line + here],
                               b = parity * columns[c * line + mirror];
            row[2 * c] = (a + b) * (0.5 * nufft->correction[first_order + 2 * c]);
            row[2 * c + 1] = (a - b) * (0.5 * nufft->correction[first_order + 2 * c + 1]);
        }
    }
}

/* Writes the part of a circle's values that is even (sign 1) or odd (-1) in theta. */
static void circle_to_row(const fftw_complex *circle, int length, double sign, double factor,
                          double *row)
{
    for (int t = 0; t < length / 4; t++) {
        const fftw_complex north = circle[t] + sign * circle[length - 1 - t];
        const fftw_complex south = circle[length / 2 - 1 - t] + sign * circle[length / 2 + t];
        double *pair = row + irf_pair_offset(t);
        pair[IRF_NORTH_RE] = 0.5 * factor * creal(north);
        pair[IRF_NORTH_IM] = 0.5 * factor * cimag(north);
        pair[IRF_SOUTH_RE] = 0.5 * factor * creal(south);
        pair[IRF_SOUTH_IM] = 0.5 * factor * cimag(south);
    }
}

static void add_row_to_circle(const double *row, double sign, fftw_complex *circle, int length)
{
    for (int t = 0; t < length / 4; t++) {
        const double *pair = row + irf_pair_offset(t);
        const fftw_complex north = irf_make_complex(pair[IRF_NORTH_RE], pair[IRF_NORTH_IM]);
        const fftw_complex south = irf_make_complex(pair[IRF_SOUTH_RE], pair[IRF_SOUTH_IM]);
        circle[t] += north;
        circle[length - 1 - t] += sign * north;
        circle[length / 2 - 1 - t] += south;
        circle[length / 2 + t] += sign * south;
    }
}

static void columns_to_rings(const irf_nufft *nufft, int first_order, double factor, double parity,
                             irf_field *field)
{
    fftw_complex *a = line_at(nufft, BLOCK), *b = line_at(nufft, BLOCK + 1);
    gather_columns(nufft, first_order, parity);
    for (int c = 0; c < columns_from(nufft, first_order); c++) {
        fftw_execute_dft(nufft->columns, line_at(nufft, c), a);
        move_band(nufft, a, nufft->grid.size, 1, b, nufft->circle);
        fftw_execute_dft(nufft->circles, b, a);
        for (int d = first_order + 2 * c; d < first_order + 2 * c + 2 && d < nufft->band; d++)
            circle_to_row(a, nufft->circle, d % 2 ? -parity : parity, factor,
                          irf_field_row(field, d));
    }
}

/* A column's spectrum is 2 (C - i S), with the cosine sums of one order and the sine sums of the
 * other. The first are even in the frequency, and the second odd. */
static void columns_to_sums(const irf_nufft *nufft, int first_order, double parity,
                            irf_complex *sums)
{
    const int size = nufft->grid.size, band = nufft->band;
    fftw_complex *spectrum = line_at(nufft, BLOCK);
    gather_columns(nufft, first_order, parity);
    for (int c = 0; c < columns_from(nufft, first_order); c++) {
        fftw_execute_dft(nufft->columns, line_at(nufft, c), spectrum);
        for (int d = first_order + 2 * c; d < first_order + 2 * c + 2 && d < band; d++) {
            const double sign = d % 2 ? -parity : parity;
            for (int k = 0; k < band; k++) {
                const fftw_complex part =
                    0.25 * nufft->correction[k] * (spectrum[k] + sign * spectrum[k ? size - k : 0]);
                sums[(size_t)d * band + k] +=
                    sign > 0 ? part : irf_make_complex(-cimag(part), creal(part));
            }
        }
    }
}

static void rings_to_columns(const irf_nufft *nufft, int first_order, double parity,
                             const irf_field *field)
{
    fftw_complex *a = line_at(nufft, BLOCK), *b = line_at(nufft, BLOCK + 1);
    for (int c = 0; c < columns_from(nufft, first_order); c++) {
        memset(a, 0, (size_t)nufft->circle * sizeof *a);
        for (int d = first_order + 2 * c; d < first_order + 2 * c + 2 && d < nufft->band; d++)
            add_row_to_circle(irf_field_row(field, d), d % 2 ? -parity : parity, a, nufft->circle);
        fftw_execute_dft(nufft->circles, a, b);
        move_band(nufft, b, nufft->circle, -1, a, nufft->grid.size);
        fftw_execute_dft(nufft->columns, a, line_at(nufft, c));
    }
    scatter_columns(nufft, first_order, parity);
}

static void row_to_spectrum(const irf_nufft *nufft, double *row)
{
    const int size = nufft->grid.size;
    for (int i = 0; i <= MARGIN; i++)
        row[i] += row[size + i];
    for (int i = -MARGIN; i < 0; i++)
        row[size + i] += row[i];
    fftw_execute_dft_r2c(nufft->rows[FORWARD], row, (fftw_complex *)row);
}

static void spectrum_to_row(const irf_nufft *nufft, double *row)
{
    const int size = nufft->grid.size, filled = 2 * nufft->band;
    memset(row + filled, 0, (size_t)(nufft->grid.stride - MARGIN - filled) * sizeof *row);
    fftw_execute_dft_c2r(nufft->rows[BACKWARD], (fftw_complex *)row, row);
    memcpy(row + size, row, (MARGIN + 1) * sizeof *row);
    memcpy(row - MARGIN, row + size - MARGIN, MARGIN * sizeof *row);
}

void irf_nufft_clear(irf_nufft *nufft)
{
#pragma omp parallel for num_threads(nufft->workers.threads)
    for (int j = -MARGIN; j <= last_row(nufft); j++)
        memset(row_at(nufft, j) - MARGIN, 0, (size_t)nufft->grid.stride * sizeof(double));
}

void irf_nufft_spread(irf_nufft *nufft, const double *values)
{
    const irf_tiles *tiles = nufft->grid.tiles;
#pragma omp parallel num_threads(nufft->workers.threads)
    for (int parity = 0; parity < 2; parity++) {
#pragma omp for schedule(dynamic)
        for (int strip = parity; strip < tiles->strips; strip += 2)
            nufft->workers.kernels->spread->spread(&nufft->grid, tiles->first[strip],
                                                   tiles->first[strip + 1], values);
    }
}

static void transform_rows(const irf_nufft *nufft)
{
#pragma omp parallel for schedule(dynamic, 16) num_threads(nufft->workers.threads)
    for (int j = -MARGIN; j <= last_row(nufft); j++)
        row_to_spectrum(nufft, row_at(nufft, j));
}

void irf_nufft_to_rings(irf_nufft *nufft, const double *values, double factor, int spin,
                        irf_field *field)
{
    irf_nufft_clear(nufft);
    irf_nufft_spread(nufft, values);
    transform_rows(nufft);
#pragma omp parallel for schedule(dynamic) num_threads(nufft->workers.threads)
    for (int d = 0; d < nufft->band; d += 2 * BLOCK)
        columns_to_rings(nufft, d, factor, spin % 2 ? -1 : 1, field);
}

void irf_nufft_drain(irf_nufft *nufft, int spin, irf_complex *sums)
{
    transform_rows(nufft);
#pragma omp parallel for schedule(dynamic) num_threads(nufft->workers.threads)
    for (int d = 0; d < nufft->band; d += 2 * BLOCK)
        columns_to_sums(nufft, d, spin % 2 ? -1 : 1, sums);
    irf_nufft_clear(nufft);
}

void irf_nufft_load(irf_nufft *nufft, const irf_field *field, int spin)
{
#pragma omp parallel num_threads(nufft->workers.threads)
    {
#pragma omp for schedule(dynamic)
        for (int d = 0; d < nufft->band; d += 2 * BLOCK)
            rings_to_columns(nufft, d, spin % 2 ? -1 : 1, field);
#pragma omp for schedule(dynamic, 16)
        for (int j = -MARGIN; j <= last_row(nufft); j++)
            spectrum_to_row(nufft, row_at(nufft, j));
    }
}

void irf_nufft_interpolate(irf_nufft *nufft, double *values)
{
    const irf_tiles *tiles = nufft->grid.tiles;
#pragma omp parallel for schedule(dynamic) num_threads(nufft->workers.threads)
    for (int strip = 0; strip < tiles->strips; strip++)
        nufft->workers.kernels->spread->interpolate(&nufft->grid, tiles->first[strip],
                                                    tiles->first[strip + 1], values);
}

void irf_nufft_to_points(irf_nufft *nufft, const irf_field *field, int spin, double *values)
{
    irf_nufft_load(nufft, field, spin);
    irf_nufft_interpolate(nufft, values);
}

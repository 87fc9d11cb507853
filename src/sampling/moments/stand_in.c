#include "sampling/moments/stand_in.h"

#include "base/error.h"
#include "base/memory.h"
#include "harmonics/direct.h"
#include "harmonics/fft.h"

#include <math.h>
#include <omp.h>
#include <stdint.h>
#include <string.h>

/* Sums the series on the rings and their mirror images, by one FFT round that circle. */
typedef struct series {
    int band, circle;
    fftw_complex *shifts; /* for each frequency: the factor, and a turn by half a ring */
    fftw_plan plan;
} series;

static void sum_order(const series *s, const irf_complex *sums, bool is_sine, fftw_complex *line,
                      double *row)
{
    fftw_complex *values = line + s->circle;
    memset(line, 0, (size_t)s->circle * sizeof *line);
    line[0] = is_sine ? 0 : sums[0] * s->shifts[0];
    for (int k = 1; k < s->band; k++) {
        const fftw_complex shift = is_sine ? -I * s->shifts[k] : s->shifts[k];
        line[k] = sums[k] * shift;
        line[s->circle - k] = sums[k] * conj(shift);
    }
    fftw_execute_dft(s->plan, line, values);
    for (int t = 0; t < s->circle / 4; t++) {
        double *pair = row + irf_pair_offset(t);
        pair[IRF_NORTH_RE] = creal(values[t]);
        pair[IRF_NORTH_IM] = cimag(values[t]);
        pair[IRF_SOUTH_RE] = creal(values[s->circle / 2 - 1 - t]);
        pair[IRF_SOUTH_IM] = cimag(values[s->circle / 2 - 1 - t]);
    }
}

/* `sums` is a square, with a side of the field's orders. */
static bool sum_series(const irf_complex *sums, int spin, double factor, int threads,
                       irf_field *field)
{
    series s = {.band = field->orders, .circle = 4 * field->groups * IRF_GROUP};
    const size_t stride = 2 * (size_t)s.circle;
    fftw_complex *lines = irf_allocate_uncleared((size_t)threads * stride + s.band, sizeof *lines);
    s.plan = lines ? irf_fft_plan_complex(s.circle, lines, lines + s.circle, FFTW_BACKWARD) : NULL;
    if (s.plan) {
        s.shifts = lines + threads * stride;
        for (int k = 0; k < s.band; k++)
            s.shifts[k] = 2 * factor / s.circle * irf_phase(k, M_PI / s.circle);
#pragma omp parallel for num_threads(threads) if (s.band > 64)
        for (int m = 0; m < s.band; m++)
            sum_order(&s, sums + (size_t)m * s.band, (m + spin) % 2,
                      lines + omp_get_thread_num() * stride, irf_field_row(field, m));
    }
    irf_fft_destroy(s.plan);
    irf_release(lines);
    return s.plan != NULL;
}

bool irf_sums_to_rings(const irf_sums *sums, size_t channel, double mean, double factor,
                       int threads, irf_field *field)
{
    irf_complex *shifted = irf_allocate((size_t)sums->bandlimit * sums->bandlimit, sizeof *shifted);
    if (shifted)
        irf_add_sums_about(sums, channel, mean, sums->bandlimit, shifted);
    const bool summed = shifted && sum_series(shifted, sums->spin, factor, threads, field);
    irf_release(shifted);
    return summed;
}

static double bytes(int bandlimit, size_t points, bool weighed)
{
    /* The caller's sums and ours. */
    (void)points;
    (void)weighed;
    return 2 * 80.0 * bandlimit * bandlimit;
}

/* It is made started. */
static bool start(irf_sampling *sampling)
{
    return sampling->state != NULL;
}

static void stop(void *state)
{
    irf_stand_in *stand_in = state;
    if (stand_in)
        irf_sums_release(&stand_in->sums);
    irf_release(stand_in);
}

static bool weigh_rings(const irf_sampling *sampling, irf_field *weights)
{
    const irf_stand_in *stand_in = sampling->state;
    return sum_series(irf_weight_sums(&stand_in->sums), 0, irf_sum_scale(sampling),
                      sampling->workers.threads, weights);
}

const irf_sampling_type irf_moment_sampling = {.kind = IRF_SAMPLING_MOMENTS,
                                               .bytes = bytes,
                                               .start = start,
                                               .stop = stop,
                                               .weigh_rings = weigh_rings};

/* The sums are unscaled, so products of very small weights and values lose digits or vanish. */
static bool may_have_underflowed(const irf_sums *sums)
{
    const double weight = sums->values[IRF_SUM_WEIGHT], least = 1 / IRF_LARGEST_SUMMAND;
    bool small = weight > 0 && weight < least;
    for (size_t channel = 0; weight > 0 && channel < sums->channels; channel++) {
        const irf_complex *v = irf_channel_sums(sums, channel);
        double largest = fabs(sums->means[channel]) * weight;
        for (size_t i = 0; i < (size_t)sums->bandlimit * sums->bandlimit; i++)
            largest = fmax(largest, fabs(creal(v[i])) + fabs(cimag(v[i])));
        small = small || (largest > 0 && largest < least * weight);
    }
    return small;
}

irf_status irf_sampling_from_moments(irf_sampling *sampling, int bandlimit,
                                     const irf_moments *moments, irf_reader reader,
                                     irf_workers workers, irf_error *error)
{
    const irf_sums *all = &moments->sums;
    const double count = all->values[IRF_SUM_COUNT], weight = all->values[IRF_SUM_WEIGHT];
    irf_stand_in *stand_in = irf_allocate(1, sizeof *stand_in);
    *sampling = (irf_sampling){.type = &irf_moment_sampling,
                               .bandlimit = bandlimit,
                               .workers = workers,
                               .samples_used = (size_t)count,
                               .weight_unit = 1,
                               .weight_scale = weight > 0 ? 4 * M_PI / weight : 1,
                               .state = stand_in,
                               .rings = {irf_fft_size(bandlimit) / IRF_GROUP, NULL}};
    if (!stand_in)
        return irf_out_of_memory(error);
    *stand_in = (irf_stand_in){*all, moments->signal_count, moments->parts, reader};
    stand_in->sums.bandlimit = bandlimit;
    if (!irf_sums_allocate(&stand_in->sums))
        return irf_out_of_memory(error);
    memcpy(stand_in->sums.means, all->means, all->channels * sizeof *all->means);
    irf_sums_add(&stand_in->sums, all);
    if (may_have_underflowed(all))
        return irf_fail(error, IRF_INVALID,
                        "the weights or the values are too small for moments; give them in a unit "
                        "that keeps them above %.0e",
                        1 / IRF_LARGEST_SUMMAND);
    return IRF_OK;
}

irf_status irf_sum_residuals(const irf_sampling *sampling, const irf_model *model,
                             const irf_sums *residuals, irf_error *error)
{
    const irf_stand_in *stand_in = sampling->state;
    irf_moments into = {.sums = *residuals,
                        .signal_count = stand_in->signal_count,
                        .parts = stand_in->parts,
                        .threads = sampling->workers.threads,
                        .memory_limit = SIZE_MAX,
                        .model = model};
    irf_error failure = {.message = "the samples could not be read again"};
    irf_status status = stand_in->reader.reread(&into, stand_in->reader.context, &failure);
    if (status == IRF_OK)
        status = irf_moments_settle(&into, &failure);
    irf_spreader_destroy(into.spreader);
    irf_labels_release(&into.labels);
    if (status != IRF_OK)
        return irf_fail(error, status, "%s", failure.message);
    const double *first = stand_in->sums.values, *again = residuals->values;
    if (again[IRF_SUM_COUNT] != first[IRF_SUM_COUNT] ||
        fabs(again[IRF_SUM_WEIGHT] / first[IRF_SUM_WEIGHT] - 1) > 1e-9)
        return irf_fail(error, IRF_INVALID,
                        "the samples changed between two readings: %.0f of total weight %.10g, and "
                        "then %.0f of total weight %.10g",
                        first[IRF_SUM_COUNT], first[IRF_SUM_WEIGHT], again[IRF_SUM_COUNT],
                        again[IRF_SUM_WEIGHT]);
    return IRF_OK;
}

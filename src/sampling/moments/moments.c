/* Making moments, and adding samples to them. */
#include "sampling/moments/moments.h"

#include "base/error.h"
#include "base/machine.h"
#include "base/memory.h"
#include "base/sized.h"
#include "base/work.h"
#include "harmonics/arguments.h"
#include "harmonics/vectors.h"

#include <math.h>
#include <stdint.h>

enum { MAX_THREADS = 1024, MAX_SIGNALS = 1 << 28 };

static irf_status validate_options(const irf_moments_options *options, irf_error *error)
{
    if (options->spin < 0 || options->spin > 2)
        return irf_fail(error, IRF_INVALID, "the spin is %d; it must be 0, 1 or 2", options->spin);
    if (options->threads < 0 || options->threads > MAX_THREADS)
        return irf_fail(error, IRF_INVALID, "threads is %d; give 1 to %d, or 0 for the default",
                        options->threads, MAX_THREADS);
    if (options->signal_count > MAX_SIGNALS)
        return irf_fail(error, IRF_TOO_LARGE, "%zu signals are more than the limit of %d",
                        options->signal_count, MAX_SIGNALS);
    for (size_t s = 0; options->signal_names && s < options->signal_count; s++)
        if (!options->signal_names[s])
            return irf_fail(error, IRF_INVALID, "the name of signal %zu is NULL", s);
    return IRF_OK;
}

static irf_status require_memory(const irf_moments *moments, bool spreads, irf_error *error)
{
    const irf_sums *sums = &moments->sums;
    const double bytes =
        8 * (double)irf_sums_length(sums) + (spreads ? irf_spreader_bytes(sums) : 0);
    if (bytes <= (double)moments->memory_limit)
        return IRF_OK;
    return irf_fail(
        error, IRF_TOO_LARGE,
        "the moments of %zu signal%s at band-limit %d would need %.3g GB of memory, and "
        "there is %.3g GB; lower the band-limit",
        moments->signal_count, moments->signal_count == 1 ? "" : "s", sums->bandlimit, bytes / 1e9,
        (double)moments->memory_limit / 1e9);
}

static irf_status fill(irf_moments *moments, int bandlimit, const irf_moments_options *options,
                       irf_error *error)
{
    moments->signal_count = options->signal_count;
    moments->parts = options->is_complex ? 2 : 1;
    moments->threads = options->threads ? options->threads : irf_default_threads();
    moments->memory_limit = options->memory_limit
                                ? options->memory_limit
                                : (size_t)fmin(irf_memory_available(), (double)(SIZE_MAX / 2));
    moments->sums = (irf_sums){.bandlimit = bandlimit,
                               .spin = options->spin,
                               .channels = options->signal_count * moments->parts *
                                           irf_components_of_spin(options->spin),
                               .has_weights = true};
    const irf_status status = require_memory(moments, false, error);
    if (status != IRF_OK)
        return status;
    bool allocated = irf_sums_allocate(&moments->sums);
    for (size_t s = 0; allocated && options->signal_names && s < options->signal_count; s++)
        allocated = irf_strings_append(&moments->labels.signal_names, options->signal_names[s]);
    return allocated ? IRF_OK : irf_out_of_memory(error);
}

irf_status irf_moments_create(irf_moments **moments, int bandlimit,
                              const irf_moments_options *options, irf_error *error)
{
    if (!moments)
        return irf_fail(error, IRF_INVALID, "the place for the moments is NULL");
    *moments = NULL;
    irf_moments_options ours = {0};
    irf_status status =
        irf_sized_read(&ours, sizeof ours, options, "IRF_MOMENTS_OPTIONS_INIT", error);
    ours.signal_count += ours.signal_count == 0;
    if (status == IRF_OK)
        status = irf_validate_bandlimit(bandlimit, error);
    if (status == IRF_OK)
        status = validate_options(&ours, error);
    if (status != IRF_OK)
        return status;
    irf_moments *made = irf_allocate(1, sizeof *made);
    status = made ? fill(made, bandlimit, &ours, error) : irf_out_of_memory(error);
    if (status == IRF_OK)
        *moments = made;
    else
        irf_moments_destroy(made);
    return status;
}

void irf_moments_destroy(irf_moments *moments)
{
    if (!moments)
        return;
    irf_spreader_destroy(moments->spreader);
    irf_sums_release(&moments->sums);
    irf_labels_release(&moments->labels);
    irf_release(moments);
}

void irf_moments_describe(const irf_moments *moments, irf_moments_info *info)
{
    irf_moments_info ours = IRF_MOMENTS_INFO_INIT;
    if (moments)
        ours = (irf_moments_info){.signal_count = moments->signal_count,
                                  .channel_count = moments->sums.channels,
                                  .sum_count = irf_sums_length(&moments->sums),
                                  .samples_used = (size_t)moments->sums.values[IRF_SUM_COUNT],
                                  .input_count = moments->labels.input_keys.count,
                                  .bandlimit = moments->sums.bandlimit,
                                  .spin = moments->sums.spin,
                                  .is_complex = moments->parts == 2};
    irf_sized_write(info, &ours, sizeof ours);
}

const char *irf_moments_signal_name(const irf_moments *moments, size_t signal)
{
    return moments ? irf_string_at(&moments->labels.signal_names, signal) : NULL;
}

const char *irf_moments_input_name(const irf_moments *moments, size_t input)
{
    return moments ? irf_string_at(&moments->labels.input_names, input) : NULL;
}

const char *irf_moments_input_key(const irf_moments *moments, size_t input)
{
    return moments ? irf_string_at(&moments->labels.input_keys, input) : NULL;
}

irf_status irf_moments_record_input(irf_moments *moments, const char *name, const char *key,
                                    irf_error *error)
{
    if (!moments || !name)
        return irf_fail(error, IRF_INVALID, "the moments or the input's name is NULL");
    return irf_labels_add_input(&moments->labels, name, key ? key : name, error);
}

/* The first sample of positive weight whose number is out of range, or the count. */
static size_t first_too_large(const irf_points *points, const double *numbers, size_t stride,
                              int threads)
{
    size_t bad = points->count;
#pragma omp parallel for reduction(min : bad) num_threads(irf_threads_for(threads, points->count))
    for (size_t p = 0; p < points->count; p++)
        if (!(fabs(numbers[p * stride]) < IRF_LARGEST_SUMMAND) && p < bad &&
            (!points->weights || points->weights[p] > 0))
            bad = p;
    return bad;
}

static irf_status validate_chunk(const irf_chunk *chunk, size_t signals, int threads,
                                 irf_error *error)
{
    const irf_points *points = &chunk->points;
    const irf_status status = irf_validate_points(points, error);
    if (status != IRF_OK)
        return status;
    size_t bad =
        points->weights ? first_too_large(points, points->weights, 1, threads) : points->count;
    if (bad < points->count)
        return irf_fail(error, IRF_INVALID,
                        "a weight of %g is too large for moments; scale the weights to below %.0e",
                        points->weights[bad], IRF_LARGEST_SUMMAND);
    const size_t parts = (size_t)chunk->parts, channels = parts * (size_t)chunk->components;
    for (size_t channel = 0; channel < signals * channels; channel++) {
        const double *values = irf_chunk_channel(chunk, channel);
        bad = first_too_large(points, values, parts, threads);
        if (bad < points->count && isfinite(values[bad * parts]))
            return irf_fail(
                error, IRF_INVALID,
                "a value of %g is too large for moments; give the values in a unit that "
                "keeps them below %.0e",
                values[bad * parts], IRF_LARGEST_SUMMAND);
        if (bad < points->count)
            return irf_fail(error, IRF_INVALID,
                            "sample %zu of signal %zu (both counted from 0) is not finite; leave "
                            "that sample out or give it a weight of 0",
                            bad, channel / channels);
    }
    return IRF_OK;
}

static irf_status start_spreader(irf_moments *moments, irf_error *error)
{
    const irf_status status = require_memory(moments, true, error);
    if (status != IRF_OK)
        return status;
    moments->spreader = irf_spreader_create(&moments->sums, moments->model, moments->threads);
    return moments->spreader ? IRF_OK : irf_out_of_memory(error);
}

irf_status irf_moments_add(irf_moments *moments, const irf_points *points, const double *values,
                           irf_error *error)
{
    if (!moments || !points || (!values && points->count > 0))
        return irf_fail(error, IRF_INVALID, "the moments, the points or the values are NULL");
    if (points->count == 0)
        return IRF_OK;
    irf_work work;
    irf_status status = irf_begin_work(&work, moments->threads, error);
    if (status != IRF_OK)
        return status;
    /* The spreader has room for the threads that it started with, and no more. */
    moments->threads = work.threads;
    const irf_chunk chunk = {*points, values, moments->parts,
                             irf_components_of_spin(moments->sums.spin)};
    status = validate_chunk(&chunk, moments->signal_count, work.threads, error);
    if (status == IRF_OK && !moments->spreader)
        status = start_spreader(moments, error);
    if (status == IRF_OK)
        irf_spreader_add(moments->spreader, &chunk, work.threads);
    irf_end_work(&work);
    return status;
}

irf_status irf_moments_settle(irf_moments *moments, irf_error *error)
{
    if (!moments->spreader)
        return IRF_OK;
    irf_work work;
    const irf_status status = irf_begin_work(&work, moments->threads, error);
    if (status != IRF_OK)
        return status;
    irf_spreader_flush(moments->spreader, work.threads);
    irf_spreader_destroy(moments->spreader);
    moments->spreader = NULL;
    irf_end_work(&work);
    return IRF_OK;
}

irf_status irf_moments_open(irf_moments *moments, irf_error *error)
{
    if (!moments)
        return irf_fail(error, IRF_INVALID, "the moments are NULL");
    if (moments->model)
        return irf_fail(error, IRF_INVALID,
                        "the moments that a reader is given serve only for irf_moments_add");
    return irf_moments_settle(moments, error);
}

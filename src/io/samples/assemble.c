#include "io/samples/assemble.h"

#include "base/error.h"
#include "base/memory.h"
#include "io/samples/grid.h"
#include "io/samples/sparse.h"

/* Fewer samples than this are not worth the threads. */
enum { PARALLEL_SAMPLES = 1 << 15 };

static bool lacks_a_value(irf_assembly *work, size_t row)
{
    bool lacks = false;
    for (size_t k = 0; k < work->signals.part_count; k++)
        if (irf_is_missing(irf_cell(&work->signals.parts[k], row), work->options)) {
            work->gaps[k]++;
            lacks = true;
        }
    return lacks;
}

/* The usual case, which threads can share: nothing is NaN, UNSEEN or otherwise to be left out. */
static bool keeps_every_row(const irf_assembly *work)
{
    const irf_positions *positions = &work->positions;
    if (work->options->missing_count || positions->has_parts || positions->columns->repeats)
        return false;
    const size_t count = work->values->row_count;
    bool keeps = true;
#pragma omp parallel for reduction(& : keeps) if (count >= PARALLEL_SAMPLES)
    for (size_t row = 0; row < count; row++) {
        for (int k = 0; k < 3 && positions->axes[k]; k++)
            keeps &= irf_is_surely_there(irf_cell(positions->axes[k], row));
        for (size_t k = 0; k < work->signals.part_count; k++)
            keeps &= irf_is_surely_there(irf_cell(&work->signals.parts[k], row));
        keeps &= !work->weight || irf_cell(work->weight, row) > 0;
    }
    return keeps;
}

static void choose_rows(irf_assembly *work, irf_samples *samples)
{
    const irf_sample_options *options = work->options;
    const size_t *repeats = work->positions.columns->repeats;
    const bool weighted = work->weight && options->content != IRF_READ_POINTS;
    const size_t sure = keeps_every_row(work) ? work->values->row_count : 0;
#pragma omp parallel for if (sure >= PARALLEL_SAMPLES)
    for (size_t row = 0; row < sure; row++)
        samples->rows[row] = row;
    samples->count = sure;
    for (size_t row = sure; row < work->values->row_count; row++) {
        if (repeats && repeats[row])
            continue;
        const double weight = weighted ? irf_cell(work->weight, row) : 1;
        if (weighted && weight == 0 && work->weight->role == IRF_ROLE_WEIGHT)
            samples->dropped_zero_weight++;
        else if (irf_position_is_missing(&work->positions, row, options) ||
                 lacks_a_value(work, row) || (weighted && irf_is_missing(weight, options)))
            samples->dropped_missing++;
        else
            samples->rows[samples->count++] = row;
    }
    work->kept += samples->count;
    work->dropped_missing += samples->dropped_missing;
    work->dropped_zero_weight += samples->dropped_zero_weight;
}

static irf_status get_weight(const irf_assembly *work, size_t row, double *weight, irf_error *error)
{
    const double given = irf_cell(work->weight, row);
    const bool is_sigma = work->weight->role == IRF_ROLE_SIGMA;
    *weight = is_sigma ? 1 / (given * given) : given;
    if (irf_is_missing(given, work->options))
        *weight = 0;
    else if (!is_sigma && (given < 0 || isinf(given)))
        return irf_refuse_row(error, work->weights, row,
                              "the weight %g is %s; correct it, or write 0 to drop the sample",
                              given, given < 0 ? "negative" : "infinite");
    else if (is_sigma && (given < 0 || !isnormal(*weight)))
        return irf_refuse_row(
            error, work->weights, row,
            "sigma is %g, but must be positive, from 1e-153 to 1e153; correct it, "
            "or write NaN to drop the sample",
            given);
    return IRF_OK;
}

static irf_status get_sample(const irf_assembly *work, size_t p, irf_samples *samples,
                             irf_error *error)
{
    const size_t row = samples->rows[p];
    for (size_t k = 0; k < work->signals.part_count; k++) {
        const irf_column *part = &work->signals.parts[k];
        const double value = irf_cell(part, row);
        if (isinf(value))
            return irf_refuse_row(
                error, work->values, row,
                "the value is infinite; correct it, or write NaN to drop the sample");
        samples->values[samples->is_complex ? 2 * (k / 2 * samples->count + p) + k % 2
                                            : k * samples->count + p] =
            part->component == IRF_COMPONENT_NORTH ? -value : value;
    }
    const irf_status status =
        work->weight ? get_weight(work, row, &samples->weights[p], error) : IRF_OK;
    return status == IRF_OK ? irf_get_position(&work->positions, row, &samples->theta[p],
                                               &samples->phi[p], error)
                            : status;
}

static irf_status allocate_samples(const irf_assembly *work, irf_samples *samples, irf_error *error)
{
    const size_t count = samples->count;
    if (!(samples->theta = irf_allocate_uncleared(count, sizeof(double))) ||
        !(samples->phi = irf_allocate_uncleared(count, sizeof(double))) ||
        (work->weight && !(samples->weights = irf_allocate_uncleared(count, sizeof(double)))))
        return irf_out_of_memory(error);
    if (work->signals.part_count == 0)
        return IRF_OK;
    if (!(samples->values =
              irf_allocate_uncleared(count, work->signals.part_count * sizeof(double))) ||
        !(samples->names = irf_allocate(samples->signal_count, sizeof(irf_name))) ||
        !(samples->units = irf_allocate(samples->signal_count, sizeof(irf_name))))
        return irf_out_of_memory(error);
    for (size_t s = 0; s < samples->signal_count; s++) {
        const irf_column *first = &work->signals.parts[samples->is_complex ? 2 * s : s];
        /* The two parts of a table's complex signal have a heading each, and neither names it. */
        if (!samples->is_complex || first->place == first[1].place)
            samples->names[s] = first->name;
        samples->units[s] = first->value_unit;
    }
    return IRF_OK;
}

/* The error is that of the first bad row, whichever thread met one first. */
static irf_status get_samples(const irf_assembly *work, irf_samples *samples, irf_error *error)
{
    size_t first_bad = samples->count;
#pragma omp parallel for reduction(min : first_bad) if (samples->count >= PARALLEL_SAMPLES)
    for (size_t p = 0; p < samples->count; p++)
        if (p < first_bad && get_sample(work, p, samples, NULL) != IRF_OK)
            first_bad = p;
    return first_bad < samples->count ? get_sample(work, first_bad, samples, error) : IRF_OK;
}

static void tally_samples(irf_assembly *work, const irf_samples *samples)
{
    const size_t parts = work->signals.part_count;
#pragma omp parallel for schedule(dynamic) if (samples->count >= PARALLEL_SAMPLES)
    for (size_t k = 0; k <= parts; k++) {
        if (k == parts)
            irf_tally_positions(&work->positions, samples->rows, samples->count,
                                &work->position_tally);
        else
            irf_tally_values(&work->signals.parts[k], samples->rows, samples->count,
                             &work->value_tallies[k]);
    }
}

static irf_status fill_samples(irf_assembly *work, irf_samples *samples, irf_error *error)
{
    const irf_columns *values = work->values;
    irf_status status = irf_check_memory(
        values->source, (double)values->row_count * (double)(2 * work->signals.part_count + 5),
        error);
    if (status != IRF_OK)
        return status;
    if (!(samples->rows = irf_allocate_uncleared(values->row_count, sizeof *samples->rows)))
        return irf_out_of_memory(error);
    choose_rows(work, samples);
    status = allocate_samples(work, samples, error);
    if (status == IRF_OK)
        status = get_samples(work, samples, error);
    if (status != IRF_OK)
        return status;
    tally_samples(work, samples);
    for (size_t p = 0; p < samples->count && values->first_row > 0; p++)
        samples->rows[p] += values->first_row;
    return IRF_OK;
}

static irf_status prepare(irf_assembly *work, const irf_columns *points, const irf_columns *values,
                          irf_error *error)
{
    const bool is_first = !work->value_tallies;
    work->values = values;
    work->positions = irf_find_positions(points, work->options->angles);
    work->weights = irf_find_column(values, IRF_ROLE_WEIGHT, IRF_ROLE_SIGMA) ? values : points;
    work->weight = irf_find_column(work->weights, IRF_ROLE_WEIGHT, IRF_ROLE_SIGMA);
    irf_release(work->signals.parts);
    const irf_status status = irf_find_signals(values, work->options, &work->signals,
                                               is_first ? work->notes : NULL, error);
    if (status != IRF_OK || !is_first)
        return status;
    const size_t parts = work->signals.part_count;
    if (!(work->value_tallies = irf_allocate(parts, sizeof *work->value_tallies)) ||
        !(work->gaps = irf_allocate(parts, sizeof *work->gaps)))
        return irf_out_of_memory(error);
    return IRF_OK;
}

static irf_status review(const irf_assembly *work, irf_error *error)
{
    const irf_signals *signals = &work->signals;
    const char *source = work->values->source;
    irf_review_gaps(work->values, signals, work->gaps, work->kept + work->dropped_missing,
                    work->notes);
    if (work->kept == 0)
        return irf_fail(error, IRF_INVALID,
                        "%s has no usable samples: %zu are missing and %zu have weight 0", source,
                        work->dropped_missing, work->dropped_zero_weight);
    irf_review_grid(work->positions.columns, signals->part_count ? signals->parts : NULL,
                    work->notes);
    irf_review_positions(&work->positions, &work->position_tally, work->notes);
    irf_review_values(source, work->value_tallies, signals->part_count, work->notes);
    return IRF_OK;
}

irf_status irf_assemble_samples(irf_assembly *work, const irf_columns *points,
                                const irf_columns *values, irf_samples *samples, irf_error *error)
{
    irf_status status = prepare(work, points, values, error);
    samples->is_complex = work->signals.is_complex;
    samples->signal_count = work->signals.part_count / (samples->is_complex ? 2 : 1);
    samples->kind = work->signals.kind;
    samples->has_sigma = work->weight && work->weight->role == IRF_ROLE_SIGMA;
    samples->frame = points->frame;
    samples->is_grid = points->is_grid;
    if (status == IRF_OK)
        status = fill_samples(work, samples, error);
    return status == IRF_OK && !values->has_more ? review(work, error) : status;
}

void irf_assembly_release(irf_assembly *work)
{
    irf_release(work->signals.parts);
    irf_release(work->value_tallies);
    irf_release(work->gaps);
    *work = (irf_assembly){0};
}

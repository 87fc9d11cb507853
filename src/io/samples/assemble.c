#include "io/samples/assemble.h"

#include "base/error.h"
#include "base/memory.h"
#include "io/samples/grid.h"
#include "io/samples/missing.h"
#include "io/samples/positions.h"

#include <math.h>

typedef struct assembly {
    const irf_sample_options *options;
    irf_positions positions;
    const irf_columns *values, *weights;
    const irf_column *weight; /* or sigma; NULL if there is neither */
    irf_column *parts;        /* each signal's column, or its real and imaginary ones */
    size_t part_count;
} assembly;

/* The k-th re goes with the k-th im, wherever they stand. */
static irf_status find_parts(assembly *work, irf_samples *samples, irf_error *error)
{
    const irf_columns *columns = work->values;
    work->parts = irf_allocate(columns->count, sizeof *work->parts);
    if (!work->parts)
        return irf_out_of_memory(error);
    size_t reals = 0, imaginaries = 0;
    for (size_t i = 0; i < columns->count && work->options->content != IRF_READ_POINTS; i++) {
        const irf_column *column = &columns->items[i];
        if (column->role == IRF_ROLE_VALUE)
            work->parts[reals++] = *column;
        else if (column->role == IRF_ROLE_RE)
            work->parts[2 * reals++] = *column;
        else if (column->role == IRF_ROLE_IM)
            work->parts[2 * imaginaries++ + 1] = *column;
    }
    work->part_count = reals + imaginaries;
    samples->signal_count = reals;
    samples->is_complex = imaginaries > 0;
    return IRF_OK;
}

static void choose_rows(const assembly *work, irf_samples *samples)
{
    const irf_sample_options *options = work->options;
    const size_t *repeats = work->positions.columns->repeats;
    const bool weighted = work->weight && options->content != IRF_READ_POINTS;
    for (size_t row = 0; row < work->values->row_count; row++) {
        if (repeats && repeats[row])
            continue;
        const double weight = weighted ? irf_cell(work->weight, row) : 1;
        bool missing = irf_position_is_missing(&work->positions, row, options) ||
                       (weighted && irf_is_missing(weight, options));
        for (size_t k = 0; k < work->part_count && !missing; k++)
            missing = irf_is_missing(irf_cell(&work->parts[k], row), options);
        if (weighted && weight == 0 && work->weight->role == IRF_ROLE_WEIGHT)
            samples->dropped_zero_weight++;
        else if (missing)
            samples->dropped_missing++;
        else
            samples->rows[samples->count++] = row;
    }
}

static irf_status get_weight(const assembly *work, size_t row, double *weight, irf_error *error)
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

static irf_status get_sample(const assembly *work, size_t p, irf_samples *samples, irf_error *error)
{
    const size_t row = samples->rows[p];
    for (size_t k = 0; k < work->part_count; k++) {
        const double value = irf_cell(&work->parts[k], row);
        if (isinf(value))
            return irf_refuse_row(
                error, work->values, row,
                "the value is infinite; correct it, or write NaN to drop the sample");
        samples->values[samples->is_complex ? 2 * (k / 2 * samples->count + p) + k % 2
                                            : k * samples->count + p] = value;
    }
    const irf_status status =
        work->weight ? get_weight(work, row, &samples->weights[p], error) : IRF_OK;
    return status == IRF_OK ? irf_get_position(&work->positions, row, &samples->theta[p],
                                               &samples->phi[p], error)
                            : status;
}

static irf_status allocate_samples(const assembly *work, irf_samples *samples, irf_error *error)
{
    const size_t count = samples->count;
    if (!(samples->theta = irf_allocate_uncleared(count, sizeof(double))) ||
        !(samples->phi = irf_allocate_uncleared(count, sizeof(double))) ||
        (work->weight && !(samples->weights = irf_allocate_uncleared(count, sizeof(double)))))
        return irf_out_of_memory(error);
    if (work->part_count == 0)
        return IRF_OK;
    if (!(samples->values = irf_allocate_uncleared(count, work->part_count * sizeof(double))) ||
        !(samples->names = irf_allocate(samples->signal_count, sizeof(irf_name))) ||
        !(samples->units = irf_allocate(samples->signal_count, sizeof(irf_name))))
        return irf_out_of_memory(error);
    for (size_t s = 0; s < samples->signal_count; s++) {
        const irf_column *first = &work->parts[samples->is_complex ? 2 * s : s];
        /* The two parts of a table's complex signal have a heading each, and neither names it. */
        if (!samples->is_complex || first->place == first[1].place)
            samples->names[s] = first->name;
        samples->units[s] = first->value_unit;
    }
    return IRF_OK;
}

static irf_status fill_samples(const assembly *work, irf_samples *samples, irf_error *error)
{
    const irf_columns *values = work->values;
    irf_status status = irf_check_memory(
        values->source, (double)values->row_count * (double)(2 * work->part_count + 5), error);
    if (status != IRF_OK)
        return status;
    if (!(samples->rows = irf_allocate_uncleared(values->row_count, sizeof *samples->rows)))
        return irf_out_of_memory(error);
    choose_rows(work, samples);
    if (samples->count == 0)
        return irf_fail(error, IRF_INVALID,
                        "%s has no usable samples: %zu are missing and %zu have weight 0",
                        values->source, samples->dropped_missing, samples->dropped_zero_weight);
    status = allocate_samples(work, samples, error);
    for (size_t p = 0; p < samples->count && status == IRF_OK; p++)
        status = get_sample(work, p, samples, error);
    return status;
}

irf_status irf_assemble_samples(const irf_columns *points, const irf_columns *values,
                                const irf_sample_options *options, irf_samples *samples,
                                irf_notes *notes, irf_error *error)
{
    assembly work = {.options = options,
                     .positions = irf_find_positions(points, options->angles),
                     .values = values};
    work.weights = irf_find_column(values, IRF_ROLE_WEIGHT, IRF_ROLE_SIGMA) ? values : points;
    work.weight = irf_find_column(work.weights, IRF_ROLE_WEIGHT, IRF_ROLE_SIGMA);
    samples->kind = options->content == IRF_READ_POINTS ? IRF_FIELD_SCALAR : values->kind;
    samples->frame = points->frame;
    samples->is_grid = points->is_grid;
    irf_status status = find_parts(&work, samples, error);
    if (status == IRF_OK)
        status = fill_samples(&work, samples, error);
    if (status == IRF_OK) {
        irf_review_grid(points, work.part_count ? work.parts : NULL, notes);
        irf_review_positions(&work.positions, samples, notes);
        irf_review_values(values->source, samples, notes);
    }
    irf_release(work.parts);
    return status;
}

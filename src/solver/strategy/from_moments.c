#include "solver/strategy/from_moments.h"

#include "base/error.h"
#include "base/memory.h"
#include "engines/rings/rings.h"
#include "harmonics/vectors.h"

#include <math.h>

/* A sum of squares below this share of the terms that cancel in it has less than two sure digits.
 */
static const double RESOLUTION = 1e-12;

static const irf_stand_in *moments_of(const irf_system *system)
{
    return system->design.sampling->state;
}

void irf_signal_from_moments(irf_signal *signal, const irf_system *system, size_t number)
{
    const irf_sums *sums = &moments_of(system)->sums;
    const irf_basis *basis = system->design.basis;
    const int columns = moments_of(system)->parts;
    const size_t channels = (size_t)columns * basis->components, first = number * channels;
    const double weight = sums->values[IRF_SUM_WEIGHT];
    double squares = 0;
    for (size_t channel = first; weight > 0 && channel < first + channels; channel++)
        squares += irf_squares_about(sums, channel, 0) / weight;
    *signal = (irf_signal){
        .columns = columns, .unit = irf_power_of_two_near(sqrt(squares)), .first_channel = first};
    for (int column = 0; irf_basis_has_mean(basis) && column < columns; column++)
        signal->offset[column] =
            sums->means[first + column] / signal->unit / (1 + system->penalty.by_degree[0]);
}

/* One of a batch's columns, in the sums that its last solve began from. */
typedef struct column {
    const irf_sums *sums;
    size_t first_channel;
    double unit, mean; /* the mean in the caller's unit */
} column;

static column column_at(const irf_batch *batch, size_t index)
{
    const irf_signal *signal = &batch->signals[index / batch->columns];
    const size_t part = index % batch->columns,
                 components = (size_t)batch->system->design.basis->components;
    const irf_sums *residuals = batch->residual_sums;
    return (column){residuals->values ? residuals : &moments_of(batch->system)->sums,
                    residuals->values ? index * components
                                      : signal->first_channel + part * components,
                    signal->unit, signal->unit * signal->offset[part]};
}

static bool analyse_column(const irf_system *system, column c, double *right)
{
    const irf_rings *rings = irf_system_rings(system);
    irf_field work = rings->work;
    for (int component = 0; component < system->design.basis->components; component++) {
        if (!irf_sums_to_rings(c.sums, c.first_channel + component, c.mean,
                               irf_sum_scale(system->design.sampling) / c.unit,
                               rings->workers.threads, &work))
            return false;
        irf_transform_analyse(&rings->transform, component, NULL, &work, component > 0, right);
    }
    return true;
}

static irf_sums residual_shape(const irf_system *system, size_t columns)
{
    const irf_basis *basis = system->design.basis;
    return (irf_sums){.bandlimit = basis->bandlimit,
                      .spin = basis->spin,
                      .channels = columns * basis->components};
}

/* `coefficients` are in the caller's unit. */
static irf_status reread(const irf_system *system, const double *coefficients, irf_model model,
                         const irf_sums *residuals, irf_error *error)
{
    const irf_rings *rings = irf_system_rings(system);
    const size_t components = (size_t)system->design.basis->components;
    irf_field *fields = irf_allocate(residuals->channels, sizeof *fields);
    bool allocated = fields != NULL;
    for (size_t i = 0; allocated && i < residuals->channels; i++) {
        allocated = irf_field_create(&fields[i], rings->work.orders, rings->work.groups);
        if (allocated)
            irf_transform_synthesize(&rings->transform, (int)(i % components), NULL,
                                     coefficients + i / components * irf_length(system),
                                     &fields[i]);
    }
    model.fields = fields;
    const irf_status status =
        allocated ? irf_sum_residuals(system->design.sampling, &model, residuals, error)
                  : irf_out_of_memory(error);
    for (size_t i = 0; fields && i < residuals->channels; i++)
        irf_field_release(&fields[i]);
    irf_release(fields);
    return status;
}

static irf_status sum_batch_residuals(const irf_batch *batch, irf_error *error)
{
    const irf_system *system = batch->system;
    const size_t n = irf_length(system), columns = batch->count * batch->columns;
    irf_sums *residuals = batch->residual_sums;
    *residuals = residual_shape(system, columns);
    if (!irf_sums_allocate(residuals))
        return irf_out_of_memory(error);
    for (size_t i = 0; i < columns; i++) {
        const column c = column_at(batch, i);
        residuals->means[c.first_channel] = c.mean;
        for (size_t j = i * n; j < (i + 1) * n; j++)
            batch->right[j] = c.unit * batch->coefficients[j];
    }
    return reread(system, batch->right, (irf_model){.first_channel = batch->signals->first_channel},
                  residuals, error);
}

irf_status irf_adjoint_from_moments(const irf_batch *batch, bool has_model, irf_error *error)
{
    irf_sums_release(batch->residual_sums);
    const irf_status status = has_model ? sum_batch_residuals(batch, error) : IRF_OK;
    for (size_t i = 0; status == IRF_OK && i < batch->count * batch->columns; i++)
        if (!analyse_column(batch->system, column_at(batch, i),
                            batch->right + i * irf_length(batch->system)))
            return irf_out_of_memory(error);
    return status;
}

/* Adds a column's sum of squares, and the size of the terms that cancel in it. */
static bool add_squares(const irf_batch *batch, size_t index, double *squares, double *terms)
{
    const irf_system *system = batch->system;
    const int threads = irf_threads(&system->design);
    const size_t n = irf_length(system);
    const column c = column_at(batch, index);
    const double *step =
        (batch->residual_sums->values ? batch->correction : batch->coefficients) + index * n;
    const double scale = irf_sum_scale(system->design.sampling);
    double *right = batch->right, *image = batch->workspace;
    if (!analyse_column(system, c, right))
        return false;
    system->engine_type->multiply(system->engine, IRF_DOUBLE, step, image);
    irf_combine(threads, n, -2, right, 1, image);
    *squares += irf_dot(threads, n, step, image, NULL);
    *terms += irf_dot(threads, n, step, step, NULL);
    for (int component = 0; component < system->design.basis->components; component++) {
        const size_t channel = c.first_channel + component;
        const double total = scale * irf_squares_about(c.sums, channel, c.mean) / c.unit / c.unit;
        *squares += total;
        *terms +=
            total + scale * irf_channel_totals(c.sums, channel)[IRF_SUM_SQUARES] / c.unit / c.unit;
    }
    return true;
}

irf_status irf_misfits_from_moments(const irf_batch *batch, irf_error *error)
{
    for (size_t s = 0; s < batch->count; s++) {
        double squares = 0, terms = 0;
        for (size_t i = s * batch->columns; i < (s + 1) * batch->columns; i++)
            if (!add_squares(batch, i, &squares, &terms))
                return irf_out_of_memory(error);
        const double least = RESOLUTION * terms;
        batch->misfits[s] = (irf_misfit){
            batch->signals[s].unit * sqrt(fmax(squares, least) / (4 * M_PI)), squares < least};
    }
    return IRF_OK;
}

irf_status irf_squares_by_rereading(const irf_system *system, const double *coefficients,
                                    double *squares, irf_error *error)
{
    irf_sums sums = residual_shape(system, 1);
    const irf_status status =
        irf_sums_allocate(&sums)
            ? reread(system, coefficients, (irf_model){.ignores_values = true}, &sums, error)
            : irf_out_of_memory(error);
    *squares = 0;
    for (size_t channel = 0; status == IRF_OK && channel < sums.channels; channel++)
        *squares += irf_sum_scale(system->design.sampling) *
                    irf_channel_totals(&sums, channel)[IRF_SUM_SQUARES];
    irf_sums_release(&sums);
    return status;
}

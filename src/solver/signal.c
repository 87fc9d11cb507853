#include "solver/signal.h"

#include "base/error.h"
#include "harmonics/vectors.h"

#include <float.h>
#include <math.h>

static int threads_on_rows(const irf_design *design)
{
    return irf_threads_for(irf_threads(design), irf_rows(design));
}

static double weighted_mean(const irf_signal *signal, const irf_sampling *sampling, int column)
{
    /* Any offset near the mean serves, so a few thousand samples are enough. */
    const size_t count = sampling->points.count, stride = (count / 4096) | 1;
    double sum = 0, total = 0;
    for (size_t p = 0; p < count; p += stride) {
        const double weight = irf_weight(sampling, p);
        if (weight > 0)
            sum += weight * (signal->values[p * signal->columns + column] / signal->unit);
        total += weight;
    }
    return total > 0 ? sum / total : 0;
}

/* Raises `largest` to the largest of one component's values. Returns the first sample of positive
 * weight that is not finite, or M. */
static size_t scan(const irf_design *design, const double *values, int columns, double *largest)
{
    const double *weights = design->sampling->points.weights;
    const size_t count = design->sampling->points.count;
    size_t bad = count;
    double top = *largest;
#pragma omp parallel for reduction(max                                                             \
                                   : top) reduction(min                                            \
                                                    : bad) num_threads(threads_on_rows(design))
    for (size_t i = 0; i < count * columns; i++) {
        const size_t p = i >> (columns - 1);
        const double size = fabs(values[i]);
        if (size <= top || (weights && weights[p] == 0))
            continue;
        if (size <= DBL_MAX)
            top = size;
        else if (p < bad)
            bad = p;
    }
    *largest = top;
    return bad;
}

irf_status irf_signal_open(irf_signal *signal, const irf_system *system, const double *values,
                           int columns, size_t number, bool centred, irf_error *error)
{
    *signal = (irf_signal){.values = values, .columns = columns, .unit = 1};
    const irf_design *design = &system->design;
    const size_t count = design->sampling->points.count;
    double largest = 0;
    for (size_t first = 0; values && first < irf_rows(design); first += count) {
        const size_t bad = scan(design, values + first * columns, columns, &largest);
        if (bad < count)
            return irf_fail(
                error, IRF_INVALID,
                "value %zu of signal %zu (both counted from 0) is not finite; leave that "
                "sample out or give it a weight of 0",
                first + bad, number);
    }
    signal->unit = irf_power_of_two_near(largest);
    for (int column = 0; values && centred && irf_basis_has_mean(design->basis) && column < columns;
         column++)
        signal->offset[column] =
            weighted_mean(signal, design->sampling, column) / (1 + system->penalty.by_degree[0]);
    return IRF_OK;
}

void irf_signal_subtract(const irf_signal *signal, const irf_design *design, bool has_model,
                         double *work)
{
    const size_t rows = irf_rows(design);
    const double scale = 1 / signal->unit;
    for (int column = 0; column < signal->columns; column++, work += rows) {
#pragma omp parallel for num_threads(threads_on_rows(design))
        for (size_t r = 0; r < rows; r++) {
            const double value =
                signal->values ? scale * signal->values[r * signal->columns + column] : 0;
            work[r] =
                (isfinite(value) ? value : 0) - signal->offset[column] - (has_model ? work[r] : 0);
        }
    }
}

double irf_signal_residuals(const irf_signal *signal, const irf_design *design, const double *work,
                            double *residuals)
{
    const irf_sampling *sampling = design->sampling;
    const size_t rows = irf_rows(design), count = sampling->points.count;
    const double scale = 1 / signal->unit;
    double squares = 0;
    for (size_t first = 0; first < signal->columns * rows; first += count)
        squares += irf_dot(irf_threads(design), count, work + first, work + first,
                           sampling->points.weights);
    for (int column = 0; residuals && column < signal->columns; column++, work += rows) {
#pragma omp parallel for num_threads(threads_on_rows(design))
        for (size_t r = 0; r < rows; r++) {
            const size_t i = r * signal->columns + column;
            const double value = signal->values ? signal->values[i] : 0;
            residuals[i] = isfinite(scale * value) ? signal->unit * work[r] : value;
        }
    }
    return signal->unit * sqrt(squares * sampling->weight_scale / (4 * M_PI));
}

double irf_signal_offset_coefficient(const irf_signal *signal, int column)
{
    return sqrt(4 * M_PI) * signal->offset[column];
}

bool irf_signal_restore(const irf_signal *signal, const irf_basis *basis, double *coefficients)
{
    for (int column = 0; column < signal->columns; column++)
        coefficients[column * basis->length] += irf_signal_offset_coefficient(signal, column);
    bool finite = true;
    for (size_t i = 0; i < signal->columns * basis->length; i++) {
        coefficients[i] *= signal->unit;
        finite &= fabs(coefficients[i]) <= DBL_MAX / 2;
    }
    return finite;
}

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

/* Rows of one column and component. A walk takes a run through all its steps while it is in the
 * first cache, since on a grid the walks take as long as the transforms. */
typedef struct run {
    const irf_signal *signal;
    int column;
    size_t row, count;
    const double *weights; /* or NULL */
    double *work;
} run;

enum { RUN_LENGTH = 128, PIECES = 64 };

typedef enum step { SUBTRACT = 1, SUBTRACT_MODEL = 2, WEIGH = 4, SUM_SQUARES = 8 } step;

static inline void subtract(const run *r, size_t stride, bool has_model)
{
    const double scale = 1 / r->signal->unit, offset = r->signal->offset[r->column];
    const double *values = r->signal->values + r->row * stride + r->column;
    double finite[RUN_LENGTH]; /* in a loop of its own, or the compiler uses no vectors */
#pragma omp simd
    for (size_t i = 0; i < r->count; i++) {
        const double value = scale * values[i * stride];
        finite[i] = value - value == 0 ? value : 0;
    }
    for (size_t i = 0; i < r->count; i++)
        r->work[i] = finite[i] - offset - (has_model ? r->work[i] : 0);
}

static void subtract_run(const run *r, bool has_model)
{
    if (!r->signal->values)
        for (size_t i = 0; i < r->count; i++)
            r->work[i] = -r->signal->offset[r->column] - (has_model ? r->work[i] : 0);
    else if (r->signal->columns == 2)
        subtract(r, 2, has_model);
    else if (has_model)
        subtract(r, 1, true);
    else
        subtract(r, 1, false);
}

static double sum_squares(const run *r)
{
    double sum = 0;
#pragma omp simd reduction(+ : sum)
    for (size_t i = 0; i < r->count; i++)
        sum += (r->weights ? r->weights[i] : 1) * r->work[i] * r->work[i];
    return sum;
}

static inline void write_run(const run *r, size_t stride, double *residuals)
{
    const double unit = r->signal->unit, scale = 1 / unit, *values = r->signal->values;
    const size_t first = r->row * stride + r->column;
#pragma omp simd
    for (size_t i = 0; i < r->count; i++) {
        const double value = values ? values[first + i * stride] : 0, scaled = scale * value;
        const double residual = unit * r->work[i];
        residuals[first + i * stride] = scaled - scaled == 0 ? residual : value;
    }
}

static double take_steps(const run *r, int steps, double weight_scale, double *residuals)
{
    if (steps & (SUBTRACT | SUBTRACT_MODEL))
        subtract_run(r, steps & SUBTRACT_MODEL);
    for (size_t i = 0; steps & WEIGH && i < r->count; i++)
        r->work[i] *= weight_scale * (r->weights ? r->weights[i] : 1);
    const double squares = steps & SUM_SQUARES ? sum_squares(r) : 0;
    if (residuals && r->signal->columns == 2)
        write_run(r, 2, residuals);
    else if (residuals)
        write_run(r, 1, residuals);
    return squares;
}

/* Writes `residuals` too, unless it is NULL. Returns the weighted RMS, which does not depend on the
 * number of threads. */
static double walk(const irf_signal *signal, const irf_design *design, int steps, double *work,
                   double *residuals)
{
    const irf_sampling *sampling = design->sampling;
    const double *weights = sampling->points.weights;
    const size_t rows = irf_rows(design), count = sampling->points.count;
    const size_t pieces = irf_threads_for(PIECES, rows);
    double sums[PIECES], squares = 0;
#pragma omp parallel for num_threads(threads_on_rows(design))
    for (size_t piece = 0; piece < pieces; piece++) {
        const size_t end = count * (piece + 1) / pieces;
        double sum = 0;
        for (size_t p = count * piece / pieces; p < end; p += RUN_LENGTH) {
            const size_t length = end - p < RUN_LENGTH ? end - p : RUN_LENGTH;
            for (size_t row = p; row < rows; row += count) {
                for (int column = 0; column < signal->columns; column++) {
                    const run r = {signal,
                                   column,
                                   row,
                                   length,
                                   weights ? weights + p : NULL,
                                   work + column * rows + row};
                    sum += take_steps(&r, steps, sampling->weight_scale, residuals);
                }
            }
        }
        sums[piece] = sum;
    }
    for (size_t piece = 0; piece < pieces; piece++)
        squares += sums[piece];
    return signal->unit * sqrt(squares * sampling->weight_scale / (4 * M_PI));
}

void irf_signal_subtract(const irf_signal *signal, const irf_design *design, bool has_model,
                         double *work)
{
    (void)walk(signal, design, has_model ? SUBTRACT_MODEL : SUBTRACT, work, NULL);
}

void irf_signal_subtract_and_weigh(const irf_signal *signal, const irf_design *design,
                                   bool has_model, double *work)
{
    (void)walk(signal, design, (has_model ? SUBTRACT_MODEL : SUBTRACT) | WEIGH, work, NULL);
}

double irf_signal_residuals(const irf_signal *signal, const irf_design *design, double *work,
                            double *residuals)
{
    return walk(signal, design, SUM_SQUARES, work, residuals);
}

double irf_signal_residuals_of_model(const irf_signal *signal, const irf_design *design,
                                     double *work, double *residuals)
{
    return walk(signal, design, SUBTRACT_MODEL | SUM_SQUARES, work, residuals);
}

double irf_signal_offset_coefficient(const irf_signal *signal, int column)
{
    return sqrt(4 * M_PI) * signal->offset[column];
}

void irf_signal_reduce(const irf_signal *signal, const irf_basis *basis, double *coefficients)
{
    for (size_t i = 0; i < signal->columns * basis->length; i++)
        coefficients[i] /= signal->unit;
    for (int column = 0; column < signal->columns; column++)
        coefficients[column * basis->length] -= irf_signal_offset_coefficient(signal, column);
}

bool irf_signal_restore(const irf_signal *signal, const irf_basis *basis, int threads,
                        double *coefficients)
{
    for (int column = 0; column < signal->columns; column++)
        coefficients[column * basis->length] += irf_signal_offset_coefficient(signal, column);
    const size_t length = signal->columns * basis->length;
    const double unit = signal->unit;
    double overflows = 0;
#pragma omp parallel for simd reduction(+ : overflows) num_threads(irf_threads_for(threads, length))
    for (size_t i = 0; i < length; i++) {
        coefficients[i] *= unit;
        overflows += fabs(coefficients[i]) <= DBL_MAX / 2 ? 0 : 1;
    }
    return overflows == 0;
}

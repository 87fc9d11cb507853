#include "solver/signal.h"

#include "base/error.h"
#include "harmonics/real_form.h"
#include "solver/vectors.h"

#include <float.h>
#include <math.h>

static int threads_on_points(const irf_plan *plan)
{
    return irf_threads_for(irf_plan_threads(plan), plan->sampling.points.count);
}

static double weighted_mean(const irf_signal *signal, const irf_sampling *sampling, int part)
{
    /* Any offset near the mean serves, so a few thousand samples are enough. */
    const size_t count = sampling->points.count, stride = (count / 4096) | 1;
    double sum = 0, total = 0;
    for (size_t p = 0; p < count; p += stride) {
        const double weight = irf_weight(sampling, p);
        if (weight > 0)
            sum += weight * (signal->values[p * signal->parts + part] / signal->unit);
        total += weight;
    }
    return total > 0 ? sum / total : 0;
}

irf_status irf_signal_open(irf_signal *signal, const irf_plan *plan, const double *values,
                           int parts, size_t number, bool centred, irf_error *error)
{
    *signal = (irf_signal){values, parts, 1, {0, 0}};
    if (!values)
        return IRF_OK;
    const double *weights = plan->sampling.points.weights;
    const size_t count = plan->sampling.points.count;
    size_t first_bad = count;
    double largest = 0;
#pragma omp parallel for reduction(max                                                             \
                                   : largest) reduction(min                                        \
                                                        : first_bad)                               \
    num_threads(threads_on_points(plan))
    for (size_t i = 0; i < count * parts; i++) {
        const size_t p = i >> (parts - 1);
        const double size = weights && weights[p] == 0 ? 0 : fabs(values[i]);
        if (size <= largest)
            continue;
        if (size <= DBL_MAX)
            largest = size;
        else if (p < first_bad)
            first_bad = p;
    }
    if (first_bad < count)
        return irf_fail(error, IRF_INVALID,
                        "value %zu of signal %zu (both counted from 0) is not finite; leave that "
                        "sample out or give it a weight of 0",
                        first_bad, number);
    signal->unit = irf_power_of_two_near(largest);
    for (int part = 0; centred && part < parts; part++)
        signal->offset[part] =
            weighted_mean(signal, &plan->sampling, part) / (1 + plan->degree_penalty[0]);
    return IRF_OK;
}

void irf_signal_subtract(const irf_signal *signal, const irf_plan *plan, bool has_model,
                         double *work)
{
    const size_t count = plan->sampling.points.count;
    const double scale = 1 / signal->unit;
    for (int part = 0; part < signal->parts; part++, work += count) {
#pragma omp parallel for num_threads(threads_on_points(plan))
        for (size_t p = 0; p < count; p++) {
            const double value =
                signal->values ? scale * signal->values[p * signal->parts + part] : 0;
            work[p] =
                (isfinite(value) ? value : 0) - signal->offset[part] - (has_model ? work[p] : 0);
        }
    }
}

void irf_weigh(const irf_plan *plan, size_t parts, double *work)
{
    const size_t count = plan->sampling.points.count;
    for (size_t part = 0; part < parts; part++, work += count) {
#pragma omp parallel for num_threads(threads_on_points(plan))
        for (size_t p = 0; p < count; p++)
            work[p] *= irf_weight(&plan->sampling, p);
    }
}

double irf_signal_residuals(const irf_signal *signal, const irf_plan *plan, const double *work,
                            double *residuals)
{
    const size_t count = plan->sampling.points.count;
    const double *weights = plan->sampling.points.weights;
    double squares = 0;
    for (int part = 0; part < signal->parts; part++, work += count) {
        squares += irf_dot(irf_plan_threads(plan), count, work, work, weights);
        if (!residuals)
            continue;
#pragma omp parallel for num_threads(threads_on_points(plan))
        for (size_t p = 0; p < count; p++) {
            const size_t i = p * signal->parts + part;
            const double value = signal->values ? signal->values[i] : 0;
            residuals[i] = isfinite(value / signal->unit) ? signal->unit * work[p] : value;
        }
    }
    return signal->unit * sqrt(squares * plan->sampling.weight_scale / (4 * M_PI));
}

double irf_signal_offset_coefficient(const irf_signal *signal, int part)
{
    return sqrt(4 * M_PI) * signal->offset[part];
}

bool irf_signal_coefficients(const irf_signal *signal, const irf_plan *plan, double *forms,
                             irf_complex *coefficients)
{
    for (int part = 0; part < signal->parts; part++)
        forms[part * plan->dimension] += irf_signal_offset_coefficient(signal, part);
    bool finite = true;
    for (size_t i = 0; i < signal->parts * plan->dimension; i++) {
        forms[i] *= signal->unit;
        finite &= fabs(forms[i]) <= DBL_MAX / 2;
    }
    irf_from_real_form(plan->sampling.bandlimit, signal->parts, forms, coefficients);
    return finite;
}

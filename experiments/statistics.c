#include "experiments/statistics.h"

#include <gsl/gsl_sort_double.h>
#include <math.h>

enum { SHORTEST_STRETCH = 6 };

/* Below this, rounding bends the curve. */
static const double LOWEST_CLEAN_ERROR = 1e-13;

/* The rates over a straight stretch's two halves differ by less than this fraction. */
static const double STRAIGHTNESS = 0.01;

/* GSL's quantile multiplies an infinite neighbour by 0. */
static double quantile(const double *sorted, size_t count, double fraction)
{
    const double position = fraction * (double)(count - 1), weight = position - floor(position);
    const size_t i = (size_t)position;
    return weight > 0 ? (1 - weight) * sorted[i] + weight * sorted[i + 1] : sorted[i];
}

irf_spread irf_spread_of(double *values, size_t count)
{
    size_t kept = 0;
    for (size_t i = 0; i < count; i++)
        if (!isnan(values[i])) {
            const double value = values[i];
            values[i] = values[kept];
            values[kept++] = value;
        }
    if (kept == 0)
        return (irf_spread){NAN, NAN, NAN, NAN, NAN};
    gsl_sort(values, 1, kept);
    return (irf_spread){values[0], quantile(values, kept, 0.25), quantile(values, kept, 0.5),
                        quantile(values, kept, 0.75), values[kept - 1]};
}

/* From the least-squares line through the logarithms. */
static double fitted_rate(const double *errors, int count)
{
    double moment = 0, variance = 0;
    for (int i = 0; i < count; i++) {
        const double from_middle = i - (count - 1) / 2.0;
        moment += from_middle * log(errors[i]);
        variance += from_middle * from_middle;
    }
    return exp(moment / variance);
}

/* How many errors come before the rounding floor. */
static int count_clean(const double *errors, int count)
{
    int clean = 0;
    while (clean < count && errors[clean] > LOWEST_CLEAN_ERROR)
        clean++;
    /* A floor above the usual one shows as a tail that comes no lower. */
    if (clean > 0 && errors[clean - 1] < 1e-9) {
        int before_floor = clean;
        while (before_floor > 0 && errors[before_floor - 1] < 10 * errors[count - 1])
            before_floor--;
        clean = before_floor;
    }
    return clean;
}

double irf_mean_rate(const double *errors, int count)
{
    const int clean = count_clean(errors, count);
    return clean < 2 ? NAN : pow(errors[clean - 1] / errors[0], 1.0 / (clean - 1));
}

double irf_observed_rate(const double *errors, int count)
{
    const int clean = count_clean(errors, count);
    const int length = clean / 2, half = (length + 1) / 2;
    if (length < SHORTEST_STRETCH)
        return NAN;
    const double *stretch = errors + clean - length;
    const double bend = fitted_rate(stretch, half) / fitted_rate(stretch + length - half, half);
    return fabs(bend - 1) < STRAIGHTNESS ? fitted_rate(stretch, length) : NAN;
}

/* The standard deviation at points, from draws. */
#include <irf/uncertainty.h>

#include "base/error.h"
#include "base/memory.h"
#include "harmonics/vectors.h"
#include "solver/plan.h"

#include <complex.h>
#include <math.h>
#include <string.h>

/* A unit in which no square overflows. */
static double unit_of(size_t length, const irf_complex *centre, size_t count,
                      const irf_complex *draws)
{
    double largest = 0;
    for (size_t k = 0; k < count; k++)
        for (size_t i = 0; i < length; i++) {
            const irf_complex difference = draws[k * length + i] - (centre ? centre[i] : 0);
            largest = fmax(largest, fmax(fabs(creal(difference)), fabs(cimag(difference))));
        }
    return irf_power_of_two_near(largest);
}

irf_status irf_synthesize_deviation(irf_plan *plan, int is_complex, const irf_complex *coefficients,
                                    size_t draw_count, const irf_complex *draws, double *deviations,
                                    irf_error *error)
{
    if (!plan || !draws || !deviations || draw_count == 0)
        return irf_fail(error, IRF_INVALID, "the plan or an array is NULL, or there is no draw");
    const size_t n = plan->basis.length,
                 count = (is_complex ? 2 : 1) * irf_rows(&plan->system.design);
    const double unit = unit_of(n, coefficients, draw_count, draws);
    irf_complex *difference = irf_allocate_uncleared(n, sizeof *difference);
    double *values = irf_allocate_uncleared(count, sizeof *values);
    irf_status status = difference && values ? IRF_OK : irf_out_of_memory(error);
    memset(deviations, 0, count * sizeof *deviations);
    for (size_t k = 0; status == IRF_OK && k < draw_count; k++) {
        for (size_t i = 0; i < n; i++)
            difference[i] = (draws[k * n + i] - (coefficients ? coefficients[i] : 0)) / unit;
        status = is_complex
                     ? irf_synthesize_complex(plan, 1, difference, (irf_complex *)values, error)
                     : irf_synthesize_real(plan, 1, difference, values, error);
        for (size_t i = 0; status == IRF_OK && i < count; i++)
            deviations[i] += values[i] * values[i];
    }
    for (size_t i = 0; i < count; i++)
        deviations[i] = unit * sqrt(deviations[i] / (double)draw_count);
    irf_release(difference);
    irf_release(values);
    return status;
}

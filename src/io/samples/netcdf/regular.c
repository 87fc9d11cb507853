#include "io/samples/netcdf/regular.h"

#include <math.h>

double irf_restore_regular_axis(double *degrees, size_t count, double precision)
{
    if (count < 3)
        return 0;
    const double first = degrees[0], last = degrees[count - 1];
    const double tolerance = precision * fmax(fabs(first), fabs(last));
    /* Both are negative on an axis that runs backwards. */
    const double steps_in_turn = round(360 * (double)(count - 1) / (last - first));
    const double step = 360 / steps_in_turn, start = round(2 * first / step) / 2;
    if (!isfinite(step) || !(fabs(step) > 100 * tolerance))
        return 0;
    for (size_t i = 0; i < count; i++)
        if (!(fabs(degrees[i] - (start + (double)i) * step) <= tolerance))
            return 0;
    for (size_t i = 0; i < count; i++)
        degrees[i] = (start + (double)i) * 360 / steps_in_turn + 0.0;
    return step;
}

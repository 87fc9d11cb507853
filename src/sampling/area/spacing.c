#include "sampling/area/spacing.h"

#include <math.h>

/* Over more steps than this, the step's own error would hide whether a gap is whole. */
enum { LONGEST_CHECKED_GAP = 4 };

irf_spacing irf_spacing_of(size_t count, const double *positions)
{
    irf_spacing spacing = {.is_regular = true};
    double least = INFINITY, total = 0;
    for (size_t j = 1; j < count; j++) {
        const double gap = positions[j] - positions[j - 1];
        spacing.gaps += gap > IRF_SAME_POSITION;
        least = gap > IRF_SAME_POSITION && gap < least ? gap : least;
    }
    if (spacing.gaps == 0)
        return spacing;
    for (size_t j = 1; j < count; j++) {
        const double gap = positions[j] - positions[j - 1];
        if (gap >= least && gap < 1.45 * least) {
            total += gap;
            spacing.unit_gaps++;
        }
    }
    spacing.step = total / (double)spacing.unit_gaps;
    for (size_t j = 1; j < count && spacing.is_regular; j++) {
        const double steps = (positions[j] - positions[j - 1]) / spacing.step;
        spacing.is_regular =
            steps > LONGEST_CHECKED_GAP || fabs(steps - rint(steps)) <= 2 * IRF_ROUNDING_SLACK;
    }
    return spacing;
}

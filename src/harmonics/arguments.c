#include "harmonics/arguments.h"

#include "base/error.h"

#include <irf/harmonics.h>
#include <math.h>

irf_status irf_validate_bandlimit(int bandlimit, irf_error *error)
{
    if (bandlimit < 1)
        return irf_fail(error, IRF_INVALID, "the band-limit is %d; it must be at least 1",
                        bandlimit);
    if (bandlimit > IRF_MAX_BANDLIMIT)
        return irf_fail(error, IRF_TOO_LARGE, "the band-limit is %d; the largest supported is %d",
                        bandlimit, IRF_MAX_BANDLIMIT);
    return IRF_OK;
}

irf_status irf_validate_points(const irf_points *points, irf_error *error)
{
    if (!points || points->count == 0 || !points->theta || !points->phi)
        return irf_fail(error, IRF_INVALID, "there are no points");
    for (size_t p = 0; p < points->count; p++) {
        if (!(points->theta[p] >= 0 && points->theta[p] <= M_PI))
            return irf_fail(error, IRF_INVALID,
                            "theta[%zu] is %.17g; give colatitude in radians, from 0 to pi", p,
                            points->theta[p]);
        if (!isfinite(points->phi[p]))
            return irf_fail(error, IRF_INVALID, "phi[%zu] is %g; give a longitude in radians", p,
                            points->phi[p]);
        if (points->weights && !(points->weights[p] >= 0 && isfinite(points->weights[p])))
            return irf_fail(error, IRF_INVALID,
                            "weights[%zu] is %g; a weight must be finite and not negative", p,
                            points->weights[p]);
    }
    return IRF_OK;
}

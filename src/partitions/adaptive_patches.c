/* Patches for one set of points. IRF is slowest on the functions that the samples see least, which
 * live in the gaps. Block 0 holds the L weakest, the lowest eigenvectors of the normal matrix, and
 * so couples to no other block; L - 1 patches divide the rest.
 *
 * Finding them costs more than a direct solve does. This partition shows what sets the rate, and is
 * no way to a faster fit. */
#include "base/error.h"
#include "harmonics/arguments.h"
#include "partitions/real_basis.h"
#include "partitions/scheme.h"
#include "partitions/splitter.h"

#include <cblas.h>
#include <float.h>
#include <math.h>

/* With the weights scaled to at most 1, so that no sum overflows. */
static void add_normal_matrix(int bandlimit, const void *context, double *matrix, double *scratch)
{
    const irf_points *points = context;
    const int n = bandlimit * bandlimit;
    double heaviest = DBL_TRUE_MIN;
    for (size_t p = 0; points->weights && p < points->count; p++)
        heaviest = fmax(heaviest, points->weights[p]);
    for (size_t p = 0; p < points->count;) {
        int rows = 0;
        for (; rows < n && p < points->count; rows++, p++)
            irf_real_basis_values(bandlimit, points->theta[p], points->phi[p],
                                  points->weights ? sqrt(points->weights[p] / heaviest) : 1,
                                  scratch + (size_t)rows * n);
        cblas_dsyrk(CblasColMajor, CblasUpper, CblasNoTrans, n, rows, 1, scratch, n, 1, matrix, n);
    }
}

static irf_status create(irf_partition **partition, int bandlimit, const irf_points *points,
                         irf_error *error)
{
    if (!points)
        return irf_fail(error, IRF_INVALID,
                        "adaptive-patches needs the points; without them, use patches");
    const irf_status status = irf_validate_points(points, error);
    if (status != IRF_OK)
        return status;
    return irf_split_into_patches(partition, bandlimit, add_normal_matrix, points, error);
}

const irf_partition_scheme irf_partition_adaptive_patches = {
    .name = "adaptive-patches",
    .description =
        "what the points see least, then patches; dense engine, L up to " IRF_PATCHES_LIMIT_TEXT,
    .create = create,
};

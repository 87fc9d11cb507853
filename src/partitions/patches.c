/* L blocks of dimension L, as in the paper's choice 4, but each localised on the sphere. Scattered
 * samples couple functions that overlap in space, so distant patches hardly interact. The blocks
 * depend on L alone. */
#include "partitions/scheme.h"
#include "partitions/splitter.h"

static irf_status create(irf_partition **partition, int bandlimit, const irf_points *points,
                         irf_error *error)
{
    (void)points;
    return irf_split_into_patches(partition, bandlimit, NULL, NULL, error);
}

const irf_partition_scheme irf_partition_patches = {
    .name = "patches",
    .description = "L regions of the sphere; dense engine, L up to " IRF_PATCHES_LIMIT_TEXT,
    .create = create,
};

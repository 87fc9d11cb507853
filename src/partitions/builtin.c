/* The built-in partitions, by name. */
#include "base/error.h"
#include "base/memory.h"
#include "partitions/partition.h"
#include "partitions/scheme.h"

#include <irf/harmonics.h>
#include <stdio.h>
#include <string.h>

/* The paper's choices come first, in its order. */
static const irf_partition_scheme *const schemes[] = {
    &irf_partition_degree,     &irf_partition_degree_pair,      &irf_partition_order,
    &irf_partition_order_wrap, &irf_partition_order_pair,       &irf_partition_whole,
    &irf_partition_patches,    &irf_partition_adaptive_patches,
};
enum { SCHEME_COUNT = sizeof schemes / sizeof(const irf_partition_scheme *) };

const char *irf_partition_builtin_name(size_t index)
{
    return index < SCHEME_COUNT ? schemes[index]->name : NULL;
}

const char *irf_partition_builtin_description(size_t index)
{
    return index < SCHEME_COUNT ? schemes[index]->description : NULL;
}

static const irf_partition_scheme *find_scheme(const char *name)
{
    if (name[0] >= '1' && name[0] <= '4' && name[1] == '\0')
        return schemes[name[0] - '1'];
    for (size_t i = 0; i < SCHEME_COUNT; i++)
        if (strcmp(name, schemes[i]->name) == 0)
            return schemes[i];
    return NULL;
}

static irf_status refuse_name(const char *name, irf_error *error)
{
    char names[256] = "";
    for (size_t i = 0; i < SCHEME_COUNT; i++) {
        const size_t used = strlen(names);
        (void)snprintf(names + used, sizeof names - used, ", %s", schemes[i]->name);
    }
    return irf_fail(error, IRF_INVALID, "there is no partition \"%.100s\"; choose from 1 to 4%s",
                    name, names);
}

static irf_status create_from_rule(irf_partition **partition, const irf_partition_scheme *scheme,
                                   int bandlimit, irf_error *error)
{
    size_t *labels = irf_allocate_uncleared((size_t)bandlimit * bandlimit, sizeof *labels);
    if (!labels)
        return irf_out_of_memory(error);
    for (int l = 0; l < bandlimit; l++)
        for (int m = -l; m <= l; m++)
            labels[irf_index(l, m)] = (size_t)scheme->block_of(bandlimit, l, m);
    const irf_status status = irf_partition_create_from_labels(partition, bandlimit, labels, error);
    irf_release(labels);
    return status;
}

irf_status irf_partition_create(irf_partition **partition, const char *name, int bandlimit,
                                const irf_points *points, irf_error *error)
{
    irf_status status = irf_partition_begin(partition, bandlimit, error);
    if (status != IRF_OK)
        return status;
    const irf_partition_scheme *scheme = name ? find_scheme(name) : NULL;
    if (!scheme)
        return refuse_name(name ? name : "", error);
    status = scheme->block_of ? create_from_rule(partition, scheme, bandlimit, error)
                              : scheme->create(partition, bandlimit, points, error);
    if (status == IRF_OK)
        (*partition)->name = scheme->name;
    return status;
}

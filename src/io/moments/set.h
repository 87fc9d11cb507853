/* The moments of a data set, with what its files said of the signals. */
#ifndef IRF_IO_MOMENTS_SET_H
#define IRF_IO_MOMENTS_SET_H

#include "io/fields.h"
#include "io/samples/samples.h"

#include <irf/moments.h>

enum { IRF_MAX_MOMENT_GROUPS = 2 };

/* All zeros is a set that is not made. */
typedef struct irf_moment_set {
    /* The samples without their arrays. `weights` is an empty array if they had any. */
    irf_samples about;
    int bandlimit;
    size_t group_count;
    irf_moments *groups[IRF_MAX_MOMENT_GROUPS]; /* as irf_spin_group_at; the last has the inputs */
} irf_moment_set;

/* Of no samples yet, for signals like those of `like`, from the file `name`. The caller releases
 * the set, whatever comes back. */
irf_status irf_moment_set_create(irf_moment_set *set, int bandlimit, const irf_samples *like,
                                 const char *name, irf_error *error);
void irf_moment_set_release(irf_moment_set *set);

static inline irf_moments *irf_moment_set_inputs(const irf_moment_set *set)
{
    return set->groups[set->group_count - 1];
}

/* Adds the signals of one spin group of a chunk. */
irf_status irf_add_group(irf_moments *moments, const irf_samples *chunk, size_t group,
                         irf_error *error);

/* The caller has checked that the signals are the same. After a failure the set is of no use. */
irf_status irf_moment_set_add(irf_moment_set *set, const irf_samples *chunk, irf_error *error);
irf_status irf_moment_set_merge(irf_moment_set *set, const irf_moment_set *other, irf_error *error);

#endif

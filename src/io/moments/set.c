#include "io/moments/set.h"

#include "base/error.h"
#include "base/memory.h"

static bool copy_description(const irf_samples *like, irf_samples *about)
{
    const size_t count = like->signal_count;
    *about = (irf_samples){
        .weights = like->weights ? irf_allocate(0, sizeof(double)) : NULL,
        .has_sigma = like->has_sigma,
        .signal_count = count,
        .is_complex = like->is_complex,
        .kind = like->kind,
        .names = like->names ? irf_duplicate(like->names, count, sizeof(irf_name)) : NULL,
        .units = like->units ? irf_duplicate(like->units, count, sizeof(irf_name)) : NULL,
        .frame = like->frame};
    return !about->weights == !like->weights && !about->names == !like->names &&
           !about->units == !like->units;
}

irf_status irf_moment_set_create(irf_moment_set *set, int bandlimit, const irf_samples *like,
                                 const char *name, irf_error *error)
{
    *set = (irf_moment_set){.bandlimit = bandlimit};
    irf_status status = copy_description(like, &set->about) ? IRF_OK : irf_out_of_memory(error);
    irf_spin_group group;
    while (status == IRF_OK &&
           irf_spin_group_at(like->kind, like->signal_count, set->group_count, &group)) {
        if (set->group_count == IRF_MAX_MOMENT_GROUPS)
            return irf_fail(error, IRF_INVALID,
                            "%s holds several sets of I, Q and U; choose one with --field", name);
        const irf_moments_options options = {.size = sizeof options,
                                             .signal_count = group.signal_count,
                                             .spin = group.spin,
                                             .is_complex = like->is_complex};
        status = irf_moments_create(&set->groups[set->group_count++], bandlimit, &options, error);
    }
    return status;
}

void irf_moment_set_release(irf_moment_set *set)
{
    for (size_t i = 0; i < set->group_count; i++)
        irf_moments_destroy(set->groups[i]);
    irf_samples_release(&set->about);
    *set = (irf_moment_set){0};
}

irf_status irf_add_group(irf_moments *moments, const irf_samples *chunk, size_t group,
                         irf_error *error)
{
    irf_spin_group signals;
    if (chunk->count == 0 || !irf_spin_group_at(chunk->kind, chunk->signal_count, group, &signals))
        return IRF_OK;
    const irf_points points = irf_sample_points(chunk);
    return irf_moments_add(moments, &points, chunk->values + signals.first * chunk->count, error);
}

static void count_samples(irf_samples *about, const irf_samples *more)
{
    about->count += more->count;
    about->dropped_missing += more->dropped_missing;
    about->dropped_zero_weight += more->dropped_zero_weight;
    about->has_sigma = about->has_sigma && (more->has_sigma || more->count == 0);
}

irf_status irf_moment_set_add(irf_moment_set *set, const irf_samples *chunk, irf_error *error)
{
    irf_status status = IRF_OK;
    for (size_t i = 0; status == IRF_OK && i < set->group_count; i++)
        status = irf_add_group(set->groups[i], chunk, i, error);
    count_samples(&set->about, chunk);
    return status;
}

irf_status irf_moment_set_merge(irf_moment_set *set, const irf_moment_set *other, irf_error *error)
{
    irf_status status = IRF_OK;
    for (size_t i = 0; status == IRF_OK && i < set->group_count; i++)
        status = irf_moments_merge(set->groups[i], other->groups[i], error);
    count_samples(&set->about, &other->about);
    return status;
}

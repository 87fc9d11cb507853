/* Adding moments to moments, and passing them as plain doubles. */
#include "sampling/moments/moments.h"

#include "base/error.h"

#include <math.h>
#include <string.h>

/* About the means of the heavier, which are nearer those of the whole. */
static void absorb(const irf_sums *sums, const irf_sums *other)
{
    if (other->values[IRF_SUM_WEIGHT] > sums->values[IRF_SUM_WEIGHT])
        for (size_t channel = 0; channel < sums->channels; channel++)
            irf_sums_move_mean(sums, channel, other->means[channel]);
    irf_sums_add(sums, other);
}

static irf_status check_alike(const irf_moments *moments, const irf_moments *other,
                              irf_error *error)
{
    static const char *const kinds[] = {"", "real", "complex"};
    if (moments == other)
        return irf_fail(error, IRF_INVALID, "moments cannot be added to themselves");
    if (other->sums.spin != moments->sums.spin)
        return irf_fail(error, IRF_INVALID,
                        "moments of spin %d cannot be added to those of spin %d", other->sums.spin,
                        moments->sums.spin);
    if (other->signal_count != moments->signal_count || other->parts != moments->parts)
        return irf_fail(
            error, IRF_INVALID, "moments of %zu %s signal%s cannot be added to those of %zu %s",
            other->signal_count, kinds[other->parts], other->signal_count == 1 ? "" : "s",
            moments->signal_count, kinds[moments->parts]);
    if (other->sums.bandlimit < moments->sums.bandlimit)
        return irf_fail(error, IRF_INVALID,
                        "moments up to degree %d cannot be added to those up to degree %d; keep "
                        "the sum to the lower degree",
                        other->sums.bandlimit - 1, moments->sums.bandlimit - 1);
    return IRF_OK;
}

irf_status irf_moments_merge(irf_moments *moments, irf_moments *other, irf_error *error)
{
    irf_status status = irf_moments_open(moments, error);
    if (status == IRF_OK)
        status = irf_moments_open(other, error);
    if (status == IRF_OK)
        status = check_alike(moments, other, error);
    if (status == IRF_OK)
        status = irf_labels_merge(&moments->labels, &other->labels, error);
    if (status == IRF_OK)
        absorb(&moments->sums, &other->sums);
    return status;
}

/* The caller's arrays, as sums of the same shape as the moments' own. */
static irf_status open_view(irf_moments *moments, const double *means, const double *values,
                            irf_sums *view, irf_error *error)
{
    if (!means || !values)
        return irf_fail(error, IRF_INVALID, "the means or the sums are NULL");
    const irf_status status = irf_moments_open(moments, error);
    if (status != IRF_OK)
        return status;
    *view = moments->sums;
    view->means = (double *)means;
    view->values = (double *)values;
    return IRF_OK;
}

irf_status irf_moments_means(irf_moments *moments, double *means, irf_error *error)
{
    irf_sums view;
    const irf_status status = open_view(moments, means, means, &view, error);
    if (status == IRF_OK)
        memcpy(means, moments->sums.means, view.channels * sizeof *means);
    return status;
}

irf_status irf_moments_export(irf_moments *moments, const double *means, double *sums,
                              irf_error *error)
{
    irf_sums view;
    const irf_status status = open_view(moments, means, sums, &view, error);
    if (status != IRF_OK)
        return status;
    for (size_t channel = 0; channel < view.channels; channel++)
        if (view.spin ? means[channel] != 0 : !(fabs(means[channel]) <= 2 * IRF_LARGEST_SUMMAND))
            return irf_fail(
                error, IRF_INVALID,
                "means[%zu] is %g; give one near the values, or 0 for a field with spin", channel,
                means[channel]);
    memset(sums, 0, irf_sums_length(&view) * sizeof *sums);
    irf_sums_add(&view, &moments->sums);
    return IRF_OK;
}

irf_status irf_moments_import(irf_moments *moments, const double *means, const double *sums,
                              irf_error *error)
{
    irf_sums view;
    const irf_status status = open_view(moments, means, sums, &view, error);
    if (status != IRF_OK)
        return status;
    if (!irf_sums_are_plausible(&view))
        return irf_fail(error, IRF_INVALID,
                        "no samples could have given these sums: they are damaged, or of another "
                        "band-limit, spin or number of signals");
    absorb(&moments->sums, &view);
    return IRF_OK;
}

#include "solver/options.h"

#include "base/error.h"
#include "base/machine.h"
#include "base/sized.h"
#include "base/work.h"
#include "harmonics/arguments.h"
#include "partitions/partition.h"
#include "solver/preconditioners/preconditioner.h"
#include "solver/strategy/job.h"

#include <math.h>
#include <string.h>

enum { DEFAULT_MAX_ITERATIONS = 2000, MAX_THREADS = 1024 };

const irf_kernels *irf_kernels_named(const char *name)
{
    const irf_kernels *kernels = NULL;
    for (size_t i = 0; (kernels = irf_kernels_available(i)); i++)
        if (!name || strcmp(name, kernels->name) == 0)
            break;
    return kernels;
}

irf_status irf_validate_penalty(double smooth, double ridge, irf_error *error)
{
    if (!(isfinite(smooth) && smooth >= 0 && isfinite(ridge) && ridge >= 0))
        return irf_fail(error, IRF_INVALID,
                        "smooth (%g) and ridge (%g) must be finite and not negative", smooth,
                        ridge);
    return IRF_OK;
}

static irf_status validate_choices(const irf_options *options, int bandlimit, irf_error *error)
{
    const irf_partition *partition = options->partition;
    if (!irf_engine_name(options->engine) || !irf_method_name(options->method) ||
        !irf_sampling_name(options->sampling))
        return irf_fail(error, IRF_INVALID, "there is no such engine, method or sampling");
    if (!irf_kernels_named(options->instruction_set))
        return irf_fail(
            error, IRF_INVALID,
            "this processor does not run the instruction set \"%s\"; its best is \"%s\"",
            options->instruction_set, irf_kernels_named(NULL)->name);
    if (partition && partition->bandlimit != bandlimit)
        return irf_fail(error, IRF_INVALID, "the partition is for band-limit %d, not %d",
                        partition->bandlimit, bandlimit);
    const bool needs_dense = partition && partition->basis;
    if (needs_dense && options->engine == IRF_ENGINE_RINGS)
        return irf_fail(error, IRF_INVALID,
                        "the blocks of the partition \"%s\" are not sets of harmonics, so it needs "
                        "the dense engine",
                        partition->name);
    const irf_preconditioner_type *type = irf_preconditioner_for(options->method);
    if (type && type->needs_rings && (needs_dense || options->engine == IRF_ENGINE_DENSE))
        return irf_fail(error, IRF_INVALID, "the method \"%s\" needs the ring engine",
                        irf_method_name(options->method));
    return IRF_OK;
}

irf_status irf_validate_unknowns(const irf_options *options, int bandlimit, size_t unknowns,
                                 irf_error *error)
{
    if (unknowns == 0)
        return irf_fail(error, IRF_INVALID,
                        "there is no harmonic to fit up to degree %d: the spin, the lowest degree, "
                        "the choice of "
                        "even degrees and any prior leave none; raise the band-limit",
                        bandlimit - 1);
    const irf_partition *partition = options->partition;
    if (partition && partition->basis && (options->spin > 0 || unknowns < irf_dimension(bandlimit)))
        return irf_fail(error, IRF_INVALID,
                        "the blocks of the partition \"%s\" mix all scalar harmonics, so it takes "
                        "no spin and can "
                        "leave no harmonic out; choose a partition by degrees or orders",
                        partition->name);
    return IRF_OK;
}

static irf_status validate_basis(const irf_options *options, int bandlimit, irf_error *error)
{
    const irf_basis_type *type = irf_basis_type_of(options);
    if (!type)
        return irf_fail(error, IRF_INVALID, "the spin is %d; it must be 0, 1 or 2", options->spin);
    if (options->lmin < 0 || options->order_limit < 0)
        return irf_fail(error, IRF_INVALID, "lmin (%d) and order_limit (%d) cannot be negative",
                        options->lmin, options->order_limit);
    return irf_validate_unknowns(options, bandlimit,
                                 irf_count_unknowns(type, bandlimit, irf_restriction_of(options)),
                                 error);
}

static irf_status validate_numbers(const irf_options *options, irf_error *error)
{
    if (options->passes < 0 || options->max_iterations < 0)
        return irf_fail(error, IRF_INVALID,
                        "passes (%d) and max_iterations (%d) cannot be negative", options->passes,
                        options->max_iterations);
    if (options->threads < 0 || options->threads > MAX_THREADS)
        return irf_fail(error, IRF_INVALID, "threads is %d; give 1 to %d, or 0 for the default",
                        options->threads, MAX_THREADS);
    if (!(options->tolerance >= 0 && options->tolerance < 1))
        return irf_fail(error, IRF_INVALID, "the tolerance is %g; give one above 0 and below 1",
                        options->tolerance);
    return irf_validate_penalty(options->smooth, options->ridge, error);
}

irf_status irf_read_options(irf_options *ours, const irf_options *theirs, int bandlimit,
                            irf_error *error)
{
    irf_status status = irf_sized_read(ours, sizeof *ours, theirs, "IRF_OPTIONS_INIT", error);
    if (status == IRF_OK)
        status = irf_validate_bandlimit(bandlimit, error);
    if (status == IRF_OK)
        status = validate_choices(ours, bandlimit, error);
    if (status == IRF_OK)
        status = validate_basis(ours, bandlimit, error);
    if (status == IRF_OK)
        status = validate_numbers(ours, error);
    if (status != IRF_OK)
        return status;
    if (ours->max_iterations == 0)
        ours->max_iterations = DEFAULT_MAX_ITERATIONS;
    if (ours->tolerance == 0)
        ours->tolerance = 1e-12;
    if (ours->threads == 0)
        ours->threads = irf_default_threads();
    if (ours->memory_limit == 0)
        ours->memory_limit = (size_t)fmin(irf_memory_available(), (double)(SIZE_MAX / 2));
    if (ours->method == IRF_METHOD_AUTO && ours->partition && ours->passes == 0)
        ours->method =
            ours->partition->block_count == 1 ? IRF_METHOD_DIRECT : IRF_METHOD_IRF_PASSES;
    ours->instruction_set = irf_kernels_named(ours->instruction_set)->name;
    return IRF_OK;
}

irf_status irf_read_options_for_moments(irf_options *ours, const irf_options *theirs, int bandlimit,
                                        const irf_sums *sums, irf_error *error)
{
    irf_options given;
    const irf_status status =
        irf_sized_read(&given, sizeof given, theirs, "IRF_OPTIONS_INIT", error);
    if (status != IRF_OK)
        return status;
    if (bandlimit > sums->bandlimit)
        return irf_fail(
            error, IRF_INVALID,
            "the moments reach degree %d, not %d; fit fewer degrees, or sum the samples "
            "again",
            sums->bandlimit - 1, bandlimit - 1);
    if (given.spin != 0 && given.spin != sums->spin)
        return irf_fail(error, IRF_INVALID, "the moments are of spin %d, not %d", sums->spin,
                        given.spin);
    if (given.passes > 0 || !irf_engine_for(&given)->rings ||
        (given.sampling != IRF_SAMPLING_AUTO && given.sampling != IRF_SAMPLING_MOMENTS))
        return irf_fail(error, IRF_INVALID,
                        "plain passes, the dense engine and a choice of sampling need the samples' "
                        "points, which moments do not hold");
    given.size = sizeof given;
    given.spin = sums->spin;
    return irf_read_options(ours, &given, bandlimit, error);
}

const irf_basis_type *irf_basis_type_of(const irf_options *options)
{
    return irf_basis_type_for(options->spin);
}

irf_restriction irf_restriction_of(const irf_options *options)
{
    return (irf_restriction){options->lmin, options->order_limit, options->even_degrees != 0};
}

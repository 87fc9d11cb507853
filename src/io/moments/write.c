#include "io/moments/file.h"

#include "base/error.h"
#include "base/memory.h"
#include "io/containers/hdf5_signals.h"
#include "io/moments/text.h"

#include <string.h>
#include <zlib.h>

static uLong add_to_checksum(uLong checksum, const double *numbers, size_t count)
{
#if __BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__
    return crc32_z(checksum, (const Bytef *)numbers, count * sizeof *numbers);
#else
    for (size_t i = 0; i < count; i++) {
        uint64_t bits;
        memcpy(&bits, numbers + i, sizeof bits);
        bits = __builtin_bswap64(bits);
        checksum = crc32_z(checksum, (const Bytef *)&bits, sizeof bits);
    }
    return checksum;
#endif
}

long irf_moments_checksum(const irf_moments_info *info, const double *means, const double *sums)
{
    return (long)add_to_checksum(add_to_checksum(0, means, info->channel_count), sums,
                                 info->sum_count);
}

static irf_status put_group(irf_hdf5 *file, const irf_moment_set *set, size_t group,
                            irf_error *error)
{
    irf_moments *moments = set->groups[group];
    irf_moments_info info = IRF_MOMENTS_INFO_INIT;
    irf_moments_describe(moments, &info);
    double *means = irf_allocate_uncleared(info.channel_count + info.sum_count, sizeof *means);
    if (!means)
        return irf_out_of_memory(error);
    double *sums = means + info.channel_count;
    irf_status status = irf_moments_means(moments, means, error);
    if (status == IRF_OK)
        status = irf_moments_export(moments, means, sums, error);
    if (status == IRF_OK) {
        const char *place = irf_moments_place(set, group);
        char path[32];
        (void)snprintf(path, sizeof path, "%s/means", place);
        irf_hdf5_put_reals(file, path, info.channel_count, means);
        (void)snprintf(path, sizeof path, "%s/sums", place);
        irf_hdf5_put_reals(file, path, info.sum_count, sums);
        irf_hdf5_set_integer(file, group + 1 < set->group_count ? place : "/", "checksum",
                             irf_moments_checksum(&info, means, sums));
    }
    irf_release(means);
    return status;
}

/* Releases the list. False if it ran out of memory. */
static bool put_list(irf_hdf5 *file, const char *name, irf_text_list *list)
{
    const bool is_whole = !list->has_failed;
    if (is_whole && list->text)
        irf_hdf5_set_text(file, "/", name, list->text);
    irf_list_release(list);
    return is_whole;
}

/* A line for each field, with tabs between its components. */
static bool put_names(irf_hdf5 *file, const char *attribute, const irf_samples *about,
                      const irf_name *names)
{
    irf_text_list list = {0};
    const size_t count = irf_has_names(names, about->signal_count) ? about->signal_count : 0;
    for (size_t s = 0; s < count; s++)
        irf_list_append(&list, s % irf_component_count(about->kind) ? '\t' : '\n', names[s].text);
    return put_list(file, attribute, &list);
}

static bool put_inputs(irf_hdf5 *file, const char *attribute, const irf_moments *moments,
                       const char *(*item)(const irf_moments *, size_t))
{
    irf_text_list list = {0};
    for (size_t i = 0; item(moments, i); i++)
        irf_list_append(&list, '\n', item(moments, i));
    return put_list(file, attribute, &list);
}

static bool put_description(irf_hdf5 *file, const irf_moment_set *set)
{
    const irf_samples *about = &set->about;
    const irf_moments *moments = irf_moment_set_inputs(set);
    irf_moments_info info = IRF_MOMENTS_INFO_INIT;
    irf_moments_describe(moments, &info);
    irf_hdf5_set_text(file, "/", IRF_HDF5_SIGNATURE, "irf");
    irf_hdf5_set_integer(file, "/", "lmax", info.bandlimit - 1);
    irf_hdf5_set_integer(file, "/", "spin", info.spin);
    irf_hdf5_set_integer(file, "/", "is_complex", info.is_complex);
    irf_hdf5_set_integer(file, "/", "signal_count", (int64_t)info.signal_count);
    irf_hdf5_set_integer(file, "/", "input_count", (int64_t)info.input_count);
    irf_hdf5_set_integer(file, "/", "dropped_missing", (int64_t)about->dropped_missing);
    irf_hdf5_set_integer(file, "/", "dropped_zero_weight", (int64_t)about->dropped_zero_weight);
    irf_hdf5_set_text(file, "/", "weights",
                      about->has_sigma ? "sigma"
                      : about->weights ? "given"
                                       : "none");
    if (*about->frame.text)
        irf_hdf5_set_text(file, "/", "frame", about->frame.text);
    return put_names(file, "signal_names", about, about->names) &&
           put_names(file, "signal_units", about, about->units) &&
           put_inputs(file, "input_names", moments, irf_moments_input_name) &&
           put_inputs(file, "input_keys", moments, irf_moments_input_key);
}

irf_status irf_write_moments(irf_output *output, const irf_moment_set *set,
                             const irf_run_record *run, irf_error *error)
{
    irf_hdf5 *file = irf_hdf5_create_version(2);
    irf_status status = put_description(file, set) ? IRF_OK : irf_out_of_memory(error);
    irf_hdf5_set_integer(file, "/", "inputs_pending", (int64_t)run->pending);
    if (run->operands)
        irf_hdf5_set_text(file, "/", "operands", run->operands);
    for (size_t i = 0; status == IRF_OK && i < set->group_count; i++)
        status = put_group(file, set, i, error);
    return irf_hdf5_finish(file, status == IRF_OK ? irf_hdf5_write(file, output, error) : status,
                           error);
}

#include "io/moments/file.h"

#include "base/error.h"
#include "base/memory.h"
#include "io/containers/hdf5_signals.h"

#include <irf/harmonics.h>
#include <string.h>

typedef struct reader {
    irf_hdf5 *file;
    const char *name;
    irf_error *error;
} reader;

static irf_status refuse(const reader *r, const char *reason)
{
    return irf_fail(r->error, IRF_INVALID, "%s is damaged: %s; sum its samples again", r->name,
                    reason);
}

irf_status irf_moments_file_bandlimit(irf_input *input, int *bandlimit, irf_error *error)
{
    *bandlimit = 0;
    if (!irf_is_hdf5(input))
        return IRF_OK;
    const irf_status loading = input->is_file ? IRF_OK : irf_input_load(input, error);
    if (loading != IRF_OK)
        return loading;
    irf_hdf5 *file = irf_hdf5_open_input(input);
    const bool has_moments = irf_hdf5_has(file, "/moments/sums", NULL);
    const int64_t lmax = has_moments ? irf_hdf5_get_integer(file, "/", "lmax") : 0;
    const irf_status status = irf_hdf5_status(file, NULL);
    irf_hdf5_close(file);
    *bandlimit = !has_moments ? 0 : lmax >= 0 && lmax < IRF_MAX_BANDLIMIT ? (int)lmax + 1 : 1;
    return status == IRF_NO_MEMORY ? irf_out_of_memory(error) : IRF_OK;
}

/* `*text` is NULL if there is no such attribute. */
static irf_status get_text(const reader *r, const char *attribute, char **text)
{
    *text = NULL;
    for (size_t capacity = 4096; irf_hdf5_has(r->file, "/", attribute); capacity *= 8) {
        irf_release(*text);
        if (!(*text = irf_allocate(capacity, 1)))
            return irf_out_of_memory(r->error);
        irf_hdf5_get_text(r->file, "/", attribute, *text, capacity);
        if (strlen(*text) < capacity / 2)
            break;
    }
    return IRF_OK;
}

static size_t get_count(const reader *r, const char *attribute)
{
    const int64_t count =
        irf_hdf5_has(r->file, "/", attribute) ? irf_hdf5_get_integer(r->file, "/", attribute) : 0;
    return count > 0 ? (size_t)count : 0;
}

/* A line names a field's components, with tabs between; one with no tab names only the first. */
static irf_status get_names(const reader *r, const char *attribute, const irf_samples *about,
                            irf_name **names)
{
    char *text;
    irf_status status = get_text(r, attribute, &text);
    if (text && !(*names = irf_allocate(about->signal_count, sizeof **names)))
        status = irf_out_of_memory(r->error);
    const size_t components = irf_component_count(about->kind);
    char *rest = text, *line = NULL;
    for (size_t s = 0; *names && s < about->signal_count; s++) {
        if (s % components == 0)
            line = strsep(&rest, "\n");
        const char *name = strsep(&line, "\t");
        if (name)
            (*names)[s] = irf_make_name(name, strlen(name));
    }
    irf_release(text);
    return status;
}

/* The shape must match the size of the sums before anything is allocated for it. */
static irf_status get_shape(const reader *r, int *bandlimit, irf_samples *about)
{
    const int64_t lmax = irf_hdf5_get_integer(r->file, "/", "lmax"),
                  spin = irf_hdf5_get_integer(r->file, "/", "spin"),
                  is_complex = irf_hdf5_get_integer(r->file, "/", "is_complex"),
                  signals = irf_hdf5_get_integer(r->file, "/", "signal_count");
    const bool has_intensity = irf_hdf5_has(r->file, "/intensity", NULL);
    if (lmax < 0 || lmax >= IRF_MAX_BANDLIMIT || spin < 0 || spin > 2 || is_complex < 0 ||
        is_complex > 1 || signals < 1 || (has_intensity && (spin != 2 || signals != 1)))
        return refuse(r, "its lmax, spin or signals are not possible");
    const double side = (double)lmax + 1,
                 channels = (double)signals * (is_complex ? 2 : 1) * (spin ? 2 : 1);
    if ((double)irf_hdf5_get_shape(r->file, "/moments/sums").rows !=
        2 * (1 + (2 * side - 1) * (2 * side - 1) + channels * (1 + side * side)))
        return refuse(r, "the number of its sums does not match its lmax, spin and signals");
    if (spin && is_complex)
        return irf_fail(r->error, IRF_INVALID,
                        "%s holds a complex field with spin, which only the library fits", r->name);
    static const irf_field_kind kinds[] = {IRF_FIELD_SCALAR, IRF_FIELD_VECTOR, IRF_FIELD_SPIN_2};
    *bandlimit = (int)lmax + 1;
    about->kind = has_intensity ? IRF_FIELD_POLARISED : kinds[spin];
    about->signal_count = (size_t)signals * irf_component_count(about->kind);
    about->is_complex = is_complex;
    return IRF_OK;
}

/* NULL, with the file's failure or none, unless it is a vector of this length. */
static double *get_vector(const reader *r, const char *place, const char *name, size_t length)
{
    char path[32];
    (void)snprintf(path, sizeof path, "%s/%s", place, name);
    const irf_hdf5_shape shape = irf_hdf5_get_shape(r->file, path);
    return shape.rows == length && shape.columns == 0
               ? irf_hdf5_get(r->file, path, IRF_HDF5_REAL, NULL)
               : NULL;
}

/* A file that does not say has weights if they are not all 1. */
static irf_status describe_samples(const reader *r, const double *sums, irf_samples *about)
{
    const irf_name weights = irf_hdf5_get_word(r->file, "/", "weights");
    about->count = (size_t)sums[0];
    about->dropped_missing = get_count(r, "dropped_missing");
    about->dropped_zero_weight = get_count(r, "dropped_zero_weight");
    about->frame = irf_hdf5_get_word(r->file, "/", "frame");
    about->has_sigma = strcmp(weights.text, "sigma") == 0;
    if (*weights.text ? strcmp(weights.text, "none") == 0 : sums[0] == sums[1])
        return IRF_OK;
    about->weights = irf_allocate(0, sizeof *about->weights);
    return about->weights ? IRF_OK : irf_out_of_memory(r->error);
}

static irf_status get_group(const reader *r, irf_moment_set *set, size_t group)
{
    const char *place = irf_moments_place(set, group);
    const bool is_last = group + 1 == set->group_count;
    irf_moments_info info = IRF_MOMENTS_INFO_INIT;
    irf_moments_describe(set->groups[group], &info);
    double *means = get_vector(r, place, "means", info.channel_count),
           *sums = get_vector(r, place, "sums", info.sum_count);
    const int64_t checksum = irf_hdf5_get_integer(r->file, is_last ? "/" : place, "checksum");
    irf_status status = IRF_OK;
    if (!means || !sums)
        status = refuse(r, "its means or sums have the wrong shape");
    else if (checksum != irf_moments_checksum(&info, means, sums))
        status = refuse(r, "its sums do not match their checksum");
    else if (irf_moments_import(set->groups[group], means, sums, NULL) != IRF_OK)
        status = refuse(r, "no samples could have given its sums");
    else if (is_last)
        status = describe_samples(r, sums, &set->about);
    irf_release(means);
    irf_release(sums);
    return status;
}

static irf_status get_inputs(const reader *r, irf_moments *moments)
{
    char *names, *keys = NULL;
    irf_status status = get_text(r, "input_names", &names);
    if (status == IRF_OK)
        status = get_text(r, "input_keys", &keys);
    const size_t count = get_count(r, "input_count");
    char *other_names = names, *other_keys = keys;
    size_t found = 0;
    for (; status == IRF_OK && found < count && other_names && other_keys; found++)
        status = irf_moments_record_input(moments, strsep(&other_names, "\n"),
                                          strsep(&other_keys, "\n"), r->error);
    if (status == IRF_INVALID ||
        (status == IRF_OK && (found < count || (other_keys && *other_keys))))
        status = refuse(r, "its list of inputs is not whole");
    irf_release(names);
    irf_release(keys);
    return status;
}

static irf_status get_all(const reader *r, irf_moment_set *set, irf_run_record *run)
{
    irf_samples shape = {0};
    int bandlimit = 0;
    irf_status status = get_shape(r, &bandlimit, &shape);
    if (status == IRF_OK)
        status = irf_moment_set_create(set, bandlimit, &shape, r->name, r->error);
    for (size_t i = 0; status == IRF_OK && i < set->group_count; i++)
        status = get_group(r, set, i);
    if (status == IRF_OK)
        status = get_names(r, "signal_names", &shape, &set->about.names);
    if (status == IRF_OK)
        status = get_names(r, "signal_units", &shape, &set->about.units);
    if (status == IRF_OK)
        status = get_inputs(r, irf_moment_set_inputs(set));
    run->pending = get_count(r, "inputs_pending");
    return status == IRF_OK ? get_text(r, "operands", &run->operands) : status;
}

irf_status irf_read_moments(irf_input *input, irf_moment_set *set, irf_run_record *run,
                            irf_error *error)
{
    *set = (irf_moment_set){0};
    *run = (irf_run_record){0};
    const reader r = {irf_hdf5_open_input(input), input->name, error};
    return irf_hdf5_finish(r.file, get_all(&r, set, run), error);
}

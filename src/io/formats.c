#include "io/formats.h"

#include "base/error.h"
#include "io/containers/hdf5_file.h"
#include "io/containers/netcdf_classic.h"
#include "io/foreign.h"

static const irf_format *const formats[] = {
#define IRF_FORMAT(name) &irf_format_##name,
#include "io/format_list.h"
#undef IRF_FORMAT
};

const irf_format *irf_format_at(size_t index)
{
    return index < sizeof formats / sizeof(const irf_format *) ? formats[index] : NULL;
}

const irf_format *irf_find_format(const char *name)
{
    const irf_format *format;
    for (size_t i = 0; (format = irf_format_at(i)); i++)
        if (strcmp(format->name, name) == 0)
            break;
    return format;
}

irf_span irf_extension(const char *path)
{
    const char *dot = strrchr(path, '.');
    return irf_span_of(dot && !strchr(dot, '/') ? dot : "");
}

static const char *noun(irf_file_kind kind)
{
    return kind == IRF_FILE_SAMPLES ? "samples" : "coefficients";
}

static bool holds(const irf_format *format, irf_file_kind kind)
{
    return kind == IRF_FILE_SAMPLES ? format->read_columns != NULL
                                    : format->read_coefficients != NULL;
}

static bool writes(const irf_format *format, irf_file_kind kind)
{
    return kind == IRF_FILE_SAMPLES ? format->write_samples != NULL
                                    : format->write_coefficients != NULL;
}

static const irf_format *text_format(irf_file_kind kind)
{
    return kind == IRF_FILE_SAMPLES ? &irf_format_table : &irf_format_shtools;
}

typedef bool (*ability)(const irf_format *format, irf_file_kind kind);

static irf_status named_format(const char *name, irf_file_kind kind, ability is_able,
                               const irf_format **format, irf_error *error)
{
    *format = irf_find_format(name);
    if (*format && is_able(*format, kind))
        return IRF_OK;
    char names[256] = "";
    for (size_t i = 0, used = 0; irf_format_at(i) && used < sizeof names; i++)
        if (is_able(formats[i], kind))
            used += (size_t)snprintf(names + used, sizeof names - used, "%s%s", used ? ", " : "",
                                     formats[i]->name);
    return irf_fail(error, IRF_INVALID, "'%s' is not a format of %s%s; those are %s", name,
                    noun(kind), *format && holds(*format, kind) ? " that irf writes" : "", names);
}

/* Sets `format` to NULL if none does. What HDF5 or netCDF holds is not told by its head, so a pipe
 * of them is read whole. */
static irf_status recognise(irf_input *input, const irf_format **format, irf_error *error)
{
    const bool is_container = irf_is_hdf5(input) || irf_is_classic_netcdf(input);
    irf_status status = !is_container    ? irf_refuse_foreign(input, error)
                        : input->is_file ? IRF_OK
                                         : irf_input_load(input, error);
    bool found = false;
    for (size_t i = 0; status == IRF_OK && !found && (*format = irf_format_at(i)); i++)
        if ((*format)->recognise)
            status = (*format)->recognise(input, &found, error);
    return status;
}

irf_status irf_input_format(irf_input *input, const char *name, irf_file_kind kind,
                            const irf_format **format, irf_error *error)
{
    if (name)
        return named_format(name, kind, holds, format, error);
    const irf_status status = recognise(input, format, error);
    if (status != IRF_OK)
        return status;
    *format = *format ? *format : text_format(kind);
    if (!holds(*format, kind))
        return irf_fail(error, IRF_INVALID, "%s holds %s, but %s are needed here", input->name,
                        (*format)->summary, noun(kind));
    return IRF_OK;
}

static irf_status format_by_extension(const char *path, irf_file_kind kind,
                                      const irf_format **format, irf_error *error)
{
    const irf_span extension = irf_extension(path);
    for (size_t i = 0; (*format = irf_format_at(i)); i++)
        if (writes(*format, kind) && (*format)->extensions &&
            irf_is_one_of(extension, (*format)->extensions))
            return IRF_OK;
    *format = text_format(kind);
    if (!irf_is_reserved_extension(extension))
        return IRF_OK;
    return irf_fail(error, IRF_INVALID, "cannot write %s: irf does not write %s as %s; use %s%s",
                    path, noun(kind), irf_span_name(extension).text,
                    kind == IRF_FILE_SAMPLES ? ".h5, .nc or .csv" : ".h5 or .txt",
                    irf_span_is(extension, ".gz") ? ", or write to - and pipe that through gzip"
                                                  : "");
}

irf_status irf_output_format(const char *path, const char *name, irf_file_kind kind,
                             bool is_complex, const irf_format **format, irf_error *error)
{
    const irf_status status = name ? named_format(name, kind, writes, format, error)
                                   : format_by_extension(path, kind, format, error);
    if (status == IRF_OK && is_complex && (*format)->real_only)
        return irf_fail(error, IRF_INVALID,
                        "cannot write %s: the format %s holds real signals, and these are complex; "
                        "use .h5 or .txt",
                        path, (*format)->name);
    return status;
}

irf_status irf_identify(irf_input *input, irf_file_kind *kind, irf_error *error)
{
    const irf_format *format;
    const irf_status status = recognise(input, &format, error);
    if (status != IRF_OK)
        return status;
    if (format && format->identify)
        return format->identify(input, kind, error);
    *kind = format && format->read_coefficients ? IRF_FILE_COEFFICIENTS : IRF_FILE_SAMPLES;
    return IRF_OK;
}

#include "io/formats.h"

#include "base/error.h"

static const irf_format *const formats[] = {
#define IRF_FORMAT(name) &irf_format_##name,
#include "io/format_list.h"
#undef IRF_FORMAT
};

/* Files that people bring and we do not read. */
static const struct {
    const char *signature, *advice;
} strangers[] = {
    {"\x1F\x8B", "is compressed; unpack it, or pipe it in: gunzip -c FILE | irf ... -"},
    {"PK\x03\x04", "is a spreadsheet or a zip archive; save it as CSV, or unpack it"},
    {"\xD0\xCF\x11\xE0", "is a spreadsheet; save it as CSV"},
    {"\x93NUMPY", "is a NumPy array; save it with numpy.savetxt or h5py"},
    {"CDF\x01", "is NetCDF; save its samples as a table or HDF5"},
    {"CDF\x02", "is NetCDF; save its samples as a table or HDF5"},
    {"\xFF\xFF\xFF", "is FreeSurfer data but no triangle surface; convert it to a table"},
    {"<?xml", "is XML; save its samples as a table, or as a FreeSurfer triangle surface"},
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

static const irf_format *text_format(irf_file_kind kind)
{
    return kind == IRF_FILE_SAMPLES ? &irf_format_table : &irf_format_shtools;
}

static irf_status named_format(const char *name, irf_file_kind kind, const irf_format **format,
                               irf_error *error)
{
    *format = irf_find_format(name);
    if (*format && holds(*format, kind))
        return IRF_OK;
    char names[128] = "";
    for (size_t i = 0, used = 0; irf_format_at(i); i++)
        if (holds(formats[i], kind))
            used += (size_t)snprintf(names + used, sizeof names - used, "%s%s", used ? ", " : "",
                                     formats[i]->name);
    return irf_fail(error, IRF_INVALID, "'%s' is not a format of %s; those are %s", name,
                    noun(kind), names);
}

/* Sets `format` to NULL if none does. */
static irf_status recognise(const irf_input *input, const irf_format **format, irf_error *error)
{
    for (size_t i = 0; (*format = irf_format_at(i)); i++) {
        bool found = false;
        const irf_status status =
            (*format)->recognise ? (*format)->recognise(input, &found, error) : IRF_OK;
        if (found || status != IRF_OK)
            return status;
    }
    return IRF_OK;
}

irf_status irf_input_format(const irf_input *input, const char *name, irf_file_kind kind,
                            const irf_format **format, irf_error *error)
{
    if (name)
        return named_format(name, kind, format, error);
    for (size_t i = 0; i < sizeof strangers / sizeof *strangers; i++)
        if (irf_input_starts_with(input, strangers[i].signature, strlen(strangers[i].signature)))
            return irf_fail(error, IRF_INVALID, "%s %s", input->name, strangers[i].advice);
    const irf_status status = recognise(input, format, error);
    if (status != IRF_OK)
        return status;
    *format = *format ? *format : text_format(kind);
    if (!holds(*format, kind))
        return irf_fail(error, IRF_INVALID, "%s holds %s, but %s are needed here", input->name,
                        (*format)->summary, noun(kind));
    return IRF_OK;
}

irf_status irf_output_format(const char *path, const char *name, irf_file_kind kind,
                             bool is_complex, const irf_format **format, irf_error *error)
{
    *format = text_format(kind);
    const irf_status status = name ? named_format(name, kind, format, error) : IRF_OK;
    if (status != IRF_OK)
        return status;
    for (size_t i = 0; !name && irf_format_at(i); i++) {
        if (holds(formats[i], kind) && irf_is_one_of(irf_extension(path), formats[i]->extensions)) {
            *format = formats[i];
            break;
        }
    }
    if (is_complex && (*format)->real_only)
        return irf_fail(error, IRF_INVALID,
                        "cannot write %s: the format %s holds real signals, and these are complex; "
                        "use .h5 or .txt",
                        path, (*format)->name);
    return IRF_OK;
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

#include "files.h"

#include <sys/stat.h>

irf_notes last_notes;
static irf_error last_error;

static const char *join_notes(bool warnings)
{
    static char text[sizeof last_notes];
    text[0] = '\0';
    for (size_t i = 0, used = 0; i < last_notes.count; i++)
        if (last_notes.items[i].is_warning == warnings)
            used +=
                (size_t)snprintf(text + used, sizeof text - used, "%s\n", last_notes.items[i].text);
    return text;
}

const char *noted(void)
{
    return join_notes(false);
}

const char *warned(void)
{
    return join_notes(true);
}

const char *put_bytes(const char *path, const void *bytes, size_t size)
{
    FILE *stream = fopen(path, "wb");
    require(stream && fwrite(bytes, 1, size, stream) == size && fclose(stream) == 0,
            "cannot write %s", path);
    return path;
}

const char *put_text(const char *path, const char *text)
{
    return put_bytes(path, text, strlen(text));
}

const char *contents_of(const char *path, size_t *size)
{
    static char *bytes;
    struct stat file;
    FILE *stream = fopen(path, "rb");
    require(stream && fstat(fileno(stream), &file) == 0, "cannot read %s", path);
    free(bytes);
    bytes = calloc((size_t)file.st_size + 1, 1);
    require(bytes, "out of memory");
    const size_t count = fread(bytes, 1, (size_t)file.st_size, stream);
    (void)fclose(stream);
    if (size)
        *size = count;
    return bytes;
}

const char *source_file(const char *name)
{
    static char path[PATH_MAX];
    require(getenv("IRF_SOURCE"), "IRF_SOURCE is not set");
    (void)snprintf(path, sizeof path, "%s/tests/io/%s", getenv("IRF_SOURCE"), name);
    return path;
}

const irf_samples *samples_in(const char *path, irf_sample_options options)
{
    static irf_samples samples;
    irf_samples_release(&samples);
    last_notes.count = 0;
    require(irf_read_samples(path, &options, &samples, &last_notes, &last_error) == IRF_OK, "%s",
            last_error.message);
    return &samples;
}

const irf_coefficients *coefficients_in(const char *path, irf_convention convention)
{
    static irf_coefficients coefficients;
    irf_coefficients_release(&coefficients);
    last_notes.count = 0;
    const irf_coefficient_options options = {.convention = convention};
    require(irf_read_coefficients(path, &options, &coefficients, &last_notes, &last_error) ==
                IRF_OK,
            "%s", last_error.message);
    return &coefficients;
}

static const char *check_refusal(const char *path, irf_status status)
{
    require(status == IRF_INVALID || status == IRF_TOO_LARGE || status == IRF_IO,
            "status %d for %s: %.200s", status, path, status ? "" : contents_of(path, NULL));
    return last_error.message;
}

const char *samples_refusal(const char *path, irf_sample_options options)
{
    irf_samples samples;
    last_notes.count = 0;
    return check_refusal(path,
                         irf_read_samples(path, &options, &samples, &last_notes, &last_error));
}

const char *coefficients_refusal(const char *path)
{
    irf_coefficients coefficients;
    return check_refusal(path, irf_read_coefficients(path, NULL, &coefficients, NULL, &last_error));
}

irf_status try_saving_samples(const char *path, const irf_samples *samples,
                              const irf_sample_layout *layout, irf_error *error)
{
    irf_output output;
    irf_status status = irf_output_open(&output, path, error);
    if (status == IRF_OK)
        status = irf_write_samples(&output, samples, layout, error);
    return irf_output_finish(&output, status, error);
}

irf_status try_saving_coefficients(const char *path, const irf_coefficients *coefficients,
                                   irf_convention convention, irf_error *error)
{
    irf_output output;
    irf_status status = irf_output_open(&output, path, error);
    if (status == IRF_OK)
        status = irf_write_coefficients(&output, coefficients, NULL, convention, error);
    return irf_output_finish(&output, status, error);
}

/* From a figure to files: images through gnuplot, and the sources that draw them again. */
#include "plot/figure.h"

#include "base/error.h"
#include "plot/gnuplot.h"
#include "plot/quote.h"
#include "plot/scripts.h"

#include <errno.h>
#include <string.h>
#include <strings.h>

/* Each terminal has its own units; these scales make all three look alike. */
typedef struct image_format {
    const char *extension;
    unsigned part;
    const char *terminal;
    double units_per_inch;
    const char *settings;
    const char *ending; /* of a whole file: gnuplot exits with 0 even when its writes fail */
} image_format;

static const image_format formats[] = {
    {"svg", IRF_FIGURE_SVG, "svg", 96,
     "dynamic background 'white' font 'Helvetica,9' fontscale 1.33 linewidth 1.1\n"
     "set pointsize 0.7",
     "</svg>"},
    {"png", IRF_FIGURE_PNG, "pngcairo", 160,
     "font 'Helvetica,9' fontscale 1.67 linewidth 1.8 pointscale 1.5", "IEND"},
    {"pdf", IRF_FIGURE_PDF, "pdfcairo", 1,
     "font 'Helvetica,9' fontscale 0.75 linewidth 1.5 pointscale 0.72", "%%EOF"},
};
enum { FORMAT_COUNT = sizeof formats / sizeof *formats };

static const image_format *find_format(const char *path)
{
    const char *dot = strcmp(path, "-") == 0 ? ".svg" : strrchr(path, '.');
    for (size_t i = 0; dot && i < FORMAT_COUNT; i++)
        if (strcasecmp(dot + 1, formats[i].extension) == 0)
            return &formats[i];
    return NULL;
}

irf_status irf_check_figure_name(const char *path, irf_error *error)
{
    if (find_format(path))
        return IRF_OK;
    return irf_fail(error, IRF_INVALID, "the figure %s must end in .svg, .png or .pdf", path);
}

static const char *find_script(const char *name)
{
    const irf_script *script = irf_scripts;
    while (script->name && strcmp(script->name, name) != 0)
        script++;
    return script->text;
}

static irf_status no_scratch_space(int cause, irf_error *error)
{
    return irf_fail(error, IRF_IO, "cannot write a temporary file for the figure: %s",
                    strerror(cause ? cause : EIO));
}

static irf_status finish_data(irf_figure *figure, irf_error *error)
{
    irf_figure_end_block(figure);
    if (!find_script(figure->script))
        return irf_fail(error, IRF_INVALID, "there is no script %s.gp", figure->script);
    if (!figure->data)
        return no_scratch_space(figure->cause, error);
    if (fflush(figure->data) != 0 || ferror(figure->data))
        return no_scratch_space(errno, error);
    return IRF_OK;
}

/* Leaves `source` at its end. */
static void copy_stream(FILE *source, FILE *target)
{
    char buffer[16384];
    rewind(source);
    for (size_t size; (size = fread(buffer, 1, sizeof buffer, source)) > 0;)
        (void)fwrite(buffer, 1, size, target);
}

static void put_terminal(FILE *stream, const irf_figure *figure, const image_format *format)
{
    (void)fprintf(stream, "set encoding utf8\nset terminal %s size %g,%g %s\n", format->terminal,
                  figure->width * format->units_per_inch, figure->height * format->units_per_inch,
                  format->settings);
}

static void put_scripts(FILE *stream, const irf_figure *figure)
{
    const char *family = figure->family ? find_script(figure->family) : NULL;
    (void)fprintf(stream, "\n%s\n%s%s", find_script("style"), family ? family : "",
                  find_script(figure->script));
}

static bool is_whole(FILE *image, const image_format *format)
{
    char tail[16];
    return fseek(image, -(long)sizeof tail, SEEK_END) == 0 &&
           fread(tail, 1, sizeof tail, image) == sizeof tail &&
           memmem(tail, sizeof tail, format->ending, strlen(format->ending));
}

static irf_status render(irf_figure *figure, const image_format *format, FILE *commands,
                         FILE *image, irf_error *error)
{
    put_terminal(commands, figure, format);
    copy_stream(figure->data, commands);
    put_scripts(commands, figure);
    if (fflush(commands) != 0 || ferror(commands))
        return no_scratch_space(errno, error);
    const irf_status status = irf_run_gnuplot(commands, image, error);
    if (status == IRF_OK && !is_whole(image, format))
        return irf_fail(error, IRF_IO, "gnuplot did not finish the figure; is the disk full?");
    return status;
}

irf_status irf_figure_write(irf_figure *figure, irf_output *output, irf_error *error)
{
    const image_format *format = find_format(output->path);
    if (!format)
        return irf_check_figure_name(output->path, error);
    irf_status status = finish_data(figure, error);
    if (status != IRF_OK)
        return status;
    FILE *commands = tmpfile(), *image = tmpfile();
    status = commands && image ? render(figure, format, commands, image, error)
                               : no_scratch_space(errno, error);
    if (status == IRF_OK) {
        copy_stream(image, output->stream);
        status = irf_output_status(output, error);
    }
    if (commands)
        (void)fclose(commands);
    if (image)
        (void)fclose(image);
    return status;
}

irf_status irf_figure_save(irf_figure *figure, const char *path, irf_error *error)
{
    irf_output output;
    irf_status status = irf_output_open(&output, path, error);
    if (status == IRF_OK)
        status = irf_figure_write(figure, &output, error);
    return irf_output_finish(&output, status, error);
}

irf_status irf_figure_write_sources(irf_figure *figure, const char *image, irf_output *script,
                                    irf_output *data, irf_error *error)
{
    const image_format *format = find_format(image);
    if (!format)
        return irf_check_figure_name(image, error);
    const irf_status status = finish_data(figure, error);
    if (status != IRF_OK)
        return status;
    FILE *stream = script->stream;
    (void)fputs("# Written by irf. Run gnuplot on this file, in its folder, to draw it again.\n",
                stream);
    put_terminal(stream, figure, format);
    (void)fputs("set output ", stream);
    irf_quote_file_name(stream, image);
    (void)fputs("\nload ", stream);
    irf_quote_file_name(stream, data->path);
    (void)fputs("\n", stream);
    put_scripts(stream, figure);
    copy_stream(figure->data, data->stream);
    return irf_output_status(data, error);
}

/* One byte more than a path may have, so that a name that is cut short is still too long. */
typedef struct part_path {
    char text[PATH_MAX + 1];
} part_path;

static const char *name_part(part_path *path, const char *folder, const char *name,
                             const char *extension)
{
    (void)snprintf(path->text, sizeof path->text, "%s/%s.%s", folder, name, extension);
    return path->text;
}

static irf_status save_sources(irf_figure *figure, const char *folder, const char *name,
                               irf_error *error)
{
    part_path path;
    irf_output outputs[2] = {0};
    irf_status status = irf_output_open(&outputs[0], name_part(&path, folder, name, "gp"), error);
    if (status == IRF_OK)
        status = irf_output_open(&outputs[1], name_part(&path, folder, name, "dat"), error);
    if (status == IRF_OK)
        status = irf_figure_write_sources(figure, name_part(&path, folder, name, "svg"),
                                          &outputs[0], &outputs[1], error);
    return irf_output_finish_all(outputs, 2, status, error);
}

irf_status irf_figure_save_as(irf_figure *figure, const char *folder, const char *name,
                              unsigned parts, irf_error *error)
{
    irf_output outputs[FORMAT_COUNT] = {0};
    irf_status status =
        parts & IRF_FIGURE_SOURCES ? save_sources(figure, folder, name, error) : IRF_OK;
    for (size_t i = 0; i < FORMAT_COUNT && status == IRF_OK; i++) {
        if (!(parts & formats[i].part))
            continue;
        part_path path;
        name_part(&path, folder, name, formats[i].extension);
        status = irf_output_open(&outputs[i], path.text, error);
        if (status == IRF_OK)
            status = irf_figure_write(figure, &outputs[i], error);
    }
    return irf_output_finish_all(outputs, FORMAT_COUNT, status, error);
}

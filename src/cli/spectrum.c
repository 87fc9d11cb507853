/* irf spectrum: the power of coefficients by degree, as a table. */
#include "base/error.h"
#include "base/memory.h"
#include "cli/frame/console.h"
#include "cli/options/files.h"
#include "cli/results/outputs.h"
#include "io/stream/number.h"

#include <ctype.h>
#include <irf/coefficients.h>
#include <string.h>

static const cli_option options[] = {
    {"per-mode", CLI_FLAG, .help = "give C_l, the mean of |a_lm|^2 over m, as healpy.alm2cl does"},
    {"pol", CLI_FLAG, .help = "the file's three signals are T, E and B"},
    {"output", CLI_TEXT, "FILE", "a .txt, .csv or .tsv file; - is standard output", .letter = 'o'},
    {.group = cli_truncation_options},
    {.group = cli_convention_options},
    {.group = cli_input_format_options},
    {0},
};

/* A name must stay one cell, which no spreadsheet takes for a formula. */
static bool can_head_a_column(const char *name)
{
    return isalnum((unsigned char)name[0]) && !strpbrk(name, " ,;|\"#") && strcmp(name, "l") != 0;
}

static bool names_head_the_columns(const irf_coefficients *coefficients)
{
    const irf_name *names = coefficients->names;
    for (size_t s = 0; names && s < coefficients->signal_count; s++)
        if (!can_head_a_column(names[s].text))
            return false;
    return names != NULL;
}

static void write_headings(FILE *stream, const irf_coefficients *coefficients, bool per_mode,
                           char delimiter)
{
    const size_t components = irf_component_count(coefficients->kind);
    const bool is_named = components == 1 && names_head_the_columns(coefficients);
    (void)fputs(delimiter == ' ' ? "# l" : "l", stream);
    for (size_t s = 0; s < coefficients->signal_count; s++) {
        (void)fprintf(stream, "%c%s", delimiter, per_mode ? "C_l" : "power");
        if (components > 1)
            (void)fprintf(stream, "_%c", "TEB"[3 - components + s % components]);
        if (coefficients->signal_count > components && is_named)
            (void)fprintf(stream, "_%s", coefficients->names[s].text);
        else if (coefficients->signal_count > components)
            (void)fprintf(stream, "_%zu", s / components + 1);
    }
    (void)putc('\n', stream);
}

static irf_status save(const char *path, const irf_coefficients *coefficients, bool per_mode,
                       const double *spectrum, irf_error *error)
{
    const irf_span extension = irf_extension(path);
    const char delimiter = (char)(irf_span_is(extension, ".csv")   ? ','
                                  : irf_span_is(extension, ".tsv") ? '\t'
                                                                   : ' ');
    const size_t bandlimit = (size_t)coefficients->bandlimit;
    irf_output output;
    const irf_status status = cli_open_output(&output, path, error);
    if (status == IRF_OK)
        write_headings(output.stream, coefficients, per_mode, delimiter);
    for (size_t l = 0; l < bandlimit && status == IRF_OK; l++) {
        (void)fprintf(output.stream, "%zu", l);
        for (size_t s = 0; s < coefficients->signal_count; s++)
            (void)fprintf(output.stream, "%c%s", delimiter,
                          irf_print_shortest(spectrum[s * bandlimit + l]).text);
        (void)putc('\n', output.stream);
    }
    return cli_finish_outputs(&output, 1, status, error);
}

static irf_status tabulate(const char *path, const irf_coefficients *coefficients, bool per_mode,
                           irf_error *error)
{
    const int bandlimit = coefficients->bandlimit;
    double *spectrum = irf_allocate(coefficients->signal_count, bandlimit * sizeof *spectrum);
    if (!spectrum)
        return irf_out_of_memory(error);
    irf_status status =
        irf_spectrum(per_mode ? IRF_SPECTRUM_PER_MODE : IRF_SPECTRUM_POWER, bandlimit,
                     coefficients->signal_count, coefficients->values, spectrum, error);
    if (status == IRF_OK)
        status = save(path, coefficients, per_mode, spectrum, error);
    irf_release(spectrum);
    return status;
}

static irf_status require_table(const char *path, irf_error *error)
{
    const irf_format *format = NULL;
    if (irf_output_format(path, NULL, IRF_FILE_SAMPLES, false, &format, NULL) == IRF_OK &&
        format == &irf_format_table)
        return IRF_OK;
    return irf_fail(
        error, CLI_BAD_USAGE,
        "a spectrum is a text table, and %s names another format; use .txt, .csv or .tsv", path);
}

static irf_status run(const cli_arguments *arguments, irf_error *error)
{
    const char *path = cli_text(arguments, "output", "-");
    const bool per_mode = cli_has(arguments, "per-mode");
    irf_coefficients coefficients = {0};
    irf_status status = cli_check_file_options(arguments, error);
    if (status == IRF_OK)
        status = require_table(path, error);
    if (status == IRF_OK)
        status = cli_check_outputs(arguments, &path, 1, error);
    if (status == IRF_OK)
        status = cli_load_coefficients(arguments, false, &coefficients, error);
    if (status == IRF_OK)
        status = tabulate(path, &coefficients, per_mode, error);
    if (status == IRF_OK) {
        cli_say("Wrote the %s of degrees 0 to %d to %s", per_mode ? "C_l" : "power",
                coefficients.bandlimit - 1, cli_output_name(path));
        cli_json_boolean("per_mode", per_mode);
        cli_json_text("output", path);
    }
    irf_coefficients_release(&coefficients);
    return status;
}

const cli_command cli_spectrum_command = {
    .name = "spectrum",
    .summary = "tabulate the power of coefficients by degree",
    .usage = "COEFFICIENTS [--per-mode] [-o FILE] [options]",
    .description = "Writes a row for each degree l, with a column for each signal. The power of a "
                   "degree is its part of the signal's mean square over the sphere. A vector field "
                   "or a polarised one has a column for each of E and B, or of T, E and B.",
    .examples = "irf spectrum heights.sh -o power.csv\n"
                "irf spectrum alm.fits --per-mode",
    .operand = "COEFFICIENTS",
    .options = options,
    .run = run,
};

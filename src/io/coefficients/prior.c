#include "io/coefficients/prior.h"

#include "base/error.h"
#include "base/memory.h"
#include "io/coefficients/listing.h"

#include <math.h>

typedef struct reader {
    irf_lines lines;
    const irf_prior_request *request;
    double *spectra;
    size_t *line_of; /* each degree; 0 until it is read */
    size_t width;    /* the C_l in a row; 0 before the first */
    size_t last_line;
} reader;

/* Other spectra are tabulated in just the same shape. */
static bool check_headings(irf_lines *lines, irf_span line)
{
    irf_cells cells = irf_split(line, IRF_ANY_SEPARATOR);
    if (!irf_next_heading(&cells) || !irf_is_one_of(cells.text, "l ell degree multipole "))
        return true;
    while (irf_next_heading(&cells))
        if (irf_is_one_of(cells.text, "dl d_l d_ell dell ") || irf_mentions(cells.text, "l(l+1)"))
            return irf_refuse_line(lines, "this is D_l, and a prior is C_l; multiply each value by "
                                          "2 pi / (l (l + 1))");
    return true;
}

static bool read_power(irf_lines *lines, irf_span text, double degree, double *power)
{
    const irf_number number = irf_parse_number(text);
    *power = number.value;
    if (number.kind == IRF_CELL_MISSING)
        return irf_refuse_line(lines,
                               "C_l of degree %.0f is missing or not a number; give one, or "
                               "0 to fix that degree at 0",
                               degree);
    return (number.value >= 0 && !isinf(number.value)) ||
           irf_refuse_line(lines,
                           "C_l of degree %.0f is '%s', but must be a finite number from 0 up",
                           degree, irf_span_name(text).text);
}

static bool check_width(reader *file, size_t width, double degree)
{
    const size_t components = irf_component_count(file->request->kind);
    if (width < file->width || width == 0)
        return irf_refuse_line(&file->lines, "a C_l of degree %.0f is missing", degree);
    if (file->width && width > file->width)
        return irf_refuse_line(&file->lines, "the row has more columns than those above it");
    file->width = width;
    return width == components || (width == 1 && components == 2) ||
           irf_refuse_line(&file->lines,
                           "the row has %zu value%s after the degree; this fit takes %s", width,
                           width == 1 ? "" : "s",
                           components == 1   ? "one, C_l"
                           : components == 2 ? "one, or two for E and B"
                                             : "three, for T, E and B");
}

static bool read_row(reader *file, irf_cells *cells, irf_number degree)
{
    irf_lines *lines = &file->lines;
    if (!irf_is_count(degree))
        return irf_refuse_line(lines, "the degree '%s' is not a whole number from 0 up",
                               irf_span_name(cells->text).text);
    double powers[3] = {0}, power;
    size_t width = 0;
    /* A spreadsheet may pad the row with empty cells. */
    while (!irf_is_empty_row(cells->rest) && irf_next_cell(cells)) {
        if (!read_power(lines, cells->text, degree.value, &power))
            return false;
        if (width++ < 3)
            powers[width - 1] = power;
    }
    if (!check_width(file, width, degree.value))
        return false;
    file->last_line = lines->number;
    const size_t l = (size_t)degree.value, bandlimit = (size_t)file->request->bandlimit;
    if (l >= bandlimit)
        return true;
    if (file->line_of[l])
        return irf_refuse_line(lines, "degree %zu is also on line %zu; keep one of the rows", l,
                               file->line_of[l]);
    file->line_of[l] = lines->number;
    for (size_t c = 0; c < irf_component_count(file->request->kind); c++)
        file->spectra[c * bandlimit + l] = powers[width == 1 ? 0 : c];
    return true;
}

static bool read_line(reader *file)
{
    irf_span line = file->lines.line;
    if (irf_is_comment(file->lines.line, &line))
        return check_headings(&file->lines, line);
    irf_cells cells = irf_cells_of(file->lines.line);
    if (irf_is_empty_row(file->lines.line) || !irf_next_cell(&cells))
        return true;
    const irf_number degree = irf_parse_number(cells.text);
    if (file->width == 0 && degree.kind != IRF_CELL_NUMBER)
        return check_headings(&file->lines, file->lines.line);
    return read_row(file, &cells, degree);
}

/* Names the line of the next degree that is there, or else the last. */
static irf_status check_degrees(const reader *file, irf_error *error)
{
    const irf_prior_request *request = file->request;
    const char *source = file->lines.input->name;
    if (file->width == 0)
        return irf_fail(error, IRF_INVALID, "%s holds no prior: no row is of the form 'l C_l'",
                        source);
    const int spin = request->kind == IRF_FIELD_POLARISED ? 0 : irf_field_spin(request->kind);
    for (int l = request->lmin > spin ? request->lmin : spin; l < request->bandlimit; l++) {
        if (file->line_of[l] || (request->even_degrees && l % 2))
            continue;
        int next = l;
        while (next < request->bandlimit && !file->line_of[next])
            next++;
        return irf_fail(error, IRF_INVALID,
                        "%s, line %zu: degree %d is missing, and the fit reaches degree %d; add a "
                        "row for it, with C_l = 0 to fix it at 0",
                        source, next < request->bandlimit ? file->line_of[next] : file->last_line,
                        l, request->bandlimit - 1);
    }
    return IRF_OK;
}

irf_status irf_read_prior_from(irf_input *input, const irf_prior_request *request, double **spectra,
                               irf_error *error)
{
    const size_t bandlimit = (size_t)request->bandlimit;
    reader file = {.lines = irf_lines_open(input, error), .request = request};
    file.spectra = irf_allocate(bandlimit * irf_component_count(request->kind), sizeof(double));
    file.line_of = irf_allocate(bandlimit, sizeof(size_t));
    irf_status status = file.spectra && file.line_of ? IRF_OK : irf_out_of_memory(error);
    while (status == IRF_OK && irf_next_line(&file.lines) && read_line(&file))
        continue;
    if (status == IRF_OK)
        status = file.lines.status == IRF_OK ? check_degrees(&file, error) : file.lines.status;
    irf_lines_close(&file.lines);
    irf_release(file.line_of);
    if (status != IRF_OK)
        irf_release(file.spectra);
    *spectra = status == IRF_OK ? file.spectra : NULL;
    return status;
}

irf_status irf_read_prior(const char *path, const irf_prior_request *request, double **spectra,
                          irf_error *error)
{
    *spectra = NULL;
    irf_input input;
    irf_status status = irf_input_open(&input, path, error);
    if (status == IRF_OK)
        status = irf_read_prior_from(&input, request, spectra, error);
    irf_input_close(&input);
    return status;
}

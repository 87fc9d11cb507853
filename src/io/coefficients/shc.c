/* Geomagnetic models as IGRF, CHAOS and Swarm publish them. A line gives the lowest and highest
 * degree, the number of epochs, and the order and step of the spline in time; the next gives the
 * epochs. Rows are l, m and a value for each epoch, Schmidt, with the sine term at -m. */
#include "base/error.h"
#include "io/coefficients/listing.h"
#include "io/coefficients/provenance.h"
#include "io/formats.h"

#include <irf/harmonics.h>
#include <math.h>
#include <stdlib.h>

enum { LMIN, LMAX, EPOCHS, SPLINE_ORDER, SPLINE_STEP, PARAMETERS };

static const irf_convention schmidt = {.norm = IRF_NORM_SCHMIDT};

/* The first and last year may follow the five. */
static bool is_parameter_line(const irf_number_line *line)
{
    bool valid =
        line->is_whole_line && (line->count == PARAMETERS || line->count == PARAMETERS + 2);
    for (size_t i = 0; i < PARAMETERS; i++)
        valid &= irf_is_count(line->numbers[i]);
    return valid && line->numbers[LMIN].value <= line->numbers[LMAX].value &&
           line->numbers[EPOCHS].value >= 1;
}

/* A file whose epochs are missing or miscounted is recognised too, so that it is refused. */
static irf_status recognise(const irf_input *input, bool *found, irf_error *error)
{
    irf_input head = irf_input_head(input);
    irf_listing text = irf_listing_open(&head, NULL);
    irf_number_line first, line;
    const bool begins = irf_next_number_line(&text.lines, &first) && is_parameter_line(&first);
    for (size_t i = 0, previous = 0; begins && i < 5 && irf_next_number_line(&text.lines, &line);
         i++, previous = line.count) {
        const double lmin = first.numbers[LMIN].value, epochs = first.numbers[EPOCHS].value;
        if (!irf_is_row(&line))
            continue;
        *found |= i == 1 && (double)previous == epochs && line.count == previous + 2 &&
                  line.numbers[0].value == lmin;
        *found |= line.numbers[1].value == -1 && line.numbers[0].value == fmax(lmin, 1) &&
                  lmin < first.numbers[LMAX].value && line.count != first.count;
    }
    return irf_end_recognition(&text, error);
}

/* Only our own comments are taken as facts. */
static const char signature[] = "Written by irf.";

static bool find_parameters(irf_lines *lines, irf_number_line *parameters,
                            irf_coefficients *coefficients, irf_name *unit)
{
    for (bool is_ours = false; irf_next_line(lines);) {
        irf_span comment, name, value;
        if (!irf_is_comment(lines->line, &comment)) {
            *parameters = irf_numbers_of(lines->line);
            if (parameters->count > 0 && parameters->is_whole_line)
                break;
        } else if (is_ours && irf_split_fact(comment, &name, &value)) {
            *unit = irf_span_is(name, "unit") ? irf_span_name(value) : *unit;
            irf_read_fact(coefficients, name, value);
        } else if (irf_mentions(comment, signature)) {
            is_ours = true;
            *unit = (irf_name){""};
        }
    }
    return lines->status == IRF_OK &&
           (is_parameter_line(parameters) ||
            irf_refuse_line(lines, "an .shc file begins with five whole numbers: the lowest and "
                                   "highest degree, the number of epochs, the spline's order and "
                                   "its step"));
}

/* Each epoch names a signal. */
static bool read_epochs(irf_lines *lines, size_t count, const irf_name *unit,
                        irf_coefficients *coefficients)
{
    irf_number_line epochs = {0};
    if (!irf_next_number_line(lines, &epochs) && lines->status != IRF_OK)
        return false;
    if (epochs.count != count)
        return irf_refuse_line(lines,
                               "the header counts %zu epochs, and this line, which should list "
                               "them, has %zu numbers",
                               count, epochs.count);
    coefficients->model.epoch = count == 1 ? epochs.numbers[0].value : 0;
    irf_cells cells = irf_cells_of(lines->line);
    for (size_t s = 0; s < count && lines->status == IRF_OK && irf_next_cell(&cells);) {
        if (cells.text.start == cells.text.end)
            continue;
        lines->status = irf_set_label(&coefficients->names, count, s, cells.text, lines->error);
        if (lines->status == IRF_OK)
            lines->status = irf_set_label(&coefficients->units, count, s, irf_span_of(unit->text),
                                          lines->error);
        s++;
    }
    return lines->status == IRF_OK;
}

static irf_status read_model(irf_listing *text, const irf_coefficient_request *request,
                             irf_coefficients *coefficients, irf_error *error)
{
    irf_terms *terms = &text->terms;
    irf_number_line parameters = {0};
    irf_name unit = {"nT"};
    if (!find_parameters(&text->lines, &parameters, coefficients, &unit))
        return text->lines.status;
    const irf_row_layout layout = {IRF_ROW_SINGLE, (size_t)parameters.numbers[EPOCHS].value,
                                   .convention = &schmidt};
    if (!read_epochs(&text->lines, layout.signal_count, &unit, coefficients) ||
        !irf_read_rows(text))
        return text->lines.status;
    coefficients->model.spline_order = (int)parameters.numbers[SPLINE_ORDER].value;
    coefficients->model.spline_step = (int)parameters.numbers[SPLINE_STEP].value;
    terms->lmin = (int)parameters.numbers[LMIN].value;
    const irf_term *wide = irf_row_wider_than(terms, layout.signal_count);
    if (wide)
        return irf_refuse_row(terms, wide->row, error,
                              "the row has %zu values, and the header counts %zu epochs; if a "
                              "second model begins here, give it a file of its own",
                              wide->width, layout.signal_count);
    const double lmax = parameters.numbers[LMAX].value;
    irf_status status = irf_check_declared_end(terms, lmax, lmax, error);
    if (status == IRF_OK && lmax > 0 && !terms->has_negative_order)
        return irf_fail(error, IRF_INVALID,
                        "%s has no negative order; give each sine term the order -m",
                        terms->source);
    if (status == IRF_OK)
        status = irf_settle_convention(terms->source, schmidt, request, coefficients, error);
    return status == IRF_OK ? irf_place_terms(terms, layout, coefficients, request->notes, error)
                            : status;
}

static irf_status read_coefficients(irf_input *input, const irf_coefficient_request *request,
                                    irf_coefficients *coefficients, irf_error *error)
{
    irf_listing text = irf_listing_open(input, error);
    return irf_listing_close(&text, read_model(&text, request, coefficients, error));
}

/* NaN if the signal has none. */
static double epoch_of(const irf_coefficients *coefficients, size_t signal)
{
    if (coefficients->signal_count == 1 && coefficients->model.epoch != 0)
        return coefficients->model.epoch;
    const double year = coefficients->names
                            ? irf_parse_number(irf_span_of(coefficients->names[signal].text)).value
                            : NAN;
    return isfinite(year) ? year : NAN;
}

static irf_status check_epochs(const char *path, const irf_coefficients *coefficients,
                               irf_error *error)
{
    for (size_t s = 0; coefficients->signal_count > 1 && s < coefficients->signal_count; s++)
        if (isnan(epoch_of(coefficients, s)))
            return irf_fail(error, IRF_INVALID,
                            "cannot write %s: its signals are epochs, and signal %zu is not named "
                            "by a year; use .h5 or .txt, from which irf convert --signal N takes "
                            "one",
                            path, s + 1);
    return IRF_OK;
}

static void warn_of_no_epoch(const char *path, const irf_coefficients *coefficients,
                             irf_notes *notes)
{
    if (isnan(epoch_of(coefficients, 0)))
        irf_add_warning(notes, "%s is given the epoch 0; irf convert --epoch YEAR sets another",
                        path);
}

/* Models of the main field begin at degree 1, and those of the crust higher. */
static int lowest_degree(const irf_coefficients *coefficients)
{
    const size_t size = irf_signal_size(coefficients);
    for (int l = 0; l < coefficients->bandlimit; l++)
        for (size_t s = 0; s < coefficients->signal_count; s++)
            for (int m = 0; m <= l; m++)
                if (coefficients->values[s * size + irf_index(l, m)] != 0)
                    return l;
    return coefficients->bandlimit > 1;
}

static void write_epoch(FILE *stream, const irf_coefficients *coefficients, size_t signal)
{
    const double epoch = isnan(epoch_of(coefficients, signal)) ? 0 : epoch_of(coefficients, signal);
    const irf_numeral numeral = irf_print_shortest(epoch);
    (void)fprintf(stream, " %s%s", numeral.text, strpbrk(numeral.text, ".e") ? "" : ".0");
}

static void write_head(FILE *stream, const irf_coefficients *coefficients, int lmin)
{
    const size_t count = coefficients->signal_count;
    const irf_model_header *model = &coefficients->model;
    irf_coefficients facts = *coefficients;
    facts.model.epoch = facts.model.spline_order = facts.model.spline_step = 0;
    (void)fprintf(stream, "# %s\n", signature);
    irf_write_label_comments(stream, "unit", coefficients->units, 1);
    irf_write_fact_comments(stream, &facts);
    /* Without a spline of their own, several epochs are joined by straight lines. */
    const bool has_spline = count > 1 && model->spline_order > 0;
    (void)fprintf(stream, "%d %d %zu %d %d", lmin, coefficients->bandlimit - 1, count,
                  has_spline ? model->spline_order : 1 + (count > 1),
                  has_spline ? model->spline_step : 1);
    write_epoch(stream, coefficients, 0);
    write_epoch(stream, coefficients, count - 1);
    (void)putc('\n', stream);
    for (size_t s = 0; s < count; s++)
        write_epoch(stream, coefficients, s);
    (void)putc('\n', stream);
}

static irf_status write_coefficients(irf_output *output, const irf_coefficients *coefficients,
                                     const irf_convention *convention, irf_error *error)
{
    FILE *stream = output->stream;
    irf_coefficients values = *coefficients;
    values.sigma = NULL;
    const int lmin = lowest_degree(coefficients);
    write_head(stream, coefficients, lmin);
    for (int l = lmin; l < coefficients->bandlimit && !ferror(stream); l++) {
        for (int m = 0; abs(m) <= l; m = irf_alternate_order(m)) {
            (void)fprintf(stream, "%d %d", l, m);
            irf_write_row_numbers(stream, &values, IRF_ROW_SINGLE, *convention, l, m, " ");
            (void)putc('\n', stream);
        }
    }
    return irf_output_status(output, error);
}

static const irf_coefficient_limits limits = {.scalar_only = true,
                                              .drops_sigma = true,
                                              .norm = IRF_NORM_SCHMIDT,
                                              .check = check_epochs,
                                              .warn = warn_of_no_epoch};

const irf_format irf_format_shc = {
    .name = "shc",
    .extensions = ".shc ",
    .summary = "coefficients of a geomagnetic model, by epoch",
    .real_only = true,
    .limits = &limits,
    .recognise = recognise,
    .read_coefficients = read_coefficients,
    .write_coefficients = write_coefficients,
};

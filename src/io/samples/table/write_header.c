/* The header of a table that irf writes. It must read back as the same samples. */
#include "io/samples/table/table.h"

#include "base/error.h"
#include "base/memory.h"
#include "io/samples/component_names.h"
#include "io/samples/roles.h"
#include "io/samples/table/vocabulary.h"

#include <stdlib.h>
#include <strings.h>

/* Whether, as a heading, it reads back as the same scalar signal. */
static bool is_plain_name(const char *name)
{
    const irf_heading heading = irf_parse_heading(name);
    const irf_named_component named = irf_parse_component(name);
    const bool is_axis = heading.role >= IRF_ROLE_X && heading.role <= IRF_ROLE_Z;
    const bool makes_a_field = named.is_plain && (named.component == IRF_COMPONENT_NORTH ||
                                                  named.component == IRF_COMPONENT_Q);
    return (heading.role == IRF_ROLE_NONE || is_axis) && !heading.may_be_label && !makes_a_field &&
           !strpbrk(name, " ,;|\"#%:") && irf_classify_cell(irf_span_of(name)) == IRF_CELL_TEXT &&
           !irf_is_one_of(irf_span_of(name), IRF_PROSE_WORDS) && !strchr("([", name[0]);
}

typedef struct signal_heading {
    char text[sizeof(irf_name) + 32];
} signal_heading;

static int compare_headings(const void *first, const void *second)
{
    return strcasecmp(first, second);
}

/* A spreadsheet takes a cell that begins with one of = + - @ for a formula, unless ' comes first.
 */
static signal_heading head_signal(const irf_samples *samples, size_t s, bool residuals)
{
    signal_heading heading;
    const char *name = samples->names[s].text;
    if (is_plain_name(name))
        (void)snprintf(heading.text, sizeof heading.text, "%s%s",
                       residuals                 ? "residual_"
                       : strchr("=+-@", name[0]) ? "'"
                                                 : "",
                       name);
    else
        (void)snprintf(heading.text, sizeof heading.text, "%s%zu",
                       residuals ? "residual" : "signal", s + 1);
    return heading;
}

/* If any two names are the same, each is followed by its signal's number. */
typedef enum naming { UNNAMED, NAMED, NAMED_AND_NUMBERED } naming;

static irf_status choose_naming(const irf_samples *samples, bool residuals, naming *choice,
                                irf_error *error)
{
    const size_t count = samples->signal_count;
    *choice = UNNAMED;
    for (size_t s = 0; s < count && count > 1 && samples->names && *choice == UNNAMED; s++)
        *choice = is_plain_name(samples->names[s].text) ? NAMED : UNNAMED;
    if (*choice == UNNAMED)
        return IRF_OK;
    signal_heading *sorted = irf_allocate_uncleared(count, sizeof *sorted);
    if (!sorted)
        return irf_out_of_memory(error);
    for (size_t s = 0; s < count; s++)
        sorted[s] = head_signal(samples, s, residuals);
    qsort(sorted, count, sizeof *sorted, compare_headings);
    for (size_t s = 1; s < count; s++)
        if (compare_headings(&sorted[s - 1], &sorted[s]) == 0)
            *choice = NAMED_AND_NUMBERED;
    irf_release(sorted);
    return IRF_OK;
}

static void write_component_headings(FILE *stream, const irf_samples *samples, bool residuals,
                                     char delimiter)
{
    const size_t size = irf_component_count(samples->kind);
    const irf_component first = samples->kind == IRF_FIELD_VECTOR   ? IRF_COMPONENT_EAST
                                : samples->kind == IRF_FIELD_SPIN_2 ? IRF_COMPONENT_Q
                                                                    : IRF_COMPONENT_I;
    for (size_t s = 0; s < samples->signal_count; s++) {
        (void)fprintf(stream, "%c%s%s", delimiter, residuals ? "residual_" : "",
                      irf_component_name((irf_component)(first + s % size)));
        if (samples->signal_count > size)
            (void)fprintf(stream, "%zu", s / size + 1);
    }
}

static void write_signal_headings(FILE *stream, const irf_samples *samples, naming named,
                                  bool residuals, char delimiter)
{
    for (size_t s = 0; s < samples->signal_count; s++) {
        char stem[sizeof(signal_heading) + 32];
        const char *word = residuals ? "residual" : samples->is_complex ? "signal" : "value";
        if (named != UNNAMED)
            (void)snprintf(stem, sizeof stem, named == NAMED ? "%s" : "%s_%zu",
                           head_signal(samples, s, residuals).text, s + 1);
        else
            (void)snprintf(stem, sizeof stem, samples->signal_count > 1 ? "%s%zu" : "%s", word,
                           s + 1);
        if (!samples->is_complex)
            (void)fprintf(stream, "%c%s", delimiter, stem);
        else if (samples->signal_count == 1 && !residuals)
            (void)fprintf(stream, "%cre%cim", delimiter, delimiter);
        else
            (void)fprintf(stream, "%c%s_re%c%s_im", delimiter, stem, delimiter, stem);
    }
}

irf_status irf_write_table_header(FILE *stream, const irf_samples *samples,
                                  const irf_sample_layout *layout, char delimiter, irf_error *error)
{
    naming named;
    const irf_status status = choose_naming(samples, layout->residuals, &named, error);
    if (status != IRF_OK)
        return status;
    /* Spreadsheets and pandas expect the header first, and no comments. */
    if (delimiter == ' ' && layout->comment)
        (void)fprintf(stream, "# %.*s\n", (int)strcspn(layout->comment, "\r\n"), layout->comment);
    (void)fprintf(stream, "%s%s%c%s", delimiter == ' ' ? "# " : "",
                  layout->radians ? "theta" : "lon", delimiter, layout->radians ? "phi" : "lat");
    if (samples->kind)
        write_component_headings(stream, samples, layout->residuals, delimiter);
    else
        write_signal_headings(stream, samples, named, layout->residuals, delimiter);
    if (samples->weights)
        (void)fprintf(stream, "%cweight", delimiter);
    if (layout->residuals && samples->rows)
        (void)fprintf(stream, "%crow", delimiter);
    (void)putc('\n', stream);
    return IRF_OK;
}

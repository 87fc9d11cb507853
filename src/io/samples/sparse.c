#include "io/samples/sparse.h"

/* By its name if a shell and --field would leave that as it is, and otherwise by its number. */
static void append_field(char *list, size_t capacity, const irf_column *column)
{
    irf_name field = column->name;
    const char *next = field.text;
    while ((irf_lower(*next) >= 'a' && irf_lower(*next) <= 'z') || *next == '_' ||
           (irf_is_digit(*next) && next > field.text))
        next++;
    if (*next || next == field.text)
        (void)snprintf(field.text, sizeof field.text, "%zu", column->place + 1);
    irf_append(list, capacity, ",", field.text);
}

void irf_review_gaps(const irf_columns *columns, const irf_signals *signals, const size_t *gaps,
                     size_t row_count, irf_notes *notes)
{
    size_t fullest = 0, sparsest = 0;
    for (size_t k = 0; k < signals->part_count; k++) {
        fullest = gaps[k] < gaps[fullest] ? k : fullest;
        sparsest = gaps[k] > gaps[sparsest] ? k : sparsest;
    }
    if (fullest == sparsest)
        return;
    const size_t tolerated = gaps[fullest] + (row_count - gaps[fullest]) / 10 + 1;
    if (gaps[sparsest] <= tolerated)
        return;
    char others[200] = "";
    for (size_t k = 0; k < signals->part_count; k++)
        if (gaps[k] <= tolerated)
            append_field(others, sizeof others, &signals->parts[k]);
    const bool can_list = columns->lines && !signals->kind && !signals->is_complex &&
                          strlen(others) + 1 < sizeof others;
    irf_add_warning(
        notes,
        "%s: %s is missing in %zu of %zu samples, which are therefore dropped from every "
        "signal; to keep them, leave it out with --field%s%s",
        columns->source, irf_column_label(&signals->parts[sparsest]).text, gaps[sparsest],
        row_count, can_list ? " " : "", can_list ? others : "");
}

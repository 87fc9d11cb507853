/* The roles that a table's header gives to its columns. */
#include "io/samples/table/advice.h"

#include "base/error.h"
#include "io/samples/roles.h"
#include "io/samples/table/vocabulary.h"

typedef struct candidate {
    irf_column *column;
    irf_heading heading;
    bool tied;
} candidate;

static candidate best_named(const irf_table *table, irf_role first, irf_role last)
{
    candidate best = {0};
    for (size_t i = 0; i < table->width; i++) {
        const irf_heading heading = irf_parse_heading(table->columns->items[i].name.text);
        if (heading.role < first || heading.role > last ||
            irf_holds_hemispheres(&table->record.columns[i]))
            continue;
        const int order = heading.rank != best.heading.rank ? heading.rank - best.heading.rank
                                                            : heading.doubt - best.heading.doubt;
        if (!best.column || order < 0)
            best = (candidate){&table->columns->items[i], heading, false};
        else if (order == 0)
            best.tied = true;
    }
    return best;
}

static irf_status unclear_header(const irf_table *table, const char *problem, irf_error *error)
{
    return irf_fail(
        error, IRF_INVALID,
        "%s, line %zu: the header is unclear: %s; give the roles with %s " IRF_ROLES_IN_ORDER,
        table->columns->source, table->layout.header_line, problem, table->request->flag);
}

static irf_status adopt(const irf_table *table, const candidate *chosen, size_t count,
                        irf_error *error)
{
    for (size_t i = 0; i < count; i++) {
        if (chosen[i].tied)
            return unclear_header(table, "it names a coordinate twice", error);
        chosen[i].column->role = chosen[i].heading.role;
    }
    return IRF_OK;
}

irf_status irf_name_table_positions(irf_table *table, irf_error *error)
{
    const irf_columns *columns = table->columns;
    candidate angles[2] = {best_named(table, IRF_ROLE_LON, IRF_ROLE_PHI),
                           best_named(table, IRF_ROLE_LAT, IRF_ROLE_THETA)};
    const bool beside_azimuth = angles[0].column && angles[0].heading.rank > 0;
    if (angles[1].heading.rank == IRF_RANK_DOUBTFUL && !beside_azimuth)
        angles[1].column = NULL;
    if (angles[0].column && angles[1].column)
        return adopt(table, angles, 2, error);
    const candidate vector[3] = {best_named(table, IRF_ROLE_X, IRF_ROLE_X),
                                 best_named(table, IRF_ROLE_Y, IRF_ROLE_Y),
                                 best_named(table, IRF_ROLE_Z, IRF_ROLE_Z)};
    const bool only_vector = columns->count == 3 && !table->request->wants_points;
    if (vector[0].column && vector[1].column && vector[2].column && !only_vector)
        return adopt(table, vector, 3, error);
    if (table->request->wants_points && (angles[0].column || angles[1].column))
        return unclear_header(table,
                              angles[0].column ? "it names a longitude but no latitude"
                                               : "it names a latitude but no longitude",
                              error);
    return IRF_OK;
}

/* Whether its text is probably numbers that are damaged, or are written with a unit. */
static bool was_meant_as_numbers(const irf_column_record *record)
{
    const char *text = record->examples[IRF_CONTENT_TEXT].text;
    return record->counts[IRF_CONTENT_NUMBER] || record->counts[IRF_CONTENT_ANGLE] ||
           irf_is_digit(text[text[0] == '-']) || text[0] == '#' || !irf_filled_count(record);
}

/* How readily a column that has no role yet becomes a signal. Such text is taken only so that the
 * refusal can say where it is. */
typedef enum preference { NEVER, LABEL, TEXT, DOUBTFUL, NUMBERS, VALUE, COMPLEX } preference;

static preference preference_of(const irf_table *table, const irf_column *column)
{
    const irf_heading heading = irf_parse_heading(column->name.text);
    const bool is_label = heading.is_label && table->layout.header_line;
    if (column->role != IRF_ROLE_NONE)
        return NEVER;
    if (irf_is_signal(heading.role))
        return heading.role == IRF_ROLE_VALUE ? VALUE : COMPLEX;
    if (!irf_holds_numbers(table, column->place))
        return !is_label && was_meant_as_numbers(irf_record_of(table, column)) ? TEXT : NEVER;
    return is_label                                            ? LABEL
           : heading.may_be_label && table->layout.header_line ? DOUBTFUL
                                                               : NUMBERS;
}

/* Codes such as 12A and dates are no damaged numbers, but a column that has some numbers may be. */
static void warn_of_damage(const irf_table *table, const irf_column *column)
{
    const irf_column_record *record = irf_record_of(table, column);
    const irf_content content =
        record->counts[IRF_CONTENT_TEXT] ? IRF_CONTENT_TEXT : IRF_CONTENT_ANGLE;
    if (record->counts[IRF_CONTENT_NUMBER] && record->counts[content])
        irf_add_warning(table->request->notes,
                        "%s, line %zu: %s is no signal, since most of its cells, such as '%s', are "
                        "not numbers; correct them, or name the signals with --field",
                        table->columns->source, record->lines[content],
                        irf_column_label(column).text, record->examples[content].text);
    else if (irf_filled_count(record) || column->name.text[0])
        irf_add_note(table->request->notes, "%s: %s is no signal, since it holds no numbers",
                     table->columns->source, irf_column_label(column).text);
}

static void choose_signals(irf_table *table)
{
    irf_columns *columns = table->columns;
    preference best = table->request->needs_values ? TEXT : NUMBERS;
    for (size_t i = 0; i < columns->count; i++)
        if (preference_of(table, &columns->items[i]) > best)
            best = preference_of(table, &columns->items[i]);
    table->signal_preference = (int)best;
    char taken[200] = "", left[200] = "";
    size_t count = 0;
    for (irf_column *column = columns->items; column < columns->items + columns->count; column++) {
        const preference liking = preference_of(table, column);
        if (liking == best) {
            column->role =
                best == COMPLEX ? irf_parse_heading(column->name.text).role : IRF_ROLE_VALUE;
            irf_append(taken, sizeof taken, ", ", irf_column_label(column).text);
            count++;
        } else if (liking != NEVER && liking != TEXT) {
            irf_append(left, sizeof left, ", ", irf_column_label(column).text);
        } else if (liking == TEXT && best < VALUE) {
            warn_of_damage(table, column);
        }
    }
    const bool is_evident = !left[0] && (best >= VALUE || (best == NUMBERS && count == 1));
    if (count > 0 && best != TEXT && !is_evident)
        irf_add_note(table->request->notes,
                     "%s: values taken from %s%s%s; --field or %s chooses others", columns->source,
                     taken, left[0] ? " and not from " : "", left, table->request->flag);
}

irf_status irf_name_table_values(irf_table *table, irf_error *error)
{
    irf_columns *columns = table->columns;
    for (size_t i = 0; i < columns->count; i++) {
        const irf_role role = irf_parse_heading(columns->items[i].name.text).role;
        if (role >= IRF_ROLE_WEIGHT && columns->items[i].role == IRF_ROLE_NONE)
            columns->items[i].role = role;
    }
    if (table->request->wants_values && !table->request->field &&
        !irf_find_column(columns, IRF_ROLE_VALUE, IRF_ROLE_VALUE))
        choose_signals(table);
    size_t counts[IRF_ROLE_COUNT] = {0};
    for (size_t i = 0; i < columns->count; i++)
        counts[columns->items[i].role]++;
    const char *conflict = irf_role_conflict(counts);
    return conflict ? unclear_header(table, conflict, error) : IRF_OK;
}

irf_status irf_check_table_signals(const irf_table *table, irf_error *error)
{
    const irf_columns *columns = table->columns;
    for (size_t i = 0; i < table->width && table->signal_preference && columns->first_row > 0;
         i++) {
        const preference liking = preference_of(table, &columns->items[i]);
        if (liking > TEXT && (int)liking >= table->signal_preference)
            return irf_fail(error, IRF_INVALID,
                            "%s: %s holds numbers only after the rows by which the signals were "
                            "chosen; name the signals with --field",
                            columns->source, irf_column_label(&columns->items[i]).text);
    }
    return IRF_OK;
}

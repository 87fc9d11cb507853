/* The roles that a table's header gives to its columns. */
#include "io/samples/table/table.h"

#include "base/error.h"
#include "io/samples/roles.h"
#include "io/samples/table/vocabulary.h"

typedef struct candidate {
    irf_column *column;
    irf_heading heading;
    bool tied;
} candidate;

static candidate best_named(const irf_columns *columns, irf_role first, irf_role last)
{
    candidate best = {0};
    for (size_t i = 0; i < columns->count; i++) {
        const irf_heading heading = irf_parse_heading(columns->items[i].name.text);
        if (heading.role < first || heading.role > last)
            continue;
        if (!best.column || heading.rank < best.heading.rank)
            best = (candidate){&columns->items[i], heading, false};
        else if (heading.rank == best.heading.rank)
            best.tied = true;
    }
    return best;
}

static irf_status unclear_header(const irf_table *table, const irf_column_request *request,
                                 const char *problem, irf_error *error)
{
    return irf_fail(error, IRF_INVALID,
                    "%s, line %zu: the header is unclear: %s; give each column's role, as in %s "
                    "lon,lat,value",
                    table->columns->source, table->layout.header_line, problem, request->flag);
}

static irf_status adopt(const irf_table *table, const irf_column_request *request,
                        const candidate *chosen, size_t count, irf_error *error)
{
    for (size_t i = 0; i < count; i++) {
        if (chosen[i].tied)
            return unclear_header(table, request, "it names a coordinate twice", error);
        chosen[i].column->role = chosen[i].heading.role;
    }
    return IRF_OK;
}

irf_status irf_name_table_positions(irf_table *table, const irf_column_request *request,
                                    irf_error *error)
{
    const irf_columns *columns = table->columns;
    candidate angles[2] = {best_named(columns, IRF_ROLE_LON, IRF_ROLE_PHI),
                           best_named(columns, IRF_ROLE_LAT, IRF_ROLE_THETA)};
    const bool beside_azimuth = angles[0].column && angles[0].heading.rank > 0;
    if (angles[1].heading.rank == IRF_RANK_DOUBTFUL && !beside_azimuth)
        angles[1].column = NULL;
    if (angles[0].column && angles[1].column)
        return adopt(table, request, angles, 2, error);
    const candidate vector[3] = {best_named(columns, IRF_ROLE_X, IRF_ROLE_X),
                                 best_named(columns, IRF_ROLE_Y, IRF_ROLE_Y),
                                 best_named(columns, IRF_ROLE_Z, IRF_ROLE_Z)};
    const bool only_vector = columns->count == 3 && !request->wants_points;
    if (vector[0].column && vector[1].column && vector[2].column && !only_vector)
        return adopt(table, request, vector, 3, error);
    if (request->wants_points && (angles[0].column || angles[1].column))
        return unclear_header(table, request,
                              angles[0].column ? "it names a longitude but no latitude"
                                               : "it names a latitude but no longitude to the east",
                              error);
    return IRF_OK;
}

/* How readily a column that has no role yet becomes a signal. Text is taken only so that the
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
        return is_label ? NEVER : TEXT;
    return is_label                                            ? LABEL
           : heading.may_be_label && table->layout.header_line ? DOUBTFUL
                                                               : NUMBERS;
}

static void append_name(char *list, size_t capacity, const irf_column *column)
{
    const size_t used = strlen(list);
    if (column->name.text[0])
        (void)snprintf(list + used, capacity - used, "%s%s", used ? ", " : "", column->name.text);
    else
        (void)snprintf(list + used, capacity - used, "%scolumn %zu", used ? ", " : "",
                       column->place + 1);
}

static void choose_signals(irf_table *table, const irf_column_request *request)
{
    irf_columns *columns = table->columns;
    preference best = request->needs_values ? TEXT : NUMBERS;
    for (size_t i = 0; i < columns->count; i++)
        if (preference_of(table, &columns->items[i]) > best)
            best = preference_of(table, &columns->items[i]);
    char taken[200] = "", left[200] = "";
    size_t count = 0;
    for (irf_column *column = columns->items; column < columns->items + columns->count; column++) {
        const preference liking = preference_of(table, column);
        if (liking == best) {
            column->role =
                best == COMPLEX ? irf_parse_heading(column->name.text).role : IRF_ROLE_VALUE;
            append_name(taken, sizeof taken, column);
            count++;
        } else if (liking != NEVER && liking != TEXT) {
            append_name(left, sizeof left, column);
        }
    }
    const bool is_evident = !left[0] && (best >= VALUE || (best == NUMBERS && count == 1));
    if (count > 0 && best != TEXT && !is_evident)
        irf_add_note(request->notes, "%s: values taken from %s%s%s; --field or %s chooses others",
                     columns->source, taken, left[0] ? " and not from " : "", left, request->flag);
}

irf_status irf_name_table_values(irf_table *table, const irf_column_request *request,
                                 irf_error *error)
{
    irf_columns *columns = table->columns;
    for (size_t i = 0; i < columns->count; i++) {
        const irf_role role = irf_parse_heading(columns->items[i].name.text).role;
        if (role >= IRF_ROLE_WEIGHT && columns->items[i].role == IRF_ROLE_NONE)
            columns->items[i].role = role;
    }
    if (request->wants_values && !request->field &&
        !irf_find_column(columns, IRF_ROLE_VALUE, IRF_ROLE_VALUE))
        choose_signals(table, request);
    size_t counts[IRF_ROLE_COUNT] = {0};
    for (size_t i = 0; i < columns->count; i++)
        counts[columns->items[i].role]++;
    const char *conflict = irf_role_conflict(counts);
    return conflict ? unclear_header(table, request, conflict, error) : IRF_OK;
}

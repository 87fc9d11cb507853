#include "io/samples/table/advice.h"

#include "io/samples/roles.h"

/* As --columns would have to give it, with whatever the header does not say. */
static irf_name role_text(const irf_table *table, const irf_column *column)
{
    const char *list = table->request->columns;
    size_t place = 0;
    for (irf_cells words = irf_split(irf_span_of(list ? list : ""), ',');
         list && irf_next_cell(&words);)
        if (place++ == column->place)
            return irf_span_name(words.text);
    irf_name text = irf_span_name(irf_span_of(irf_role_name(column->role)));
    if (table->is_guessed && column->unit == IRF_ANGLES_RADIANS &&
        (column->role == IRF_ROLE_LON || column->role == IRF_ROLE_LAT))
        irf_append(text.text, sizeof text.text, "_", "rad");
    return text;
}

irf_advice irf_advise_columns(const irf_table *table, const irf_role_change *changes)
{
    irf_advice advice;
    char list[sizeof advice.text - 32] = "";
    size_t needed = 0;
    for (size_t place = 0; place < table->width && needed + 1 < sizeof list; place++) {
        const irf_column *column = &table->columns->items[place];
        const irf_role_change *change = changes;
        while (change->column && change->column != column)
            change++;
        const irf_name role = role_text(table, column);
        irf_append(list, sizeof list, ",", change->column ? change->role : role.text);
        if (change->column || column->role != IRF_ROLE_NONE)
            needed = strlen(list);
    }
    if (needed + 1 == sizeof list)
        memcpy(list + needed - 3, "...", sizeof "...");
    (void)snprintf(advice.text, sizeof advice.text, "%s %.*s", table->request->flag, (int)needed,
                   list);
    return advice;
}

irf_advice irf_advise_suffix(const irf_table *table, const irf_column *angle, const char *suffix)
{
    irf_name role = role_text(table, angle);
    irf_append(role.text, sizeof role.text, "_", suffix);
    return irf_advise_columns(table, (irf_role_change[]){{angle, role.text}, {0}});
}

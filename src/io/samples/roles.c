#include "io/samples/roles.h"

#include "base/error.h"
#include "base/memory.h"
#include "io/stream/cells.h"

#include <math.h>

static const char *const role_names[IRF_ROLE_COUNT] = {"_",     "lon", "phi",    "lat",  "colat",
                                                       "theta", "x",   "y",      "z",    "value",
                                                       "re",    "im",  "weight", "sigma"};

const char *irf_role_name(irf_role role)
{
    return role_names[role];
}

/* IRF_ROLE_COUNT if there is none of that name. */
static irf_role parse_role(irf_span word)
{
    irf_role role = IRF_ROLE_NONE;
    while (role < IRF_ROLE_COUNT && !irf_span_is(word, role_names[role]))
        role++;
    return role;
}

size_t irf_count_listed(const char *list, irf_role first, irf_role last)
{
    size_t count = 0;
    for (irf_cells words = irf_split(irf_span_of(list), ','); irf_next_cell(&words);) {
        const irf_role role = parse_role(words.text);
        count += role >= first && role <= last;
    }
    return count;
}

const char *irf_role_conflict(const size_t counts[IRF_ROLE_COUNT])
{
    const size_t longitudes = counts[IRF_ROLE_LON] + counts[IRF_ROLE_PHI];
    const size_t latitudes = counts[IRF_ROLE_LAT] + counts[IRF_ROLE_COLAT] + counts[IRF_ROLE_THETA];
    const size_t vectors = counts[IRF_ROLE_X];
    if (longitudes != latitudes || vectors != counts[IRF_ROLE_Y] || vectors != counts[IRF_ROLE_Z] ||
        longitudes + vectors > 1)
        return "a position is one of lon and phi with one of lat, colat and theta, or else x, y, z";
    if (counts[IRF_ROLE_RE] != counts[IRF_ROLE_IM])
        return "each re needs its im";
    if (counts[IRF_ROLE_RE] && counts[IRF_ROLE_VALUE])
        return "signals are either all real (value) or all complex (re,im)";
    if (counts[IRF_ROLE_WEIGHT] + counts[IRF_ROLE_SIGMA] > 1)
        return "there can be only one weight or sigma";
    return NULL;
}

irf_status irf_check_columns(const char *columns, irf_error *error)
{
    size_t counts[IRF_ROLE_COUNT] = {0};
    for (irf_cells words = irf_split(irf_span_of(columns), ','); irf_next_cell(&words);) {
        const irf_role role = parse_role(words.text);
        if (role == IRF_ROLE_COUNT)
            return irf_fail(error, IRF_INVALID,
                            "--columns has the unknown role '%s'; the roles are lon, lat, colat, "
                            "theta, phi, x, y, z, value, re, im, weight, sigma, and _ to skip",
                            irf_span_name(words.text).text);
        counts[role]++;
    }
    const char *conflict = irf_role_conflict(counts);
    return conflict ? irf_fail(error, IRF_INVALID, "--columns %s: %s", columns, conflict) : IRF_OK;
}

irf_status irf_apply_listed_roles(irf_columns *columns, const irf_column_request *request,
                                  irf_error *error)
{
    size_t place = 0;
    for (irf_cells words = irf_split(irf_span_of(request->columns), ','); irf_next_cell(&words);
         place++) {
        const irf_role role = parse_role(words.text);
        if (role == IRF_ROLE_NONE || (irf_is_signal(role) && !request->wants_values))
            continue;
        if (place >= columns->count)
            return irf_refuse_row(error, columns, 0,
                                  "the row is short: it has %zu columns, but %s takes %s from "
                                  "column %zu",
                                  columns->count, request->flag, role_names[role], place + 1);
        columns->items[place].role = role;
    }
    return IRF_OK;
}

/* A name matches with or without its unit. Returns `count` if nothing does. */
static size_t find_field(const irf_columns *columns, size_t count, irf_span word)
{
    for (size_t i = 0; i < count; i++) {
        const char *name = columns->items[i].name.text;
        const irf_name bare = irf_span_name(irf_trim((irf_span){name, name + strcspn(name, "([")}));
        if (name[0] && (irf_span_is(word, name) || irf_span_is(word, bare.text)))
            return i;
    }
    const double number = irf_parse_number(word).value;
    return number >= 1 && number <= (double)count && number == floor(number) ? (size_t)number - 1
                                                                             : count;
}

static irf_status unknown_field(const irf_columns *columns, size_t count, irf_span word,
                                irf_error *error)
{
    char names[400] = "";
    for (size_t i = 0, used = 0; i < count && used < sizeof names; i++)
        if (columns->items[i].name.text[0])
            used += (size_t)snprintf(names + used, sizeof names - used, "%s%s",
                                     used ? ", " : ", or one of ", columns->items[i].name.text);
    return irf_fail(error, IRF_INVALID,
                    "%s has no field '%s'; give --field a number from 1 to %zu%s", columns->source,
                    irf_span_name(word).text, count, names);
}

irf_status irf_select_fields(irf_columns *columns, size_t count, const char *field,
                             irf_error *error)
{
    /* No list has more fields than characters. */
    irf_column *items = irf_reallocate(columns->items, columns->count,
                                       columns->count + strlen(field), sizeof *items);
    if (!items)
        return irf_out_of_memory(error);
    columns->items = items;
    size_t total = columns->count;
    for (irf_cells words = irf_split(irf_span_of(field), ','); irf_next_cell(&words);) {
        const size_t place = find_field(columns, count, words.text);
        if (place == count)
            return unknown_field(columns, count, words.text, error);
        items[total] = items[place];
        items[total++].role = IRF_ROLE_VALUE;
    }
    for (size_t i = 0; i < columns->count; i++)
        if (irf_is_signal(items[i].role))
            items[i].role = IRF_ROLE_NONE;
    columns->count = total;
    return IRF_OK;
}

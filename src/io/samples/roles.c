#include "io/samples/roles.h"

#include "base/error.h"
#include "base/memory.h"
#include "io/stream/cells.h"

#include <math.h>

static const char *const role_names[IRF_ROLE_COUNT] = {
    "_",  "lon", "phi",    "lat",   "colat",   "theta",   "x",  "y",       "z",       "value",
    "re", "im",  "weight", "sigma", "lon_min", "lon_sec", "ew", "lat_min", "lat_sec", "ns"};

static const char *const component_names[IRF_COMPONENT_COUNT] = {"value", "east", "north",
                                                                 "i",     "q",    "u"};

const char *irf_role_name(irf_role role)
{
    return role_names[role];
}

const char *irf_component_name(irf_component component)
{
    return component_names[component];
}

static irf_listed_role parse_plain_role(irf_span word)
{
    for (irf_component component = 0; component < IRF_COMPONENT_COUNT; component++)
        if (irf_span_is(word, component_names[component]))
            return (irf_listed_role){.role = IRF_ROLE_VALUE, .component = component};
    if (irf_span_is(word, "ra"))
        return (irf_listed_role){.role = IRF_ROLE_LON, .is_right_ascension = true};
    if (irf_span_is(word, "dec"))
        return (irf_listed_role){.role = IRF_ROLE_LAT};
    irf_role role = IRF_ROLE_NONE;
    while (role < IRF_ROLE_COUNT && !irf_span_is(word, role_names[role]))
        role++;
    return (irf_listed_role){.role = role};
}

/* Returns whether the word is a unit or a direction that the angle can have, and has not yet. */
static bool add_suffix(irf_listed_role *listed, irf_span word)
{
    const unsigned allowed = irf_axis_of(listed->role) == 0 ? IRF_EAST_WEST
                             : listed->role == IRF_ROLE_LAT ? IRF_NORTH_SOUTH
                                                            : 0;
    if (irf_parse_direction(word) & allowed && !listed->style.direction) {
        listed->style.direction = irf_parse_direction(word);
        return true;
    }
    if (listed->style.unit || !irf_is_one_of(word, "deg rad h hours arcmin arcsec gon "))
        return false;
    listed->style.unit = irf_unit_word(word);
    return true;
}

irf_listed_role irf_parse_role(irf_span word)
{
    irf_listed_role listed = parse_plain_role(word);
    irf_cells parts = irf_split(word, '_');
    if (listed.role != IRF_ROLE_COUNT || !irf_next_cell(&parts))
        return listed;
    listed = parse_plain_role(parts.text);
    bool is_valid = irf_is_angle(listed.role);
    while (is_valid && irf_next_cell(&parts))
        is_valid = add_suffix(&listed, parts.text);
    return is_valid ? listed : (irf_listed_role){.role = IRF_ROLE_COUNT};
}

void irf_give_role(irf_column *column, irf_listed_role listed)
{
    column->role = listed.role;
    column->component = listed.component;
    column->unit = listed.style.unit ? listed.style.unit : column->unit;
    column->unit_is_firm = listed.style.unit != IRF_ANGLES_DEFAULT;
    column->direction = listed.style.direction ? listed.style.direction : column->direction;
}

irf_listed_role irf_role_at(const char *list, size_t place)
{
    for (irf_cells words = irf_split(irf_span_of(list), ','); irf_next_cell(&words); place--)
        if (place == 0)
            return irf_parse_role(words.text);
    return (irf_listed_role){0};
}

size_t irf_count_listed(const char *list, irf_role first, irf_role last)
{
    size_t count = 0;
    for (irf_cells words = irf_split(irf_span_of(list), ','); irf_next_cell(&words);) {
        const irf_role role = irf_parse_role(words.text).role;
        count += role >= first && role <= last;
    }
    return count;
}

static bool parts_fit(const size_t counts[IRF_ROLE_COUNT], int axis, size_t angles)
{
    const size_t minutes = counts[irf_part_role(axis, IRF_PART_MINUTES)];
    return minutes <= angles && counts[irf_part_role(axis, IRF_PART_SECONDS)] <= minutes &&
           counts[irf_part_role(axis, IRF_PART_HEMISPHERE)] <=
               (axis == 0 ? angles : counts[IRF_ROLE_LAT]);
}

const char *irf_role_conflict(const size_t counts[IRF_ROLE_COUNT])
{
    const size_t longitudes = counts[IRF_ROLE_LON] + counts[IRF_ROLE_PHI];
    const size_t latitudes = counts[IRF_ROLE_LAT] + counts[IRF_ROLE_COLAT] + counts[IRF_ROLE_THETA];
    const size_t vectors = counts[IRF_ROLE_X];
    if (longitudes != latitudes || vectors != counts[IRF_ROLE_Y] || vectors != counts[IRF_ROLE_Z] ||
        longitudes + vectors > 1)
        return "a position is one of lon and phi with one of lat, colat and theta, or else x, y, z";
    if (!parts_fit(counts, 0, longitudes) || !parts_fit(counts, 1, latitudes))
        return "lon_min and ew go once with a longitude, lat_min and ns with a latitude, and "
               "seconds need minutes";
    if (counts[IRF_ROLE_RE] != counts[IRF_ROLE_IM])
        return "each re needs its im";
    if (counts[IRF_ROLE_RE] && counts[IRF_ROLE_VALUE])
        return "signals are either all real (value) or all complex (re,im)";
    if (counts[IRF_ROLE_WEIGHT] + counts[IRF_ROLE_SIGMA] > 1)
        return "there can be only one weight or sigma";
    return NULL;
}

const char *irf_component_conflict(const size_t counts[IRF_COMPONENT_COUNT])
{
    const size_t vectors = counts[IRF_COMPONENT_EAST], pairs = counts[IRF_COMPONENT_Q];
    if (vectors != counts[IRF_COMPONENT_NORTH])
        return "each east needs its north, and each north its east";
    if (pairs != counts[IRF_COMPONENT_U])
        return "each q needs its u, and each u its q";
    if (counts[IRF_COMPONENT_I] && counts[IRF_COMPONENT_I] != pairs)
        return "each i needs its q and u";
    if ((vectors > 0) + (pairs > 0) + (counts[IRF_COMPONENT_NONE] > 0) > 1)
        return "the signals of one fit are all scalars, all east,north, all q,u or all i,q,u";
    return NULL;
}

irf_status irf_check_columns(const char *columns, irf_error *error)
{
    size_t counts[IRF_ROLE_COUNT] = {0}, components[IRF_COMPONENT_COUNT] = {0};
    for (irf_cells words = irf_split(irf_span_of(columns), ','); irf_next_cell(&words);) {
        const irf_listed_role listed = irf_parse_role(words.text);
        if (listed.role == IRF_ROLE_COUNT)
            return irf_fail(
                error, IRF_INVALID,
                "--columns has the unknown role '%s'; the roles are lon, lat, colat, "
                "theta, phi, ra, dec, x, y, z, value, re, im, east, north, i, q, u, weight, sigma, "
                "lon_min, lon_sec, lat_min, lat_sec, ew, ns, and _ to skip. An angle "
                "may end in _west, _south, _deg, _rad, _hours, _arcmin, _arcsec or _gon",
                irf_span_name(words.text).text);
        counts[listed.role]++;
        components[listed.component] += irf_is_signal(listed.role);
    }
    const char *conflict = irf_component_conflict(components);
    conflict = conflict ? conflict : irf_role_conflict(counts);
    return conflict ? irf_fail(error, IRF_INVALID, "--columns %s: %s", columns, conflict) : IRF_OK;
}

irf_status irf_apply_listed_roles(irf_columns *columns, const irf_column_request *request,
                                  irf_error *error)
{
    size_t place = 0;
    for (irf_cells words = irf_split(irf_span_of(request->columns), ','); irf_next_cell(&words);
         place++) {
        const irf_listed_role listed = irf_parse_role(words.text);
        if (listed.role == IRF_ROLE_NONE || (irf_is_signal(listed.role) && !request->wants_values))
            continue;
        if (place >= columns->count)
            return irf_refuse_row(error, columns, 0,
                                  "the row is short: it has %zu columns, but %s takes %s from "
                                  "column %zu",
                                  columns->count, request->flag, irf_span_name(words.text).text,
                                  place + 1);
        irf_give_role(&columns->items[place], listed);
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
                    "%s has no field '%s'; --field and --vector take a number from 1 to %zu%s",
                    columns->source, irf_span_name(word).text, count, names);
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
    size_t total = columns->count, previous = count;
    for (irf_cells words = irf_split(irf_span_of(field), ','); irf_next_cell(&words);) {
        const size_t place = find_field(columns, count, words.text);
        if (place == count)
            return unknown_field(columns, count, words.text, error);
        items[total] = items[place];
        items[total].is_repeat = place == previous;
        items[total++].role = IRF_ROLE_VALUE;
        previous = place;
    }
    for (size_t i = 0; i < columns->count; i++)
        if (irf_is_signal(items[i].role))
            items[i].role = IRF_ROLE_NONE;
    columns->count = total;
    return IRF_OK;
}

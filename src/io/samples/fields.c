#include "io/samples/fields.h"

#include "base/error.h"
#include "base/memory.h"
#include "io/samples/component_names.h"
#include "io/samples/roles.h"

static const struct {
    const char *noun;
    irf_component order[3];
} kinds[] = {
    [IRF_FIELD_SCALAR] = {"scalar fields", {IRF_COMPONENT_NONE}},
    [IRF_FIELD_VECTOR] = {"a vector field", {IRF_COMPONENT_NORTH, IRF_COMPONENT_EAST}},
    [IRF_FIELD_SPIN_2] = {"a spin-2 field", {IRF_COMPONENT_Q, IRF_COMPONENT_U}},
    [IRF_FIELD_POLARISED] = {"I, Q and U", {IRF_COMPONENT_I, IRF_COMPONENT_Q, IRF_COMPONENT_U}},
};

/* The k-th re goes with the k-th im, wherever they stand. */
static void collect(const irf_columns *columns, irf_signals *signals)
{
    size_t reals = 0, imaginaries = 0;
    for (const irf_column *column = columns->items; column < columns->items + columns->count;
         column++) {
        if (column->role == IRF_ROLE_VALUE)
            signals->parts[reals++] = *column;
        else if (column->role == IRF_ROLE_RE)
            signals->parts[2 * reals++] = *column;
        else if (column->role == IRF_ROLE_IM)
            signals->parts[2 * imaginaries++ + 1] = *column;
    }
    signals->part_count = reals + imaginaries;
    signals->is_complex = imaginaries > 0;
}

static irf_field_kind requested_kind(const irf_sample_options *options)
{
    return options->pol                            ? IRF_FIELD_POLARISED
           : options->vector || options->spin == 1 ? IRF_FIELD_VECTOR
           : options->spin == 2                    ? IRF_FIELD_SPIN_2
                                                   : IRF_FIELD_SCALAR;
}

static const char *requesting_flag(const irf_sample_options *options)
{
    return options->pol ? "--pol" : options->vector ? "--vector" : "--spin";
}

/* Scalar unless the components pair up. */
static irf_field_kind kind_of(const size_t counts[IRF_COMPONENT_COUNT])
{
    return irf_component_conflict(counts) ? IRF_FIELD_SCALAR
           : counts[IRF_COMPONENT_EAST]   ? IRF_FIELD_VECTOR
           : counts[IRF_COMPONENT_I]      ? IRF_FIELD_POLARISED
           : counts[IRF_COMPONENT_Q]      ? IRF_FIELD_SPIN_2
                                          : IRF_FIELD_SCALAR;
}

/* What the signals' names suggest. */
typedef struct naming {
    irf_field_kind kind;
    bool is_plain;
    const char *examples[IRF_COMPONENT_COUNT]; /* the first name of each component, or NULL */
} naming;

static naming read_names(const irf_signals *signals)
{
    naming found = {.is_plain = true};
    size_t counts[IRF_COMPONENT_COUNT] = {0};
    for (size_t k = 0; k < signals->part_count && !signals->is_complex; k++) {
        const char *name = signals->parts[k].name.text;
        const irf_named_component named =
            name[0] ? irf_parse_component(name) : (irf_named_component){0};
        if (counts[named.component]++ == 0)
            found.examples[named.component] = name;
        found.is_plain &= named.is_plain;
    }
    found.kind = kind_of(counts);
    return found;
}

static void remark_on_scalars(const char *source, const irf_signals *signals, const naming *names,
                              irf_notes *notes)
{
    const char *const *named = names->examples;
    if (named[IRF_COMPONENT_Q] && named[IRF_COMPONENT_U])
        irf_add_warning(notes,
                        "%s: %s and %s are taken as scalars; if they are Stokes parameters, give "
                        "--spin 2 for those two alone, or --pol for I, Q and U",
                        source, named[IRF_COMPONENT_Q], named[IRF_COMPONENT_U]);
    const char *east = named[IRF_COMPONENT_EAST], *north = named[IRF_COMPONENT_NORTH];
    if (!east != !north && names->is_plain)
        irf_add_note(notes, "%s: %s is taken as a scalar, since it has no %s partner", source,
                     east ? east : north, east ? "northward" : "eastward");
    for (size_t k = 1; k < signals->part_count && !(east && north); k++) {
        const char *first = signals->parts[k - 1].name.text, *second = signals->parts[k].name.text;
        if (first[0] && irf_are_wind_names(first, second)) {
            east = first;
            north = second;
        }
    }
    if (east && north)
        irf_add_note(notes,
                     "%s: %s and %s are taken as scalars; if they are the eastward and northward "
                     "components of a vector, give --vector '%s,%s'",
                     source, east, north, east, north);
}

/* A table's header alone makes a field only of signals that are all plainly east and north, or q
 * and u. The user who chooses the signals says what they are. */
static bool header_decides(const irf_columns *columns, const irf_sample_options *options,
                           const naming *names)
{
    return columns->lines && names->is_plain && !options->columns && !options->field &&
           !options->scalars_only &&
           (names->kind == IRF_FIELD_VECTOR || names->kind == IRF_FIELD_SPIN_2);
}

/* Gives each signal its component, if anything but its place says which it is. */
static irf_status label_components(const irf_columns *columns, const irf_sample_options *options,
                                   irf_signals *signals, irf_notes *notes, irf_error *error)
{
    irf_column *parts = signals->parts;
    const size_t count = signals->part_count;
    for (size_t k = 0; k < count && requested_kind(options); k++)
        if (parts[k].is_repeat)
            return irf_fail(error, IRF_INVALID,
                            "%s: one signal is named twice, but %s needs %s different components; "
                            "name its partner",
                            columns->source, requesting_flag(options),
                            options->pol ? "three" : "two");
    if (options->vector) {
        for (size_t k = 0; k < count; k++)
            parts[k].component = 2 * k < count ? IRF_COMPONENT_EAST : IRF_COMPONENT_NORTH;
        return IRF_OK;
    }
    if (parts[0].component || columns->kind)
        return IRF_OK;
    const naming names = read_names(signals);
    const irf_field_kind requested = requested_kind(options);
    if (!requested && !header_decides(columns, options, &names)) {
        remark_on_scalars(columns->source, signals, &names, notes);
        return IRF_OK;
    }
    if (!requested)
        irf_add_note(notes,
                     "%s: by their headings the signals are %s; name them in --field to take them "
                     "as scalars",
                     columns->source, kinds[names.kind].noun);
    if (requested == IRF_FIELD_VECTOR && count > 1 &&
        irf_are_wind_names(parts[0].name.text, parts[1].name.text))
        return irf_fail(error, IRF_INVALID,
                        "%s: --spin 1 takes pairs along theta and phi, but %s and %s look eastward "
                        "and northward; if so, give --vector '%s,%s' in its place, and otherwise "
                        "rename them",
                        columns->source, parts[0].name.text, parts[1].name.text, parts[0].name.text,
                        parts[1].name.text);
    for (size_t k = 0; k < count && names.kind; k++)
        parts[k].component = irf_parse_component(parts[k].name.text).component;
    return IRF_OK;
}

static irf_status choose_kind(const irf_columns *columns, const irf_sample_options *options,
                              irf_signals *signals, irf_error *error)
{
    size_t counts[IRF_COMPONENT_COUNT] = {0};
    for (size_t k = 0; k < signals->part_count; k++)
        counts[signals->parts[k].component]++;
    const irf_field_kind stated = columns->kind ? columns->kind : kind_of(counts);
    const irf_field_kind requested = requested_kind(options);
    const char *source = columns->source, *flag = requesting_flag(options);
    signals->kind = stated ? stated : requested;
    const size_t size = irf_component_count(signals->kind);
    if (signals->kind && signals->is_complex)
        return irf_fail(error, IRF_INVALID,
                        "%s has complex signals, but the components of %s are real", source,
                        kinds[signals->kind].noun);
    if (signals->part_count % size != 0)
        return irf_fail(error, IRF_INVALID,
                        "%s has %zu signal%s, but %s needs them in %s; choose them with --field",
                        source, signals->part_count, signals->part_count == 1 ? "" : "s",
                        requested ? flag : kinds[signals->kind].noun,
                        size == 2 ? "pairs" : "triples I, Q, U");
    if (irf_component_conflict(counts))
        return irf_fail(error, IRF_INVALID, "%s: %s", source, irf_component_conflict(counts));
    if ((requested && requested != signals->kind) || (options->vector && columns->kind))
        return irf_fail(error, IRF_INVALID,
                        "%s holds %s, to which this %s does not apply; leave it out%s", source,
                        kinds[stated].noun, flag,
                        stated == IRF_FIELD_POLARISED ? ", and give --pol" : "");
    if (signals->kind && options->scalars_only)
        return irf_fail(error, IRF_INVALID, "%s holds %s, but only scalar fields can be used here",
                        source, kinds[signals->kind].noun);
    return IRF_OK;
}

/* The k-th east goes with the k-th north, and so on. */
static irf_status order_components(irf_signals *signals, irf_error *error)
{
    const size_t size = irf_component_count(signals->kind);
    irf_column *ordered = irf_allocate(signals->part_count, sizeof *ordered);
    if (!ordered)
        return irf_out_of_memory(error);
    for (size_t place = 0; place < size; place++)
        for (size_t k = 0, field = 0; k < signals->part_count; k++)
            if (signals->parts[k].component == kinds[signals->kind].order[place])
                ordered[size * field++ + place] = signals->parts[k];
    irf_release(signals->parts);
    signals->parts = ordered;
    return IRF_OK;
}

irf_status irf_find_signals(const irf_columns *columns, const irf_sample_options *options,
                            irf_signals *signals, irf_notes *notes, irf_error *error)
{
    *signals = (irf_signals){.parts = irf_allocate(columns->count, sizeof *signals->parts)};
    if (!signals->parts)
        return irf_out_of_memory(error);
    if (options->content != IRF_READ_POINTS)
        collect(columns, signals);
    if (signals->part_count == 0)
        return IRF_OK;
    irf_status status = label_components(columns, options, signals, notes, error);
    if (status == IRF_OK)
        status = choose_kind(columns, options, signals, error);
    return status == IRF_OK && signals->parts[0].component ? order_components(signals, error)
                                                           : status;
}

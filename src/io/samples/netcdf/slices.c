#include "io/samples/netcdf/slices.h"

#include "base/error.h"
#include "base/memory.h"
#include "io/stream/cells.h"

#include <math.h>

/* A further dimension, and its coordinate if it has one. */
typedef struct dimension {
    irf_name name;
    size_t length;
    irf_netcdf_variable coordinate;
    double *numbers; /* NULL unless the coordinate holds numbers */
} dimension;

static irf_status open_dimension(irf_netcdf *file, const irf_slab *slab, int place,
                                 dimension *found, irf_error *error)
{
    const int id = slab->variable->dimensions[place];
    *found = (dimension){.name = irf_netcdf_dimension_name(file, id),
                         .length = slab->variable->lengths[place]};
    const irf_netcdf_variable named =
        irf_netcdf_describe(file, irf_netcdf_find_near(file, slab->variable->id, found->name.text));
    if (named.rank > 0 && named.dimensions[0] == id)
        found->coordinate = named;
    if (found->coordinate.holds_numbers && named.rank == 1)
        found->numbers = irf_netcdf_get(file, &named);
    return irf_netcdf_status(file, error);
}

/* Empty where there is no coordinate. */
static irf_name label_at(irf_netcdf *file, const dimension *along, size_t index)
{
    if (!along->numbers || !isfinite(along->numbers[index]))
        return irf_netcdf_label(file, &along->coordinate, index);
    const double number = along->numbers[index];
    irf_numeral numeral = irf_print_shortest(number);
    for (int digits = 9; along->coordinate.is_single && digits >= 6; digits--) {
        const irf_numeral shorter = irf_print_number(number, digits);
        if ((float)irf_parse_number(irf_span_of(shorter.text)).value == (float)number)
            numeral = shorter;
    }
    return irf_span_name(irf_span_of(numeral.text));
}

static bool has_label(irf_netcdf *file, const dimension *along, size_t index, irf_span wanted)
{
    if (!along->numbers)
        return irf_span_size(wanted) && irf_span_is(wanted, label_at(file, along, index).text);
    const double number = irf_parse_number(wanted).value, stored = along->numbers[index];
    return stored == number ||
           (along->coordinate.is_single && fabs(stored - number) < 6e-8 * fabs(stored));
}

static irf_status choose_label(irf_netcdf *file, const dimension *along, irf_span wanted,
                               size_t *start, irf_error *error)
{
    enum { MOST_SHOWN = 12 };
    char labels[400] = "";
    for (*start = 0; *start < along->length; ++*start) {
        if (has_label(file, along, *start, wanted))
            return IRF_OK;
        if (*start <= MOST_SHOWN && along->coordinate.rank)
            irf_append(labels, sizeof labels, ", ",
                       *start < MOST_SHOWN ? label_at(file, along, *start).text : "...");
    }
    return irf_fail(error, IRF_INVALID,
                    "%s has no %s of %s; its values are %s. To choose by place, from 1, give "
                    "--slice %s@1",
                    file->name, along->name.text, irf_span_name(wanted).text,
                    labels[0] ? labels : "not given", along->name.text);
}

static irf_status choose_places(const irf_netcdf *file, const dimension *along, irf_span wanted,
                                size_t *start, size_t *count, irf_error *error)
{
    const char *colon = memchr(wanted.start, ':', irf_span_size(wanted));
    const double first =
        irf_parse_number((irf_span){wanted.start, colon ? colon : wanted.end}).value;
    const double last = colon ? irf_parse_number((irf_span){colon + 1, wanted.end}).value : first;
    if (!(first >= 1 && first <= last && last <= (double)along->length) || first != floor(first) ||
        last != floor(last))
        return irf_fail(error, IRF_INVALID,
                        "%s has no %s@%s; give --slice one place or a range within %s@1:%zu",
                        file->name, along->name.text, irf_span_name(wanted).text, along->name.text,
                        along->length);
    *start = (size_t)first - 1;
    *count = (size_t)last - *start;
    return IRF_OK;
}

/* `choice` begins with = or @. */
static irf_status narrow(irf_netcdf *file, irf_slab *slab, int place, irf_span choice,
                         irf_error *error)
{
    const irf_span wanted = irf_trim((irf_span){choice.start + 1, choice.end});
    const bool is_narrowed = slab->counts[place] < slab->variable->lengths[place];
    dimension along;
    irf_status status = open_dimension(file, slab, place, &along, error);
    slab->counts[place] = 1;
    if (status == IRF_OK && is_narrowed)
        status = irf_fail(error, IRF_INVALID, "--slice names %s twice; give a range, as in %s@1:2",
                          along.name.text, along.name.text);
    else if (status == IRF_OK && *choice.start == '=')
        status = choose_label(file, &along, wanted, &slab->starts[place], error);
    else if (status == IRF_OK)
        status =
            choose_places(file, &along, wanted, &slab->starts[place], &slab->counts[place], error);
    irf_release(along.numbers);
    return status;
}

static irf_status apply_slice(irf_netcdf *file, irf_span entry, irf_slab *slabs, size_t count,
                              irf_error *error)
{
    irf_span choice = entry;
    while (choice.start < choice.end && !strchr("=@", *choice.start))
        choice.start++;
    const irf_span name = irf_trim((irf_span){entry.start, choice.start});
    char names[200] = "";
    bool applies = false;
    irf_status status = IRF_OK;
    for (irf_slab *slab = slabs; slab < slabs + count; slab++)
        for (int k = 0; k < slab->variable->rank && status == IRF_OK; k++) {
            const irf_name own = irf_netcdf_dimension_name(file, slab->variable->dimensions[k]);
            if (!irf_is_further(slab, k))
                continue;
            if (slab == slabs)
                irf_append(names, sizeof names, ", ", own.text);
            if (irf_span_is(name, own.text) && irf_span_size(choice)) {
                status = narrow(file, slab, k, choice, error);
                applies = true;
            }
        }
    if (applies)
        return status;
    return irf_fail(
        error, IRF_INVALID,
        "%s: --slice %s does not apply; it takes NAME=VALUE or NAME@PLACE for a dimension "
        "besides the positions', and %s has %s",
        file->name, irf_span_name(entry).text, slabs->variable->name.text,
        names[0] ? names : "none");
}

irf_status irf_apply_slices(irf_netcdf *file, const char *list, irf_slab *slabs, size_t count,
                            irf_error *error)
{
    irf_status status = IRF_OK;
    for (irf_cells entries = irf_split(irf_span_of(list), ',');
         status == IRF_OK && irf_next_cell(&entries);)
        status = apply_slice(file, entries.text, slabs, count, error);
    return status;
}

/* A name that is too long loses its start, since its end tells it from the others. */
static void extend_name(irf_netcdf *file, const dimension *along, size_t index, irf_name *name)
{
    char text[4 * sizeof *name];
    const irf_name label = label_at(file, along, index);
    const int size =
        label.text[0]
            ? snprintf(text, sizeof text, "%s %s=%s", name->text, along->name.text, label.text)
            : snprintf(text, sizeof text, "%s %s@%zu", name->text, along->name.text, index + 1);
    const char *start = text + ((size_t)size < sizeof *name ? 0 : (size_t)size + 1 - sizeof *name);
    while (((unsigned char)*start & 0xC0) == 0x80)
        start++;
    *name = irf_span_name(irf_span_of(start));
}

irf_status irf_name_signals(irf_netcdf *file, const irf_slab *slab, irf_column *signals,
                            irf_error *error)
{
    const size_t count = (size_t)irf_slab_signal_count(slab);
    for (size_t s = 0; s < count; s++)
        signals[s].name = slab->variable->name;
    irf_status status = IRF_OK;
    size_t period = count;
    for (int k = 0; k < slab->variable->rank && status == IRF_OK; k++) {
        if (!irf_is_further(slab, k) || slab->variable->lengths[k] == 1)
            continue;
        dimension along;
        status = open_dimension(file, slab, k, &along, error);
        period /= slab->counts[k];
        for (size_t s = 0; s < count && status == IRF_OK; s++)
            extend_name(file, &along, slab->starts[k] + s / period % slab->counts[k],
                        &signals[s].name);
        irf_release(along.numbers);
    }
    return status;
}

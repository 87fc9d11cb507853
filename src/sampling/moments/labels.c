#include "sampling/moments/labels.h"

#include "base/error.h"
#include "base/memory.h"

#include <string.h>

const char *irf_string_at(const irf_strings *strings, size_t index)
{
    return index < strings->count ? strings->items[index] : NULL;
}

bool irf_strings_append(irf_strings *strings, const char *text)
{
    if (strings->count == strings->capacity) {
        const size_t capacity = 2 * strings->capacity + 4;
        char **items = irf_reallocate(strings->items, strings->count, capacity, sizeof *items);
        if (!items)
            return false;
        *strings = (irf_strings){items, strings->count, capacity};
    }
    char *copy = irf_duplicate(text, strlen(text) + 1, 1);
    if (copy)
        strings->items[strings->count++] = copy;
    return copy != NULL;
}

static void shorten(irf_strings *strings, size_t count)
{
    while (strings->count > count)
        irf_release(strings->items[--strings->count]);
}

static void keep_inputs(irf_labels *labels, size_t count)
{
    shorten(&labels->input_names, count);
    shorten(&labels->input_keys, count);
}

irf_status irf_labels_add_input(irf_labels *labels, const char *name, const char *key,
                                irf_error *error)
{
    const size_t count = labels->input_keys.count;
    for (size_t i = 0; i < count; i++) {
        const char *held = labels->input_names.items[i];
        if (strcmp(key, labels->input_keys.items[i]) != 0)
            continue;
        const bool renamed = strcmp(name, held) != 0;
        return irf_fail(error, IRF_INVALID,
                        "the moments already hold %s%s%s, and it would count twice; leave it out",
                        name, renamed ? " under the name " : "", renamed ? held : "");
    }
    if (irf_strings_append(&labels->input_names, name) &&
        irf_strings_append(&labels->input_keys, key))
        return IRF_OK;
    keep_inputs(labels, count);
    return irf_out_of_memory(error);
}

static irf_status merge_names(irf_strings *names, const irf_strings *other, irf_error *error)
{
    for (size_t s = 0; s < other->count; s++) {
        if (s == names->count && !irf_strings_append(names, other->items[s]))
            return irf_out_of_memory(error);
        if (strcmp(names->items[s], other->items[s]) != 0)
            return irf_fail(error, IRF_INVALID,
                            "moments of the signal \"%s\" cannot be added to those of \"%s\"",
                            other->items[s], names->items[s]);
    }
    return IRF_OK;
}

irf_status irf_labels_merge(irf_labels *labels, const irf_labels *other, irf_error *error)
{
    const size_t names = labels->signal_names.count, inputs = labels->input_keys.count;
    irf_status status = merge_names(&labels->signal_names, &other->signal_names, error);
    for (size_t i = 0; status == IRF_OK && i < other->input_keys.count; i++)
        status = irf_labels_add_input(labels, other->input_names.items[i],
                                      other->input_keys.items[i], error);
    if (status != IRF_OK) {
        shorten(&labels->signal_names, names);
        keep_inputs(labels, inputs);
    }
    return status;
}

void irf_labels_release(irf_labels *labels)
{
    shorten(&labels->signal_names, 0);
    keep_inputs(labels, 0);
    irf_release(labels->signal_names.items);
    irf_release(labels->input_names.items);
    irf_release(labels->input_keys.items);
    *labels = (irf_labels){0};
}

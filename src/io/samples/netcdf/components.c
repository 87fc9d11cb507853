#include "io/samples/netcdf/components.h"

#include "base/error.h"
#include "base/memory.h"
#include "io/samples/component_names.h"

/* The next of the slab's dimensions after `place` that gives several signals; or else its rank. */
static int next_further(const irf_slab *slab, int place)
{
    do
        place++;
    while (place < slab->variable->rank &&
           !(irf_is_further(slab, place) && slab->counts[place] > 1));
    return place;
}

static bool run_alike(const irf_slab *first, const irf_slab *second)
{
    int i = next_further(first, -1), j = next_further(second, -1);
    for (; i < first->variable->rank && j < second->variable->rank;
         i = next_further(first, i), j = next_further(second, j))
        if (first->variable->dimensions[i] != second->variable->dimensions[j])
            return false;
    return i == first->variable->rank && j == second->variable->rank;
}

/* Whether the fastest of its further dimensions has one place for each component. */
static bool holds_components(const irf_slab *slab, size_t size)
{
    size_t last = 0;
    for (int k = next_further(slab, -1); k < slab->variable->rank; k = next_further(slab, k))
        last = slab->counts[k];
    return last == size;
}

static irf_status interleave(irf_column *signals, size_t size, size_t length, irf_error *error)
{
    irf_column *runs = irf_duplicate(signals, size * length, sizeof *signals);
    if (!runs)
        return irf_out_of_memory(error);
    for (size_t s = 0; s < size * length; s++)
        signals[s] = runs[s % size * length + s / size];
    irf_release(runs);
    return IRF_OK;
}

static void mark(irf_netcdf *file, const irf_slab *slabs, size_t count, irf_column *signals)
{
    for (const irf_slab *slab = slabs; slab < slabs + count; slab++) {
        const irf_name word = irf_netcdf_text(file, slab->variable->id, IRF_NETCDF_SIGNAL_KEY);
        for (size_t left = (size_t)irf_slab_signal_count(slab); left > 0; left--)
            signals++->component = irf_parse_component(word.text).component;
    }
}

irf_status irf_match_components(irf_netcdf *file, const irf_cf_choice *choice,
                                const irf_slab *slabs, const irf_column_request *request,
                                irf_column *signals, irf_error *error)
{
    const size_t count = choice->count;
    const size_t size = request->pol                                         ? 3
                        : request->spin || (request->is_vector && count > 1) ? 2
                                                                             : 1;
    if (choice->are_marked)
        mark(file, slabs, count, signals);
    if (size == 1 || signals->component ||
        (count == 1 && (request->is_vector || holds_components(slabs, size))))
        return IRF_OK;
    if (count % size != 0)
        return irf_fail(error, IRF_INVALID,
                        "%s: %s needs %zu components, as variables or along a last dimension; name "
                        "the variables with --field, as in --field %s",
                        file->name, request->pol ? "--pol" : "--spin", size,
                        request->pol         ? "i,q,u"
                        : request->spin == 2 ? "q,u"
                                             : "v_theta,v_phi");
    irf_status status = IRF_OK;
    for (const irf_slab *first = slabs; first < slabs + count && status == IRF_OK; first += size) {
        for (size_t k = 1; k < size; k++)
            if (!run_alike(first, first + k))
                return irf_fail(
                    error, IRF_INVALID,
                    "%s: %s and %s differ in their further dimensions, so their signals "
                    "do not pair up; take one place along each with --slice",
                    file->name, first->variable->name.text, first[k].variable->name.text);
        const size_t length = (size_t)irf_slab_signal_count(first);
        for (size_t k = 1; k < size; k++)
            signals[k * length].is_repeat = first[k].variable == first[k - 1].variable;
        /* --vector takes the first half as east, and the second as north. */
        status = request->is_vector ? IRF_OK : interleave(signals, size, length, error);
        signals += size * length;
    }
    return status;
}

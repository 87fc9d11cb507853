#include "io/containers/packing.h"

#include "base/error.h"
#include "io/stream/number.h"

#include <float.h>
#include <math.h>
#include <netcdf.h>

irf_attribute irf_attribute_from_text(const char *text)
{
    const irf_span word = irf_trim(irf_span_of(text));
    const irf_number number = irf_parse_number(word);
    if (irf_is_one_of(word, "true false "))
        return (irf_attribute){true, false, 1, {irf_span_is(word, "true")}};
    return (irf_attribute){true, false, number.kind != IRF_CELL_TEXT, {number.value}};
}

double irf_netcdf_default_fill(size_t item_size, bool is_floating, bool is_signed)
{
    if (is_floating)
        return NC_FILL_DOUBLE;
    if (item_size == 2)
        return is_signed ? NC_FILL_SHORT : NC_FILL_USHORT;
    if (item_size == 4)
        return is_signed ? (double)NC_FILL_INT : (double)NC_FILL_UINT;
    if (item_size == 8)
        return is_signed ? (double)NC_FILL_INT64 : (double)NC_FILL_UINT64;
    return NAN;
}

typedef struct reading {
    const irf_stored_array *array;
    irf_packing *packing;
    const char *unusable; /* the name of such an attribute */
} reading;

/* `count` is how many numbers it must hold, or 0 for any. One that does not comes back empty. */
static irf_attribute get(reading *work, const char *name, size_t count)
{
    const irf_attribute attribute = work->array->get_attribute(work->array->owner, name);
    if (!attribute.exists || (count ? attribute.count == count : attribute.count > 0))
        return attribute;
    work->unusable = name;
    return (irf_attribute){0};
}

static double get_finite(reading *work, const char *name, double otherwise)
{
    const irf_attribute attribute = get(work, name, 1);
    if (!isfinite(attribute.numbers[0]))
        work->unusable = name;
    return attribute.exists ? attribute.numbers[0] : otherwise;
}

/* An attribute is often a double where the array is not, as with a missing_value of 1e20. */
static double as_stored(const reading *work, double number)
{
    if (work->array->is_floating && work->array->item_size == sizeof(float) &&
        fabs(number) <= FLT_MAX)
        return (float)number;
    return number < 0 ? number + work->packing->wrap : number;
}

static void read_fills(reading *work)
{
    irf_attribute fills[] = {get(work, "_FillValue", 0), get(work, "missing_value", 0)};
    if (!fills[0].exists && !isnan(work->array->unwritten) && work->packing->wrap == 0)
        fills[0] = (irf_attribute){.count = 1, .numbers = {work->array->unwritten}};
    for (size_t k = 0; k < 2; k++)
        for (size_t i = 0; i < fills[k].count; i++)
            work->packing->fills[work->packing->fill_count++] =
                as_stored(work, fills[k].numbers[i]);
}

/* CF gives limits as they are stored, but much reanalysis data gives them unpacked, which shows in
 * their type. Those may be rounded, so they get half a step of room. */
static void set_limit(const reading *work, const irf_attribute *limits, size_t index, int end)
{
    irf_packing *packing = work->packing;
    if (!limits->exists)
        return;
    const bool is_packed = packing->scale != 1 || packing->offset != 0;
    if (is_packed && limits->is_floating && !work->array->is_floating)
        packing->unpacked_range[end] = limits->numbers[index] + (end - 0.5) * fabs(packing->scale);
    else
        packing->stored_range[end] = as_stored(work, limits->numbers[index]);
}

static void read_limits(reading *work)
{
    const irf_attribute range = get(work, "valid_range", 2);
    for (int end = 0; end < 2; end++) {
        const irf_attribute limit = get(work, end ? "valid_max" : "valid_min", 1);
        set_limit(work, &limit, 0, end);
        set_limit(work, &range, (size_t)end, end);
    }
}

irf_status irf_read_packing(const irf_stored_array *array, irf_packing *packing, irf_error *error)
{
    *packing = (irf_packing){.stored_range = {-INFINITY, INFINITY},
                             .unpacked_range = {-INFINITY, INFINITY}};
    reading work = {array, packing, NULL};
    packing->scale = get_finite(&work, "scale_factor", 1);
    packing->offset = get_finite(&work, "add_offset", 0);
    if (packing->scale == 0)
        work.unusable = "scale_factor";
    if (!array->is_floating && get_finite(&work, "_Unsigned", 0) != 0)
        packing->wrap = ldexp(1, 8 * (int)array->item_size);
    read_fills(&work);
    read_limits(&work);
    if (work.unusable)
        return irf_fail(error, IRF_INVALID,
                        "%s: the attribute %s of %s does not hold the numbers that the CF "
                        "conventions ask for; correct it or remove it",
                        array->file_name, work.unusable, array->name);
    return IRF_OK;
}

static bool is_outside(const double range[2], double value)
{
    return value < range[0] || value > range[1];
}

void irf_unpack(const irf_packing *packing, double *values, size_t count, size_t stride)
{
    for (size_t i = 0; i < count; i++) {
        double *value = &values[i * stride];
        const double stored = *value < 0 ? *value + packing->wrap : *value;
        const double unpacked = stored * packing->scale + packing->offset;
        bool missing = is_outside(packing->stored_range, stored) ||
                       is_outside(packing->unpacked_range, unpacked);
        for (size_t k = 0; k < packing->fill_count; k++)
            missing |= stored == packing->fills[k];
        *value = missing ? NAN : unpacked;
    }
}

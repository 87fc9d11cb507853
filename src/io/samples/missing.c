#include "io/samples/missing.h"

#include "io/stream/number.h"

#include <float.h>
#include <math.h>

bool irf_is_missing(double value, const irf_sample_options *options)
{
    if (isnan(value) || fabs(value - IRF_HEALPIX_UNSEEN) < -1e-5 * IRF_HEALPIX_UNSEEN)
        return true;
    for (size_t i = 0; i < options->missing_count; i++) {
        const double marker = options->missing[i];
        const bool fits_single = fabs(marker) >= FLT_MIN && fabs(marker) <= FLT_MAX;
        if (value == marker || (fits_single && value == (float)marker))
            return true;
    }
    return false;
}

/* Such as -999, 99999 or 999.9, or the end of an integer type. */
static bool is_customary_fill(double value)
{
    const double size = fabs(value);
    const irf_numeral numeral = irf_print_number(size, 7);
    return (size >= 99 && !numeral.text[strspn(numeral.text, "9.")]) || size == 99999999 ||
           size == 999999999 || size == 32767 || size == 32768 || size == 65535;
}

/* The extremes of some values, how often each occurs, and the range of those between them. */
typedef struct extremes {
    double value[2], inner[2];
    size_t count[2];
} extremes;

static extremes find_extremes(const double *values, size_t count, size_t stride)
{
    extremes found = {{INFINITY, -INFINITY}, {INFINITY, -INFINITY}, {0, 0}};
    for (size_t p = 0; p < count; p++) {
        const double value = values[p * stride];
        found.value[0] = value < found.value[0] ? value : found.value[0];
        found.value[1] = value > found.value[1] ? value : found.value[1];
    }
    for (size_t p = 0; p < count; p++) {
        const double value = values[p * stride];
        if (value == found.value[0] || value == found.value[1]) {
            found.count[value == found.value[1]]++;
        } else {
            found.inner[0] = value < found.inner[0] ? value : found.inner[0];
            found.inner[1] = value > found.inner[1] ? value : found.inner[1];
        }
    }
    return found;
}

/* A customary value need only stand apart from the rest; another must be repeated and far off. */
static bool looks_like_fill(const extremes *found, int end)
{
    if (found->value[0] == found->value[1])
        return false;
    const double value = found->value[end], spread = found->inner[1] - found->inner[0];
    const double gap = fabs(value - found->inner[end]);
    if (is_customary_fill(value))
        return spread < 0 || gap > (found->count[end] >= 3 ? 0.05 : 0.25) * spread;
    return found->count[end] >= 3 && spread > 0 && gap > 10 * spread;
}

void irf_review_values(const char *source, const irf_samples *samples, irf_notes *notes)
{
    const size_t parts = samples->is_complex ? 2 : 1;
    double reported[2] = {NAN, NAN};
    for (size_t k = 0; k < samples->signal_count * parts; k++) {
        const double *values = samples->values + k / parts * parts * samples->count + k % parts;
        const extremes found = find_extremes(values, samples->count, parts);
        for (int end = 0; end < 2; end++) {
            if (!isnan(reported[end]) || !looks_like_fill(&found, end))
                continue;
            reported[end] = found.value[end];
            const irf_numeral numeral = irf_print_shortest(reported[end]);
            irf_add_warning(notes,
                            "%s: the value %s is far from all the others, in %zu of %zu samples; "
                            "if it marks missing data, give --missing %s",
                            source, numeral.text, found.count[end], samples->count, numeral.text);
        }
    }
}

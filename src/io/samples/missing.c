#include "io/samples/missing.h"

#include "io/stream/number.h"

enum { REPEATED = 3, MOST_WARNINGS = 4 };

/* These are looked for among the data too, and not only at its ends. */
static const double usual_fills[IRF_USUAL_FILLS] = {-999, -9999, -99999, -32768,
                                                    9999, 99999, 88888,  999999};

/* `outward` is -1 at the low end, and 1 at the high one. */
static inline void follow_extreme(struct irf_extreme end[2], double value, double outward)
{
    if (end[1].count && outward * value < outward * end[1].value)
        return;
    if (!end[0].count || outward * value > outward * end[0].value) {
        end[1] = end[0];
        end[0] = (struct irf_extreme){value, 1};
    } else if (value == end[0].value) {
        end[0].count++;
    } else {
        end[1] = (struct irf_extreme){value, value == end[1].value ? end[1].count + 1 : 1};
    }
}

static bool is_whole(double value)
{
    return fabs(value) > 1e15 || value == (double)(long long)value;
}

void irf_tally_values(const irf_column *column, const size_t *rows, size_t count,
                      irf_value_tally *tally)
{
    for (size_t p = 0; p < count; p++) {
        const double value = irf_cell(column, rows[p]);
        follow_extreme(tally->extremes[0], value, -1);
        follow_extreme(tally->extremes[1], value, 1);
        if (!is_whole(value))
            continue;
        tally->whole_count++;
        for (size_t i = 0; i < IRF_USUAL_FILLS; i++)
            tally->usual_fills[i] += value == usual_fills[i];
    }
    tally->count += count;
}

/* One digit over and over, as in -99, 999.9 or 88888; or the end of an integer type. */
static bool is_customary_fill(double value)
{
    const double size = fabs(value);
    const irf_numeral numeral = irf_print_number(size, size == trunc(size) ? 15 : 7);
    const char digit[] = {numeral.text[0], '.', '\0'};
    return (size >= (digit[0] == '9' ? 99 : 1111) && !numeral.text[strspn(numeral.text, digit)]) ||
           size == 32767 || size == 32768 || size == 65535 || size == 2147483647 ||
           size == 2147483648;
}

/* A fill value is whole or customary, and is repeated or stands apart. The fewer of these hold, the
 * further apart it must stand. The poles of a grid are repeated extremes too. */
static bool looks_like_fill(const irf_value_tally *tally, int end)
{
    const struct irf_extreme outer = tally->extremes[end][0], inner = tally->extremes[end][1];
    if (!inner.count)
        return false;
    const double spread = tally->extremes[1][1].value - tally->extremes[0][1].value;
    const double gap = fabs(outer.value - inner.value);
    const bool is_large = fabs(outer.value) >= 999;
    const bool stands_out = outer.count >= REPEATED * inner.count;
    if (is_customary_fill(outer.value))
        return spread < 0 || (is_large && outer.count > inner.count) ||
               gap > (outer.count >= REPEATED ? 0.05 : 0.25) * spread;
    if (is_large && stands_out && is_whole(outer.value) && spread > 0 &&
        (gap > 0.25 * spread || tally->whole_count < 2 * outer.count))
        return true;
    return outer.count >= REPEATED && spread > 0 && gap > 10 * spread;
}

typedef struct suspects {
    const char *source;
    irf_notes *notes;
    double values[MOST_WARNINGS];
    size_t count;
} suspects;

static void report(suspects *found, struct irf_extreme suspect, size_t total, const char *reason)
{
    for (size_t i = 0; i < found->count; i++)
        if (found->values[i] == suspect.value)
            return;
    found->values[found->count++] = suspect.value;
    const irf_numeral numeral = irf_print_shortest(suspect.value);
    irf_add_warning(found->notes,
                    "%s: the value %s %s, in %zu of %zu samples; if it marks missing data, give "
                    "--missing %s",
                    found->source, numeral.text, reason, suspect.count, total, numeral.text);
}

void irf_review_values(const char *source, const irf_value_tally *tallies, size_t count,
                       irf_notes *notes)
{
    suspects found = {.source = source, .notes = notes};
    for (const irf_value_tally *tally = tallies; tally < tallies + count; tally++) {
        for (int end = 0; end < 2 && found.count < MOST_WARNINGS; end++)
            if (looks_like_fill(tally, end))
                report(&found, tally->extremes[end][0], tally->count,
                       "stands apart from all the others");
        /* Chance repeats a whole number only where there are many. */
        for (size_t i = 0; i < IRF_USUAL_FILLS && found.count < MOST_WARNINGS; i++) {
            const size_t repeats = tally->usual_fills[i];
            if (repeats >= REPEATED && repeats < tally->count && 20 * repeats > tally->whole_count)
                report(&found, (struct irf_extreme){usual_fills[i], repeats}, tally->count,
                       "is a usual fill value");
        }
    }
}

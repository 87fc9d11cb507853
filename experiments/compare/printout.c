#include "experiments/compare/printout.h"

#include "experiments/record.h"

#include <math.h>
#include <string.h>

typedef struct cell {
    char text[48];
} cell;

/* "-" stands for what was not reached or cannot be measured. */
static cell number_cell(double value, int digits)
{
    cell result = {"-"};
    if (isfinite(value))
        (void)snprintf(result.text, sizeof result.text, "%.*g", digits, value);
    return result;
}

static cell passes_cell(double passes)
{
    return number_cell(passes, 7);
}

/* A rate near 1 needs more digits to show its distance from 1. */
static cell rate_cell(double rate, bool is_rough)
{
    cell result = number_cell(rate, rate > 0.999 ? 9 : 4);
    if (is_rough && isfinite(rate))
        (void)snprintf(result.text, sizeof result.text, "~%.*g", rate > 0.999 ? 9 : 3, rate);
    return result;
}

static cell range_cell(double low, double high)
{
    cell result = {"-"};
    if (isfinite(low) && isinf(high))
        (void)snprintf(result.text, sizeof result.text, "%.0f..", low);
    else if (isfinite(low))
        (void)snprintf(result.text, sizeof result.text, "%.0f..%.0f", low, high);
    return result;
}

static void print_heading(FILE *stream, const irf_comparison_request *request, size_t samples)
{
    (void)fprintf(stream, "%s: %zu samples, L = %d", request->points_name, samples,
                  request->bandlimit);
    if (request->spin)
        (void)fprintf(stream, ", spin %d", request->spin);
    (void)fprintf(stream, ", passes to eps_max < %g", request->run.tolerance);
    if (request->trials > 1)
        (void)fprintf(stream, "; medians of %d trials", request->trials);
    (void)fprintf(stream, "\n\n%-16s %6s %10s %7s", "partition", "blocks", "block_size", "passes");
    if (request->trials > 1)
        (void)fprintf(stream, " %11s %11s %5s", "quartiles", "range", "wins");
    if (request->trials >= IRF_ENOUGH_SETS)
        (void)fprintf(stream, " %11s", "interval");
    (void)fprintf(stream, " %16s %13s %14s %11s %9s\n", "predicted_passes", "observed_rate",
                  "predicted_rate", "final_error", "seconds");
}

static void print_row(FILE *stream, const irf_contender *contender, int trials)
{
    const irf_spread *passes = &contender->passes;
    (void)fprintf(stream, "%-16s %6zu %10zu %7s", irf_partition_label(contender->partition).text,
                  contender->block_count, contender->largest_block,
                  passes_cell(passes->median).text);
    if (trials > 1)
        (void)fprintf(stream, " %11s %11s %4.0f%%",
                      range_cell(passes->lower_quartile, passes->upper_quartile).text,
                      range_cell(passes->minimum, passes->maximum).text,
                      100 * contender->wins / trials);
    if (trials >= IRF_ENOUGH_SETS)
        (void)fprintf(stream, " %11s",
                      range_cell(contender->median_passes.low, contender->median_passes.high).text);
    (void)fprintf(stream, " %16s %13s %14s %11.1e %9.4f\n",
                  passes_cell(contender->predicted_passes).text,
                  rate_cell(contender->observed_rate, 2 * contender->straight <= trials).text,
                  rate_cell(contender->predicted_rate, 2 * contender->unsettled > trials).text,
                  contender->final_error, contender->seconds);
}

static void print_shortfall(FILE *stream, const irf_comparison_request *request,
                            const irf_contender *contender)
{
    const char *name = irf_partition_builtin_name(contender->partition);
    if (2 * contender->unsettled > request->trials)
        (void)fprintf(stream,
                      "%s: the estimate of its rate did not settle; it may need many more passes "
                      "than predicted.\n",
                      name);
    if (contender->capped > 0) {
        (void)fprintf(stream, "%s did not reach the tolerance in %d passes", name,
                      request->run.max_passes);
        if (request->trials > 1)
            (void)fprintf(stream, ", in %d of %d trials", contender->capped, request->trials);
        (void)fputs(".\n", stream);
    } else if (isinf(contender->passes.maximum)) {
        (void)fprintf(stream, "%s met its rounding floor above the tolerance: loosen --tol.\n",
                      name);
    }
}

/* The best of the rest, or NULL. */
static const irf_contender *runner_up(const irf_comparison *comparison, const irf_contender *best)
{
    const irf_contender *next = NULL;
    for (size_t i = 0; i < comparison->count; i++) {
        const irf_contender *other = &comparison->contenders[i];
        if (other != best && other->block_count > 1 &&
            (!next || other->passes.median < next->passes.median))
            next = other;
    }
    return next;
}

static void print_fewest_passes(FILE *stream, const irf_comparison *comparison)
{
    const irf_contender *best = irf_fewest_passes(comparison), *next = runner_up(comparison, best);
    const double passes = best->passes.median;
    (void)fprintf(stream, "Fewest passes: %s, with %g", irf_partition_builtin_name(best->partition),
                  passes);
    if (next && isfinite(next->passes.median)) {
        const char *name = irf_partition_builtin_name(next->partition);
        if (next->passes.median == passes)
            (void)fprintf(stream, ", as many as %s", name);
        else
            (void)fprintf(stream, " against %g for %s", next->passes.median, name);
    }
    (void)fputs(".\n", stream);
}

/* A pass costs more for some partitions, so the fewest passes need not be the least time. */
static void print_recommendation(FILE *stream, const irf_comparison *comparison)
{
    const irf_contender *quickest = irf_recommend(comparison);
    const irf_contender *fewest = irf_fewest_passes(comparison);
    const bool arrived = isfinite(quickest->seconds_to_tolerance);
    if (arrived)
        print_fewest_passes(stream, comparison);
    (void)fprintf(stream, "Recommended for these points: --partition %s",
                  irf_partition_builtin_name(quickest->partition));
    if (arrived)
        (void)fprintf(stream, ", the quickest, in %.2g s", quickest->seconds_to_tolerance);
    else
        (void)fprintf(stream, ", by its predicted passes (%s) alone",
                      passes_cell(quickest->predicted_passes).text);
    if (fewest != quickest)
        (void)fprintf(stream, " against %.2g s for %s", fewest->seconds_to_tolerance,
                      irf_partition_builtin_name(fewest->partition));
    (void)fputs(".\n", stream);
}

static void print_caution(FILE *stream, const irf_comparison_request *request)
{
    if (request->sampler && strcmp(request->sampler, "random") == 0 &&
        request->trials < IRF_ENOUGH_SETS)
        (void)fprintf(stream,
                      "Other random points will give other counts: --trials %d or more gives "
                      "their median with an interval.\n",
                      IRF_ENOUGH_SETS);
}

void irf_print_comparison(FILE *stream, const irf_comparison_request *request,
                          const irf_comparison *comparison)
{
    print_heading(stream, request, comparison->samples);
    for (size_t i = 0; i < comparison->count; i++)
        print_row(stream, &comparison->contenders[i], request->trials);
    (void)fputc('\n', stream);
    for (size_t i = 0; i < comparison->count; i++)
        print_shortfall(stream, request, &comparison->contenders[i]);
    print_caution(stream, request);
    print_recommendation(stream, comparison);
}

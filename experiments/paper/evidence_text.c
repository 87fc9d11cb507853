#include "experiments/paper/evidence_text.h"

#include "experiments/convergence.h"

#include <math.h>

typedef void (*cell_printer)(FILE *stream, const irf_curve *curve);

static void print_heading(FILE *stream, const char *first, const char *last)
{
    (void)fprintf(stream, "| %s | Choice 1 | Choice 2 | Choice 3 | Choice 4 |", first);
    if (last)
        (void)fprintf(stream, " %s |", last);
    (void)fprintf(stream, "\n|---|---|---|---|---|%s\n", last ? "---|" : "");
}

static void print_panel_table(FILE *stream, const irf_findings *findings, cell_printer print_cell)
{
    print_heading(stream, "Panel", NULL);
    for (size_t i = 0; i < IRF_PANEL_COUNT; i++) {
        (void)fprintf(stream, "| (%s) %s, %zu |", irf_panels[i].letter, irf_panels[i].title,
                      irf_panels[i].samples);
        for (size_t choice = 0; choice < IRF_CHOICE_COUNT; choice++) {
            (void)fputc(' ', stream);
            print_cell(stream, &findings->curves[i][choice]);
            (void)fputs(" |", stream);
        }
        (void)fputc('\n', stream);
    }
}

static void print_passes(FILE *stream, double passes)
{
    if (isfinite(passes))
        (void)fprintf(stream, "%g", passes);
    else
        (void)fputs("capped", stream);
}

static void print_lowest_error(FILE *stream, const irf_curve *curve)
{
    (void)fprintf(stream, "%.1e", curve->lowest_error);
}

static void print_passes_and_radius(FILE *stream, const irf_curve *curve)
{
    print_passes(stream, curve->passes);
    (void)fprintf(stream, " (%.6g)", curve->radius);
}

static void print_gaps(FILE *stream, const irf_curve *curve)
{
    (void)fprintf(stream, "%.1e (%.1e)", curve->closed_form_gap, curve->reversed_gap);
}

static void print_median(FILE *stream, irf_interval passes)
{
    print_passes(stream, passes.median);
    if (!(passes.low < passes.high))
        return;
    (void)fputs(" (", stream);
    print_passes(stream, passes.low);
    (void)fputs(" to ", stream);
    print_passes(stream, passes.high);
    (void)fputc(')', stream);
}

static void print_absence(FILE *stream, const char *study)
{
    (void)fprintf(stream,
                  "\nThe %s study has not been run in this folder. `irf study %s` adds its "
                  "evidence to this page.\n",
                  study, study);
}

void irf_explain_precision(FILE *stream, const irf_findings *findings)
{
    (void)fprintf(stream,
                  "The lowest eps_max of each curve. A curve counts if that is below %g. The paper "
                  "gives 1e-16, which is\nthe rounding of one coefficient; eps_max is the largest "
                  "of %d errors.\n\n",
                  IRF_PRECISION_BOUND, IRF_PAPER_BANDLIMIT * IRF_PAPER_BANDLIMIT);
    print_panel_table(stream, findings, print_lowest_error);
}

/* Returns whether the ensemble counts. */
static bool introduce_ensemble(FILE *stream, const irf_ensemble_evidence *ensemble)
{
    (void)fputs("\nPanel (c) is one draw of random points, so it is no case.\n", stream);
    if (!ensemble->present) {
        print_absence(stream, "ensemble");
        return false;
    }
    (void)fprintf(stream,
                  "The ensemble study has %d sets of %d random points at L = %d, each with its own "
                  "signal.\n",
                  ensemble->trials, ensemble->samples, ensemble->bandlimit);
    if (!irf_ensemble_counts(ensemble))
        (void)fprintf(stream,
                      "A verdict needs at least %d sets and their intervals, which "
                      "`irf study ensemble` gives without `--quick`.\n",
                      IRF_ENOUGH_SETS);
    return irf_ensemble_counts(ensemble);
}

void irf_explain_choice_4(FILE *stream, const irf_findings *findings)
{
    (void)fprintf(
        stream,
        "The paper does not say how quickly, nor that choice 4 is the fastest. We ask for a "
        "digit a pass: a panel\ncounts if choice 4 takes at most %d passes to eps_max < %g. "
        "The table gives the passes, with the\nspectral radius of a pass in brackets.\n\n",
        IRF_QUICK_PASSES, IRF_RUN_TOLERANCE);
    print_panel_table(stream, findings, print_passes_and_radius);
    if (!introduce_ensemble(stream, &findings->ensemble))
        return;
    (void)fputs("It is one more case, true if the whole 95% interval of choice 4's median meets "
                "that bound.\n\n",
                stream);
    print_heading(stream, "Ensemble", NULL);
    (void)fputs("| Median passes |", stream);
    for (size_t choice = 0; choice < IRF_CHOICE_COUNT; choice++) {
        (void)fputc(' ', stream);
        print_median(stream, findings->ensemble.passes[choice]);
        (void)fputs(" |", stream);
    }
    (void)fputc('\n', stream);
}

static void print_faster_panels(FILE *stream, const irf_findings *findings, size_t choice)
{
    (void)fprintf(stream, "- Choice %zu is faster on", choice + 1);
    int count = 0;
    for (size_t i = 0; i < IRF_PANEL_COUNT; i++)
        if (i != IRF_RANDOM_PANEL &&
            irf_curve_is_faster(&findings->curves[i][choice], &findings->curves[i][0]))
            (void)fprintf(stream, "%s (%s)", count++ ? "," : "", irf_panels[i].letter);
    (void)fputs(count ? ".\n" : " none of them.\n", stream);
}

static void print_paired_tests(FILE *stream, const irf_ensemble_evidence *ensemble)
{
    (void)fputs(
        "On each set we divide a choice's passes by choice 1's, and apply the sign test to "
        "those ratios. The\nintervals of their medians hold together with 95% confidence, and "
        "the p-values too allow for the three\ncomparisons (Bonferroni). Each is a case, true "
        "if its whole interval is below 1.\n\n"
        "| Choice | Median ratio | Interval | p | Faster than choice 1 |\n"
        "|---|---|---|---|---|\n",
        stream);
    for (size_t choice = 1; choice < IRF_CHOICE_COUNT; choice++) {
        const irf_paired_test test = ensemble->against_choice_1[choice];
        (void)fprintf(stream, "| %zu | %.3f | %.3f to %.3f | %.2g | %s |\n", choice + 1,
                      test.ratio.median, test.ratio.low, test.ratio.high, test.p_value,
                      irf_shows_fewer(test) ? "yes" : "no");
    }
}

void irf_explain_alternatives(FILE *stream, const irf_findings *findings)
{
    (void)fputs(
        "We judge the speed. The accuracy after a given number of passes follows from it, and "
        "the accuracy in the\nend is in the first table. Each of choices 2 to 4 is compared with "
        "choice 1. On the five panels of fixed\npoints it is faster if it saves at least two "
        "passes "
        "and has the smaller spectral radius, in the table above.\n\n",
        stream);
    for (size_t choice = 1; choice < IRF_CHOICE_COUNT; choice++)
        print_faster_panels(stream, findings, choice);
    if (introduce_ensemble(stream, &findings->ensemble))
        print_paired_tests(stream, &findings->ensemble);
}

void irf_explain_closed_form(FILE *stream, const irf_findings *findings)
{
    (void)fprintf(stream,
                  "The M x M matrix (I - C_K) ... (I - C_1) is formed from the harmonics, and "
                  "applied to the samples G once\nfor each pass. The table gives its largest "
                  "distance from the running residual over all the passes,\nrelative to the norm "
                  "of G. A curve counts if that is below %g. In brackets is the distance after "
                  "one\npass with the factors in the opposite order, (I - C_1) ... (I - C_K).\n\n",
                  IRF_CLOSED_FORM_BOUND);
    print_panel_table(stream, findings, print_gaps);
}

static void print_change(FILE *stream, irf_interval before, irf_interval after)
{
    (void)fputc(' ', stream);
    print_median(stream, before);
    (void)fputs(", then ", stream);
    print_median(stream, after);
    (void)fputs(" |", stream);
}

static void print_oversampling(FILE *stream, const irf_oversampling_evidence *study)
{
    (void)fprintf(
        stream,
        "\nThe oversampling study, at L = %d with a cap of %d passes: the passes at each "
        "series' lowest and\nhighest count. A cell that starts above 2 passes is one "
        "more case. The last column counts the steps from\none count to the next, over "
        "the four choices. Random points give a median and its 95%% interval; they\ncount only "
        "with %d sets, and are faster only if the intervals lie apart.\n\n",
        study->bandlimit, study->max_passes, IRF_ENOUGH_SETS);
    print_heading(stream, "Sampler, M / L^2", "Steps down, level, up");
    for (int i = 0; i < study->trend_count; i++) {
        const irf_oversampling_trend *trend = &study->trends[i];
        (void)fprintf(stream, "| %s, %.3g to %.3g |", trend->sampler, trend->first_ratio,
                      trend->last_ratio);
        for (size_t choice = 0; choice < IRF_CHOICE_COUNT; choice++)
            print_change(stream, trend->first_passes[choice], trend->last_passes[choice]);
        (void)fprintf(stream, " %d, %d, %d |\n", trend->falls, trend->level, trend->rises);
    }
}

void irf_explain_more_samples(FILE *stream, const irf_findings *findings)
{
    (void)fputs("The paper's evidence is panels (d) to (f). A choice counts if it needs at least "
                "two passes fewer on (f)\nthan on (d).\n\n",
                stream);
    for (size_t choice = 0; choice < IRF_CHOICE_COUNT; choice++) {
        const irf_curve *first = &findings->curves[IRF_FIRST_COUNT_PANEL][choice];
        const irf_curve *last = &findings->curves[IRF_PANEL_COUNT - 1][choice];
        (void)fprintf(stream, "- Choice %zu: %s. Passes (spectral radius): ", choice + 1,
                      irf_passes_fell(first->passes, last->passes) ? "faster" : "no faster");
        for (size_t i = IRF_FIRST_COUNT_PANEL; i < IRF_PANEL_COUNT; i++) {
            print_passes_and_radius(stream, &findings->curves[i][choice]);
            (void)fputs(i + 1 < IRF_PANEL_COUNT ? ", " : ".\n", stream);
        }
    }
    if (findings->oversampling.present)
        print_oversampling(stream, &findings->oversampling);
    else
        print_absence(stream, "oversampling");
}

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

/* A list item that names the panels on which `choice` takes fewer (-1), as many (0) or more (1)
 * passes than the best of the others. */
static void print_standing(FILE *stream, const irf_findings *findings, size_t choice, int sign,
                           const char *words)
{
    (void)fprintf(stream, "- %s:", words);
    int count = 0;
    for (size_t i = 0; i < IRF_PANEL_COUNT; i++) {
        const double own = findings->curves[i][choice].passes;
        const double others = irf_fewest_other_passes(findings, i, choice);
        if ((own > others) - (own < others) != sign)
            continue;
        (void)fprintf(stream, "%s (%s) ", count++ ? "," : "", irf_panels[i].letter);
        print_passes(stream, own);
        if (sign != 0) {
            (void)fputs(" against ", stream);
            print_passes(stream, others);
        }
    }
    (void)fputs(count ? ".\n" : " no panel.\n", stream);
}

static void print_standings(FILE *stream, const irf_findings *findings, size_t choice)
{
    (void)fprintf(stream, "Choice %zu's passes beside the best of the other three:\n\n",
                  choice + 1);
    print_standing(stream, findings, choice, -1, "Fewer");
    print_standing(stream, findings, choice, 0, "As many");
    print_standing(stream, findings, choice, 1, "More");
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

static void print_ensemble(FILE *stream, const irf_ensemble_evidence *ensemble)
{
    (void)fprintf(stream,
                  "\nPanel (c) is one draw. The ensemble study has %d sets of %d random points at "
                  "L = %d, each with its own\nsignal. It counts as one more case, true if choice 4 "
                  "takes the fewest passes in most sets. A tie is shared.\n\n",
                  ensemble->trials, ensemble->samples, ensemble->bandlimit);
    (void)fputs("| Choice | Median passes | Lower quartile | Upper quartile | Sets won |\n"
                "|---|---|---|---|---|\n",
                stream);
    for (size_t choice = 0; choice < IRF_CHOICE_COUNT; choice++) {
        const irf_spread *spread = &ensemble->passes[choice];
        const double cells[] = {spread->median, spread->lower_quartile, spread->upper_quartile};
        (void)fprintf(stream, "| %zu | ", choice + 1);
        for (size_t i = 0; i < sizeof cells / sizeof *cells; i++) {
            print_passes(stream, cells[i]);
            (void)fputs(" | ", stream);
        }
        (void)fprintf(stream, "%.0f%% |\n", 100 * ensemble->wins[choice] / ensemble->trials);
    }
}

void irf_explain_choice_4(FILE *stream, const irf_findings *findings)
{
    (void)fprintf(stream,
                  "Passes to eps_max < %g, with the spectral radius of a pass in brackets. A panel "
                  "counts if no other\nchoice takes fewer passes.\n\n",
                  IRF_RUN_TOLERANCE);
    print_panel_table(stream, findings, print_passes_and_radius);
    (void)fputc('\n', stream);
    print_standings(stream, findings, 3);
    if (findings->ensemble.present)
        print_ensemble(stream, &findings->ensemble);
    else
        print_absence(stream, "ensemble");
}

void irf_explain_alternatives(FILE *stream, const irf_findings *findings)
{
    (void)fputs("A panel counts if any other choice takes fewer passes than choice 1. ", stream);
    print_standings(stream, findings, 0);
    if (findings->ensemble.present)
        (void)fputs("\nThe ensemble above counts as one more case, true if the other choices win "
                    "most of its sets.\n",
                    stream);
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

static void print_change(FILE *stream, double before, double after)
{
    (void)fputc(' ', stream);
    print_passes(stream, before);
    (void)fputs(" to ", stream);
    print_passes(stream, after);
    (void)fputs(" |", stream);
}

static void print_oversampling(FILE *stream, const irf_oversampling_evidence *study)
{
    (void)fprintf(stream,
                  "\nThe oversampling study, at L = %d with a cap of %d passes: the passes at each "
                  "series' lowest and\nhighest count. A cell that starts above 2 passes is one "
                  "more case. The last column counts the steps from\none count to the next, over "
                  "the four choices.\n\n",
                  study->bandlimit, study->max_passes);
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

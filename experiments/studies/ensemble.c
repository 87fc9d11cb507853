/* The paper's random panel, repeated: one set of points cannot tell which partition is fastest. */
#include "experiments/studies/evidence_tables.h"

#include <math.h>

enum { TRIALS = 200, QUICK_TRIALS = 12, RATIO = 4 };

/* A partition's share of one trial's win, among the first `rivals`. Nobody wins without arriving.
 */
static double share_of_win(const irf_trial_row *trial, int partition, int rivals)
{
    if (partition >= rivals || !isfinite(trial[partition].passes))
        return 0;
    int tied = 0;
    for (int rival = 0; rival < rivals; rival++) {
        if (trial[rival].passes < trial[partition].passes)
            return 0;
        tied += trial[rival].passes == trial[partition].passes;
    }
    return 1.0 / tied;
}

static void count_wins(irf_notebook *notebook)
{
    const irf_study_table *trials = &notebook->tables[IRF_TRIALS];
    const irf_trial_row *rows = trials->rows;
    for (int partition = 0; partition < IRF_STUDY_PARTITION_COUNT; partition++) {
        irf_wins_row wins = {.partition = partition};
        for (size_t i = 0; i < trials->count; i += IRF_STUDY_PARTITION_COUNT) {
            wins.among_choices += share_of_win(rows + i, partition, IRF_CHOICE_COUNT);
            wins.among_all += share_of_win(rows + i, partition, IRF_STUDY_PARTITION_COUNT);
        }
        irf_study_table_append(&notebook->tables[IRF_WINS], &wins);
    }
}

static irf_status measure(irf_notebook *notebook, irf_error *error)
{
    const int trials = notebook->options.quick ? QUICK_TRIALS : TRIALS;
    const irf_scene scene = {IRF_ON_RANDOM, notebook->bandlimit, RATIO};
    notebook->step_count = trials;
    irf_note(notebook->method,
             "%d trials, each with its own %d uniform random points and random signal, at L = %d. "
             "Passes until the largest coefficient error is below %g. Tied winners share the win.",
             trials, RATIO * scene.bandlimit * scene.bandlimit, scene.bandlimit, IRF_RUN_TOLERANCE);
    const irf_status status = irf_race(notebook, scene, trials, IRF_STUDY_PARTITION_COUNT, error);
    if (status == IRF_OK)
        count_wins(notebook);
    return status;
}

static void conclude(irf_notebook *notebook)
{
    const irf_summary_row *summary = notebook->tables[IRF_SUMMARY].rows;
    const irf_wins_row *wins = notebook->tables[IRF_WINS].rows;
    int leader = 0;
    for (int choice = 1; choice < IRF_CHOICE_COUNT; choice++)
        if (wins[choice].among_choices > wins[leader].among_choices)
            leader = choice;
    const double percent = 100 / summary->trials;
    irf_note(notebook->finding,
             "Of the paper's four, choice %d is fastest most often: in %.0f%% of the trials, with "
             "a median of %g passes.",
             leader + 1, percent * wins[leader].among_choices, summary[leader].median);
    if (leader != IRF_BY_ORDER_WRAP)
        irf_note(notebook->finding, " Choice 4 is fastest in %.0f%%, with a median of %g.",
                 percent * wins[IRF_BY_ORDER_WRAP].among_choices,
                 summary[IRF_BY_ORDER_WRAP].median);
    irf_note(notebook->finding, " Patches take a median of %g passes, and adaptive patches %g.",
             summary[IRF_BY_PATCHES].median, summary[IRF_BY_ADAPTIVE_PATCHES].median);
}

const irf_study irf_study_ensemble = {
    .name = "ensemble",
    .question = "Which partition is fastest on random points?",
    .tables = {IRF_RACE_TABLES, {"wins", irf_wins_row_columns}},
    .measure = measure,
    .conclude = conclude,
    .script = "study_ensemble",
    .figure_height = 4.8,
};

/* The paper's random panel, repeated: one set of points cannot tell which partition is fastest. */
#include "experiments/studies/race.h"

#include <math.h>

/* The trials in which a partition took the fewest passes, of the paper's four and of all six. A tie
 * is shared out. */
IRF_ROW_TYPE(wins_row, partition, among_choices, among_all);

enum { WINS = IRF_RACE_TABLE_COUNT };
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
        wins_row wins = {.partition = partition};
        for (size_t i = 0; i < trials->count; i += IRF_STUDY_PARTITION_COUNT) {
            wins.among_choices += share_of_win(rows + i, partition, IRF_CHOICE_COUNT);
            wins.among_all += share_of_win(rows + i, partition, IRF_STUDY_PARTITION_COUNT);
        }
        irf_study_table_append(&notebook->tables[WINS], &wins);
    }
}

static irf_status measure(irf_notebook *notebook, irf_error *error)
{
    const int trials = notebook->options.quick ? QUICK_TRIALS : TRIALS;
    const irf_scene scene = {IRF_ON_RANDOM, notebook->bandlimit, RATIO};
    notebook->step_count = trials;
    irf_note(
        notebook->method,
        "%d trials, each with its own %d uniform random points and random signal, at L = %d. "
        "Passes until the largest coefficient error is below %g. Tied winners share the win. "
        "Brackets hold 95%% intervals of medians; those of the shares allow for three comparisons.",
        trials, RATIO * scene.bandlimit * scene.bandlimit, scene.bandlimit, IRF_RUN_TOLERANCE);
    const irf_status status = irf_race(notebook, scene, trials, IRF_STUDY_PARTITION_COUNT, error);
    if (status == IRF_OK)
        count_wins(notebook);
    return status;
}

static void conclude(irf_notebook *notebook)
{
    const irf_summary_row *summary = notebook->tables[IRF_SUMMARY].rows;
    irf_note(notebook->finding, "Choice 1 takes a median of ");
    irf_note_interval(notebook->finding, irf_summary_median(summary), 1);
    irf_note(notebook->finding, " passes. As a share of its passes on the same set:");
    for (int partition = 1; partition < IRF_STUDY_PARTITION_COUNT; partition++) {
        irf_note(notebook->finding, " %s ", irf_study_partitions[partition]);
        irf_note_interval(notebook->finding, irf_summary_test(&summary[partition]).ratio, 3);
        irf_note(notebook->finding, partition + 1 < IRF_STUDY_PARTITION_COUNT ? "," : ".");
    }
}

const irf_study irf_study_ensemble = {
    .name = "ensemble",
    .question = "Which partition is fastest on random points?",
    .tables = {IRF_RACE_TABLES, {"wins", wins_row_columns, 0}},
    .measure = measure,
    .conclude = conclude,
    .script = "study_ensemble",
    .figure_height = 4.8,
};

/* The paper's six panels again, for vector fields (spin 1) and polarisation (spin 2). A block holds
 * both E and B of its harmonics. */
#include "experiments/studies/race.h"

/* A row for each IRF_CHOICE_COUNT rows of the summary, in their order. */
IRF_ROW_TYPE(scene_row, spin, sampler, samples);

enum { SCENES = IRF_RACE_TABLE_COUNT, SPIN_COUNT = 3 };

static irf_status race_panel(irf_notebook *notebook, irf_scene scene, irf_error *error)
{
    const irf_status status =
        irf_race(notebook, scene, irf_notebook_sets(notebook, scene), IRF_CHOICE_COUNT, error);
    if (status != IRF_OK)
        return status;
    const irf_summary_row *last = irf_study_table_tail(&notebook->tables[IRF_SUMMARY], 1);
    irf_study_table_append(&notebook->tables[SCENES],
                           &(scene_row){notebook->spin, last->sampler, last->samples});
    return IRF_OK;
}

static irf_status measure(irf_notebook *notebook, irf_error *error)
{
    const int sets = irf_notebook_sets(notebook, (irf_scene){.sampler = IRF_ON_RANDOM});
    notebook->step_count = SPIN_COUNT * (IRF_PANEL_COUNT - 1 + sets);
    irf_note(
        notebook->method,
        "The paper's six point sets at L = %d. Passes until the largest error in E or B is below "
        "%g. Random points: the median of %d sets, the same for each spin, with its 95%% "
        "interval. The intervals of the shares allow for the three comparisons within a spin.",
        notebook->bandlimit, IRF_RUN_TOLERANCE, sets);
    irf_status status = IRF_OK;
    for (notebook->spin = 0; notebook->spin < SPIN_COUNT; notebook->spin++)
        for (int panel = 0; panel < IRF_PANEL_COUNT && status == IRF_OK; panel++)
            status = race_panel(notebook, irf_panel_scene(panel, notebook->bandlimit), error);
    return status;
}

static void conclude(irf_notebook *notebook)
{
    const scene_row *scenes = notebook->tables[SCENES].rows;
    const irf_summary_row *summary = notebook->tables[IRF_SUMMARY].rows;
    irf_note(notebook->finding,
             "On random points, the passes of choices 2, 3 and 4 as a share of choice 1's.");
    for (size_t i = 0; i < notebook->tables[SCENES].count; i++, summary += IRF_CHOICE_COUNT) {
        if (scenes[i].sampler != IRF_ON_RANDOM)
            continue;
        irf_note(notebook->finding, " Spin %g:", scenes[i].spin);
        for (int choice = 1; choice < IRF_CHOICE_COUNT; choice++) {
            irf_note(notebook->finding, " ");
            irf_note_interval(notebook->finding, irf_summary_test(&summary[choice]).ratio, 2);
            irf_note(notebook->finding, choice + 1 < IRF_CHOICE_COUNT ? "," : ".");
        }
    }
}

const irf_study irf_study_spin = {
    .name = "spin",
    .question = "Do the findings carry over to vector fields and polarisation?",
    .tables = {IRF_RACE_TABLES, {"scenes", scene_row_columns, 0}},
    .measure = measure,
    .conclude = conclude,
    .script = "study_spin",
    .figure_height = 4.9,
};

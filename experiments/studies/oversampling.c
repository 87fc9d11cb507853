/* Passes against the number of samples. The paper's optimal-dimensionality counts can be read as
 * more points on the same L rings, or as the scheme of a larger band-limit: both are here. */
#include "experiments/studies/evidence_tables.h"

#include <math.h>

enum { SAMPLER_COUNT = IRF_ON_OPTIMAL_LARGER + 1 };

static const double RATIOS[] = {1.1, 1.25, 1.5, 2, 2.5, 3, 4, 6, 8, 12, 16};

/* A scheme with few sizes gives one count for neighbouring ratios. */
static irf_status race_if_new(irf_notebook *notebook, irf_scene scene, size_t *last_count,
                              irf_error *error)
{
    const int sets = irf_notebook_sets(notebook, scene);
    irf_problem problem;
    const irf_status status = irf_scene_problem(&problem, scene, notebook->options.seed, error);
    const size_t count = problem.points.count;
    irf_problem_release(&problem);
    if (status != IRF_OK || count == *last_count) {
        notebook->steps_done += sets;
        return status;
    }
    *last_count = count;
    return irf_race(notebook, scene, sets, IRF_BY_PATCHES + 1, error);
}

static irf_status measure(irf_notebook *notebook, irf_error *error)
{
    const int random_sets = irf_notebook_sets(notebook, (irf_scene){.sampler = IRF_ON_RANDOM});
    notebook->step_count = IRF_COUNT_OF(RATIOS) * (SAMPLER_COUNT - 1 + random_sets);
    irf_note(notebook->method,
             "L = %d. Passes until the largest coefficient error is below %g, capped at %d. Random "
             "points: the median of %d sets, with its 95%% interval as a bar.",
             notebook->bandlimit, IRF_RUN_TOLERANCE, notebook->max_passes, random_sets);
    irf_status status = IRF_OK;
    for (int sampler = 0; sampler < SAMPLER_COUNT; sampler++) {
        size_t last_count = 0;
        for (int i = 0; i < IRF_COUNT_OF(RATIOS) && status == IRF_OK; i++) {
            const irf_scene scene = {(irf_study_sampler)sampler, notebook->bandlimit, RATIOS[i]};
            status = race_if_new(notebook, scene, &last_count, error);
        }
    }
    return status;
}

static irf_interval passes_of(const irf_summary_row *row)
{
    return row->trials > 1 ? irf_summary_median(row)
                           : (irf_interval){row->median, row->median, row->median};
}

static void follow_choice(const irf_study_table *summary, int sampler, int choice,
                          irf_oversampling_trend *trend)
{
    const irf_summary_row *rows = summary->rows;
    double previous = NAN;
    for (const irf_summary_row *row = rows; row < rows + summary->count; row++) {
        if (row->sampler != sampler || row->partition != choice || isnan(row->median))
            continue;
        trend->last_ratio = row->samples / (row->bandlimit * row->bandlimit);
        trend->last_passes[choice] = passes_of(row);
        trend->sets = (int)row->trials;
        if (isnan(previous)) {
            trend->first_ratio = trend->last_ratio;
            trend->first_passes[choice] = passes_of(row);
        } else if (row->median < previous - 1) {
            trend->falls++;
        } else if (row->median > previous + 1) {
            trend->rises++;
        } else {
            trend->level++;
        }
        previous = row->median;
    }
}

void irf_find_oversampling_trends(const irf_study_table *summary,
                                  irf_oversampling_evidence *evidence)
{
    evidence->trend_count = 0;
    for (int sampler = 0; sampler < SAMPLER_COUNT; sampler++) {
        irf_oversampling_trend trend = {.sampler = irf_study_samplers[sampler]};
        for (int choice = 0; choice < IRF_CHOICE_COUNT; choice++)
            follow_choice(summary, sampler, choice, &trend);
        if (trend.last_ratio > 0)
            evidence->trends[evidence->trend_count++] = trend;
    }
}

/* Names the samplers on which a choice still needs many passes with the most samples. */
static void note_slow_samplers(char *finding, const irf_oversampling_evidence *evidence, int choice)
{
    const int many = 10;
    int named = 0;
    irf_note(finding, " With the most samples, choice %d needs over %d passes on", choice + 1,
             many);
    for (int i = 0; i < evidence->trend_count; i++)
        if (evidence->trends[i].last_passes[choice].median > many)
            irf_note(finding, "%s %s", named++ ? "," : "", evidence->trends[i].sampler);
    irf_note(finding, "%s points.", named ? "" : " no");
}

static void conclude(irf_notebook *notebook)
{
    irf_oversampling_evidence evidence;
    irf_find_oversampling_trends(&notebook->tables[IRF_SUMMARY], &evidence);
    int falls = 0, level = 0, rises = 0;
    for (int i = 0; i < evidence.trend_count; i++) {
        falls += evidence.trends[i].falls;
        level += evidence.trends[i].level;
        rises += evidence.trends[i].rises;
    }
    irf_note(notebook->finding,
             "Over the paper's four choices, a step to more samples saves passes %d times, changes "
             "them by at most one %d times, and costs passes %d times.",
             falls, level, rises);
    note_slow_samplers(notebook->finding, &evidence, IRF_BY_DEGREE);
    note_slow_samplers(notebook->finding, &evidence, IRF_BY_ORDER_WRAP);
}

const irf_study irf_study_oversampling = {
    .name = "oversampling",
    .question = "Do more samples make IRF converge faster?",
    .tables = {IRF_RACE_TABLES},
    .measure = measure,
    .conclude = conclude,
    .script = "study_oversampling",
    .figure_height = 6.55,
};

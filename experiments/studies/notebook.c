#include "experiments/studies/notebook.h"

#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

void irf_note(char text[IRF_STUDY_TEXT_CAPACITY], const char *format, ...)
{
    const size_t used = strlen(text);
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(text + used, IRF_STUDY_TEXT_CAPACITY - used, format, arguments);
    va_end(arguments);
}

void irf_note_interval(char text[IRF_STUDY_TEXT_CAPACITY], irf_interval interval, int decimals)
{
    irf_note(text, "%.*f", decimals, interval.median);
    if (!isnan(interval.low))
        irf_note(text, " (%.*f to %.*f)", decimals, interval.low, decimals, interval.high);
}

int irf_notebook_progress(const irf_progress *progress, void *notebook)
{
    (void)progress;
    const irf_notebook *self = notebook;
    return self->options.progress && self->options.progress(self->steps_done, self->step_count,
                                                            self->options.progress_context);
}

int irf_notebook_sets(const irf_notebook *notebook, irf_scene scene)
{
    const int quick_sets = 3;
    if (!irf_scene_is_random(scene))
        return 1;
    return notebook->options.quick ? quick_sets : IRF_ENOUGH_SETS;
}

irf_options irf_notebook_plan_options(irf_notebook *notebook)
{
    irf_options options = IRF_OPTIONS_INIT;
    options.threads = notebook->options.threads;
    options.progress = irf_notebook_progress;
    options.progress_context = notebook;
    return options;
}

irf_run_options irf_notebook_run_options(irf_notebook *notebook, irf_engine engine)
{
    return (irf_run_options){.engine = engine,
                             .max_passes = notebook->max_passes,
                             .skip_residual = true,
                             .threads = notebook->options.threads,
                             .progress = irf_notebook_progress,
                             .progress_context = notebook};
}

static void forget_partition(irf_notebook *notebook, int which)
{
    irf_partition_destroy(notebook->partitions[which]);
    notebook->partitions[which] = NULL;
}

irf_status irf_notebook_partition(irf_notebook *notebook, const irf_problem *problem,
                                  irf_study_partition which, const irf_partition **partition,
                                  irf_error *error)
{
    for (int i = 0; i < IRF_STUDY_PARTITION_COUNT; i++)
        if (notebook->partitions_bandlimit != problem->bandlimit || i == IRF_BY_ADAPTIVE_PATCHES)
            forget_partition(notebook, i);
    notebook->partitions_bandlimit = problem->bandlimit;
    irf_status status = IRF_OK;
    if (!notebook->partitions[which])
        status = irf_partition_create(&notebook->partitions[which], irf_study_partitions[which],
                                      problem->bandlimit, &problem->points, error);
    *partition = notebook->partitions[which];
    return status;
}

irf_status irf_notebook_plan(irf_notebook *notebook, irf_plan **plan, const irf_problem *problem,
                             irf_study_partition which, irf_engine engine, irf_error *error)
{
    *plan = NULL;
    irf_options options = irf_notebook_plan_options(notebook);
    options.engine = engine;
    const irf_status status =
        irf_notebook_partition(notebook, problem, which, &options.partition, error);
    return status == IRF_OK
               ? irf_plan_create(plan, problem->bandlimit, &problem->points, &options, error)
               : status;
}

irf_status irf_notebook_run(irf_notebook *notebook, irf_run *run, const irf_problem *problem,
                            irf_study_partition which, const irf_run_options *options,
                            irf_error *error)
{
    *run = (irf_run){0};
    const irf_partition *partition = NULL;
    const irf_status status = irf_notebook_partition(notebook, problem, which, &partition, error);
    return status == IRF_OK ? irf_run_partition(run, problem, partition, options, error) : status;
}

void irf_notebook_release(irf_notebook *notebook)
{
    for (int i = 0; i < IRF_STUDY_PARTITION_COUNT; i++)
        forget_partition(notebook, i);
    for (int i = 0; i < IRF_STUDY_TABLE_LIMIT; i++)
        irf_study_table_release(&notebook->tables[i]);
}

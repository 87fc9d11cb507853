/* What one study is, and the notebook that it fills while it runs. */
#ifndef IRF_EXPERIMENTS_STUDIES_NOTEBOOK_H
#define IRF_EXPERIMENTS_STUDIES_NOTEBOOK_H

#include "experiments/convergence.h"
#include "experiments/inference.h"
#include "experiments/studies/study.h"
#include "experiments/studies/study_table.h"
#include "experiments/studies/subjects.h"
#include "plot/figure.h"

enum { IRF_STUDY_TABLE_LIMIT = 5, IRF_QUICK_BANDLIMIT = 6 };

#define IRF_COUNT_OF(array) ((int)(sizeof(array) / sizeof((array)[0])))

typedef struct irf_notebook {
    irf_study_options options;
    int bandlimit;  /* the paper's, or IRF_QUICK_BANDLIMIT */
    int spin;       /* of the signals that a race draws */
    int max_passes; /* of any run */
    int steps_done, step_count;
    irf_study_table tables[IRF_STUDY_TABLE_LIMIT];
    char method[IRF_STUDY_TEXT_CAPACITY], finding[IRF_STUDY_TEXT_CAPACITY];
    irf_partition *partitions[IRF_STUDY_PARTITION_COUNT]; /* kept while the band-limit stays */
    int partitions_bandlimit;
} irf_notebook;

typedef struct irf_study {
    const char *name, *question;
    irf_table_layout tables[IRF_STUDY_TABLE_LIMIT];
    /* Fills the tables, and states the method. */
    irf_status (*measure)(irf_notebook *notebook, irf_error *error);
    /* States the finding, from the tables alone. */
    void (*conclude)(irf_notebook *notebook);
    const char *script;   /* in plots/scripts; it gets every table */
    double figure_height; /* inches */
    /* Gives it what gnuplot cannot make from the tables; may be NULL. */
    irf_status (*draw_more)(irf_figure *figure, const irf_study_table *tables, irf_error *error);
} irf_study;

extern const irf_study irf_study_rates, irf_study_coupling, irf_study_ensemble,
    irf_study_oversampling, irf_study_bandlimit, irf_study_noise, irf_study_patches, irf_study_spin;

/* NULL past the last. */
const irf_study *irf_study_at(size_t index);

/* Adds to the end of the notebook's method or finding. */
void irf_note(char text[IRF_STUDY_TEXT_CAPACITY], const char *format, ...)
    __attribute__((format(printf, 2, 3)));

/* Adds "MEDIAN (LOW to HIGH)", or the median alone if the sets were too few for an interval. */
void irf_note_interval(char text[IRF_STUDY_TEXT_CAPACITY], irf_interval interval, int decimals);

/* An irf_progress_callback whose context is a notebook. */
int irf_notebook_progress(const irf_progress *progress, void *notebook);

/* The sets of points on which to run a scene: 1 if they are fixed, and at most IRF_ENOUGH_SETS. */
int irf_notebook_sets(const irf_notebook *notebook, irf_scene scene);

/* The notebook's threads and progress, for a plan or a run. */
irf_options irf_notebook_plan_options(irf_notebook *notebook);
irf_run_options irf_notebook_run_options(irf_notebook *notebook, irf_engine engine);

/* The notebook owns `*partition`, which lasts until the next call. */
irf_status irf_notebook_partition(irf_notebook *notebook, const irf_problem *problem,
                                  irf_study_partition which, const irf_partition **partition,
                                  irf_error *error);

/* A plan with that partition, which the caller destroys. */
irf_status irf_notebook_plan(irf_notebook *notebook, irf_plan **plan, const irf_problem *problem,
                             irf_study_partition which, irf_engine engine, irf_error *error);

/* irf_run_partition, on that partition. */
irf_status irf_notebook_run(irf_notebook *notebook, irf_run *run, const irf_problem *problem,
                            irf_study_partition which, const irf_run_options *options,
                            irf_error *error);

void irf_notebook_release(irf_notebook *notebook);

#endif

/* Partitions side by side on repeated trials of one scene, counting passes to IRF_RUN_TOLERANCE.
 * The count is infinite where a run did not get there, and NaN where the points do not determine
 * the signal. */
#ifndef IRF_EXPERIMENTS_STUDIES_RACE_H
#define IRF_EXPERIMENTS_STUDIES_RACE_H

#include "experiments/inference.h"
#include "experiments/studies/notebook.h"

/* `capped` is 0 for a run that stopped short of the tolerance at its rounding floor. */
IRF_ROW_TYPE(irf_trial_row, sampler, bandlimit, samples, trial, condition, partition, passes,
             capped);

/* `median_low` and `median_high` are the median's confidence interval. The rest is the paired test
 * against choice 1, as one of IRF_ALTERNATIVE_COUNT: `ratio` is the median of the passes over
 * choice 1's in the same trial. Too few trials leave an interval NaN. */
IRF_ROW_TYPE(irf_summary_row, sampler, bandlimit, samples, trials, partition, minimum,
             lower_quartile, median, upper_quartile, maximum, median_low, median_high, ratio,
             ratio_low, ratio_high, p_value);

enum { IRF_ALTERNATIVE_COUNT = IRF_CHOICE_COUNT - 1 };

irf_interval irf_summary_median(const irf_summary_row *row);
irf_paired_test irf_summary_test(const irf_summary_row *row);

/* A study that races has these as its first two tables. */
enum { IRF_TRIALS, IRF_SUMMARY, IRF_RACE_TABLE_COUNT };
/* clang-format off */
#define IRF_RACE_TABLES {"trials", irf_trial_row_columns, 0}, {"summary", irf_summary_row_columns, 6}
/* clang-format on */

/* Races the first `partition_count` partitions; in both tables their rows follow one another. Each
 * trial is a step of the notebook. */
irf_status irf_race(irf_notebook *notebook, irf_scene scene, int trial_count, int partition_count,
                    irf_error *error);

/* The lowest median of the paper's choices, given the first of a scene's rows. */
double irf_best_choice_median(const irf_summary_row *scene_rows);

#endif

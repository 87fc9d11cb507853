/* What the ensemble and the oversampling study share with the reader of their evidence. */
#ifndef IRF_EXPERIMENTS_STUDIES_EVIDENCE_TABLES_H
#define IRF_EXPERIMENTS_STUDIES_EVIDENCE_TABLES_H

#include "experiments/studies/evidence.h"
#include "experiments/studies/race.h"

/* The trials in which a partition took the fewest passes, of the paper's four and of all six. A tie
 * is shared out. */
IRF_ROW_TYPE(irf_wins_row, partition, among_choices, among_all);

enum { IRF_WINS = IRF_RACE_TABLE_COUNT };

/* From the oversampling study's summary. Counts that do not determine the signal are left out. */
void irf_find_oversampling_trends(const irf_study_table *summary,
                                  irf_oversampling_evidence *evidence);

#endif

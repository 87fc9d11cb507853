/* What the oversampling study shares with the reader of its evidence. */
#ifndef IRF_EXPERIMENTS_STUDIES_EVIDENCE_TABLES_H
#define IRF_EXPERIMENTS_STUDIES_EVIDENCE_TABLES_H

#include "experiments/studies/evidence.h"
#include "experiments/studies/race.h"

/* From the oversampling study's summary. Counts that do not determine the signal are left out. */
void irf_find_oversampling_trends(const irf_study_table *summary,
                                  irf_oversampling_evidence *evidence);

#endif

/* A diagnosis in sentences. */
#ifndef IRF_SOLVER_TRUST_DIAGNOSIS_WORDS_H
#define IRF_SOLVER_TRUST_DIAGNOSIS_WORDS_H

#include "solver/plan.h"

#include <irf/diagnosis.h>

/* What the sentences need besides the diagnosis's own numbers. */
typedef struct irf_findings {
    irf_layout layout;
    bool has_gap; /* wide enough to matter, whatever the cause */
} irf_findings;

/* Writes the explanation and the advice. */
void irf_word_diagnosis(irf_diagnosis *diagnosis, const irf_plan *plan, irf_findings findings);

#endif

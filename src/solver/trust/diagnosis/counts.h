/* Causes that counting shows: a fit needs enough samples, directions, axes, rings and meridians. */
#ifndef IRF_SOLVER_TRUST_DIAGNOSIS_COUNTS_H
#define IRF_SOLVER_TRUST_DIAGNOSIS_COUNTS_H

#include "engines/engine.h"

#include <irf/diagnosis.h>

typedef struct irf_shortage {
    irf_cause cause; /* the one that allows the lowest band-limit, or IRF_CAUSE_NONE */
    size_t found, needed;
    int bandlimit; /* the highest that no count rules out */
    bool in_pairs; /* nearly every direction has its opposite; false if there are plenty */
} irf_shortage;

/* As if there were no penalty. False if memory runs out. */
bool irf_find_shortage(const irf_design *design, irf_shortage *shortage);

#endif

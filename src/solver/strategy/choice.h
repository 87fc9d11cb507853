/* Which method suits a job. These are functions of their arguments alone, and build nothing. */
#ifndef IRF_SOLVER_STRATEGY_CHOICE_H
#define IRF_SOLVER_STRATEGY_CHOICE_H

#include "solver/preconditioners/inverse_density.h"
#include "solver/strategy/job.h"

/* What the choice depends on, besides the job's size. */
typedef struct irf_circumstances {
    double values_per_unknown; /* counting samples of positive weight */
    double least_penalty, greatest_penalty;
    bool iterations_proved_slow; /* on these points, with a penalty at least as heavy */
} irf_circumstances;

/* Whether the direct solve is a fair last resort: it fits in memory, and takes seconds. */
bool irf_direct_is_feasible(const irf_job *job);

/* Whether it takes no more than tens of milliseconds. */
bool irf_direct_is_cheap(const irf_job *job);

/* IRF_METHOD_AUTO if it depends on how the samples are spread. */
irf_method irf_choose_by_size(const irf_job *job, const irf_circumstances *known);

/* Whether the only notable gaps are bands of latitude. */
bool irf_gaps_are_bands(irf_density_survey survey);

/* `least_zonal` is irf_least_zonal_eigenvalue if the gaps are bands, and otherwise infinite. */
irf_method irf_choose_by_spread(const irf_job *job, const irf_circumstances *known,
                                irf_density_survey survey, double least_zonal);

#endif

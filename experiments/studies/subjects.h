/* The point sets and partitions that the studies compare. The tables hold these numbers, and each
 * file lists their names in its attributes `samplers` and `partitions`. */
#ifndef IRF_EXPERIMENTS_STUDIES_SUBJECTS_H
#define IRF_EXPERIMENTS_STUDIES_SUBJECTS_H

#include "experiments/paper/panels.h"
#include "experiments/problem.h"

#include <stdbool.h>

typedef enum irf_study_sampler {
    IRF_ON_EQUIANGULAR,
    IRF_ON_HEALPIX,
    IRF_ON_OPTIMAL,
    IRF_ON_RANDOM,
    IRF_ON_GAUSS,
    IRF_ON_FIBONACCI,
    IRF_ON_ORBIT,
    IRF_ON_OPTIMAL_LARGER, /* the optimal scheme of the band-limit whose square is the count */
    IRF_ON_UNEVEN,         /* random, and four times as dense at the north pole as at the south */
    IRF_STUDY_SAMPLER_COUNT
} irf_study_sampler;

/* The paper's choices come first. */
typedef enum irf_study_partition {
    IRF_BY_DEGREE,
    IRF_BY_DEGREE_PAIR,
    IRF_BY_ORDER,
    IRF_BY_ORDER_WRAP,
    IRF_BY_PATCHES,
    IRF_BY_ADAPTIVE_PATCHES,
    IRF_STUDY_PARTITION_COUNT
} irf_study_partition;

extern const char *const irf_study_samplers[IRF_STUDY_SAMPLER_COUNT];
extern const char *const irf_study_partitions[IRF_STUDY_PARTITION_COUNT];

typedef struct irf_scene {
    irf_study_sampler sampler;
    int bandlimit;
    double ratio; /* M / L^2; the sampler gives the nearest count that it can */
} irf_scene;

/* A panel of the paper, with its M / L^2 kept at another band-limit. */
irf_scene irf_panel_scene(int panel, int bandlimit);

/* Whether the seed changes the points. */
bool irf_scene_is_random(irf_scene scene);

/* Leaves `problem` empty on failure. */
irf_status irf_scene_problem(irf_problem *problem, irf_scene scene, uint64_t seed,
                             irf_error *error);

#endif

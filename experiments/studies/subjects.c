#include "experiments/studies/subjects.h"

#include <math.h>
#include <string.h>

const char *const irf_study_samplers[IRF_STUDY_SAMPLER_COUNT] = {
    "equiangular", "healpix", "optimal",        "random", "gauss",
    "fibonacci",   "orbit",   "optimal-larger", "uneven",
};

const char *const irf_study_partitions[IRF_STUDY_PARTITION_COUNT] = {
    "degree", "degree-pair", "order", "order-wrap", "patches", "adaptive-patches",
};

irf_scene irf_panel_scene(int panel, int bandlimit)
{
    const double unknowns = IRF_PAPER_BANDLIMIT * IRF_PAPER_BANDLIMIT;
    irf_scene scene = {IRF_ON_EQUIANGULAR, bandlimit, (double)irf_panels[panel].samples / unknowns};
    for (int i = 0; i < IRF_STUDY_SAMPLER_COUNT; i++)
        if (strcmp(irf_study_samplers[i], irf_panels[panel].sampler) == 0)
            scene.sampler = (irf_study_sampler)i;
    return scene;
}

bool irf_scene_is_random(irf_scene scene)
{
    return scene.sampler == IRF_ON_RANDOM || scene.sampler == IRF_ON_UNEVEN;
}

/* Moves uniform points to the density 1 + slope z, by inverting its distribution function. */
static void crowd_northwards(irf_points *points)
{
    const double slope = 0.6;
    double *theta = (double *)points->theta;
    for (size_t p = 0; p < points->count; p++) {
        const double z = (sqrt(1 + slope * slope + 2 * slope * cos(theta[p])) - 1) / slope;
        theta[p] = acos(fmax(-1, fmin(1, z)));
    }
}

/* The points of a problem at the larger band-limit, with a signal at ours. */
static irf_status on_larger_optimal(irf_problem *problem, irf_scene scene, uint64_t seed,
                                    irf_error *error)
{
    *problem = (irf_problem){0};
    const int rings = (int)lround(scene.bandlimit * sqrt(scene.ratio));
    irf_problem larger;
    irf_status status =
        irf_problem_from_sampler(&larger, "optimal", (size_t)rings * rings, rings, seed, error);
    if (status == IRF_OK)
        status = irf_problem_from_points(problem, &larger.points, scene.bandlimit, seed, error);
    irf_problem_release(&larger);
    return status;
}

irf_status irf_scene_problem(irf_problem *problem, irf_scene scene, uint64_t seed, irf_error *error)
{
    if (scene.sampler == IRF_ON_OPTIMAL_LARGER)
        return on_larger_optimal(problem, scene, seed, error);
    const char *sampler = irf_scene_is_random(scene) ? "random" : irf_study_samplers[scene.sampler];
    const size_t wanted = (size_t)lround(scene.ratio * scene.bandlimit * scene.bandlimit);
    const irf_status status =
        irf_problem_from_sampler(problem, sampler, wanted, scene.bandlimit, seed, error);
    if (status == IRF_OK && scene.sampler == IRF_ON_UNEVEN)
        crowd_northwards(&problem->points);
    return status;
}

/* Area weights and the survey: a grid's cells if there is a grid, and otherwise the density. */
#include <irf/points.h>

#include "base/error.h"
#include "base/memory.h"
#include "base/sized.h"
#include "harmonics/arguments.h"
#include "sampling/area/cells.h"
#include "sampling/area/density.h"

#include <gsl/gsl_sort.h>
#include <math.h>

/* Uniformly random points give about 3. */
#define UNEVEN_RATIO 10

const char *irf_layout_name(irf_layout layout)
{
    static const char *const names[] = {"scattered", "equiangular", "gaussian", "healpix", "rings"};
    return (size_t)layout < sizeof names / sizeof *names ? names[layout] : NULL;
}

/* From the `areas` of all the points, or if that is NULL from the picked points alone. */
static bool judge_density(const irf_points *points, const double *areas, irf_survey *survey)
{
    size_t picks[IRF_MOST_PICKS];
    double picked[IRF_MOST_PICKS];
    const size_t count = irf_pick_points(points, IRF_MOST_PICKS, picks);
    for (size_t i = 0; areas && i < count; i++)
        picked[i] = areas[picks[i]];
    if (!areas && !irf_picked_areas(points, count, picks, picked))
        return false;
    gsl_sort(picked, 1, count);
    size_t first = 0; /* a rule may give a pole no weight */
    while (first < count && picked[first] <= 0)
        first++;
    const size_t tail = (count - first) / 20;
    survey->density_ratio = first < count ? picked[count - 1 - tail] / picked[first + tail] : 1;
    survey->is_uneven = survey->density_ratio > UNEVEN_RATIO;
    return true;
}

/* Multiplies the areas by the given weights, in place, and writes them with a mean of 1. */
static irf_status combine(const irf_points *points, double *areas, double *weights,
                          irf_error *error)
{
    if (points->weights) {
        double largest = 0; /* dividing by it keeps the sum finite */
        for (size_t p = 0; p < points->count; p++)
            largest = points->weights[p] > largest ? points->weights[p] : largest;
        for (size_t p = 0; p < points->count; p++)
            areas[p] = points->weights[p] > 0 ? areas[p] * (points->weights[p] / largest) : 0;
    }
    long double total = 0;
    size_t positive = 0;
    for (size_t p = 0; p < points->count; p++) {
        total += areas[p];
        positive += areas[p] > 0;
    }
    if (positive == 0)
        return irf_fail(error, IRF_INVALID, "no point has both a positive weight and an area");
    const double mean = (double)(total / positive);
    for (size_t p = 0; p < points->count; p++)
        weights[p] = areas[p] / mean;
    return IRF_OK;
}

/* With NULL `weights`, the survey alone. */
static irf_status survey_and_weigh(const irf_points *points, double *weights, irf_survey *survey,
                                   irf_error *error)
{
    irf_status status = irf_validate_points(points, error);
    if (status != IRF_OK)
        return status;
    if (survey && survey->size < sizeof survey->size)
        return irf_fail(error, IRF_INVALID, "the survey's size is not set; start from %s",
                        "IRF_SURVEY_INIT");
    irf_survey found = IRF_SURVEY_INIT;
    double *areas = irf_allocate_uncleared(points->count, sizeof(double));
    bool done = areas && irf_cell_areas(points, areas, &found);
    const bool is_scattered = found.layout == IRF_LAYOUT_SCATTERED;
    if (done && is_scattered && weights)
        done = irf_scattered_areas(points, areas);
    if (done && survey)
        done = judge_density(points, is_scattered ? NULL : areas, &found);
    if (!done)
        status = irf_out_of_memory(error);
    else if (weights)
        status = combine(points, areas, weights, error);
    if (status == IRF_OK)
        irf_sized_write(survey, &found, sizeof found);
    irf_release(areas);
    return status;
}

irf_status irf_area_weights(const irf_points *points, double *weights, irf_survey *survey,
                            irf_error *error)
{
    if (!weights)
        return irf_fail(error, IRF_INVALID, "the place for the weights is NULL");
    return survey_and_weigh(points, weights, survey, error);
}

irf_status irf_survey_points(const irf_points *points, irf_survey *survey, irf_error *error)
{
    if (!survey)
        return irf_fail(error, IRF_INVALID, "the place for the survey is NULL");
    return survey_and_weigh(points, NULL, survey, error);
}

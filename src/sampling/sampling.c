#include "sampling/sampling.h"

#include "base/memory.h"
#include "harmonics/vectors.h"

#include <math.h>

/* In a unit near the largest, so that no sum overflows. Returns their total. */
static double copy_weights(irf_sampling *sampling, const double *given, double *weights)
{
    double largest = 0, total = 0;
    for (size_t p = 0; p < sampling->points.count; p++)
        largest = given[p] > largest ? given[p] : largest;
    sampling->weight_unit = irf_power_of_two_near(largest);
    sampling->points.weights = weights;
    sampling->samples_used = 0;
    const double scale = 1 / sampling->weight_unit;
    for (size_t p = 0; p < sampling->points.count; p++) {
        weights[p] = scale * given[p];
        total += weights[p];
        sampling->samples_used += weights[p] > 0;
    }
    return total;
}

bool irf_sampling_create(irf_sampling *sampling, int bandlimit, const irf_points *points,
                         irf_workers workers)
{
    const size_t count = points->count;
    double *copy = irf_allocate_uncleared(count, (points->weights ? 3 : 2) * sizeof *copy);
    *sampling = (irf_sampling){.type = &irf_scattered_sampling,
                               .bandlimit = bandlimit,
                               .workers = workers,
                               .storage = copy,
                               .samples_used = count,
                               .weight_unit = 1};
    if (!copy)
        return false;
    sampling->points = (irf_points){count, copy, copy + count, NULL};
    irf_copy(workers.threads, count, points->theta, copy);
    irf_copy(workers.threads, count, points->phi, copy + count);
    const double total =
        points->weights ? copy_weights(sampling, points->weights, copy + 2 * count) : (double)count;
    sampling->weight_scale = total > 0 ? 4 * M_PI / total : 1;
    return true;
}

void irf_sampling_release(irf_sampling *sampling)
{
    if (sampling->type)
        sampling->type->stop(sampling->state);
    irf_field_release(&sampling->ring_weights);
    irf_lattice_release(&sampling->lattice);
    irf_release(sampling->storage);
    *sampling = (irf_sampling){0};
}

bool irf_sampling_start(irf_sampling *sampling)
{
    if (sampling->state || sampling->type->start(sampling))
        return true;
    sampling->type->stop(sampling->state);
    sampling->state = NULL;
    return false;
}

bool irf_sampling_weigh(irf_sampling *sampling)
{
    irf_field *weights = &sampling->ring_weights;
    if (weights->values)
        return true;
    if (!irf_field_create(weights, 2 * sampling->bandlimit - 1, sampling->rings.groups) ||
        !sampling->type->weigh_rings(sampling, weights))
        irf_field_release(weights);
    return weights->values != NULL;
}

void irf_weigh(const irf_sampling *sampling, size_t count, double *values)
{
    const size_t points = sampling->points.count;
    for (size_t i = 0; i < count; i++, values += points) {
#pragma omp parallel for num_threads(irf_threads_for(sampling->workers.threads, points))
        for (size_t p = 0; p < points; p++)
            values[p] *= irf_weight(sampling, p);
    }
}

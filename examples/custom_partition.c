/* Runs IRF a pass at a time, on a partition of our own: harmonics that are even about the equator,
 * then those that are odd.
 *
 *     cc custom_partition.c $(pkg-config --cflags --libs irf) -lm -o custom_partition */
#include <irf/irf.h>
#include <math.h>
#include <stdio.h>

enum { BANDLIMIT = 8, COUNT = 600, MOST_PASSES = 100 };

static irf_status run_passes(irf_passes *passes, irf_error *error)
{
    double norm = INFINITY;
    for (int pass = 1; pass <= MOST_PASSES && norm > 1e-10; pass++) {
        irf_passes_step(passes);
        const irf_status status = irf_passes_residual(passes, NULL, &norm, error);
        if (status != IRF_OK)
            return status;
        printf("pass %d: residual %.2e\n", pass, norm);
    }
    return IRF_OK;
}

int main(void)
{
    size_t labels[BANDLIMIT * BANDLIMIT];
    for (int l = 0; l < BANDLIMIT; l++)
        for (int m = -l; m <= l; m++)
            labels[irf_index(l, m)] = (size_t)(l + m) % 2;

    double theta[COUNT], phi[COUNT];
    irf_complex values[COUNT];
    const irf_points points = {COUNT, theta, phi, NULL};
    irf_partition *partition = NULL;
    irf_plan *plan = NULL;
    irf_passes *passes = NULL;
    irf_error error;

    irf_status status = irf_sample("random", COUNT, NULL, theta, phi, &error);
    for (int p = 0; status == IRF_OK && p < COUNT; p++)
        values[p] = pow(sin(theta[p]) * cos(phi[p]) + cos(theta[p]), 5);

    if (status == IRF_OK)
        status = irf_partition_create_from_labels(&partition, BANDLIMIT, labels, &error);
    irf_options options = IRF_OPTIONS_INIT;
    options.partition = partition;
    if (status == IRF_OK)
        status = irf_plan_create(&plan, BANDLIMIT, &points, &options, &error);
    if (status == IRF_OK)
        status = irf_passes_create(&passes, plan, &error);
    if (status == IRF_OK)
        status = irf_passes_start(passes, values, NULL, &error);
    if (status == IRF_OK)
        status = run_passes(passes, &error);

    irf_passes_destroy(passes);
    irf_plan_destroy(plan);
    irf_partition_destroy(partition);
    if (status != IRF_OK)
        fprintf(stderr, "%s\n", error.message);
    return status != IRF_OK;
}

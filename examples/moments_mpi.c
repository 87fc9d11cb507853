/* Each rank sums its own band of latitudes, and rank 0 fits them all. Only moments move.
 *
 *     mpicc moments_mpi.c $(pkg-config --cflags --libs irf) -lm -o moments_mpi
 *     mpirun -n 2 ./moments_mpi */
#include <complex.h>
#include <irf/irf.h>
#include <math.h>
#include <mpi.h>
#include <stdio.h>
#include <stdlib.h>

enum { BANDLIMIT = 16, CHUNKS = 10, CHUNK = 1000 };

static irf_error error;

static void check(irf_status status)
{
    if (status != IRF_OK) {
        fprintf(stderr, "%s\n", error.message);
        MPI_Abort(MPI_COMM_WORLD, 1);
    }
}

/* In place of reading a shard: a radius of 3390 km, plus x + z^2 metres, along a spiral. */
static void add_shard(irf_moments *moments, int rank, int ranks)
{
    double theta[CHUNK], phi[CHUNK], values[CHUNK];
    for (int chunk = rank * CHUNKS; chunk < (rank + 1) * CHUNKS; chunk++) {
        for (int p = 0; p < CHUNK; p++) {
            const double index = (double)chunk * CHUNK + p;
            const double z = 1 - (2 * index + 1) / ranks / CHUNKS / CHUNK;
            theta[p] = acos(z);
            phi[p] = 2.4 * index;
            values[p] = 3390e3 + sin(theta[p]) * cos(phi[p]) + z * z;
        }
        check(irf_moments_add(moments, &(irf_points){CHUNK, theta, phi, NULL}, values, &error));
    }
}

static void fit(double mean, const double *sums)
{
    irf_moments *all = NULL;
    irf_plan *plan = NULL;
    irf_complex a[BANDLIMIT * BANDLIMIT];
    irf_report report = IRF_REPORT_INIT;
    check(irf_moments_create(&all, BANDLIMIT, NULL, &error));
    check(irf_moments_import(all, &mean, sums, &error));
    check(irf_plan_create_from_moments(&plan, BANDLIMIT, all, NULL, NULL, NULL, &error));
    check(irf_fit_real(plan, 1, NULL, a, NULL, &report, &error));
    printf("%zu samples: a_00 = %.6f, a_11 = %.6f, a_20 = %.6f\n", report.samples_used,
           creal(a[irf_index(0, 0)]), creal(a[irf_index(1, 1)]), creal(a[irf_index(2, 0)]));
    irf_plan_destroy(plan);
    irf_moments_destroy(all);
}

int main(int count, char **words)
{
    int rank = 0, ranks = 1, threading = 0;
    MPI_Init_thread(&count, &words, MPI_THREAD_FUNNELED, &threading);
    MPI_Comm_rank(MPI_COMM_WORLD, &rank);
    MPI_Comm_size(MPI_COMM_WORLD, &ranks);

    irf_moments *moments = NULL;
    check(irf_moments_create(&moments, BANDLIMIT, NULL, &error));
    add_shard(moments, rank, ranks);

    /* Sums add only if they are about the same mean. Any that is near the values serves. */
    double mean = 0;
    check(irf_moments_means(moments, &mean, &error));
    MPI_Bcast(&mean, 1, MPI_DOUBLE, 0, MPI_COMM_WORLD);

    irf_moments_info info = IRF_MOMENTS_INFO_INIT;
    irf_moments_describe(moments, &info);
    double *sums = malloc(info.sum_count * sizeof *sums);
    check(irf_moments_export(moments, &mean, sums, &error));
    MPI_Reduce(rank == 0 ? MPI_IN_PLACE : sums, sums, (int)info.sum_count, MPI_DOUBLE, MPI_SUM, 0,
               MPI_COMM_WORLD);
    if (rank == 0)
        fit(mean, sums);
    free(sums);
    irf_moments_destroy(moments);
    return MPI_Finalize();
}

/* The localised partitions: their ingredients, their localisation, and their repeatability. */
#include "support/test.h"

#include "partitions/real_basis.h"

#include <complex.h>
#include <irf/harmonics.h>
#include <irf/partition.h>

enum { L = 8, N = L * L, SPIRAL = 600 };

static void spiral(double *theta, double *phi)
{
    for (int p = 0; p < SPIRAL; p++) {
        theta[p] = acos(1 - (2 * p + 1.0) / SPIRAL);
        phi[p] = p * M_PI * (3 - sqrt(5));
    }
}

static irf_complex value_at(const irf_complex *coefficients, const irf_complex *harmonics)
{
    irf_complex value = 0;
    for (int i = 0; i < N; i++)
        value += coefficients[i] * harmonics[i];
    return value;
}

/* Below the top degree, the product with a coordinate is band-limited, so the matrix is exact. */
static void the_coordinate_matrices_multiply_by_the_coordinates(void **state)
{
    (void)state;
    static double matrices[3][N * N];
    irf_real_basis_coordinates(L, (double *[]){matrices[0], matrices[1], matrices[2]});
    const double theta = 1.1, phi = 2.3;
    const double position[] = {sin(theta) * cos(phi), sin(theta) * sin(phi), cos(theta)};
    double real[N];
    irf_complex harmonics[N], product[N];
    irf_real_basis_values(L, theta, phi, 1, real);
    assert_ok(irf_harmonics(L, theta, phi, harmonics, NULL));
    for (int axis = 0; axis < 3; axis++) {
        for (size_t j = 0; j < irf_index(L - 1, 1 - L); j++) {
            irf_real_basis_to_complex(L, matrices[axis] + j * N, product);
            assert_at_most(cabs(value_at(product, harmonics) - position[axis] * real[j]), 1e-14);
        }
    }
}

/* The sum of |f|^2 over a block's orthonormal functions, which no choice of them changes. */
static double energy(const irf_partition *partition, size_t block, double theta, double phi)
{
    irf_complex vectors[L][N], harmonics[N];
    assert_int_equal(irf_partition_block_size(partition, block), L);
    assert_ok(irf_partition_block_basis(partition, block, (irf_complex *)vectors, NULL));
    assert_ok(irf_harmonics(L, theta, phi, harmonics, NULL));
    double sum = 0;
    for (int j = 0; j < L; j++) {
        const irf_complex value = value_at(vectors[j], harmonics);
        assert_at_most(fabs(cimag(value)), 1e-13);
        sum += creal(value) * creal(value);
    }
    return sum;
}

static irf_partition *create(const char *name, const irf_points *points)
{
    irf_partition *partition = NULL;
    assert_ok(irf_partition_create(&partition, name, L, points, NULL));
    assert_int_equal(irf_partition_block_count(partition), L);
    return partition;
}

/* A set of harmonics has its centre of mass at the origin, and a hemisphere has it at 0.5. */
static void patches_are_real_and_localised(void **state)
{
    (void)state;
    double theta[SPIRAL], phi[SPIRAL];
    spiral(theta, phi);
    irf_partition *partition = create("patches", NULL);
    for (size_t k = 0; k < L; k++) {
        irf_complex across = 0;
        double along = 0;
        for (int p = 0; p < SPIRAL; p++) {
            const double mass = energy(partition, k, theta[p], phi[p]) * 4 * M_PI / (SPIRAL * L);
            across += mass * sin(theta[p]) * cexp(I * phi[p]);
            along += mass * cos(theta[p]);
        }
        assert_at_most(0.6, hypot(cabs(across), along));
    }
    irf_partition_destroy(partition);
}

/* At this L the first cut falls among tied eigenvalues. Were rounding to settle it, these values
 * would change with the BLAS kernel. */
static void patches_are_the_same_on_every_machine(void **state)
{
    (void)state;
    irf_partition *partition = create("patches", NULL);
    assert_near(energy(partition, 1, 1.8, 4.0), 0.238688080044, 1e-8);
    assert_near(energy(partition, 6, 1.2, 2.0), 4.676061336607, 1e-8);
    irf_partition_destroy(partition);
}

static void the_first_adaptive_block_fills_the_gap(void **state)
{
    (void)state;
    double theta[SPIRAL], phi[SPIRAL], weights[SPIRAL];
    spiral(theta, phi);
    /* A hole around the x axis, with an eighth of the area: room for L functions. */
    for (int p = 0; p < SPIRAL; p++)
        weights[p] = sin(theta[p]) * cos(phi[p]) > 0.75 ? 0 : 1e308;
    irf_partition *partition =
        create("adaptive-patches", &(irf_points){SPIRAL, theta, phi, weights});
    const double all_blocks = N / (4 * M_PI);
    assert_at_most(0.9, energy(partition, 0, M_PI / 2, 0) / all_blocks);
    assert_at_most(energy(partition, 0, M_PI / 2, M_PI) / all_blocks, 0.05);
    irf_partition_destroy(partition);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_coordinate_matrices_multiply_by_the_coordinates),
        cmocka_unit_test(patches_are_real_and_localised),
        cmocka_unit_test(patches_are_the_same_on_every_machine),
        cmocka_unit_test(the_first_adaptive_block_fills_the_gap),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

/* What holds for every built-in partition, the paper's blocks, and the caller's own. */
#include "support/test.h"

#include "base/random.h"
#include "partitions/partition.h"

#include <complex.h>
#include <irf/harmonics.h>
#include <string.h>

enum { LARGEST = 6, DIMENSION = LARGEST * LARGEST, POINTS = 100 };

static irf_partition *builtin(const char *name, int bandlimit)
{
    double theta[POINTS], phi[POINTS];
    irf_random random;
    irf_random_seed(&random, 1, 0);
    for (int p = 0; p < POINTS; p++) {
        theta[p] = acos(irf_random_uniform(&random, -1, 1));
        phi[p] = irf_random_uniform(&random, 0, 2 * M_PI);
    }
    irf_partition *partition = NULL;
    assert_ok(irf_partition_create(&partition, name, bandlimit,
                                   &(irf_points){POINTS, theta, phi, NULL}, NULL));
    return partition;
}

/* All blocks' vectors, one after another. */
static void whole_basis(const irf_partition *partition, size_t dimension, irf_complex *basis)
{
    size_t count = 0;
    for (size_t k = 0; k < irf_partition_block_count(partition); k++) {
        const size_t size = irf_partition_block_size(partition, k);
        require(size > 0 && count + size <= dimension, "block %zu has size %zu", k, size);
        assert_ok(irf_partition_block_basis(partition, k, basis + count * dimension, NULL));
        count += size;
    }
    assert_int_equal(count, dimension);
}

static void assert_orthonormal(const irf_complex *basis, size_t dimension)
{
    for (size_t i = 0; i < dimension; i++) {
        for (size_t j = 0; j <= i; j++) {
            irf_complex product = 0;
            for (size_t c = 0; c < dimension; c++)
                product += conj(basis[i * dimension + c]) * basis[j * dimension + c];
            assert_at_most(cabs(product - (i == j)), 1e-13);
        }
    }
}

static void every_partition_spans_the_space_and_survives_copying(void **state)
{
    (void)state;
    irf_complex basis[DIMENSION * DIMENSION], again[DIMENSION * DIMENSION];
    for (size_t i = 0; irf_partition_builtin_name(i); i++) {
        assert_non_null(irf_partition_builtin_description(i));
        for (int bandlimit = 1; bandlimit <= LARGEST; bandlimit++) {
            const size_t dimension = (size_t)bandlimit * bandlimit;
            irf_partition *partition = builtin(irf_partition_builtin_name(i), bandlimit), *copy;
            whole_basis(partition, dimension, basis);
            assert_orthonormal(basis, dimension);
            assert_ok(irf_partition_copy(&copy, partition, NULL));
            irf_partition_destroy(partition);
            whole_basis(copy, dimension, again);
            assert_memory_equal(basis, again, dimension * dimension * sizeof *basis);
            assert_string_equal(irf_partition_name(copy), irf_partition_builtin_name(i));

            const size_t past = irf_partition_block_count(copy);
            assert_int_equal(irf_partition_block_size(copy, past), 0);
            assert_null(irf_partition_block_indices(copy, past));
            assert_int_equal(irf_partition_block_basis(copy, past, again, NULL), IRF_INVALID);
            irf_partition_destroy(copy);
        }
    }
}

/* Each string gives the block of every harmonic, a degree to a word, m rising. */
static void the_blocks_are_the_papers(void **state)
{
    (void)state;
    static const struct {
        const char *asked, *name, *blocks;
        int bandlimit;
    } cases[] = {
        {"1", "degree", "0 111 22222 3333333", 4},
        {"2", "degree-pair", "0 111 11111 0000000", 4},
        {"2", "degree-pair", "0 111 22222 1111111 000000000", 5},
        {"3", "order", "3 234 12345 0123456", 4},
        {"4", "order-wrap", "0 301 23012 1230123", 4},
        {"4", "order-wrap", "0 401 34012 2340123 123401234", 5},
        {"order-pair", "order-pair", "0 101 21012 3210123", 4},
        {"whole", "whole", "0 000 00000", 3},
    };
    for (size_t c = 0; c < sizeof cases / sizeof *cases; c++) {
        irf_partition *partition = builtin(cases[c].asked, cases[c].bandlimit);
        assert_string_equal(irf_partition_name(partition), cases[c].name);
        char blocks[64] = "";
        memset(blocks, ' ', strlen(cases[c].blocks));
        for (size_t k = 0; k < irf_partition_block_count(partition); k++) {
            const size_t *indices = irf_partition_block_indices(partition, k);
            for (size_t j = 0; j < irf_partition_block_size(partition, k); j++) {
                int l = 0, m = 0;
                irf_degree_and_order(indices[j], &l, &m);
                blocks[indices[j] + l] = (char)('0' + k);
                assert_true(j == 0 || indices[j] > indices[j - 1]);
            }
        }
        assert_string_equal(blocks, cases[c].blocks);
        irf_partition_destroy(partition);
    }
}

static const irf_complex hadamard[16] = {0.5, 0.5,      0.5,  0.5,     0.5,  -0.5,
                                         0.5, -0.5,     0.5,  0.5 * I, -0.5, -0.5 * I,
                                         0.5, -0.5 * I, -0.5, 0.5 * I};

static void the_callers_labels_pick_the_members(void **state)
{
    (void)state;
    const size_t labels[] = {1, 0, 1, 0};
    irf_partition *partition = NULL;
    assert_ok(irf_partition_create_from_labels(&partition, 2, labels, NULL));
    assert_string_equal(irf_partition_name(partition), "custom");
    assert_memory_equal(irf_partition_block_indices(partition, 0), ((size_t[]){1, 3}),
                        2 * sizeof(size_t));
    irf_partition_destroy(partition);

    irf_complex vectors[8];
    assert_ok(irf_partition_create_from_basis(&partition, 2, labels, hadamard, NULL));
    assert_null(irf_partition_block_indices(partition, 0));
    assert_ok(irf_partition_block_basis(partition, 1, vectors, NULL));
    assert_memory_equal(vectors, hadamard, 4 * sizeof *vectors);
    assert_memory_equal(vectors + 4, hadamard + 8, 4 * sizeof *vectors);
    irf_partition_destroy(partition);
}

#define assert_refused(function, status, words, ...)                                               \
    do {                                                                                           \
        irf_error error_ = {0};                                                                    \
        irf_partition *made_ = (irf_partition *)&error_;                                           \
        assert_int_equal(function(&made_, __VA_ARGS__, &error_), status);                          \
        assert_null(made_);                                                                        \
        require(strstr(error_.message, words), "the message is: %s", error_.message);              \
    } while (0)

static void bad_names_and_sizes_are_refused(void **state)
{
    (void)state;
    assert_refused(irf_partition_create, IRF_INVALID, "order-wrap", "5", 4, NULL);
    assert_refused(irf_partition_create, IRF_INVALID, "\"12\"", "12", 4, NULL);
    assert_refused(irf_partition_create, IRF_INVALID, "no partition", NULL, 4, NULL);
    assert_refused(irf_partition_create, IRF_INVALID, "at least 1", "1", 0, NULL);
    assert_refused(irf_partition_create, IRF_TOO_LARGE, "4096", "1", 4097, NULL);
    assert_refused(irf_partition_create, IRF_TOO_LARGE, "up to band-limit 48", "patches", 49, NULL);
    assert_refused(irf_partition_create, IRF_INVALID, "needs the points", "adaptive-patches", 4,
                   NULL);
    const double angle = 4;
    const irf_points points = {1, &angle, &angle, NULL};
    assert_refused(irf_partition_create, IRF_INVALID, "theta[0]", "adaptive-patches", 4, &points);
    assert_int_equal(irf_partition_create(NULL, "1", 4, NULL, NULL), IRF_INVALID);
}

static void bad_labels_and_bases_are_refused(void **state)
{
    (void)state;
    const size_t good[] = {0, 0, 1, 1}, gap[] = {0, 2, 2, 0}, huge[] = {0, 0, SIZE_MAX, 0};
    assert_refused(irf_partition_create_from_labels, IRF_INVALID, "no label is 1", 2, gap);
    assert_refused(irf_partition_create_from_labels, IRF_INVALID, "labels[2]", 2, huge);
    assert_refused(irf_partition_create_from_labels, IRF_INVALID, "NULL", 2, NULL);
    assert_refused(irf_partition_create_from_basis, IRF_INVALID, "NULL", 2, good, NULL);
    assert_refused(irf_partition_create_from_basis, IRF_INVALID, "no label", 2, gap, hadamard);
    assert_refused(irf_partition_create_from_basis, IRF_TOO_LARGE, "GB", 4096, good, hadamard);

    irf_complex basis[16];
    memcpy(basis, hadamard, sizeof basis);
    basis[4] = 0.500001;
    assert_refused(irf_partition_create_from_basis, IRF_INVALID, "vector 1 has", 2, good, basis);
    basis[4] = NAN;
    assert_refused(irf_partition_create_from_basis, IRF_INVALID, "vector 1 has", 2, good, basis);
    basis[4] = -0.5;
    assert_refused(irf_partition_create_from_basis, IRF_INVALID, "0 and 1", 2, good, basis);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_partition_spans_the_space_and_survives_copying),
        cmocka_unit_test(the_blocks_are_the_papers),
        cmocka_unit_test(the_callers_labels_pick_the_members),
        cmocka_unit_test(bad_names_and_sizes_are_refused),
        cmocka_unit_test(bad_labels_and_bases_are_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

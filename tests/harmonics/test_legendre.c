/* The Legendre kernels of every instruction set, against the plain recurrence. */
#include "support/kernel_sets.h"
#include "support/scene.h"

#include "harmonics/direct.h"
#include "harmonics/layout.h"
#include "harmonics/legendre.h"

typedef struct transform {
    irf_recurrence recurrence;
    irf_legendre legendre;
} transform;

static void open_transform(transform *t, int bandlimit, int groups, irf_accuracy accuracy,
                           const irf_kernels *kernels)
{
    assert_true(irf_recurrence_create(&t->recurrence, bandlimit, 2));
    assert_true(irf_legendre_create(
        &t->legendre, &t->recurrence,
        (irf_legendre_shape){.bandlimit = bandlimit, .orders = bandlimit, .rings = {groups, NULL}},
        accuracy, (irf_workers){kernels, 2}));
}

static void close_transform(transform *t)
{
    irf_legendre_release(&t->legendre);
    irf_recurrence_release(&t->recurrence);
}

/* Both directions for one order, on random data, relative to the size of a sum of random terms. */
static double order_error(const irf_legendre *legendre, int m, int degrees)
{
    const int bandlimit = legendre->shape.bandlimit, pairs = legendre->groups * IRF_GROUP;
    const size_t length = (size_t)legendre->groups * IRF_TILE, sines = (size_t)(bandlimit - m);
    const double *order = random_reals(2 * sines, 1), *row = random_reals(length, 2);
    const irf_order_span span = {m, degrees, bandlimit - m};
    double *sums[2], *rows[2], *values = scene_array(sines, sizeof *values);
    for (int i = 0; i < 2; i++) {
        sums[i] = scene_array(2 * sines, sizeof(double));
        rows[i] = scene_array(length, sizeof(double));
    }
    irf_legendre_synthesize_order(legendre, 0, span, order, rows[0]);
    irf_legendre_analyse_order(legendre, 0, span, row, sums[0]);
    for (int t = 0; t < pairs; t++) {
        irf_legendre_order(bandlimit, m, M_PI * (t + 0.5) / (2 * pairs), values);
        for (size_t part = 0; part < (m ? 2 : 1); part++) {
            const size_t north = irf_pair_offset(t) + part * IRF_GROUP,
                         south = north + IRF_SOUTH_RE;
            for (int j = 0; j < degrees; j++) {
                const double term = values[j] * (m ? M_SQRT1_2 : 1) * order[part * sines + j];
                const double mirror = j % 2 ? -1 : 1;
                rows[1][north] += term;
                rows[1][south] += mirror * term;
                sums[1][part * sines + j] +=
                    values[j] * (m ? M_SQRT2 : 1) * (row[north] + mirror * row[south]);
            }
        }
    }
    return largest_real_difference(length, rows[0], rows[1]) / sqrt(degrees) +
           largest_real_difference(2 * sines, sums[0], sums[1]) / sqrt(pairs);
}

static void kernels_match_plain_sums(void **state)
{
    const int sizes[][2] = {{1, 1}, {2, 1}, {15, 1}, {47, 3}, {300, 35}};
    for (size_t set = 0; kernel_set(set); set++) {
        for (size_t i = 0; i < sizeof sizes / sizeof *sizes; i++) {
            const int bandlimit = sizes[i][0];
            transform t;
            open_transform(&t, bandlimit, sizes[i][1], IRF_EXACT, kernel_set(set));
            for (int m = 0; m < bandlimit; m += 1 + m / 4) {
                const double tolerance = 1e-15 * (4 + bandlimit * (bandlimit / 16.0));
                assert_at_most(order_error(&t.legendre, m, bandlimit - m), tolerance);
                assert_at_most(order_error(&t.legendre, m, (bandlimit - m + 1) / 2), tolerance);
            }
            close_transform(&t);
            release_scenes(state);
        }
    }
}

static void single_precision_keeps_five_digits(void **state)
{
    enum { L = 400 };
    for (size_t set = 0; kernel_set(set); set++) {
        transform t;
        open_transform(&t, L, 40, (irf_accuracy){1e-6, true}, kernel_set(set));
        for (int m = 0; m < L; m += 1 + m / 3)
            assert_at_most(order_error(&t.legendre, m, L - m), 1e-4);
        close_transform(&t);
        release_scenes(state);
    }
}

/* The RMS error of synthesis over the RMS of its result, on a spread of orders. */
static double single_error(int bandlimit, const irf_kernels *kernels)
{
    const int groups = bandlimit / IRF_GROUP;
    transform t[2];
    open_transform(&t[0], bandlimit, groups, IRF_EXACT, kernels);
    open_transform(&t[1], bandlimit, groups, (irf_accuracy){1e-6, true}, kernels);
    const size_t length = (size_t)groups * IRF_TILE;
    const double *order = random_reals(2 * (size_t)bandlimit, 3);
    double *rows = scene_array(2 * length, sizeof *rows), error = 0, size = 0;
    for (int m = 0; m < bandlimit; m += bandlimit / 64) {
        for (int i = 0; i < 2; i++)
            irf_legendre_synthesize_order(&t[i].legendre, 0,
                                          (irf_order_span){m, bandlimit - m, bandlimit}, order,
                                          rows + i * length);
        for (size_t i = 0; i < length; i++) {
            error += pow(rows[length + i] - rows[i], 2);
            size += pow(rows[i], 2);
        }
    }
    close_transform(&t[0]);
    close_transform(&t[1]);
    return sqrt(error / size);
}

static void single_precision_keeps_its_bound(void **state)
{
    (void)state;
    for (int bandlimit = 128; bandlimit <= IRF_MAX_BANDLIMIT; bandlimit *= 2) {
        const double error = single_error(bandlimit, kernel_set(0));
        assert_at_most(error, irf_single_error(bandlimit));
        assert_at_most(irf_single_error(bandlimit), 100 * error);
    }
}

static void tables_match_plain_values(void **state)
{
    (void)state;
    enum { L = 120, GROUPS = 8, PAIRS = GROUPS * IRF_GROUP };
    double table[L * PAIRS], values[L];
    transform t;
    open_transform(&t, L, GROUPS, IRF_EXACT, kernel_set(0));
    for (int m = 0; m < 100; m += 9) {
        const int first = m + m % 7;
        irf_legendre_tabulate(&t.legendre, m, first, L - first, table);
        for (int ring = 0; ring < PAIRS; ring++) {
            irf_legendre_order(L, m, M_PI * (ring + 0.5) / (2 * PAIRS), values);
            for (int l = first; l < L; l++)
                assert_near(table[(l - first) * PAIRS + ring], values[l - m], 2e-12);
        }
    }
    close_transform(&t);
}

/* sum_m |Y_lm|^2 = (2l + 1) / 4 pi, on rings from 0.35 degrees off the pole to the equator. */
static void addition_theorem_holds_at_the_top_degrees(void **state)
{
    (void)state;
    enum { L = IRF_MAX_BANDLIMIT, GROUPS = 8, PAIRS = GROUPS * IRF_GROUP };
    double *order = scene_array(2 * (size_t)L, sizeof *order), row[GROUPS * IRF_TILE];
    double sums[2][PAIRS] = {{0}};
    transform t;
    open_transform(&t, L, GROUPS, IRF_EXACT, kernel_set(0));
    for (int m = 0; m < L; m++) {
        /* Degrees L - 1 and L - 2 are even and odd about the equator, which tells them apart. */
        order[L - 1 - m] = 1;
        if (m < L - 1)
            order[L - 2 - m] = 1;
        irf_legendre_synthesize_order(&t.legendre, 0, (irf_order_span){m, L - m, L - m}, order,
                                      row);
        order[L - 1 - m] = 0;
        for (int ring = 0; ring < PAIRS; ring++) {
            const double *pair = row + irf_pair_offset(ring);
            for (int below = 0; below < 2; below++) {
                const double mirror = (L - 1 - below - m) % 2 ? -1 : 1;
                const double value = (pair[IRF_NORTH_RE] + mirror * pair[IRF_SOUTH_RE]) / 2;
                sums[below][ring] += (m ? 4 : 1) * value * value;
            }
        }
    }
    close_transform(&t);
    for (int below = 0; below < 2; below++)
        for (int ring = 0; ring < PAIRS; ring++)
            assert_near(sums[below][ring] * 4 * M_PI / (2 * (L - 1 - below) + 1), 1, 1e-10);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(kernels_match_plain_sums),
        cmocka_unit_test(single_precision_keeps_five_digits),
        cmocka_unit_test(single_precision_keeps_its_bound),
        cmocka_unit_test(tables_match_plain_values),
        cmocka_unit_test(addition_theorem_holds_at_the_top_degrees),
    };
    return cmocka_run_group_tests(tests, NULL, release_scenes);
}

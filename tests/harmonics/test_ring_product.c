/* The product on rings, on every instruction set, against the convolution sum. */
#include "support/kernel_sets.h"
#include "support/scene.h"

#include "harmonics/ring_product.h"

static irf_field random_field(int orders, int groups, uint64_t seed)
{
    const size_t stride = (size_t)groups * IRF_TILE;
    return (irf_field){orders, groups, stride, random_reals(orders * stride, seed)};
}

/* For m of either sign; `place` is that of the ring's real part. */
static irf_complex coefficient(const irf_field *field, int m, size_t place)
{
    const double *value = irf_field_row(field, abs(m)) + place;
    return value[0] + I * ((m > 0) - (m < 0)) * value[IRF_GROUP];
}

static void check_product(int bandlimit, int groups, bool single, const irf_kernels *kernels)
{
    irf_recurrence recurrence;
    irf_legendre legendre;
    irf_ring_product product;
    const irf_field factor = random_field(2 * bandlimit - 1, groups, 1);
    const irf_field before = random_field(bandlimit, groups, 2);
    irf_field after = random_field(bandlimit, groups, 2);
    assert_true(irf_recurrence_create(&recurrence, bandlimit, 1));
    assert_true(irf_legendre_create(&legendre, &recurrence,
                                    (irf_legendre_shape){.bandlimit = recurrence.bandlimit,
                                                         .orders = recurrence.bandlimit,
                                                         .rings = {groups, NULL}},
                                    (irf_accuracy){1e-3, single}, (irf_workers){kernels, 2}));
    assert_true(irf_ring_product_create(&product, &legendre, &factor, 4));
    irf_ring_product_apply(&product, &legendre, &after);
    double squares = 0, error_squares = 0;
    for (int ring = 0; ring < 2 * groups * IRF_GROUP; ring++) {
        const size_t place = irf_pair_offset(ring / 2) + (size_t)(ring % 2) * IRF_SOUTH_RE;
        const int orders = legendre.group_orders[ring / 2 / IRF_GROUP];
        const int group = ring / 2 / IRF_GROUP;
        const bool in_single = legendre.single_begin <= group && group < legendre.single_end;
        for (int m = 0; m < orders; m++) {
            irf_complex sum = 0;
            for (int from = 1 - orders; from < orders; from++)
                sum += coefficient(&factor, m - from, place) * coefficient(&before, from, place);
            const double error = cabs(coefficient(&after, m, place) - sum);
            assert_at_most(error, in_single ? 3e-5 : 1e-13);
            squares += in_single * cabs(sum * sum);
            error_squares += in_single * error * error;
        }
        /* The mean of the factor's values is its coefficient of order 0. */
        const irf_ring_values values = irf_ring_product_values(&product, ring / 2, ring % 2);
        double mean = 0;
        for (size_t i = 0; i < values.count; i++)
            mean += values.first[i * values.stride] / (double)values.count;
        assert_near(mean, factor.values[place], 1e-13);
    }
    if (single) {
        /* Single precision did run, and adds little to the error of the Legendre sums. */
        assert_true(error_squares > 1e-18 * squares);
        assert_at_most(sqrt(error_squares / squares), irf_single_error(bandlimit) / 20);
    }
    irf_ring_product_release(&product);
    irf_legendre_release(&legendre);
    irf_recurrence_release(&recurrence);
}

static void products_match_convolutions(void **state)
{
    (void)state;
    /* Transforms of every length from 16 to 384. */
    const int sizes[][2] = {{1, 1}, {8, 1}, {9, 1}, {16, 1}, {24, 2}, {25, 1}, {48, 1}, {80, 5}};
    for (size_t set = 0; kernel_set(set); set++)
        for (size_t i = 0; i < sizeof sizes / sizeof *sizes; i++)
            check_product(sizes[i][0], sizes[i][1], false, kernel_set(set));
}

static void single_precision_matches_them_to_its_rounding(void **state)
{
    (void)state;
    const int sizes[][2] = {{4, 4}, {8, 4}, {24, 5}, {80, 5}, {128, 8}};
    for (size_t set = 0; kernel_set(set); set++)
        for (size_t i = 0; i < sizeof sizes / sizeof *sizes; i++)
            check_product(sizes[i][0], sizes[i][1], true, kernel_set(set));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(products_match_convolutions),
        cmocka_unit_test(single_precision_matches_them_to_its_rounding),
    };
    return cmocka_run_group_tests(tests, NULL, release_scenes);
}

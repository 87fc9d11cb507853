/* Recognising rings, and the transform in longitude against plain sums. */
#include "sampling/grids.h"

#include "sampling/rings/evenness.h"
#include "sampling/rings/spectra.h"

enum { BANDLIMIT = 21 };

static irf_lattice lattice_of(const irf_points *points, int bandlimit)
{
    irf_lattice lattice;
    assert_true(irf_lattice_find(&lattice, points, irf_lattice_tolerance(bandlimit),
                                 irf_parallel_limit(points->count)));
    assert_true(irf_lattice_weigh(&lattice, points->weights));
    return lattice;
}

static size_t pairs_of(irf_points points, int bandlimit)
{
    irf_lattice lattice = lattice_of(&points, bandlimit);
    const size_t count = lattice.pair_count;
    irf_lattice_release(&lattice);
    return count;
}

static double *entry(const irf_field *field, int m, int slot, int side)
{
    return irf_field_row(field, m) + irf_pair_offset(slot) + (ptrdiff_t)side * IRF_SOUTH_RE;
}

static irf_complex value_at(const irf_field *field, int m, int slot, int side)
{
    return entry(field, m, slot, side)[0] + I * entry(field, m, slot, side)[IRF_NORTH_IM];
}

/* A function of latitude with no symmetry, to tell the rings apart. */
static double profile(double theta)
{
    return exp(cos(theta)) * sin(5 * theta + 1);
}

static double ring_profile(const irf_ring_spectra *spectra, int slot, int side)
{
    return profile(side ? M_PI - spectra->slots.colatitudes[slot]
                        : spectra->slots.colatitudes[slot]);
}

static void check_sums(const irf_ring_spectra *spectra, const irf_points *points,
                       const double *values, int orders, bool skips_poles, const irf_field *field)
{
    for (int m = 0; m < orders; m++) {
        irf_complex gap = 0;
        for (int slot = 0; slot < spectra->slots.groups * IRF_GROUP; slot++)
            for (int side = 0; side < 2; side++)
                gap += ring_profile(spectra, slot, side) * value_at(field, m, slot, side);
        for (size_t p = 0; p < points->count; p++)
            if (!(skips_poles && m > 0 && sin(points->theta[p]) < 1e-14))
                gap -= (values ? values[p] : 1) * profile(points->theta[p]) *
                       cexp(-I * m * points->phi[p]);
        assert_at_most(cabs(gap), 1e-13 * (double)points->count);
    }
}

static void check_synthesis(const irf_ring_spectra *spectra, const irf_points *points,
                            irf_field *field)
{
    const irf_complex *orders = random_complexes(BANDLIMIT, 5);
    double *values = scene_array(points->count, sizeof(double));
    for (int m = 0; m < BANDLIMIT; m++)
        for (int slot = 0; slot < spectra->slots.groups * IRF_GROUP; slot++)
            for (int side = 0; side < 2; side++) {
                const irf_complex value = ring_profile(spectra, slot, side) * orders[m];
                entry(field, m, slot, side)[0] = creal(value);
                entry(field, m, slot, side)[IRF_NORTH_IM] = cimag(value);
            }
    irf_ring_spectra_synthesize(spectra, field, values);
    for (size_t p = 0; p < points->count; p++) {
        double sum = creal(orders[0]);
        for (int m = 1; m < BANDLIMIT; m++)
            sum += 2 * creal(orders[m] * cexp(I * m * points->phi[p]));
        assert_near(values[p], sum * profile(points->theta[p]), 5e-12);
    }
}

static void check_transforms(irf_points points)
{
    irf_lattice lattice = lattice_of(&points, BANDLIMIT);
    irf_ring_spectra spectra;
    irf_field field;
    assert_true(lattice.pair_count > 0);
    assert_true(irf_ring_spectra_create(&spectra, &lattice, BANDLIMIT, 2));
    assert_true(irf_field_create(&field, 2 * BANDLIMIT - 1, spectra.slots.groups));
    const double *values = random_reals(points.count, 3);
    irf_ring_spectra_analyse(&spectra, values, &field);
    check_sums(&spectra, &points, values, BANDLIMIT, false, &field);
    assert_true(irf_ring_spectra_weigh(&spectra, points.weights, 1, &field));
    check_sums(&spectra, &points, points.weights, 2 * BANDLIMIT - 1, true, &field);
    check_synthesis(&spectra, &points, &field);
    irf_field_release(&field);
    irf_ring_spectra_release(&spectra);
    irf_lattice_release(&lattice);
}

static void transforms_match_plain_sums(void **state)
{
    (void)state;
    for (int i = 0; i < GRID_KINDS; i++) {
        irf_points points = grid_of_kind(i);
        check_transforms(points);
        check_transforms(masked(&points));
        points.weights = uneven_weights(points.count);
        check_transforms(shuffled(&points, 2));
    }
}

static void rings_pair_up_in_any_order(void **state)
{
    (void)state;
    const irf_points nodes = lon_lat_grid((axis){-180, 0.3, 1201}, (axis){-90, 1.2, 151});
    const irf_points healpix = sampled_points("healpix", (size_t)12 * 32 * 32, 0);
    assert_int_equal(pairs_of(nodes, 4096), 76);
    assert_int_equal(pairs_of(masked(&nodes), 4096), 76);
    assert_int_equal(pairs_of(shuffled(&healpix, 1), 4096), 64);
    assert_int_equal(pairs_of(gaussian_grid(64, true), 4096), 32);
}

static void points_that_are_only_nearly_on_rings_are_left_alone(void **state)
{
    (void)state;
    assert_int_equal(pairs_of(scene_points(SCENE_RANDOM, 5000, 1), 8), 0);
    assert_int_equal(pairs_of(sampled_points("fibonacci", 5000, 0), 8), 0);
    for (int coordinate = 0; coordinate < 2; coordinate++) {
        const irf_points points = gaussian_grid(40, false);
        double *angles = (double *)(coordinate ? points.phi : points.theta);
        const double *noise = random_reals(points.count, 1);
        for (size_t p = 0; p < points.count; p++)
            angles[p] += 1e-11 * noise[p];
        assert_int_equal(pairs_of(points, 8), 0);
    }
}

static bool is_quadrature(irf_points points, irf_layout layout, double nudge, int bandlimit)
{
    double *weights = area_weights(&points, layout);
    for (size_t p = 0; p < points.count; p++)
        weights[p] *= 1 + nudge * cos(points.theta[p]);
    points.weights = weights;
    irf_lattice lattice = lattice_of(&points, bandlimit);
    bool is_exact;
    assert_true(irf_check_quadrature(&lattice, bandlimit, &is_exact));
    is_exact = is_exact && irf_orders_are_uncoupled(&lattice, bandlimit);
    irf_lattice_release(&lattice);
    return is_exact;
}

static void a_rule_is_exact_up_to_its_degree(void **state)
{
    (void)state;
    const irf_points gauss = gaussian_grid(96, false);
    const irf_points nodes = lon_lat_grid((axis){0, 2, 181}, (axis){90, -2, 91});
    const irf_points narrow = lon_lat_grid((axis){0, 10, 36}, (axis){89, -2, 90});
    assert_true(is_quadrature(gauss, IRF_LAYOUT_GAUSSIAN, 0, 96));
    assert_false(is_quadrature(gauss, IRF_LAYOUT_GAUSSIAN, 0, 97));
    assert_false(is_quadrature(gauss, IRF_LAYOUT_GAUSSIAN, 1e-12, 96));
    assert_false(is_quadrature(masked(&gauss), IRF_LAYOUT_GAUSSIAN, 0, 4));
    assert_true(is_quadrature(shuffled(&nodes, 1), IRF_LAYOUT_EQUIANGULAR, 0, 46));
    assert_false(is_quadrature(nodes, IRF_LAYOUT_EQUIANGULAR, 0, 47));
    assert_true(is_quadrature(narrow, IRF_LAYOUT_EQUIANGULAR, 0, 18));
    assert_false(is_quadrature(narrow, IRF_LAYOUT_EQUIANGULAR, 0, 19));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(transforms_match_plain_sums),
        cmocka_unit_test(rings_pair_up_in_any_order),
        cmocka_unit_test(points_that_are_only_nearly_on_rings_are_left_alone),
        cmocka_unit_test(a_rule_is_exact_up_to_its_degree),
    };
    return cmocka_run_group_tests(tests, NULL, release_scenes);
}

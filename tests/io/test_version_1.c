/* The files in v1/ were written by irf 1.0. Every later release must open them: never rewrite them.
 */
#include "files.h"

/* The signals are x, and 2 + z; the ICGEM model has only the first. */
static void real_coefficients(void **state)
{
    (void)state;
    const double a11 = -sqrt(2 * M_PI / 3);
    const double expected[] = {0, -a11, 0, a11, 2 * sqrt(4 * M_PI), 0, sqrt(4 * M_PI / 3), 0};
    const char *const names[] = {"v1/real.gfc", "v1/real.txt", "v1/real.h5", "v1/real.fits"};
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        const irf_coefficients *read = coefficients_in(source_file(names[i]), NO_FLAGS);
        assert_true(read->bandlimit == 2 && !read->is_complex && read->signal_count == (i ? 2 : 1));
        for (size_t k = 0; k < 4 * read->signal_count; k++)
            assert_at_most(cabs(read->values[k] - expected[k]), 1e-15);
        assert_memory_equal(&read->fit,
                            (&(irf_fit_record){.stop_reason = IRF_STOP_CONVERGED,
                                               .iterations = 7,
                                               .rms_residual = 0.125,
                                               .condition_estimate = 1.5,
                                               .smooth = 1e-4}),
                            sizeof read->fit);
        assert_true(read->radius == 6378136.3 && read->gravity_constant == 3.986004415e14);
        assert_true(i == 0 || strcmp(read->names[1].text, "height") == 0);
        assert_int_equal(last_notes.count, 0);
    }
}

static void complex_coefficients(void **state)
{
    (void)state;
    const irf_complex expected[] = {1 + 2 * I, 3 + 4 * I, 5 + 6 * I, 7 + 8 * I};
    for (int hdf5 = 0; hdf5 < 2; hdf5++) {
        const irf_coefficients *read =
            coefficients_in(source_file(hdf5 ? "v1/complex.h5" : "v1/complex.txt"), NO_FLAGS);
        assert_true(read->bandlimit == 2 && read->is_complex &&
                    read->fit.stop_reason == IRF_STOP_NONE);
        assert_memory_equal(read->values, expected, sizeof expected);
    }
}

static void samples(void **state)
{
    (void)state;
    for (int hdf5 = 0; hdf5 < 2; hdf5++) {
        const irf_samples *read =
            samples_in(source_file(hdf5 ? "v1/samples.h5" : "v1/samples.txt"), NO_OPTIONS);
        assert_true(read->count == 2 && read->signal_count == 2 && read->is_complex);
        assert_memory_equal(read->values, ((double[]){1, 2, 3, 4, 5, 6, 7, 8}), 8 * sizeof(double));
        assert_true(read->weights[0] == 0.5 && read->weights[1] == 2);
        assert_near(read->theta[1], 120 * DEGREE, 1e-15);
        assert_near(read->phi[1], 270 * DEGREE, 1e-15);
    }
}

static void a_map_of_z(void **state)
{
    (void)state;
    const irf_samples *read = samples_in(source_file("v1/map.fits"), NO_OPTIONS);
    assert_int_equal(read->count, 12);
    for (size_t p = 0; p < 12; p++) {
        assert_near(read->values[p], p < 4 ? 2.0 / 3 : p < 8 ? 0 : -2.0 / 3, 1e-15);
        assert_near(read->values[p], cos(read->theta[p]), 1e-15);
    }
}

static void a_tetrahedron(void **state)
{
    (void)state;
    const char *path = source_file("v1/surface.surf");
    const irf_samples *read = samples_in(path, (irf_sample_options){.points_path = path});
    assert_true(read->count == 4 && read->mesh.face_count == 4);
    assert_memory_equal(read->values + 8, ((double[]){1, -1, -1, 1}), 4 * sizeof(double));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(real_coefficients), cmocka_unit_test(complex_coefficients),
        cmocka_unit_test(samples),           cmocka_unit_test(a_map_of_z),
        cmocka_unit_test(a_tetrahedron),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

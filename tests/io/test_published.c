/* Published files, as their authors saved them. */
#include "files.h"

#include "base/memory.h"

static const char *published(const char *name)
{
    static char path[PATH_MAX];
    (void)snprintf(path, sizeof path, "%s/%s", getenv("IRF_REFERENCE_DATA"), name);
    return path;
}

/* Compares by the C library alone, as many rows as `original` has. */
static void compare_rows(const char *original, const char *copy, int bandlimit, double tolerance)
{
    double(*pairs)[2] = irf_allocate((size_t)bandlimit * (size_t)bandlimit, sizeof *pairs);
    require(pairs, "out of memory");
    size_t compared = 0;
    for (int pass = 0; pass < 2; pass++) {
        FILE *stream = fopen(pass ? original : copy, "r");
        require(stream, "cannot read");
        for (char line[512]; fgets(line, sizeof line, stream);) {
            for (char *mark = line; (mark = strpbrk(mark, "D,"));)
                *mark = *mark == 'D' ? 'e' : ' ';
            int l, m;
            double pair[2] = {0};
            if (sscanf(line + (strncmp(line, "gfc", 3) ? 0 : 3), "%d %d %lf %lf", &l, &m, &pair[0],
                       &pair[1]) < 3)
                continue;
            for (int k = 0; k < 2 && pass; k++, compared++)
                assert_near(pairs[irf_index(l, m)][k], pair[k], tolerance * fabs(pair[k]));
            memcpy(pairs[irf_index(l, m)], pair, sizeof pair);
        }
        (void)fclose(stream);
    }
    assert_true(compared + 6 >= (size_t)bandlimit * (size_t)(bandlimit + 1));
    irf_release(pairs);
}

static void text_models_go_to_hdf5_and_back(void **state)
{
    (void)state;
    /* Up to 15 digits come back exactly, and more to within the last bit. */
    static const struct {
        const char *name, *copy;
        int bandlimit;
        double tolerance;
    } models[] = {{"VenusTopo180.txt", "c.txt", 181, 2.3e-16}, {"FSU_mars90.sh", "c.txt", 91, 0},
                  {"gmm3_120_sha.tab", "c.txt", 121, 2.3e-16}, {"JGM3.gfc", "c.gfc", 71, 0},
                  {"EGM2008_90.gfc", "c.gfc", 91, 0},          {"GGM05S.gfc", "c.txt", 181, 0}};
    for (size_t i = 0; i < COUNT_OF(models); i++) {
        const irf_coefficients *model = coefficients_in(published(models[i].name), NO_FLAGS);
        assert_int_equal(model->bandlimit, models[i].bandlimit);
        assert_string_equal(warned(), "");
        assert_ok(try_saving_coefficients("c.h5", model, NO_FLAGS, NULL));
        assert_ok(try_saving_coefficients(models[i].copy, coefficients_in("c.h5", NO_FLAGS),
                                          NO_FLAGS, NULL));
        compare_rows(published(models[i].name), models[i].copy, models[i].bandlimit,
                     models[i].tolerance);
    }
}

static void alm_goes_to_hdf5_and_back(void **state)
{
    (void)state;
    irf_coefficients original;
    assert_ok(irf_read_coefficients(published("alm.fits"), NULL, &original, NULL, NULL));
    assert_true(original.bandlimit == 257 && original.signal_count == 3);
    assert_ok(try_saving_coefficients("c.h5", &original, NO_FLAGS, NULL));
    assert_ok(try_saving_coefficients("c.fits", coefficients_in("c.h5", NO_FLAGS), NO_FLAGS, NULL));
    const irf_coefficients *copy = coefficients_in("c.fits", NO_FLAGS);
    assert_memory_equal(copy->values, original.values, sizeof(irf_complex) * 3 * 257 * 257);
    assert_memory_equal(copy->names, original.names, 3 * sizeof(irf_name));
    irf_coefficients_release(&original);
}

static void samples_need_no_columns(void **state)
{
    (void)state;
    static const struct {
        const char *name;
        size_t count;
    } files[] = {{"mars370.txt", 370},
                 {"mars370d.txt", 370},
                 {"lebedev_029.txt", 302},
                 {"wmap_w_nside32_masked.fits", 7602},
                 {"map.fits", 196608}};
    for (size_t i = 0; i < COUNT_OF(files); i++) {
        assert_int_equal(samples_in(published(files[i].name), NO_OPTIONS)->count, files[i].count);
        assert_string_equal(warned(), "");
    }
}

static void swarm_has_its_units_on_a_second_line(void **state)
{
    (void)state;
    irf_sample_options options = {.field = "Br"};
    const irf_samples *samples = samples_in(published("SwarmVO_IAGASummerSchool.dat"), options);
    assert_mentions(warned(), "--missing 99999");
    assert_true(samples->theta[samples->count - 1] == M_PI);
    for (size_t p = 0; p < samples->count; p++)
        assert_at_most(fabs(samples->phi[p]), M_PI);
    options.missing = (double[]){99999};
    options.missing_count = 1;
    assert_int_equal(samples_in(published("SwarmVO_IAGASummerSchool.dat"), options)->count, 1449);
    assert_string_equal(warned(), "");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(text_models_go_to_hdf5_and_back),
        cmocka_unit_test(alm_goes_to_hdf5_and_back),
        cmocka_unit_test(samples_need_no_columns),
        cmocka_unit_test(swarm_has_its_units_on_a_second_line),
    };
    if (!has_reference_data())
        return skip_group_tests(tests, "IRF_REFERENCE_DATA is not set");
    return cmocka_run_group_tests(tests, enter_scratch_folder, leave_scratch_folder);
}

/* What is stored beside the coefficients: their spin, errors, draws, units and fit. The files in v2
 * are `example` as release 1.1 wrote it, and are never rewritten. */
#include "files.h"

enum { BANDLIMIT = 4, SIZE = BANDLIMIT * BANDLIMIT, DRAWS = 2, MOST_SIGNALS = 3 };

/* Each number tells its place: `set` counts the values, the errors and then the draws. */
static irf_complex entry(irf_field_kind kind, size_t set, size_t signal, int l, int m)
{
    const int spin = kind == IRF_FIELD_POLARISED && signal == 0 ? 0 : irf_field_spin(kind);
    const double size = l < spin ? 0 : (double)(1000 * set + 100 * signal) + 10 * l + abs(m) + 1;
    const irf_complex value = m == 0 ? size : size + I * size / 4;
    return m >= 0 || set == 1 ? value : m % 2 ? -conj(value) : conj(value);
}

static irf_coefficients example(irf_field_kind kind)
{
    static irf_complex numbers[(2 + DRAWS) * MOST_SIGNALS * SIZE];
    static irf_name names[] = {{"=1+1"}, {"007"}, {"it's"}}, units[] = {{"uK"}, {""}, {"m/s"}};
    const size_t count = irf_component_count(kind);
    for (size_t k = 0; k < (2 + DRAWS) * count; k++)
        for (int l = 0; l < BANDLIMIT; l++)
            for (int m = -l; m <= l; m++)
                numbers[k * SIZE + irf_index(l, m)] = entry(kind, k / count, k % count, l, m);
    return (irf_coefficients){.bandlimit = BANDLIMIT,
                              .signal_count = count,
                              .values = numbers,
                              .names = names,
                              .fit = {IRF_STOP_CONVERGED, 7, 0.5, 2, .degrees_of_freedom = 90.5,
                                      .reduced_chi_square = 1.25, .lmin = 2, .order_count = 1,
                                      .even_degrees = true},
                              .kind = kind,
                              .sigma = numbers + count * SIZE,
                              .draws = numbers + 2 * count * SIZE,
                              .draw_count = DRAWS,
                              .units = units,
                              .frame = {"G"}};
}

static void check_set(const irf_coefficients *read, const irf_complex *signals, size_t set,
                      size_t first_signal)
{
    require(signals, "set %zu is missing", set);
    for (size_t s = 0; s < read->signal_count; s++)
        for (int l = 0; l < read->bandlimit; l++)
            for (int m = -l; m <= l; m++)
                assert_at_most(cabs(signals[s * irf_signal_size(read) + irf_index(l, m)] -
                                    entry(read->kind, set, first_signal + s, l, m)),
                               2e-12);
}

static void check_numbers(const irf_coefficients *read, const char *path)
{
    check_set(read, read->values, 0, 0);
    if (!strstr(path, ".fits") && !strstr(path, ".shc"))
        check_set(read, read->sigma, 1, 0);
    assert_int_equal(read->draw_count, strstr(path, ".h5") ? DRAWS : 0);
    for (size_t n = 0; n < read->draw_count; n++)
        check_set(read, read->draws + n * read->signal_count * irf_signal_size(read), 2 + n, 0);
}

static void check_file(const char *path, irf_field_kind kind)
{
    const irf_coefficients *read = coefficients_in(path, NO_FLAGS), written = example(kind);
    require(read->kind == kind && !read->is_complex && !read->looks_polarised &&
                read->bandlimit == BANDLIMIT && read->signal_count == written.signal_count,
            "%s has another shape", path);
    check_numbers(read, path);
    for (size_t s = 0; s < read->signal_count; s++) {
        assert_string_equal(read->names[s].text,
                            strstr(path, ".shc") ? "0.0" : written.names[s].text);
        assert_string_equal(read->units[s].text, written.units[s].text);
    }
    assert_string_equal(read->frame.text, "G");
    const irf_fit_record *fit = &read->fit;
    assert_true(fit->iterations == 7 && fit->degrees_of_freedom == 90.5 &&
                fit->reduced_chi_square == 1.25 && fit->lmin == 2 && fit->order_count == 1 &&
                fit->even_degrees);
}

static void each_kind_is_kept_or_refused(void **state)
{
    (void)state;
    static const char *const paths[] = {"c.h5", "c.txt", "c.fits", "c.dov",
                                        "c.nc", "c.gfc", "c.shc"};
    for (irf_field_kind kind = IRF_FIELD_SCALAR; kind <= IRF_FIELD_POLARISED; kind++) {
        irf_coefficients written = example(kind);
        written.gravity_constant = written.radius = 1;
        for (size_t i = 0; i < COUNT_OF(paths); i++) {
            irf_error error;
            const irf_status status = try_saving_coefficients(
                paths[i], &written, (irf_convention){IRF_NORM_UNNORMALIZED, true}, &error);
            assert_int_equal(status, kind == IRF_FIELD_SCALAR || i < 3 ? IRF_OK : IRF_INVALID);
            if (status == IRF_OK)
                check_file(paths[i], kind);
            else
                assert_mentions(error.message, "use .h5, .txt or .fits");
        }
        assert_mentions(contents_of("c.txt", NULL), kind ? "version: 2\n" : "version: 1\n");
    }
}

static void files_of_version_2_open_whole(void **state)
{
    (void)state;
    check_file(source_file("v2/vector.h5"), IRF_FIELD_VECTOR);
    check_file(source_file("v2/spin_2.txt"), IRF_FIELD_SPIN_2);
    check_file(source_file("v2/polarised.fits"), IRF_FIELD_POLARISED);
    check_file(source_file("v2/polarised.h5"), IRF_FIELD_POLARISED);
}

static void truncation_carries_errors_and_draws(void **state)
{
    (void)state;
    run_expecting(0, "irf convert %s --lmax 2 -o c.h5", source_file("v2/polarised.h5"));
    const irf_coefficients *read = coefficients_in("c.h5", NO_FLAGS);
    assert_true(read->bandlimit == 3 && read->kind == IRF_FIELD_POLARISED && read->fit.lmin == 2 &&
                read->fit.reduced_chi_square == 0);
    check_numbers(read, "c.h5");
    assert_mentions(run_expecting(0, "irf convert c.h5 -o c.txt").err, "no place for the 2 draws");
}

static void one_signal_is_picked_with_its_errors_and_draws(void **state)
{
    (void)state;
    irf_coefficients three = example(IRF_FIELD_POLARISED);
    three.kind = IRF_FIELD_SCALAR;
    assert_ok(try_saving_coefficients("three.h5", &three, NO_FLAGS, NULL));
    assert_true(json_number(run_expecting(0, "irf convert three.h5 --signal 3 -o c.h5 --json"),
                            "signals") == 1);
    irf_coefficients last = *coefficients_in("c.h5", NO_FLAGS);
    assert_string_equal(last.units[0].text, "m/s");
    last.kind = IRF_FIELD_POLARISED;
    check_set(&last, last.sigma, 1, 2);
    check_set(&last, last.draws + SIZE, 3, 2);
    run_expecting(1, "irf convert three.h5 --signal 4 -o c.h5");
    run_expecting(0, "irf convert three.h5 --pol -o c.h5");
    check_file("c.h5", IRF_FIELD_POLARISED);
}

static void a_kind_that_does_not_fit_is_refused(void **state)
{
    (void)state;
    static const char *const cases[][2] = {{"s/spin: 2/spin: 3/", "states spin 3"},
                                           {"s/: EB/: TEB/", "sets of 3 real signals"},
                                           {"/# spin/d", "components EB"},
                                           {"$s/ [^ ]*$/ -1.0e+00/", "is negative"},
                                           {"$s/ [^ ]*$//", "short"}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        run_expecting(0, "sed '%s' %s > c.txt", cases[i][0], source_file("v2/spin_2.txt"));
        assert_mentions(coefficients_refusal("c.txt"), cases[i][1]);
    }
    assert_mentions(
        run_expecting(1, "irf convert %s --pol -o c.h5", source_file("v2/vector.h5")).err,
        "leave out --pol");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_kind_is_kept_or_refused),
        cmocka_unit_test(files_of_version_2_open_whole),
        cmocka_unit_test(truncation_carries_errors_and_draws),
        cmocka_unit_test(one_signal_is_picked_with_its_errors_and_draws),
        cmocka_unit_test(a_kind_that_does_not_fit_is_refused),
    };
    return cmocka_run_group_tests(tests, enter_scratch_folder, leave_scratch_folder);
}

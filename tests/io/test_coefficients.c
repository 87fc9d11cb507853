/* Coefficients in every format and convention. */
#include "files.h"

#include "base/random.h"

static const irf_coefficients *text(const char *content, irf_convention convention)
{
    return coefficients_in(put_text("c.txt", content), convention);
}

static double evaluate(const irf_coefficients *coefficients, double theta, double phi)
{
    irf_complex harmonics[9], sum = 0;
    assert_ok(irf_harmonics(coefficients->bandlimit, theta, phi, harmonics, NULL));
    for (int i = 0; i < coefficients->bandlimit * coefficients->bandlimit; i++)
        sum += coefficients->values[i] * harmonics[i];
    assert_at_most(fabs(cimag(sum)), 1e-15);
    return creal(sum);
}

/* Schmidt's functions of degree 1 are z, x and y, and S_21 is sqrt(3) y z. */
static void conventions_match_closed_forms(void **state)
{
    (void)state;
    const double theta = 0.7, phi = 2.1;
    const double x = sin(theta) * cos(phi), y = sin(theta) * sin(phi), z = cos(theta);
    for (irf_norm norm = IRF_NORM_DEFAULT; norm <= IRF_NORM_ORTHO; norm++) {
        for (int csphase = 0; csphase < 2; csphase++) {
            const irf_coefficients *read =
                text("0 0 2 0\n1 0 3 0\n1 1 5 7\n2 1 0 11\n", (irf_convention){norm, csphase});
            const double sign = csphase ? -1 : 1;
            const double degrees[] = {2, 3 * z + sign * (5 * x + 7 * y),
                                      sign * 11 * sqrt(3) * y * z};
            double expected = 0;
            for (int l = 0; l < 3; l++)
                expected += degrees[l] * (norm == IRF_NORM_SCHMIDT ? 1 : sqrt(2 * l + 1));
            assert_near(evaluate(read, theta, phi),
                        expected / (norm == IRF_NORM_ORTHO ? sqrt(4 * M_PI) : 1), 1e-14);
        }
    }
}

static double written_c11(irf_convention convention)
{
    const double a11 = -sqrt(2 * M_PI / 3);
    const irf_coefficients x = {
        .bandlimit = 2, .signal_count = 1, .values = (irf_complex[]){0, -a11, 0, a11}};
    assert_ok(try_saving_coefficients("x.txt", &x, convention, NULL));
    const char *row = strstr(contents_of("x.txt", NULL), "\n1 1 ");
    require(row, "no row for l = m = 1");
    return strtod(row + 5, NULL);
}

static void x_is_written_as_the_textbooks_have_it(void **state)
{
    (void)state;
    assert_near(written_c11(NO_FLAGS), 1 / sqrt(3), 3e-16);
    assert_near(written_c11((irf_convention){IRF_NORM_SCHMIDT, false}), 1, 3e-16);
    assert_near(written_c11((irf_convention){IRF_NORM_ORTHO, true}), -sqrt(4 * M_PI / 3), 5e-16);
    irf_coefficients read;
    irf_error error;
    irf_coefficient_options options = {.convention = {IRF_NORM_SCHMIDT, false}};
    assert_int_equal(irf_read_coefficients("x.txt", &options, &read, NULL, &error), IRF_INVALID);
    assert_mentions(error.message, "states its convention (ortho");
    options.convention_is_for_output = true;
    assert_ok(irf_read_coefficients("x.txt", &options, &read, NULL, &error));
    assert_near(creal(read.values[3]), -sqrt(2 * M_PI / 3), 5e-16);
    irf_coefficients_release(&read);
}

enum { BANDLIMIT = 7, SIZE = BANDLIMIT * BANDLIMIT };

static void draw_signal(irf_random *random, bool is_complex, irf_complex *values)
{
    for (int l = 0; l < BANDLIMIT; l++) {
        for (int m = l; m >= -l; m--) {
            const double re = irf_random_normal(random), im = irf_random_normal(random);
            values[irf_index(l, m)] = is_complex || m > 0 ? re + I * im
                                      : m == 0            ? re
                                               : (m % 2 ? -1 : 1) * conj(values[irf_index(l, -m)]);
        }
    }
}

static void check_round_trip(const char *path, const irf_coefficients *written,
                             irf_convention convention)
{
    assert_ok(try_saving_coefficients(path, written, convention, NULL));
    const irf_coefficients *read = coefficients_in(path, NO_FLAGS);
    assert_true(read->bandlimit == BANDLIMIT && read->signal_count == written->signal_count &&
                read->is_complex == written->is_complex);
    for (size_t i = 0; i < SIZE * read->signal_count; i++)
        assert_at_most(cabs(read->values[i] - written->values[i]),
                       3e-16 * cabs(written->values[i]));
    assert_memory_equal(&read->fit, &written->fit, sizeof read->fit);
    assert_true(read->radius == written->radius &&
                read->gravity_constant == written->gravity_constant);
    if (written->signal_count > 1)
        assert_string_equal(read->names[1].text, written->names[1].text);
    assert_mentions(warned(), "had not converged after 12 iterations");
}

static void what_irf_writes_needs_no_flag(void **state)
{
    (void)state;
    irf_random random;
    irf_random_seed(&random, 2, 0);
    irf_complex values[2 * SIZE];
    for (int variant = 0; variant < 4; variant++) {
        const irf_coefficients written = {.bandlimit = BANDLIMIT,
                                          .signal_count = 1 + variant % 2,
                                          .is_complex = variant / 2,
                                          .values = values,
                                          .names = (irf_name[]){{"x"}, {"it's: y"}},
                                          .fit = {.stop_reason = IRF_STOP_LIMIT,
                                                  .iterations = 12,
                                                  .rms_residual = 1.0 / 3,
                                                  .condition_estimate = 1e5,
                                                  .smooth = 1e-4,
                                                  .ridge = 2},
                                          .gravity_constant = 3.986004415e14,
                                          .radius = 6378136.3};
        draw_signal(&random, written.is_complex, values);
        draw_signal(&random, written.is_complex, values + SIZE);
        for (int k = 0; k < 8; k++)
            check_round_trip("c.txt", &written, (irf_convention){(irf_norm)(k / 2), k % 2});
        check_round_trip("c.h5", &written, NO_FLAGS);
        if (written.is_complex)
            assert_int_equal(try_saving_coefficients("c.fits", &written, NO_FLAGS, NULL),
                             IRF_INVALID);
        else
            check_round_trip("c.fits", &written, NO_FLAGS);
        if (variant == 0)
            check_round_trip("c.gfc", &written, NO_FLAGS);
        else
            assert_int_equal(try_saving_coefficients("c.gfc", &written, NO_FLAGS, NULL),
                             IRF_INVALID);
    }
}

#define ROWS "1 0 3 0\n1 1 5 7\n2 0 0 0\n2 1 0 0.5\n2 2 0 0\n"

static void every_dialect_gives_the_same_coefficients(void **state)
{
    (void)state;
    static const char *const files[] = {
        "0 0 0 0\n" ROWS,
        "A model, n=2\n 3390.0 1998.0 1998.0 1999.6\n" ROWS " \n",
        "120 120 1 0\n" ROWS,
        "# l m C S\n1 0 3\n1 1 5 7\n2 0 0\n2 1 0 5D-1\n2 2 0 0",
        "3.39E+03, 4.2E+04, 2, 2\r\n 1, 0, 3.0, 0, 1, 1\r\n 1, 1,5,7, 1, 1\r\n 2, 1, 0, 0.5, 1, "
        "1\r\n",
        "l;m;C;S\n1;0;3;\n1;1;5;7\n2;1;0;0,5\n",
        "1.0e+00 0.0e+00 3 0\n1.0e+00 1.0e+00 5 7\n2.0e+00 1.0e+00 0 0.5\n",
        "radius of the Earth\nnorm of 3\nmax_degree 2\nend_of_head ===\ngfc 2 1 0 5D-1 0 0\ngfc 1 "
        "1 5 7 0 0\n\ngfc 1 0 3 0 0 0\n",
    };
    const double a = sqrt(2 * M_PI);
    const irf_complex expected[] = {
        0, a * (5 + 7 * I), 3 * sqrt(2) * a, a * (-5 + 7 * I), 0, 0.5 * a * I, 0, 0.5 * a * I, 0};
    for (size_t i = 0; i < COUNT_OF(files); i++) {
        const irf_coefficients *read = text(files[i], NO_FLAGS);
        require(read->bandlimit == 3 && !read->is_complex && !warned()[0], "%s", files[i]);
        for (size_t k = 0; k < COUNT_OF(expected); k++)
            require(cabs(read->values[k] - expected[k]) < 1e-14, "%zu of\n%s", k, files[i]);
    }
}

static void assumptions_are_stated(void **state)
{
    (void)state;
    text(ROWS, NO_FLAGS);
    assert_mentions(noted(), "read as 4pi, without");
    text("# Schmidt semi-normalised\n" ROWS, NO_FLAGS);
    assert_mentions(warned(), "--norm");
    text("3 1 1 1\n", NO_FLAGS);
    assert_mentions(noted(), "leaves out 6 coefficients");
    text("0 0 1 2\n", NO_FLAGS);
    assert_mentions(warned(), "2 is ignored");
    const irf_coefficients *read = text("0 0 1 2\n1 -1 3 4\n1 0 5 -6\n1 1 7 8\n", NO_FLAGS);
    assert_true(read->is_complex && read->values[1] == 3 + 4 * I);
    assert_mentions(noted(), "orthonormal");
}

static void refusals_name_the_line_and_the_cause(void **state)
{
    (void)state;
    static const struct {
        const char *text, *line, *cause;
    } cases[] = {
        {ROWS "1 1 0 0\n", "line 6", "twice"},
        {ROWS "3 4 0 0\n", "line 6", "order 4"},
        {ROWS "3.5 0 0 0\n", "line 6", "degree 3.5"},
        {ROWS "3 1 1\n", "line 6", "short"},
        {ROWS "3 1 NaN 0\n", "line 6", "not a finite number"},
        {ROWS "3 1 1e308 0\n", "line 6", "too large"},
        {ROWS "end\n", "line 6", "'end'"},
        {"0 0 1.O 0\n" ROWS, "line 1", "'1.O'"},
        {"l,m,S,C\n1,1,2,3\n", "line 1", "order l, m, C, S"},
        {"# m l C S\n1 1 2 3\n", "line 1", "order l, m, C, S"},
        {"lon lat value\n10.5 20 3\n", "c.txt", "no coefficients"},
        {"end_of_head\ngfc 0 0 1 0\ngfct 2 0 1 0 0 0 20050101\n", "line 3", "time-variable"},
        {"end_of_head\ntrnd 2 0 1 0\n", "line 2", "time-variable"},
        {"end_of_head\ngfc 2 -1 1 0\n", "line 2", "negative"},
        {"norm geodesic\nend_of_head\ngfc 0 0 1 0\n", "line 1", "'geodesic'"},
        {"product_type gravity_field\n", "end_of_head", "truncated"},
        {"end_of_head\ngfc 0 0 1 0 0 0\ngfc 1 1 1 0.12", "line 3", "truncated"},
        {"# irf coefficients\n# norm: full\n0 0 1 0\n", "line 2", "4pi, schmidt or ortho"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        const char *message = coefficients_refusal(put_text("c.txt", cases[i].text));
        assert_mentions(message, cases[i].line);
        assert_mentions(message, cases[i].cause);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(conventions_match_closed_forms),
        cmocka_unit_test(x_is_written_as_the_textbooks_have_it),
        cmocka_unit_test(what_irf_writes_needs_no_flag),
        cmocka_unit_test(every_dialect_gives_the_same_coefficients),
        cmocka_unit_test(assumptions_are_stated),
        cmocka_unit_test(refusals_name_the_line_and_the_cause),
    };
    return cmocka_run_group_tests(tests, enter_scratch_folder, leave_scratch_folder);
}

/* Numbers in text, against the C library's in the C locale. */
#include "files.h"

#include "base/random.h"
#include "io/stream/number.h"

#include <float.h>
#include <locale.h>

static irf_number parse(const char *text)
{
    return irf_parse_number(irf_span_of(text));
}

static void check_against_the_library(double value, int digits)
{
    char text[64];
    (void)snprintf(text, sizeof text, "%.*e", digits + 2, value);
    require(parse(text).value == strtod(text, NULL), "%s is misread", text);
    (void)snprintf(text, sizeof text, "%.*g", digits, value);
    require(parse(text).value == strtod(text, NULL), "%s is misread", text);
    assert_string_equal(irf_print_number(value, digits).text, text);
    (void)snprintf(text, sizeof text, "%.16e", value);
    assert_string_equal(irf_print_scientific(value).text, text);
    assert_true(parse(irf_print_shortest(value).text).value == value);
}

static void conversions_are_correctly_rounded(void **state)
{
    (void)state;
    irf_random random;
    irf_random_seed(&random, 1, 0);
    for (int i = 0; i < 100000; i++) {
        const double power = irf_random_uniform(&random, -1, 1) * (i % 8 ? 30 : 307);
        check_against_the_library(irf_random_normal(&random) * pow(10, power),
                                  i % 2 ? 17 : 1 + i % 17);
    }
    const double edges[] = {0,     -0.0,    0.5,     2.5,          1e23,
                            99999, DBL_MAX, DBL_MIN, DBL_TRUE_MIN, -INFINITY};
    for (int digits = 1; digits <= 17; digits++) {
        for (size_t i = 0; i < COUNT_OF(edges); i++)
            check_against_the_library(edges[i], digits);
        for (int power = -30; power <= 30; power++)
            for (int step = -1; step <= 1; step++)
                check_against_the_library(pow(10, power) * (1 + step * DBL_EPSILON), digits);
    }
}

static void a_distant_digit_breaks_a_tie(void **state)
{
    (void)state;
    char text[1100];
    assert_true(parse("9007199254740993").value == 9007199254740992.0);
    (void)snprintf(text, sizeof text, "9007199254740993.%01000d", 1);
    assert_true(parse(text).value == 9007199254740994.0);
}

static void spellings_are_told_apart(void **state)
{
    (void)state;
    const char *const numbers[] = {"-12.5",    "-1.25D1", "-1.25d+01", "-12,5",   "-.125E2",
                                   "-0012.50", "−12.5",   "-12.5°",    "-125.e-1"};
    for (size_t i = 0; i < COUNT_OF(numbers); i++)
        require(parse(numbers[i]).value == -12.5, "%s", numbers[i]);
    const char *const missing[] = {"", "NaN", "-nan", "NA", "#N/A", "null"};
    for (size_t i = 0; i < COUNT_OF(missing); i++)
        assert_int_equal(parse(missing[i]).kind, IRF_CELL_MISSING);
    const char *const texts[] = {"-",     ".",       "1e",   "1e+", "e5",         "1,",
                                 "1.2.3", "1,234.5", "0x10", "12N", "2020-01-02", "1 2"};
    for (size_t i = 0; i < COUNT_OF(texts); i++)
        require(parse(texts[i]).kind == IRF_CELL_TEXT, "%s", texts[i]);
    assert_true(parse("1e99999999999").value == INFINITY && parse("1e-99999999999").value == 0);
}

/* A machine may have no locale with a decimal comma, so this builds one. */
static void the_locale_changes_nothing(void **state)
{
    (void)state;
    put_text("map", "<code_set_name> ANSI_X3.4-1968\n<escape_char> /\nCHARMAP\n<U0000>..<U007F> "
                    "/x00\nEND CHARMAP\n");
    put_text("source",
             "LC_NUMERIC\ndecimal_point \",\"\nthousands_sep \".\"\ngrouping 3\nEND LC_NUMERIC\n");
    (void)run_shell("localedef -c -f ./map -i ./source ./comma");
    (void)setenv("LOCPATH", ".", 1);
    if (!setlocale(LC_NUMERIC, "comma"))
        skip();
    assert_string_equal(localeconv()->decimal_point, ",");
    const char table[] = "# lon lat value\n10.5 20.25 1.2345678901234567e-100\n";
    assert_ok(
        try_saving_samples("b.txt", samples_in(put_text("a.txt", table), NO_OPTIONS), NULL, NULL));
    assert_string_equal(contents_of("b.txt", NULL), table);
    irf_coefficients one = {.bandlimit = 1,
                            .signal_count = 1,
                            .values = (irf_complex[]){1.5e-100},
                            .fit = {.stop_reason = IRF_STOP_CONVERGED, .rms_residual = 0.25}};
    for (int fits = 0; fits < 2; fits++) {
        const char *path = fits ? "c.fits" : "c.txt";
        assert_ok(try_saving_coefficients(path, &one, NO_FLAGS, NULL));
        assert_near(creal(coefficients_in(path, NO_FLAGS)->values[0]), 1.5e-100, 1e-115);
        assert_true(coefficients_in(path, NO_FLAGS)->fit.rms_residual == 0.25);
    }
    (void)setlocale(LC_NUMERIC, "C");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(conversions_are_correctly_rounded),
        cmocka_unit_test(a_distant_digit_breaks_a_tie),
        cmocka_unit_test(spellings_are_told_apart),
        cmocka_unit_test(the_locale_changes_nothing),
    };
    return cmocka_run_group_tests(tests, enter_scratch_folder, leave_scratch_folder);
}

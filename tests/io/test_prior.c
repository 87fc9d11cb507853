/* Files of a prior spectrum. */
#include "files.h"

#include "base/memory.h"
#include "io/coefficients/prior.h"

static void check_prior(const char *text, irf_prior_request request, const double *expected)
{
    double *spectra;
    irf_error error;
    require(irf_read_prior(put_text("p", text), &request, &spectra, &error) == IRF_OK, "%s",
            error.message);
    assert_memory_equal(spectra, expected,
                        irf_component_count(request.kind) * 3 * sizeof *expected);
    irf_release(spectra);
}

static void every_spelling_gives_the_same_spectrum(void **state)
{
    (void)state;
    static const char *const files[] = {
        "0 4\n1 0\n2 0.25\n",
        "A spectrum\nl,C_l\r\n2,2.5e-1,\r\n0,4,\r\n1,0,\r\n",
        "# l C_l\n0.0e+00 4\n1.0e+00 0\n2.0e+00 25D-2 # the last fitted\n3.0e+00 1\n9000 1",
        "0;4\n1;0\n\n2;0,25\n",
    };
    for (size_t i = 0; i < COUNT_OF(files); i++)
        check_prior(files[i], (irf_prior_request){.bandlimit = 3}, (double[]){4, 0, 0.25});
}

static void only_fitted_degrees_are_needed(void **state)
{
    (void)state;
    check_prior("2 5\n", (irf_prior_request){3, .lmin = 2}, (double[]){0, 0, 5});
    check_prior("0 1\n2 5\n", (irf_prior_request){3, .even_degrees = true}, (double[]){1, 0, 5});
    check_prior("1 4\n2 5\n", (irf_prior_request){3, .kind = IRF_FIELD_VECTOR},
                (double[]){0, 4, 5, 0, 4, 5});
    check_prior("2 5 6\n", (irf_prior_request){3, .kind = IRF_FIELD_SPIN_2},
                (double[]){0, 0, 5, 0, 0, 6});
    check_prior("0 1 0 0\n1 2 0 0\n2 3 5 6\n", (irf_prior_request){3, .kind = IRF_FIELD_POLARISED},
                (double[]){1, 2, 3, 0, 0, 5, 0, 0, 6});
}

static void refusals_name_the_line(void **state)
{
    (void)state;
    static const char *const cases[][2] = {
        {"0 1\n1 -1\n2 1\n", "p, line 2: C_l of degree 1 is '-1'"},
        {"0 1\n1 inf\n2 1\n", "line 2: C_l of degree 1 is 'inf'"},
        {"0 1\n1 1e999\n2 1\n", "line 2: C_l of degree 1 is '1e999'"},
        {"0 1\n1 1\n2 1\n3 x\n", "line 4: C_l of degree 3 is 'x'"},
        {"0 1\n1 nan\n2 1\n", "line 2: C_l of degree 1 is missing"},
        {"0,1\n1,\n2,1\n", "line 2: a C_l of degree 1 is missing"},
        {"0 1\n2 1\n", "line 2: degree 1 is missing"},
        {"0 1\n1 1\n", "line 2: degree 2 is missing"},
        {"0 1\n1 1\n1 2\n2 1\n", "line 3: degree 1 is also on line 2"},
        {"0 1\n1.5 1\n", "line 2: the degree '1.5'"},
        {"0 1 2\n", "line 1: the row has 2 values"},
        {"# l D_l\n0 1\n", "line 1: this is D_l"},
        {"words\n", "no prior"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        double *spectra;
        irf_error error;
        assert_int_equal(irf_read_prior(put_text("p", cases[i][0]),
                                        &(irf_prior_request){.bandlimit = 3}, &spectra, &error),
                         IRF_INVALID);
        assert_mentions(error.message, cases[i][1]);
        assert_null(spectra);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_spelling_gives_the_same_spectrum),
        cmocka_unit_test(only_fitted_degrees_are_needed),
        cmocka_unit_test(refusals_name_the_line),
    };
    return cmocka_run_group_tests(tests, enter_scratch_folder, leave_scratch_folder);
}

/* Priors, standard errors and draws. On a Gauss grid with its quadrature weights the normal matrix
 * is a multiple of the identity, so that everything has a closed form. */
#include "tables.h"

#include "base/random.h"

#include <gsl/gsl_integration.h>

enum { RINGS = 8, MERIDIANS = 16, POINTS = RINGS * MERIDIANS, UNKNOWNS = 25 };

/* sum w Y Y* = information, for each orthonormal harmonic. */
static const double information = 100;

/* The known field and two more columns, each with noise of `scatter` times its sigma. */
static void write_gauss_table(const char *path, double scatter)
{
    FILE *file = begin_table(path, "lon lat a b c sigma");
    gsl_integration_glfixed_table *rule = gsl_integration_glfixed_table_alloc(RINGS);
    irf_random random;
    irf_random_seed(&random, 1, 1);
    for (size_t i = 0; i < POINTS; i++) {
        double z = 0, weight = 0;
        gsl_integration_glfixed_point(-1, 1, i / MERIDIANS, &z, &weight, rule);
        const direction p =
            direction_at(360.0 * (double)(i % MERIDIANS) / MERIDIANS, asin(z) * 180 / M_PI);
        const double sigma = 1 / sqrt(information * weight * 2 * M_PI / MERIDIANS);
        (void)fprintf(file, "%.17g %.17g", p.lon, p.lat);
        for (int c = 0; c < 3; c++)
            (void)fprintf(file, " %.17g",
                          (c ? 0 : known_field(p)) + (c + 1) * scatter * sigma * sqrt(3) *
                                                         irf_random_uniform(&random, -1, 1));
        (void)fprintf(file, " %.17g\n", sigma);
    }
    gsl_integration_glfixed_table_free(rule);
    end_table(file);
}

static int prepare(void **state)
{
    const int status = enter_scratch_folder(state);
    write_gauss_table("exact.txt", 0);
    write_gauss_table("noisy.txt", 2);
    return status;
}

#define FIT "irf fit noisy.txt --lmax 4 --norm ortho "

/* From the columns lon, lat, residual, weight. */
static double chi_square_of(const char *path)
{
    const number_table table = read_numbers(path);
    double sum = 0;
    for (size_t i = 0; i < table.count; i++)
        sum += table.rows[i][3] * table.rows[i][2] * table.rows[i][2];
    free(table.rows);
    return sum;
}

static void errors_follow_the_scatter_or_the_sigma(void **state)
{
    (void)state;
    program_run run =
        run_expecting(0, FIT "--field a --errors -o out.txt --residuals left.txt --json");
    const double reduced = chi_square_of("left.txt") / (POINTS - UNKNOWNS);
    assert_near(json_number(run, "degrees_of_freedom"), POINTS - UNKNOWNS, 0);
    assert_near(json_number(run, "reduced_chi_square"), reduced, 1e-10);
    assert_near(json_number(run, "errors_relative_uncertainty"), 0, 0);
    assert_near(coefficient("out.txt", 3, 0, 2), sqrt(reduced / information), 1e-11);
    assert_near(coefficient("out.txt", 3, 2, 3), sqrt(reduced / information), 1e-11);
    run = run_expecting(0, FIT "--field a --errors --absolute-sigma -o out.h5");
    assert_mentions(run.err, "103 in the residuals");
    assert_mentions(run.err, "chi-square");
    run_expecting(0, "irf convert out.h5 --norm ortho -o out.txt");
    assert_near(coefficient("out.txt", 4, 4, 2), sqrt(1 / information), 1e-11);
    write_known_table("plain.txt", 50, 1, 0.1);
    assert_true(isnan(
        json_number(run_expecting(0, "irf fit plain.txt --lmax 2 --json"), "reduced_chi_square")));
}

/* Each coefficient shrinks by C / (C + N), and has the variance C N / (C + N). */
static void a_prior_makes_the_wiener_filter(void **state)
{
    (void)state;
    end_table(begin_table("prior.txt", "# l C_l\n0 0\n1 0.01\n2 0.03"));
    const program_run run =
        run_expecting(0, "irf fit exact.txt --field a --lmax 2 --prior prior.txt --errors "
                         "--absolute-sigma -o out.txt --json");
    assert_near(coefficient("out.txt", 0, 0, 0), 0, 0);
    assert_near(coefficient("out.txt", 1, 1, 0), 0.5 / sqrt(3), 1e-11);
    assert_near(coefficient("out.txt", 2, 1, 1), 0.75 * 2 / sqrt(15), 1e-11);
    assert_near(coefficient("out.txt", 2, 1, 3), sqrt(0.0075 / (4 * M_PI)), 1e-11);
    assert_near(json_number(run, "fitted_freedom"), 3 * 0.5 + 5 * 0.75, 1e-9);
}

static void a_bad_prior_is_refused_with_its_line(void **state)
{
    (void)state;
    static const char *const priors[] = {"0 1\n1 -1\n2 1", "0 1\n1 nan\n2 1", "0 1\n1 inf\n2 1",
                                         "0 1\n1\n2 1", "0 1\n2 1"};
    for (size_t i = 0; i < sizeof priors / sizeof *priors; i++) {
        end_table(begin_table("bad.txt", priors[i]));
        assert_mentions(run_expecting(1, "irf fit exact.txt --lmax 2 --prior bad.txt").err,
                        "bad.txt, line 2");
    }
}

/* Over all points, for the RMS of a column; 400 draws leave each point 3.5% off. */
static void assert_deviation(const char *arguments, size_t column, double expected)
{
    run_expecting(0, "irf synth %s --errors --grid 30 -o spread.txt", arguments);
    const number_table table = read_numbers("spread.txt");
    assert_int_equal(table.count, 72);
    for (size_t i = 0; i < table.count; i++)
        assert_near(table.rows[i][2 + column] / expected, 1, 5 * 0.035);
    free(table.rows);
}

/* By the addition theorem, n harmonics of equal variance give n / (4 pi) of it at every point. */
static void draws_give_the_deviation_at_each_point(void **state)
{
    (void)state;
    const double unit = sqrt(1 / (4 * M_PI * information));
    const program_run run = run_expecting(0, FIT "--draws 400 -o three.h5 --json");
    double scatters[3];
    json_numbers(run, "scatters", scatters, 3);
    for (size_t s = 0; s < 3; s++)
        assert_deviation("three.h5", s, 5 * unit * scatters[s]);
    /* The Laplacian multiplies degrees 1 and 2 by 2 and 6. */
    assert_deviation("three.h5 --lmax 2 --laplacian", 0, sqrt(3 * 4 + 5 * 36) * unit * scatters[0]);
    run_expecting(0, FIT "--vector b,c --draws 400 --absolute-sigma --method diagonal -o wind.h5");
    assert_deviation("wind.h5", 1, sqrt(24) * unit);
    run_expecting(0, FIT "--pol --draws 400 --absolute-sigma -o sky.h5");
    assert_deviation("sky.h5", 0, 5 * unit);
    assert_deviation("sky.h5", 2, sqrt(21) * unit);
}

/* 40,000 unknowns are beyond the direct solve. Area weights average 1, so the information is the
 * count of points over 4 pi. */
static void errors_from_draws_say_how_good_they_are(void **state)
{
    (void)state;
    const program_run run =
        run_expecting(0, "awk 'BEGIN { for (i = 0; i < 400; i++) { for (j = 0; j < 400; j++) "
                         "printf \"1 \"; print \"\" } }' >ones.txt && "
                         "irf fit ones.txt --extent 0,360,90,-90 --registration cells --lmax 199 "
                         "--errors --absolute-sigma -o out.txt --json");
    const double doubt = json_number(run, "errors_relative_uncertainty");
    assert_true(json_number(run, "error_draws") >= 100);
    const number_table table = read_numbers("out.txt");
    double sum = 0;
    for (size_t i = 0; i < table.count; i++)
        sum += pow(table.rows[i][4] * 400 - 1, 2);
    print_message("claimed %.3g, found %.3g\n", doubt, sqrt(sum / (double)table.count));
    assert_at_most(sqrt(sum / (double)table.count), 1.05 * doubt);
    assert_at_most(doubt, 0.075);
    free(table.rows);
}

/* With degree 1 and order 0 alone, the east of a gradient is 0 everywhere. */
static void deviations_of_a_vector_are_east_and_then_north(void **state)
{
    (void)state;
    run_expecting(0, "irf fit noisy.txt --field a --lmax 1 --mmax 0 --draws 9 -o zonal.h5");
    assert_mentions(
        run_expecting(0,
                      "irf synth zonal.h5 --gradient --errors --grid 180 -o out.txt && cat out.txt")
            .out,
        "east_spread north_spread");
    assert_near(coefficient("out.txt", 90, 0, 0), 0, 1e-13);
    assert_true(coefficient("out.txt", 90, 0, 1) > 0.01);
}

static void the_seed_fixes_the_draws(void **state)
{
    (void)state;
    run_expecting(0, FIT "--draws 3 --seed 5 -o a.h5 && " FIT "--draws 3 --seed 5 -o b.h5 && " FIT
                         "--draws 3 --seed 6 -o c.h5 && cmp a.h5 b.h5 && ! cmp a.h5 c.h5");
}

static void errors_that_cannot_be_had_are_refused(void **state)
{
    (void)state;
    write_known_table("four.txt", 4, 1, 0);
    run_expecting(0, FIT "--errors -o errors.h5");
    static const struct {
        int status;
        const char *command, *message;
    } cases[] = {
        {2, FIT "--errors --passes 3", "--passes"},
        {2, FIT "--absolute-sigma", "needs --errors"},
        {2, FIT "--seed 3", "needs --errors"},
        {2, FIT "--draws 5 -o refused.txt", ".h5"},
        {2, FIT "--errors -o refused.fits", ".txt"},
        {2, FIT "--errors --absolute-sigma --weights area", "--weights none"},
        {1, FIT "--draws 2e9 -o refused.h5", "GB"},
        {1, "irf fit four.txt --lmax 1 --errors", "freedom"},
        {1, "irf synth errors.h5 --errors --grid 90", "--draws"},
    };
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++)
        assert_mentions(run_expecting(cases[i].status, "%s", cases[i].command).err,
                        cases[i].message);
    run_expecting(
        0, "irf fit four.txt --lmax 1 && irf fit four.txt --lmax 1 --errors --absolute-sigma");
}

static void the_error_map_replaces_a_convergence_of_one_step(void **state)
{
    (void)state;
    need_program("gnuplot");
    const program_run run =
        run_expecting(0, FIT "--signal 2 -o out.txt --plot sheet.svg && cat sheet.svg");
    assert_mentions(run.out, "Standard error");
    assert_mentions(run.out, "noise");
    assert_null(strstr(run.out, "Convergence"));
    run_expecting(1, "grep errors out.txt");
}

/* A degree's noise is 2 l + 1 variances, over 4 pi. */
static void the_noise_level_is_the_same_from_errors_and_from_draws(void **state)
{
    (void)state;
    need_program("gnuplot");
    for (int has_draws = 0; has_draws < 2; has_draws++) {
        run_expecting(0,
                      FIT "--field a --absolute-sigma %s -o out.h5 && irf plot out.h5 -o out.svg "
                          "--keep-script && sed -n '/^.spectrum /,/^END/p' out.dat >spectrum",
                      has_draws ? "--draws 100" : "--errors");
        const number_table spectrum = read_numbers("spectrum");
        assert_near(pow(10, spectrum.rows[4][2]) * 4 * M_PI * information / 9, 1,
                    has_draws ? 4 * sqrt(2.0 / 900) : 1e-6);
        free(spectrum.rows);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(errors_follow_the_scatter_or_the_sigma),
        cmocka_unit_test(a_prior_makes_the_wiener_filter),
        cmocka_unit_test(a_bad_prior_is_refused_with_its_line),
        cmocka_unit_test(draws_give_the_deviation_at_each_point),
        cmocka_unit_test(errors_from_draws_say_how_good_they_are),
        cmocka_unit_test(deviations_of_a_vector_are_east_and_then_north),
        cmocka_unit_test(the_seed_fixes_the_draws),
        cmocka_unit_test(errors_that_cannot_be_had_are_refused),
        cmocka_unit_test(the_error_map_replaces_a_convergence_of_one_step),
        cmocka_unit_test(the_noise_level_is_the_same_from_errors_and_from_draws),
    };
    return cmocka_run_group_tests(tests, prepare, leave_scratch_folder);
}

/* That each option of fit, synth, convert and sample has the effect that it promises. */
#include "tables.h"

static int prepare(void **state)
{
    const int status = enter_scratch_folder(state);
    write_known_table("in.txt", 300, 1, 0);
    write_known_table("noisy.txt", 300, 1, 0.3);
    FILE *file = begin_table("known.sh", "0 0 3 0\n1 0 0 0");
    (void)fprintf(file, "1 1 %.17g 0\n2 0 0 0\n2 1 0 %.17g\n2 2 0 0\n", 1 / sqrt(3), 2 / sqrt(15));
    end_table(file);
    return status;
}

static void every_method_and_partition_gives_the_same_fit(void **state)
{
    (void)state;
    static const char *const cases[][2] = {
        {"--method direct", "\"method\": \"direct\""},
        {"--method diagonal", "\"method\": \"diagonal\""},
        {"--method inverse-density", "\"method\": \"inverse-density\""},
        {"--method order-blocks", "\"method\": \"order-blocks\""},
        {"--method irf-passes", "\"method\": \"irf-passes\""},
        {"--partition 1 --engine rings", "\"partition\": \"degree\""},
        {"--partition 4 --engine dense", "\"partition\": \"order-wrap\""},
        {"--partition patches", "\"engine\": \"dense\""},
        {"--partition 2 --passes 40", "\"stop_reason\": \"passes\", \"iterations\": 40"},
    };
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        assert_mentions(
            run_expecting(0, "irf fit in.txt --lmax 6 %s -o out.sh --json", cases[i][0]).err,
            cases[i][1]);
        assert_known_field("out.sh", 1, 1e-10);
    }
}

static void an_unconverged_estimate_is_written_and_marked(void **state)
{
    (void)state;
    static const char fit[] = "irf fit noisy.txt --lmax 12 --method diagonal";
    assert_mentions(run_expecting(3, "%s --max-iterations 2 -o limit.h5", fit).err,
                    "not converged");
    assert_mentions(run_expecting(0, "irf convert limit.h5 --lmax 3 -o limit.sh").err, "converge");
    assert_mentions(run_expecting(0, "irf synth limit.sh --grid 90").err, "converge");
    const double loose = json_number(run_expecting(0, "%s --tol 1e-4 --json", fit), "iterations");
    assert_true(loose < json_number(run_expecting(0, "%s --json", fit), "iterations"));
}

/* At lmax 0 the fit is sum(w g) / (sum(w) + 4 pi ridge). */
static void weights_sigmas_and_ridge_give_the_weighted_mean(void **state)
{
    (void)state;
    end_table(begin_table("two.txt", "100 10 1 2\n200 -20 6 0.5"));
    static const char fit[] = "irf fit two.txt --lmax 0 -o out.sh --json --columns lon,lat,value";
    const program_run run = run_expecting(0, "%s,weight", fit);
    assert_near(coefficient("out.sh", 0, 0, 0), 2, 1e-12);
    assert_near(json_number(run, "rms_residual"), 2, 1e-12);
    run_expecting(0, "%s,sigma", fit);
    assert_near(coefficient("out.sh", 0, 0, 0), 24.25 / 4.25, 1e-12);
    run_expecting(0, "%s --ridge 0.25", fit);
    assert_near(coefficient("out.sh", 0, 0, 0), 7 / (2 + M_PI), 1e-12);
}

/* Over the sphere, which is what cross-validation aims to lower. */
static double mean_square_error(const char *path)
{
    const number_table fit = read_numbers(path), truth = read_numbers("known.sh");
    double sum = 0;
    for (size_t i = 0; i < fit.count; i++)
        for (size_t column = 2; column < 4; column++)
            sum += pow(fit.rows[i][column] - (i < truth.count ? truth.rows[i][column] : 0), 2);
    free(fit.rows);
    free(truth.rows);
    return sum;
}

static void automatic_smoothing_comes_nearer_the_truth(void **state)
{
    (void)state;
    run_expecting(0, "irf fit noisy.txt --lmax 12 -o raw.sh");
    const double smooth = json_number(
        run_expecting(0, "irf fit noisy.txt --lmax 12 --smooth auto -o auto.sh --json"), "smooth");
    assert_at_most(mean_square_error("auto.sh"), mean_square_error("raw.sh") / 2);
    run_expecting(0, "irf fit noisy.txt --lmax 12 --smooth %.17g -o again.sh", smooth);
    assert_same_coefficients("again.sh", "auto.sh", 1e-10);
}

static void residuals_are_data_minus_fit_for_each_signal(void **state)
{
    (void)state;
    end_table(begin_table("pair.txt", "100 10 1 1e200 1\n50 0 nan 0 1\n200 -20 6 -4e200 4"));
    const program_run run = run_expecting(0, "irf fit pair.txt --lmax 0 --residuals residuals.txt "
                                             "--columns lon,lat,value,value,weight");
    assert_mentions(run.err, "RMS residual  2");
    assert_mentions(run.err, "2e+200");
    const number_table table = read_numbers("residuals.txt");
    assert_int_equal(table.count, 2);
    assert_near(table.rows[0][0], 100, 1e-12);
    assert_near(table.rows[0][2], -4, 1e-11);
    assert_near(table.rows[1][3], -1e200, 1e189);
    free(table.rows);
}

static void assert_known_values(const char *path, size_t count)
{
    const number_table table = read_numbers(path);
    assert_int_equal(table.count, count);
    for (size_t i = 0; i < count; i++) {
        const double *row = table.rows[i];
        assert_near(row[2], known_field(direction_at(row[0], row[1])), 1e-11);
    }
    free(table.rows);
}

static void synth_evaluates_on_grids_and_at_points(void **state)
{
    (void)state;
    run_expecting(0, "irf synth known.sh --grid 30 -o cells.csv");
    assert_known_values("cells.csv", 72);
    run_expecting(0, "irf synth known.sh --grid 30 --nodes >nodes.txt");
    assert_known_values("nodes.txt", 91);
    const number_table cells = read_numbers("cells.csv"), nodes = read_numbers("nodes.txt");
    assert_near(cells.rows[0][0], 15, 1e-12);
    assert_near(cells.rows[0][1], 75, 1e-12);
    assert_near(nodes.rows[90][0], 360, 1e-12);
    assert_near(nodes.rows[90][1], -90, 1e-12);
    free(cells.rows);
    free(nodes.rows);
    assert_mentions(run_expecting(0, "irf synth known.sh --grid 50").err, "step is 45");
    run_expecting(0, "irf synth known.sh --points noisy.txt -o values.txt");
    assert_known_values("values.txt", 300);
}

static void commands_chain_through_every_format(void **state)
{
    (void)state;
    run_expecting(0,
                  "irf sample random --samples 200 --angles rad | irf synth known.sh --points - "
                  "--format hdf5 | irf fit - --lmax 3 --format hdf5 | irf convert - -o a.fits && "
                  "irf convert a.fits -o out.sh");
    assert_known_field("out.sh", 1, 1e-11);
}

/* f = x has Schmidt C11 = 1, and ortho C11 = sqrt(4 pi / 3). */
static void conventions_are_applied_and_carried(void **state)
{
    (void)state;
    run_expecting(0, "irf fit in.txt --lmax 2 --norm schmidt --csphase -o schmidt.sh");
    assert_near(coefficient("schmidt.sh", 1, 1, 0), -1, 1e-11);
    run_expecting(0, "irf synth schmidt.sh --grid 60 -o values.txt");
    assert_known_values("values.txt", 18);
    run_expecting(0, "irf convert schmidt.sh --norm ortho -o ortho.sh");
    assert_near(coefficient("ortho.sh", 1, 1, 0), sqrt(4 * M_PI / 3), 1e-11);

    run_expecting(0, "grep -v '#' schmidt.sh >bare.sh && "
                     "irf convert bare.sh --norm schmidt --csphase --to-norm 4pi -o out.sh");
    assert_known_field("out.sh", 1, 1e-11);
    run_expecting(0, "irf convert bare.sh --norm schmidt --csphase -o bare.h5 && "
                     "irf convert bare.h5 -o out.sh");
    assert_known_field("out.sh", 1, 1e-11);

    run_expecting(1, "irf synth schmidt.sh --norm ortho --grid 60");
    assert_mentions(run_expecting(0, "irf fit in.txt --lmax 2 --norm schmidt -o out.h5").err,
                    "only to real text");
}

static void truncation_keeps_the_low_degrees_of_every_signal(void **state)
{
    (void)state;
    run_expecting(0, "awk 'NR > 1 {print $0, $3}' in.txt | irf fit - --columns lon,lat,value,value "
                     "--lmax 4 -o two.h5 && irf synth two.h5 --lmax 1 --grid 60 -o low.txt");
    const number_table table = read_numbers("low.txt");
    assert_int_equal(table.count, 18);
    for (size_t i = 0; i < table.count; i++)
        for (size_t column = 2; column < 4; column++)
            assert_near(table.rows[i][column],
                        3 + direction_at(table.rows[i][0], table.rows[i][1]).x, 1e-11);
    free(table.rows);
}

static void sample_follows_its_options(void **state)
{
    (void)state;
    assert_mentions(run_expecting(0, "irf sample healpix --samples 1000").err, "972");
    run_expecting(0, "irf sample random --samples 9 --seed 5 >a && "
                     "irf sample random --samples 9 --seed 5 | cmp - a && "
                     "! irf sample random --samples 9 --seed 6 | cmp - a");
    assert_near(
        json_number(run_expecting(0, "irf sample optimal --samples 450 --bandlimit 15 --json"),
                    "samples"),
        450, 0);
    run_expecting(0, "irf sample orbit --samples 5000 --inclination 40 -o orbit.txt");
    const number_table table = read_numbers("orbit.txt");
    double highest = 0;
    for (size_t i = 0; i < table.count; i++)
        highest = fmax(highest, table.rows[i][1]);
    assert_near(highest, 40, 0.1);
    free(table.rows);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_method_and_partition_gives_the_same_fit),
        cmocka_unit_test(an_unconverged_estimate_is_written_and_marked),
        cmocka_unit_test(weights_sigmas_and_ridge_give_the_weighted_mean),
        cmocka_unit_test(automatic_smoothing_comes_nearer_the_truth),
        cmocka_unit_test(residuals_are_data_minus_fit_for_each_signal),
        cmocka_unit_test(synth_evaluates_on_grids_and_at_points),
        cmocka_unit_test(commands_chain_through_every_format),
        cmocka_unit_test(conventions_are_applied_and_carried),
        cmocka_unit_test(truncation_keeps_the_low_degrees_of_every_signal),
        cmocka_unit_test(sample_follows_its_options),
    };
    return cmocka_run_group_tests(tests, prepare, leave_scratch_folder);
}

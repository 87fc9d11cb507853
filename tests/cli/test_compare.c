/* irf compare, as a user runs it. */
#include "experiments/compare/printout.h"
#include "experiments/record.h"
#include "experiments/statistics.h"
#include "support/program.h"

#define SMALL "irf compare --sampler random --samples 150 --bandlimit 6"

/* The numbers of the table's row that starts with `label`. A range gives its lower end. */
static void read_row(const char *table, const char *label, double *numbers, size_t count)
{
    char start[32];
    (void)snprintf(start, sizeof start, "\n%s ", label);
    const char *at = strstr(table, start);
    require(at, "no row %s in:\n%s", label, table);
    at += strlen(start);
    for (size_t i = 0; i < count; i++) {
        at += strspn(at, " ~");
        numbers[i] = *at == '-' ? NAN : strtod(at, NULL);
        at += strcspn(at, " \n");
    }
}

static size_t curve_length(const char *path, const char *dataset)
{
    irf_hdf5 *file = irf_hdf5_open(path);
    const size_t length = irf_hdf5_get_shape(file, dataset).rows;
    irf_hdf5_close(file);
    return length;
}

/* The radius 0.587432 is that of an independent model. */
static void the_table_gives_the_papers_first_panel(void **state)
{
    (void)state;
    const program_run run =
        run_expecting(0, "irf compare --sampler equiangular --samples 1000 --bandlimit 15 -o a");
    assert_mentions(run.err, "the nearest count is 991");
    double row[8];
    read_row(run.out, "1 degree", row, 8);
    assert_near(row[0], 15, 0);
    assert_near(row[1], 29, 0);
    assert_near(row[2], 59, 4);
    assert_near(row[3], ceil(log(1e-13) / log(0.587432)), 0);
    assert_near(row[4], 0.587432, 0.02 * 0.587432);
    assert_near(row[5], 0.587432, 1e-4);
    assert_at_most(row[6], 1e-13);
    assert_true(row[7] > 0);
    assert_int_equal(curve_length("a/compare.h5", "/trial0/partition1/eps_max"), row[2]);
    read_row(run.out, "4 order-wrap", row, 4);
    assert_true(row[0] == 15 && row[1] == 15 && row[2] == 1 && row[3] == 1);
    assert_mentions(run.out, "Fewest passes: order, with 1, as many as order-wrap.\n");
    need_program("gnuplot");
    run_expecting(0, "head -c 4 a/compare.png | grep -q PNG && irf plot a/compare.h5 -o again.svg "
                     "&& cmp again.svg a/compare.svg");
}

static void trials_give_the_median_and_spread_of_the_file(void **state)
{
    (void)state;
    enum { TRIALS = 5 };
    const program_run run = run_expecting(0, SMALL " --partitions patches,2 --trials 5 --seed 11");
    irf_hdf5 *file = irf_hdf5_open("compare.h5");
    double passes[TRIALS], row[6], other[6];
    for (int trial = 0; trial < TRIALS; trial++) {
        const irf_path name = irf_trial_name(trial);
        passes[trial] = irf_recorded_passes(file, name.text, 1);
        assert_int_equal(irf_hdf5_get_integer(file, irf_panel_path(name.text, "").text, "seed"),
                         11 + trial);
    }
    assert_true(irf_hdf5_has(file, "/trial4/patches/residual_norm", NULL));
    assert_false(irf_hdf5_has(file, "/trial0/partition1", NULL));
    assert_true(irf_hdf5_get_real(file, "/trial0/partition2", "spectral_radius") !=
                irf_hdf5_get_real(file, "/trial1/partition2", "spectral_radius"));
    assert_ok(irf_hdf5_status(file, NULL));
    irf_hdf5_close(file);

    const irf_spread spread = irf_spread_of(passes, TRIALS);
    read_row(run.out, "2 degree-pair", row, 6);
    read_row(run.out, "patches", other, 6);
    assert_near(row[2], spread.median, 0);
    assert_near(row[3], spread.lower_quartile, 0);
    assert_near(row[4], spread.minimum, 0);
    assert_near(row[5] + other[5], 100, 0);
    assert_mentions(run.out, other[2] < row[2] ? "passes: patches" : "passes: degree-pair");
    assert_mentions(run.out, "--trials 30");
}

static void thirty_trials_give_an_interval(void **state)
{
    (void)state;
    const program_run run = run_expecting(0, SMALL " --partitions 4 --trials 30");
    irf_hdf5 *file = irf_hdf5_open("compare.h5");
    double passes[30], row[7];
    for (int trial = 0; trial < 30; trial++)
        passes[trial] = irf_recorded_passes(file, irf_trial_name(trial).text, 3);
    irf_hdf5_close(file);
    (void)irf_spread_of(passes, 30);
    read_row(run.out, "4 order-wrap", row, 7);
    assert_near(row[6], passes[9], 0);
    assert_null(strstr(run.out, "--trials"));
}

static void the_quickest_is_recommended_and_the_fewest_passes_named(void **state)
{
    (void)state;
    irf_comparison comparison = {
        .count = 3,
        .contenders = {
            {.partition = 0, .block_count = 6, .passes.median = 40, .seconds_to_tolerance = 7},
            {.partition = 2, .block_count = 11, .passes.median = 50, .seconds_to_tolerance = 1},
            {.partition = 5, .block_count = 1, .passes.median = 1, .seconds_to_tolerance = 0.1}}};
    char text[2048];
    FILE *stream = fmemopen(text, sizeof text, "w");
    require(stream, "no stream");
    irf_print_comparison(stream, &(irf_comparison_request){.points_name = "own", .trials = 1},
                         &comparison);
    assert_int_equal(fclose(stream), 0);
    assert_mentions(text, "Fewest passes: degree, with 40 against 50 for order.\n");
    assert_mentions(text, "--partition order, the quickest, in 1 s against 7 s for degree.\n");
    comparison.contenders[1].seconds_to_tolerance = INFINITY;
    assert_int_equal(irf_recommend(&comparison)->partition, 0);
}

static void a_users_points_give_what_their_sampler_does(void **state)
{
    (void)state;
    double sampled[6], own[6];
    read_row(run_expecting(0, SMALL " --partitions 3 --engine dense").out, "3 order", sampled, 6);
    run_expecting(0, "irf sample random --samples 150 -o 'my `points`.txt'");
    const program_run run = run_expecting(
        0, "irf compare --points 'my `points`.txt' --lmax 5 --partitions order --engine rings");
    assert_mentions(run.out, "my `points`.txt: 150 samples, L = 6");
    read_row(run.out, "3 order", own, 6);
    assert_near(own[2], sampled[2], 1);
    assert_near(own[5], sampled[5], 1e-4);
    need_program("gnuplot");
    run_expecting(0, "grep -q 'my `points`.txt' compare.svg");
}

/* The rate of the errors and the radius are found apart, on both components. */
static void spin_runs_at_its_own_predicted_rate_on_both_engines(void **state)
{
    (void)state;
    double scalar[7], dense[7], rings[7];
    read_row(run_expecting(0, SMALL " --partitions 1").out, "1 degree", scalar, 7);
    for (int spin = 1; spin <= 2; spin++) {
        const char *command = SMALL " --partitions 1 --spin";
        read_row(run_expecting(0, "%s %d --engine dense", command, spin).out, "1 degree", dense, 7);
        const program_run run = run_expecting(0, "%s %d --engine rings", command, spin);
        assert_mentions(run.out, spin == 1 ? "L = 6, spin 1," : "L = 6, spin 2,");
        read_row(run.out, "1 degree", rings, 7);
        assert_at_most(dense[6], 1e-13);
        assert_near(dense[4], dense[5], 0.03 * dense[5]);
        assert_near(rings[5], dense[5], 1e-4);
        assert_true(fabs(dense[5] - scalar[5]) > 1e-3);
        assert_int_equal(curve_length("compare.h5", "/trial0/coefficients"), 2 * 36);
    }
    assert_mentions(run_expecting(0, SMALL " --spin 1 --partitions all").out, "whole");
    assert_mentions(run_expecting(1, SMALL " --spin 1 --partitions patches").err, "takes no spin");
}

/* With their quadrature weights the harmonics are orthogonal on these six points. */
static void weights_are_used(void **state)
{
    (void)state;
    run_expecting(0, "printf 'x,y,z,weight\\n1,0,0,1\\n-1,0,0,1\\n0,1,0,1\\n0,-1,0,1\\n0,0,-1,1\\n"
                     "0,0,1,0.5\\n0,0,1,0.5\\n' > w.csv && cut -d, -f1-3 w.csv > plain.csv");
    const char *command = "irf compare --bandlimit 2 --partitions 1 --json --points";
    assert_near(json_number(run_expecting(0, "%s w.csv", command), "passes"), 1, 0);
    assert_true(json_number(run_expecting(0, "%s plain.csv", command), "passes") > 5);
}

static void passes_is_exact_and_a_cap_is_reported(void **state)
{
    (void)state;
    run_expecting(0, SMALL " --partitions whole --passes 7");
    assert_int_equal(curve_length("compare.h5", "/trial0/whole/eps_max"), 7);
    const program_run run =
        run_expecting(0, SMALL " --partitions 1,whole --max-passes 3 --trials 2");
    assert_mentions(run.out, "degree did not reach the tolerance in 3 passes, in 2 of 2 trials");
    assert_mentions(run.out, "--partition degree, by its predicted passes");
}

static void every_partition_runs_down_to_one_coefficient(void **state)
{
    (void)state;
    for (int bandlimit = 1; bandlimit <= 2; bandlimit++)
        assert_mentions(run_expecting(0,
                                      "irf compare --sampler fibonacci --samples 20 --bandlimit %d "
                                      "--partitions all --trials 2",
                                      bandlimit)
                            .out,
                        "Recommended");
}

/* Five rings cannot determine six degrees, however many points they hold. */
static void undetermined_points_are_refused(void **state)
{
    (void)state;
    static const char *const requests[] = {"--sampler random --samples 20",
                                           "--sampler gauss --samples 45"};
    for (size_t i = 0; i < 2; i++) {
        const program_run run = run_expecting(1, "irf compare %s --bandlimit 6", requests[i]);
        assert_mentions(run.err, "lower --bandlimit");
        assert_string_equal(run.out, "");
        assert_false(path_exists("compare.h5"));
    }
}

/* Barely enough random points put the rate too near 1 for the estimate to find. */
static void a_prediction_that_did_not_settle_is_marked(void **state)
{
    (void)state;
    const char *command = "irf compare --sampler random --bandlimit 17 --partitions 4 --passes 2";
    assert_mentions(run_expecting(0, "%s --samples 320", command).out, "did not settle");
    assert_null(strstr(run_expecting(0, "%s --samples 2000", command).out, "did not settle"));
}

static void mistakes_are_bad_usage(void **state)
{
    (void)state;
    static const char *const mistakes[][2] = {
        {SMALL " --partitions 1,pathces", "patches"},
        {SMALL " --partitions 1,degree", "twice"},
        {SMALL " --partitions 1,", "partition"},
        {SMALL " --partitions 5", "partition"},
        {SMALL " --points p.txt", "--points"},
        {SMALL " --spin 3", "--spin"},
        {SMALL " --trials 0", "--trials"},
        {SMALL " --passes 3 --max-passes 4", "--max-passes"},
        {"irf compare --sampler random --bandlimit 6", "--samples"},
        {"irf compare --sampler random --samples 90", "--bandlimit"},
    };
    for (size_t i = 0; i < sizeof mistakes / sizeof *mistakes; i++)
        assert_mentions(run_expecting(2, "%s", mistakes[i][0]).err, mistakes[i][1]);
    assert_false(path_exists("compare.h5"));
}

static void the_points_are_never_replaced(void **state)
{
    (void)state;
    run_expecting(0, "irf sample random --samples 99 -o compare.h5 && cp compare.h5 kept.h5");
    run_expecting(1, "irf compare --points compare.h5 --bandlimit 3");
    run_expecting(0, "cmp compare.h5 kept.h5");
}

static void without_gnuplot_the_table_and_the_file_still_come(void **state)
{
    (void)state;
    const program_run run = run_expecting(0, "PATH=/nonexistent \"$IRF_PROGRAM\" compare "
                                             "--sampler healpix --samples 48 --bandlimit 3");
    assert_mentions(run.out, "Recommended");
    assert_mentions(run.err, "gnuplot");
    assert_true(path_exists("compare.h5"));
}

static void a_damaged_result_file_is_not_drawn(void **state)
{
    (void)state;
    need_program("gnuplot");
    static const char *const kinds[] = {"paper", "compare", "unheard-of"};
    for (size_t i = 0; i < sizeof kinds / sizeof *kinds; i++) {
        irf_hdf5 *file = irf_hdf5_create();
        irf_hdf5_set_text(file, "/", "experiment", kinds[i]);
        assert_ok(irf_hdf5_save(file, "empty.h5", NULL));
        irf_hdf5_close(file);
        assert_mentions(run_expecting(1, "irf plot empty.h5 -o empty.png").err, "empty.h5");
        assert_false(path_exists("empty.png"));
    }
}

#define IN_SCRATCH(test)                                                                           \
    cmocka_unit_test_setup_teardown(test, enter_scratch_folder, leave_scratch_folder)

int main(void)
{
    const struct CMUnitTest tests[] = {
        IN_SCRATCH(the_table_gives_the_papers_first_panel),
        IN_SCRATCH(trials_give_the_median_and_spread_of_the_file),
        IN_SCRATCH(thirty_trials_give_an_interval),
        cmocka_unit_test(the_quickest_is_recommended_and_the_fewest_passes_named),
        IN_SCRATCH(a_users_points_give_what_their_sampler_does),
        IN_SCRATCH(spin_runs_at_its_own_predicted_rate_on_both_engines),
        IN_SCRATCH(weights_are_used),
        IN_SCRATCH(passes_is_exact_and_a_cap_is_reported),
        IN_SCRATCH(every_partition_runs_down_to_one_coefficient),
        IN_SCRATCH(undetermined_points_are_refused),
        IN_SCRATCH(a_prediction_that_did_not_settle_is_marked),
        IN_SCRATCH(mistakes_are_bad_usage),
        IN_SCRATCH(the_points_are_never_replaced),
        IN_SCRATCH(without_gnuplot_the_table_and_the_file_still_come),
        IN_SCRATCH(a_damaged_result_file_is_not_drawn),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

/* Every study in quick mode, run as a user would, and what its file must show. */
#include "support/program.h"

#include "base/memory.h"
#include "experiments/studies/evidence.h"
#include "experiments/studies/notebook.h"
#include "support/failing_allocation.h"

#include <hdf5.h>
#include <stdio.h>

enum { MOST_ROWS = 20000, MOST_COLUMNS = 6 };

/* Columns by name, apart from the studies' own reader. */
typedef struct table {
    size_t count;
    double (*columns)[MOST_ROWS];
} table;

static table read_table(const char *study, const char *name, const char *column_names)
{
    static double storage[2][MOST_COLUMNS][MOST_ROWS];
    static int turn; /* a test may hold two tables */
    turn = !turn;
    char path[128], column[32];
    (void)snprintf(path, sizeof path, "results/%s.h5", study);
    irf_hdf5 *file = irf_hdf5_open(path);
    table result = {0, storage[turn]};
    for (int j = 0, used = 0; sscanf(column_names, "%31s%n", column, &used) == 1; j++) {
        column_names += used;
        (void)snprintf(path, sizeof path, "/%s/%s", name, column);
        irf_hdf5_shape shape;
        double *values = irf_hdf5_get(file, path, IRF_HDF5_REAL, &shape);
        require(values && shape.rows > 0 && shape.rows <= MOST_ROWS, "%s has no %s", study, path);
        memcpy(result.columns[j], values, shape.rows * sizeof *values);
        result.count = shape.rows;
        irf_release(values);
    }
    irf_hdf5_close(file);
    return result;
}

static int run_all(void **state)
{
    if (enter_scratch_folder(state) != 0)
        return -1;
    return run_shell("irf study all --quick > findings.txt").status;
}

static void each_leaves_a_finding_and_a_figure(void **state)
{
    (void)state;
    size_t count = 0;
    for (const char *name; (name = irf_study_name(count)); count++)
        run_expecting(0, "grep -q '^%s: .*[0-9]' findings.txt", name);
    assert_int_equal(count, 8);
    run_expecting(1, "grep -wi 'nan\\|inf' findings.txt");
    need_program("gnuplot");
    for (size_t i = 0; i < count; i++)
        run_expecting(0, "grep -qF '%s' plots/%s.svg && test -s plots/%s.png",
                      irf_study_question(i), irf_study_name(i), irf_study_name(i));
    run_expecting(0,
                  "irf plot results/ensemble.h5 -o again.svg && cmp again.svg plots/ensemble.svg");
}

static void rates_agree_with_the_radius(void **state)
{
    (void)state;
    const table rates = read_table("rates", "rates", "radius observed_rate matrix_free late_rate");
    int measured[2] = {0, 0};
    for (size_t i = 0; i < rates.count; i++) {
        const double radius = rates.columns[0][i], observed = rates.columns[1][i];
        assert_true(radius >= 0 && radius < 1);
        if (radius > 0)
            assert_near(rates.columns[3][i], radius, 0.02 * radius);
        if (isnan(observed))
            continue;
        assert_near(observed, radius, 0.02 * radius);
        measured[rates.columns[2][i] != 0]++;
    }
    assert_int_equal(rates.count, IRF_PANEL_COUNT * IRF_STUDY_PARTITION_COUNT + IRF_CHOICE_COUNT);
    assert_true(measured[0] >= 12 && measured[1] >= 1);
}

static void coupling_has_its_closed_forms(void **state)
{
    (void)state;
    const table maps = read_table("coupling", "maps", "sampler partition blocks strongest radius");
    int two_blocks = 0;
    for (size_t i = 0; i < maps.count; i++) {
        const double sampler = maps.columns[0][i], strongest = maps.columns[3][i];
        assert_true(strongest >= 0 && strongest < 1);
        /* Rings of 2L - 1 points or more keep the orders orthogonal. */
        if ((sampler == IRF_ON_EQUIANGULAR || sampler == IRF_ON_GAUSS) &&
            maps.columns[1][i] == IRF_BY_ORDER)
            assert_at_most(strongest, 1e-13);
        if (maps.columns[2][i] == 2) {
            assert_near(strongest * strongest, maps.columns[4][i], 1e-12);
            two_blocks++;
        }
    }
    assert_int_equal(two_blocks, 7);
    const table pairs = read_table("coupling", "pairs", "partition other_block coupling");
    for (size_t i = 0; i < pairs.count; i++)
        if (pairs.columns[0][i] == IRF_BY_ADAPTIVE_PATCHES && pairs.columns[1][i] == 0)
            assert_at_most(pairs.columns[2][i], 1e-9);
}

static void ensemble_evidence_is_that_of_the_trials(void **state)
{
    (void)state;
    irf_ensemble_evidence evidence;
    assert_ok(irf_read_ensemble_evidence(".", &evidence, NULL));
    const table trials = read_table("ensemble", "trials", "passes");
    assert_true(evidence.present && evidence.bandlimit == 6 && evidence.samples == 144);
    assert_int_equal(trials.count, evidence.trials * IRF_STUDY_PARTITION_COUNT);
    const table wins = read_table("ensemble", "wins", "among_choices");
    double all_wins = 0;
    for (int choice = 0; choice < IRF_CHOICE_COUNT; choice++) {
        const irf_interval ratio = evidence.against_choice_1[choice].ratio;
        int below = 0, above = 0, alone = 0, alone_or_tied = 0, under_ratio = 0, over_ratio = 0;
        for (size_t i = 0; i < trials.count; i += IRF_STUDY_PARTITION_COUNT) {
            const double *passes = trials.columns[0] + i;
            double rivals = INFINITY;
            for (int other = 0; other < IRF_CHOICE_COUNT; other++)
                rivals = other == choice ? rivals : fmin(rivals, passes[other]);
            alone += passes[choice] < rivals;
            alone_or_tied += passes[choice] <= rivals;
            below += passes[choice] < evidence.passes[choice].median;
            above += passes[choice] > evidence.passes[choice].median;
            under_ratio += passes[choice] / passes[0] < ratio.median;
            over_ratio += passes[choice] / passes[0] > ratio.median;
        }
        assert_true(2 * below <= evidence.trials && 2 * above <= evidence.trials);
        assert_true(2 * under_ratio <= evidence.trials && 2 * over_ratio <= evidence.trials);
        assert_true(evidence.passes[choice].low < evidence.passes[choice].high);
        assert_true(choice == 0 ? ratio.low == 1 && ratio.high == 1 : ratio.low < ratio.high);
        assert_true(wins.columns[0][choice] >= alone && wins.columns[0][choice] <= alone_or_tied);
        all_wins += wins.columns[0][choice];
    }
    assert_near(all_wins, evidence.trials, 1e-12);
}

static void oversampling_shows_both_readings(void **state)
{
    (void)state;
    irf_oversampling_evidence evidence;
    assert_ok(irf_read_oversampling_evidence(".", &evidence, NULL));
    assert_int_equal(evidence.trend_count, 8);
    const irf_oversampling_trend *random = &evidence.trends[IRF_ON_RANDOM];
    assert_true(random->first_ratio < 1.2 && random->last_ratio == 16);
    assert_true(random->falls > 5 * random->rises);
    assert_at_most(random->last_passes[0].median, 40);

    /* More points on the same rings leave degrees coupled, and part the orders. */
    const irf_oversampling_trend *same = &evidence.trends[IRF_ON_OPTIMAL];
    const irf_oversampling_trend *larger = &evidence.trends[IRF_ON_OPTIMAL_LARGER];
    assert_string_equal(larger->sampler, "optimal-larger");
    assert_near(same->last_passes[IRF_BY_ORDER].median, 1, 0);
    assert_true(larger->last_passes[IRF_BY_DEGREE].median <
                same->last_passes[IRF_BY_DEGREE].median);

    /* 37 equiangular points lie at 5 latitudes, too few for L = 6; 56 lie at 6. */
    const table summary = read_table("oversampling", "summary", "samples median");
    assert_true(summary.columns[0][0] == 37 && isnan(summary.columns[1][0]));
    assert_near(evidence.trends[IRF_ON_EQUIANGULAR].first_ratio, 56.0 / 36, 1e-15);
}

static void bandlimit_runs_arrive_or_are_marked(void **state)
{
    (void)state;
    const table runs =
        read_table("bandlimit", "runs", "sampler sets accelerated passes eps_max capped");
    assert_int_equal(runs.count, 3 * 3 * IRF_CHOICE_COUNT * 2);
    int capped = 0;
    for (size_t i = 0; i < runs.count; i++) {
        const double passes = runs.columns[3][i];
        const bool random = runs.columns[0][i] == IRF_ON_RANDOM,
                   accelerated = runs.columns[2][i] == 1;
        assert_true(passes >= 1 && passes <= 40 && (runs.columns[1][i] > 1) == random);
        if (runs.columns[5][i] == 1) {
            assert_true(random && !accelerated && passes == 40 && runs.columns[4][i] > 1e-8);
            capped++;
        } else {
            assert_at_most(runs.columns[4][i], 1e-8);
        }
    }
    assert_true(capped >= IRF_CHOICE_COUNT);
}

static void noise_ends_at_least_squares(void **state)
{
    (void)state;
    const table limits =
        read_table("noise", "limits", "aliasing level final_error least_squares expected");
    assert_int_equal(limits.count, 20);
    for (size_t i = 0; i < limits.count; i++) {
        const double least_squares = limits.columns[3][i];
        assert_near(limits.columns[2][i], least_squares, 1e-4 * least_squares);
        assert_true(least_squares < 2 * limits.columns[1][i]);
        assert_true(least_squares > 0.01 * limits.columns[1][i]);
        /* 72 complex errors give an RMS to about 10%. */
        if (limits.columns[0][i] == 0)
            assert_near(least_squares / limits.columns[4][i], 1, 0.3);
    }
    /* On nearly even points, white noise leaves sqrt(L^2 / M) of itself in the coefficients. */
    const table medians = read_table("noise", "medians", "sampler aliasing gain");
    assert_true(medians.columns[0][2] == IRF_ON_HEALPIX && medians.columns[1][2] == 0);
    const double samples = read_table("noise", "limits", "samples").columns[0][10];
    assert_near(medians.columns[2][2], IRF_QUICK_BANDLIMIT / sqrt(samples), 0.1);
}

static void patches_are_local_and_faster(void **state)
{
    (void)state;
    const table gains = read_table("patches", "gains", "sampler patches adaptive_patches");
    assert_true(gains.columns[0][0] == IRF_ON_RANDOM);
    assert_true(gains.columns[2][0] < gains.columns[1][0] && gains.columns[1][0] < 1);
    assert_true(gains.columns[0][gains.count - 1] == IRF_ON_EQUIANGULAR);
    assert_true(gains.columns[1][gains.count - 1] > 1);

    /* The pixels have equal areas, and a block of L functions holds 1 / L of the whole. */
    const table pixels = read_table("patches", "pixels", "partition share first_share");
    double largest[IRF_STUDY_PARTITION_COUNT] = {0}, first[IRF_STUDY_PARTITION_COUNT] = {0};
    for (size_t i = 0; i < pixels.count; i++) {
        assert_at_most(pixels.columns[1][i], 1 + 1e-12);
        largest[(int)pixels.columns[0][i]] += pixels.columns[1][i] * 3 / (double)pixels.count;
        first[(int)pixels.columns[0][i]] += pixels.columns[2][i] * 3 / (double)pixels.count;
    }
    for (int partition = IRF_BY_ORDER_WRAP; partition < IRF_STUDY_PARTITION_COUNT; partition++)
        assert_near(first[partition], 1.0 / IRF_QUICK_BANDLIMIT, 0.005);
    assert_true(largest[IRF_BY_ORDER_WRAP] < 0.35 && largest[IRF_BY_PATCHES] > 0.7);
}

static void spin_keeps_orders_apart_on_long_rings(void **state)
{
    (void)state;
    const table scenes = read_table("spin", "scenes", "spin sampler");
    const table summary = read_table("spin", "summary", "sampler partition median trials");
    assert_int_equal(scenes.count, 3 * IRF_PANEL_COUNT);
    assert_int_equal(summary.count, scenes.count * IRF_CHOICE_COUNT);
    for (size_t i = 0; i < summary.count; i++) {
        const double sampler = summary.columns[0][i], passes = summary.columns[2][i];
        assert_near(sampler, scenes.columns[1][i / IRF_CHOICE_COUNT], 0);
        assert_true(isfinite(passes) && (summary.columns[3][i] > 1) == (sampler == IRF_ON_RANDOM));
        if (sampler == IRF_ON_EQUIANGULAR)
            assert_true((passes == 1) == (summary.columns[1][i] >= IRF_BY_ORDER));
    }
    assert_near(scenes.columns[0][scenes.count - 1], 2, 0);
}

static void the_seed_fixes_the_bytes(void **state)
{
    (void)state;
    run_expecting(0, "irf study ensemble --quick --seed 1 -o same && "
                     "cmp same/results/ensemble.h5 results/ensemble.h5");
    run_expecting(0, "irf study ensemble --quick --seed 50 -o other > other.txt");
    run_expecting(1, "grep -qFf other.txt findings.txt");
}

static void the_claims_gain_the_evidence(void **state)
{
    (void)state;
    run_expecting(0, "irf reproduce -o claims && cp claims/results/claims.md before.md");
    run_expecting(0, "irf study ensemble --quick -o claims");
    run_expecting(1, "grep -q 144 before.md");
    run_expecting(0, "grep -q 144 claims/results/claims.md");
}

static void bad_requests_are_refused(void **state)
{
    (void)state;
    assert_mentions(run_expecting(2, "irf study ensembel").err, "ensemble");
    assert_mentions(run_expecting(1, "irf study all -o findings.txt").err, "findings.txt");
    const program_run bare =
        run_expecting(0, "PATH=/nowhere \"$IRF_PROGRAM\" study noise --quick -o bare");
    assert_mentions(bare.err, "gnuplot");
    assert_true(path_exists("bare/results/noise.h5") && !path_exists("bare/plots/noise.svg"));
}

static void absent_or_foreign_evidence(void **state)
{
    (void)state;
    irf_ensemble_evidence evidence;
    assert_ok(irf_read_ensemble_evidence("nowhere", &evidence, NULL));
    assert_false(evidence.present);
    irf_error error;
    run_expecting(0, "mkdir -p wrong/results && cp results/noise.h5 wrong/results/ensemble.h5");
    assert_int_not_equal(irf_read_ensemble_evidence("wrong", &evidence, &error), IRF_OK);
    assert_mentions(error.message, "wrong/results/ensemble.h5");
    assert_false(evidence.present);
}

static void remove_later_columns(const char *study, const char *const *names)
{
    char path[64];
    (void)snprintf(path, sizeof path, "old/results/%s.h5", study);
    const hid_t file = H5Fopen(path, H5F_ACC_RDWR, H5P_DEFAULT);
    for (; *names; names++)
        assert_true(H5Ldelete(file, *names, H5P_DEFAULT) >= 0);
    assert_true(H5Fclose(file) >= 0);
}

static void files_without_intervals_are_read_and_drawn(void **state)
{
    (void)state;
    static const char *const summary[] = {"summary/median_low",
                                          "summary/median_high",
                                          "summary/ratio",
                                          "summary/ratio_low",
                                          "summary/ratio_high",
                                          "summary/p_value",
                                          NULL};
    run_expecting(0, "mkdir old && cp -r results old");
    remove_later_columns("ensemble", summary);
    remove_later_columns("noise", (const char *const[]){"medians", NULL});
    irf_ensemble_evidence evidence;
    assert_ok(irf_read_ensemble_evidence("old", &evidence, NULL));
    assert_true(evidence.passes[0].median > 1 && isnan(evidence.passes[0].low));
    need_program("gnuplot");
    run_expecting(0,
                  "irf plot old/results/ensemble.h5 -o old.svg && cmp old.svg plots/ensemble.svg");
    run_expecting(0, "irf plot old/results/noise.h5 -o old.svg && cmp old.svg plots/noise.svg");
}

static int cancel_soon(int done, int total, void *context)
{
    (void)context;
    assert_true(done <= total);
    return done >= 1;
}

static void a_cancelled_study_writes_nothing(void **state)
{
    (void)state;
    const irf_study_options options = {.quick = true, .progress = cancel_soon};
    char finding[IRF_STUDY_TEXT_CAPACITY];
    for (size_t i = 0; irf_study_name(i); i++)
        assert_int_equal(irf_run_study(i, &options, "stopped.h5", finding, NULL), IRF_CANCELLED);
    assert_false(path_exists("stopped.h5"));
}

static irf_status read_and_draw(void *context, irf_error *error)
{
    (void)context;
    irf_ensemble_evidence evidence;
    irf_status status = irf_read_ensemble_evidence(".", &evidence, error);
    if (status != IRF_OK)
        return status;
    irf_hdf5 *file = irf_hdf5_open("results/ensemble.h5");
    irf_figure figure;
    status = irf_draw_study(file, &figure, error);
    irf_figure_release(&figure);
    irf_hdf5_close(file);
    return status;
}

static void reading_survives_failed_allocations(void **state)
{
    (void)state;
    assert_true(fail_each_allocation(read_and_draw, NULL) > 30);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_leaves_a_finding_and_a_figure),
        cmocka_unit_test(rates_agree_with_the_radius),
        cmocka_unit_test(coupling_has_its_closed_forms),
        cmocka_unit_test(ensemble_evidence_is_that_of_the_trials),
        cmocka_unit_test(oversampling_shows_both_readings),
        cmocka_unit_test(bandlimit_runs_arrive_or_are_marked),
        cmocka_unit_test(noise_ends_at_least_squares),
        cmocka_unit_test(patches_are_local_and_faster),
        cmocka_unit_test(spin_keeps_orders_apart_on_long_rings),
        cmocka_unit_test(the_seed_fixes_the_bytes),
        cmocka_unit_test(the_claims_gain_the_evidence),
        cmocka_unit_test(bad_requests_are_refused),
        cmocka_unit_test(absent_or_foreign_evidence),
        cmocka_unit_test(files_without_intervals_are_read_and_drawn),
        cmocka_unit_test(a_cancelled_study_writes_nothing),
        cmocka_unit_test(reading_survives_failed_allocations),
    };
    return cmocka_run_group_tests(tests, run_all, leave_scratch_folder);
}

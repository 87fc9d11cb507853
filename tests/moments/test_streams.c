/* irf accumulate and streamed fits, against fits in memory: test_streams [MPI-EXAMPLE] */
#include "cli/tables.h"
#include "moment_files.h"

static const char *mpi_example;

/* all.txt has four noisy columns and one missing row. Its parts are bands of latitude. */
static void write_parts(void)
{
    write_known_table("noisy.txt", 300, 1, 0.3);
    run_expecting(0, "awk '/^[0-9]/ { print $1, $2, (NR == 7 ? \"nan\" : $3), $3 * $3, NR %% 5, "
                     "1 + NR %% 3 }' noisy.txt > all.txt && split -l 110 all.txt part_ && "
                     "gzip -f part_ab");
}

static void assert_same_tables(const char *path, const char *expected_path, double tolerance)
{
    const number_table got = read_numbers(path), expected = read_numbers(expected_path);
    assert_int_equal(got.count, expected.count);
    assert_true(got.count > 0);
    for (size_t row = 0; row < got.count; row++)
        for (size_t column = 0; column < MOST_COLUMNS; column++)
            assert_near(got.rows[row][column], expected.rows[row][column], tolerance);
    free(got.rows);
    free(expected.rows);
}

static void any_way_through_files_gives_the_fit_in_memory(void **state)
{
    (void)state;
    write_parts();
    const char *const cases[][2] = {{"value,value,value,sigma", "--errors"},
                                    {"re,im,_,weight", "--ridge 2 --degrees even"},
                                    {"east,north,_,_", "--smooth auto"},
                                    {"i,q,u,sigma --pol", "--method irf-passes --partition order"}};
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        const program_run run =
            run_expecting(0,
                          "set -e; c='--columns lon,lat,%s -q'; o='--lmax 6 %s -q'\n"
                          "irf fit all.txt $c $o -o memory.sh --residuals memory.txt\n"
                          "irf fit part_aa part_ab.gz part_ac $c $o --stream -o stream.sh "
                          "--residuals stream.txt\n"
                          "irf accumulate part_ac - $c --lmax 8 -o a.h5 < part_aa\n"
                          "irf accumulate part_ab.gz $c --lmax 7 -o b.h5\n"
                          "irf accumulate b.h5 a.h5 -o - -q | irf fit - $o -o summed.sh --json",
                          cases[i][0], cases[i][1]);
        assert_near(json_number(run, "samples_used"), 299, 0);
        assert_near(json_number(run, "dropped_missing"), 1, 0);
        assert_same_tables("stream.sh", "memory.sh", 1e-11);
        assert_same_tables("summed.sh", "memory.sh", 1e-11);
        assert_same_tables("stream.txt", "memory.txt", 1e-11);
    }
}

static void hemispheres_of_a_planet_keep_their_relief(void **state)
{
    (void)state;
    write_known_table("relief.txt", 2000, 1, 2);
    run_expecting(
        0, "set -e; awk '/^[0-9]/ { printf \"%%s %%s %%.9f\\n\", $1, $2, 3390000 + $3 > "
           "($2 > 0 ? \"north.txt\" : \"south.txt\") }' relief.txt\n"
           "o='--columns lon,lat,value --lmax 20'\n"
           "irf fit north.txt south.txt $o -o memory.sh\n"
           "irf accumulate north.txt $o -o north.h5; irf accumulate south.txt $o -o south.h5\n"
           "irf fit south.h5 north.h5 -o summed.sh\n"
           "for f in memory summed; do grep -v '^ *0[, ]' $f.sh > $f.rest; done");
    assert_same_tables("summed.sh", "memory.sh", 2e-9);
    assert_same_tables("summed.rest", "memory.rest", 1e-13);
    assert_mentions(run_expecting(1, "irf fit north.h5").err, "undetermined");
}

/* More rows than a chunk holds. */
static void hdf5_samples_are_streamed_too(void **state)
{
    (void)state;
    write_known_table("few.txt", 50, 1, 0);
    const program_run run =
        run_expecting(0, "irf fit few.txt --lmax 2 -o known.sh -q && "
                         "irf sample random --samples 270000 -o points.h5 -q && "
                         "irf synth known.sh --points points.h5 -o samples.h5 -q && "
                         "irf fit samples.h5 --lmax 3 --stream --threads 2 -o streamed.sh --json");
    assert_near(json_number(run, "samples_used"), 270000, 0);
    assert_known_field("streamed.sh", 1, 1e-12);
}

static void an_ill_conditioned_stream_is_refined_or_warned_of_or_refused(void **state)
{
    (void)state;
    write_known_table("whole.txt", 3000, 1, 0);
    const char *const fit = "--columns lon,lat,value --lmax 15 --stream -o gap.sh";
    run_expecting(0, "awk '/^[0-9]/ && $2 < 45' whole.txt > gap.txt; "
                     "awk '/^[0-9]/ && $2 < 32' whole.txt > wide.txt");
    program_run run = run_expecting(0, "irf fit gap.txt %s --json", fit);
    assert_true(json_number(run, "refinements") > 0);
    assert_near(json_number(run, "unrefined_error"), 0, 0);
    assert_known_field("gap.sh", 1, 1e-10);
    run = run_expecting(0, "cat gap.txt | irf fit - %s --json", fit);
    assert_mentions(run.err, "could not be refined");
    assert_known_field("gap.sh", 1, json_number(run, "unrefined_error"));
    run = run_expecting(0, "irf fit wide.txt %s --json", fit);
    assert_true(json_number(run, "condition_estimate") > 1e5);
    assert_known_field("gap.sh", 1, 1e-8);
    assert_mentions(run_expecting(1, "cat wide.txt | irf fit - %s", fit).err,
                    "cannot be read again");
    assert_mentions(run_expecting(0, "irf fit whole.txt %s", fit).err, "RMS residual  below ");
}

static void what_cannot_be_done_is_refused(void **state)
{
    (void)state;
    run_expecting(
        0, "set -e; printf 'lon,lat,rain\\n10,20,3\\n40,50,6\\n' > a.csv; cp a.csv copy.csv\n"
           "printf 'lon,lat,snow\\n1,2,3\\n' > snow.csv\n"
           "printf 'lon,lat,east,north\\n1,2,3,4\\n' > wind.csv\n"
           "printf 'lon,lat,rain\\n1,2,3\\n4,5,6\\n7,99,9\\n' > bad.csv\n"
           "for f in a snow wind; do irf accumulate $f.csv --lmax 2 -o $f.h5; done\n"
           "cp a.h5 twin.h5; printf '1 2 3\\n4 5 6\\n' > m.txt");
    const struct {
        int status;
        const char *command, *words;
    } cases[] = {
        {2, "accumulate a.csv ./a.csv --lmax 2 -o new.h5", "the same file"},
        {1, "accumulate a.h5 copy.csv --lmax 2 -o new.h5", "copy.csv under the name a.csv"},
        {1, "accumulate a.h5 twin.h5 -o new.h5", "would count twice"},
        {1, "accumulate a.h5 snow.h5 -o new.h5", "'snow' where a.h5 has 'rain'"},
        {1, "accumulate a.h5 wind.h5 -o new.h5", "same number and kind"},
        {1, "accumulate a.h5 --lmax 3 -o new.h5", "reach lmax 2, not 3"},
        {1, "accumulate bad.csv --lmax 2 -o new.h5", "bad.csv, line 4"},
        {1, "accumulate a.csv absent.csv --lmax 2 -o new.h5", "absent.csv"},
        {1, "accumulate snow.csv --lmax 3 --resume -o a.h5", "is of lmax 2, not 3"},
        {1, "accumulate a.h5 copy.csv --lmax 2 -o a.h5", "give --resume"},
        {1, "spectrum a.h5", "it holds moments"},
        {1, "accumulate m.txt --extent 0,240,30,-30 --registration nodes --lmax 0 -o new.h5",
         "give --weights none"},
        {2, "accumulate a.csv -o new.h5", "--lmax"},
        {2, "accumulate a.csv --lmax 2 -o new.txt", "use .h5"},
        {2, "fit a.h5 --field rain", "the inputs are moments"},
        {1, "fit a.h5 --spin 1", "another kind of field"},
        {2, "fit a.h5 --residuals new.txt", "a second time"},
        {2, "fit - --lmax 0 --stream --residuals new.txt < a.csv", "standard input"},
        {2, "fit a.csv --lmax 0 --stream --residuals new.h5", "anything but a table"},
        {2, "fit a.csv --lmax 0 --stream --passes 2", "--passes needs all"},
        {2, "fit a.csv --lmax 0 --stream --engine dense", "--engine dense needs all"},
        {2, "fit a.csv --lmax 0 --stream --partition patches", "patches needs all"},
        {2, "fit a.csv --lmax 0 --stream --weights area", "--weights area needs all"},
    };
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++)
        assert_mentions(run_expecting(cases[i].status, "irf %s", cases[i].command).err,
                        cases[i].words);
    run_expecting(0, "cmp a.h5 twin.h5 && test ! -e new.h5 && test ! -e new.txt");
}

/* The run waits on a FIFO for its second file, and is killed there. */
static void a_killed_run_loses_only_the_file_that_it_was_on(void **state)
{
    (void)state;
    write_parts();
    const char *const run = "irf accumulate part_aa next part_ac --columns lon,lat,value,_,_,_ "
                            "--lmax 6 -o run.h5";
    run_expecting(0,
                  "mkfifo next; %s & i=0; while [ ! -e run.h5 ] && [ $((i += 1)) -lt 2000 ]; do "
                  "sleep 0.05; done; kill -9 $!; wait; rm next; gzip -dc part_ab.gz > next",
                  run);
    program_run result = run_expecting(0, "irf fit run.h5 --lmax 0 --json");
    assert_near(json_number(result, "samples_used"), 109, 0);
    assert_mentions(result.err, "run.h5 is unfinished");
    result = run_expecting(0, "%s --json", run);
    assert_near(json_number(result, "inputs_skipped"), 1, 0);
    assert_near(json_number(result, "samples_used"), 299, 0);
    result = run_expecting(0, "irf fit run.h5 -o summed.sh -q && irf fit all.txt -o memory.sh -q "
                              "--columns lon,lat,value,_,_,_ --lmax 6");
    assert_string_equal(result.err, "");
    assert_same_tables("summed.sh", "memory.sh", 1e-12);
    result = run_expecting(0, "echo 1 2 3 4 5 6 > more; %s more --resume --json", run);
    assert_near(json_number(result, "inputs_skipped"), 3, 0);
    assert_near(json_number(result, "samples_used"), 300, 0);
    assert_mentions(run_expecting(1, "cat more >> next; %s --resume", run).err, "next has changed");
    assert_near(json_number(run_expecting(0, "%s --json", run), "inputs_skipped"), 0, 0);
}

/* Several chunks, which are kept where they fit and summed where they do not. */
static void samples_that_would_not_fit_are_streamed(void **state)
{
    (void)state;
    need_no_sanitizer();
    const char *const rows = "yes '10 20 3\n40 50 nan\n70 -80 6' | head -n";
    const char *const fit = "--columns lon,lat,value --lmax 0 -o big.sh --json";
    run_expecting(0, "%s 330000 > some.txt; %s 4500000 > big.txt", rows, rows);
    program_run run = run_expecting(0, "cat some.txt | irf fit - %s", fit);
    assert_mentions(run.err, "\"streamed\": false");
    assert_near(json_number(run, "dropped_missing"), 110000, 0);
    run_expecting(0,
                  "gzip -1 < some.txt > some.gz && irf fit some.gz %s --residuals held.txt && "
                  "irf fit some.txt %s --residuals whole.txt && cmp held.txt whole.txt",
                  fit, fit);
    const char *const ways[] = {"irf fit big.txt", "cat big.txt | irf fit -"};
    for (size_t i = 0; i < 2; i++) {
        run = run_expecting(0, "ulimit -v 420000; %s %s --threads 1", ways[i], fit);
        assert_mentions(run.err, "would not fit in memory");
        assert_near(json_number(run, "samples_used"), 3e6, 0);
        assert_near(json_number(run, "rms_residual"), 1.5, 1e-10);
        assert_near(coefficient("big.sh", 0, 0, 0), 4.5, 1e-11);
        if (i == 0)
            assert_peak_memory(run, 100);
    }
}

/* On this machine alone: no launcher, shared memory between the ranks, and loopback to mpirun. */
static void two_mpi_ranks_sum_their_hemispheres(void **state)
{
    (void)state;
    if (!mpi_example)
        skip();
    need_program("mpirun");
    need_no_sanitizer();
    const program_run run =
        run_expecting(0,
                      "OMPI_MCA_plm=isolated OMPI_MCA_pml=ob1 OMPI_MCA_btl=self,vader "
                      "OMPI_MCA_oob_tcp_if_include=lo OMPI_MCA_rmaps_base_oversubscribe=1 "
                      "OMPI_ALLOW_RUN_AS_ROOT=1 OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1 OMP_NUM_THREADS=1 "
                      "mpirun -n 2 '%s'",
                      mpi_example);
    char expected[128];
    (void)snprintf(expected, sizeof expected,
                   "20000 samples: a_00 = %.6f, a_11 = %.6f, a_20 = %.6f",
                   sqrt(4 * M_PI) * (3390e3 + 1 / 3.0), -sqrt(2 * M_PI / 3), sqrt(16 * M_PI / 45));
    assert_mentions(run.out, expected);
}

int main(int count, char **words)
{
    char *example = count > 1 ? realpath(words[1], NULL) : NULL;
    mpi_example = example;
    const struct CMUnitTest tests[] = {
        IN_SCRATCH_FOLDER(any_way_through_files_gives_the_fit_in_memory),
        IN_SCRATCH_FOLDER(hemispheres_of_a_planet_keep_their_relief),
        IN_SCRATCH_FOLDER(hdf5_samples_are_streamed_too),
        IN_SCRATCH_FOLDER(an_ill_conditioned_stream_is_refined_or_warned_of_or_refused),
        IN_SCRATCH_FOLDER(what_cannot_be_done_is_refused),
        IN_SCRATCH_FOLDER(a_killed_run_loses_only_the_file_that_it_was_on),
        IN_SCRATCH_FOLDER(samples_that_would_not_fit_are_streamed),
        IN_SCRATCH_FOLDER(the_stored_file_still_opens),
        IN_SCRATCH_FOLDER(damaged_files_are_refused),
        IN_SCRATCH_FOLDER(any_allocation_for_a_file_may_fail),
        IN_SCRATCH_FOLDER(two_mpi_ranks_sum_their_hemispheres),
    };
    const int failures = cmocka_run_group_tests(tests, NULL, NULL);
    free(example);
    return failures;
}

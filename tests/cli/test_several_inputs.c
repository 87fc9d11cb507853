/* Several files as one data set. */
#include "tables.h"

static void the_parts_give_the_fit_of_the_whole(void **state)
{
    (void)state;
    write_known_table("noisy.txt", 300, 1, 0.3);
    run_expecting(0,
                  "awk '/^[0-9]/ { print $1, $2, (NR == 7 ? \"nan\" : $3), $3 * $3, 1 + NR %% 3 }' "
                  "noisy.txt > all.txt && split -l 110 all.txt part_");
    const char *const roles[] = {"value,value,sigma", "re,im,weight"};
    for (size_t i = 0; i < 2; i++) {
        const program_run run = run_expecting(
            0,
            "o='--columns lon,lat,%s --lmax 6'; irf fit all.txt $o -o all.h5 --residuals all.csv "
            "-q && "
            "irf fit part_aa $o - part_ac -o parts.h5 --residuals parts.csv --json < part_ab",
            roles[i]);
        assert_near(json_number(run, "inputs"), 3, 0);
        assert_near(json_number(run, "samples_used"), 299, 0);
        assert_near(json_number(run, "dropped_missing"), 1, 0);
        run_expecting(0, "cmp all.h5 parts.h5 && cmp all.csv parts.csv");
    }
}

static void files_that_disagree_are_refused(void **state)
{
    (void)state;
    const char *const cases[][2] = {{"lon,lat,rain,snow", "same number and kind"},
                                    {"lon,lat,re,im", "same number and kind"},
                                    {"lon,lat,rain,sigma", "b.csv has weights"},
                                    {"lon,lat,snow,weight", "'snow' where a.csv has 'rain'"}};
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        const program_run run = run_expecting(
            1,
            "printf 'lon,lat,rain%s\\n10,20,3%s\\n' > a.csv; printf '%s\\n40,50,6,7\\n' > b.csv; "
            "irf fit a.csv b.csv --lmax 0",
            i == 3 ? ",weight" : "", i == 3 ? ",1" : "", cases[i][0]);
        assert_mentions(run.err, cases[i][1]);
    }
}

static void no_input_is_counted_twice_or_replaced(void **state)
{
    (void)state;
    write_known_table("a.txt", 50, 1, 0);
    write_known_table("b.txt", 60, 1, 0);
    assert_mentions(run_expecting(2, "ln -s a.txt link; irf fit a.txt b.txt link --lmax 2").err,
                    "the same file");
    assert_mentions(run_expecting(2, "irf fit - a.txt - --lmax 2").err, "standard input");
    run_expecting(1, "irf fit a.txt b.txt --lmax 2 -o b.txt");
    run_expecting(0, "irf fit a.txt b.txt --lmax 2 -o both.sh");
    assert_known_field("both.sh", 1, 1e-12);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_parts_give_the_fit_of_the_whole),
        cmocka_unit_test(files_that_disagree_are_refused),
        cmocka_unit_test(no_input_is_counted_twice_or_replaced),
    };
    return cmocka_run_group_tests(tests, enter_scratch_folder, leave_scratch_folder);
}

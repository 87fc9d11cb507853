/* irf spectrum, against closed forms. */
#include "tables.h"

/* The degrees of 3 + x + 2 y z have the mean squares 9, 1/3 and 4/15. */
static const double known_power[] = {9, 1.0 / 3, 4.0 / 15, 0};

static void the_power_and_c_l_match_closed_forms(void **state)
{
    (void)state;
    write_known_table("in.txt", 100, 1, 0);
    run_expecting(0, "irf fit in.txt --lmax 5 --norm schmidt -o a.sh && "
                     "irf spectrum a.sh --lmax 3 -o power.csv && "
                     "irf spectrum a.sh --per-mode > modes.txt");
    const number_table power = read_numbers("power.csv"), modes = read_numbers("modes.txt");
    assert_int_equal(power.count, 4);
    assert_int_equal(modes.count, 6);
    for (int l = 0; l < 4; l++) {
        assert_near(power.rows[l][0], l, 0);
        assert_near(power.rows[l][1], known_power[l], 1e-12);
        assert_near(modes.rows[l][1], known_power[l] * 4 * M_PI / (2 * l + 1), 1e-11);
    }
    free(power.rows);
    free(modes.rows);
    assert_string_equal(run_expecting(0, "head -qn 1 power.csv modes.txt").out,
                        "l,power\n# l C_l\n");
}

static void each_signal_has_a_column_whose_heading_stays_text(void **state)
{
    (void)state;
    write_known_table("in.txt", 100, 1, 0);
    const char *const names[][2] = {{"rain,snow", "l,power_rain,power_snow\n"},
                                    {"rain,=1+1", "l,power_1,power_2\n"}};
    for (size_t i = 0; i < 2; i++) {
        const program_run run = run_expecting(0,
                                              "(echo lon,lat,%s; awk '/^[0-9]/ { printf "
                                              "\"%%s,%%s,%%s,%%.17g\\n\", $1, $2, $3, 2 * $3 }' "
                                              "in.txt) > two.csv && irf fit two.csv --lmax 2 -o "
                                              "a.h5 && irf spectrum a.h5 -o p.csv && "
                                              "head -n 1 p.csv",
                                              names[i][0]);
        assert_string_equal(run.out, names[i][1]);
        const number_table power = read_numbers("p.csv");
        assert_near(power.rows[2][2], 4 * known_power[2], 1e-12);
        free(power.rows);
    }
}

static void text_is_not_written_under_another_formats_name(void **state)
{
    (void)state;
    run_expecting(0, "echo 0 0 1 0 > a.sh");
    assert_mentions(run_expecting(2, "irf spectrum a.sh -o power.fits").err, ".csv");
    assert_false(path_exists("power.fits"));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_power_and_c_l_match_closed_forms),
        cmocka_unit_test(each_signal_has_a_column_whose_heading_stays_text),
        cmocka_unit_test(text_is_not_written_under_another_formats_name),
    };
    return cmocka_run_group_tests(tests, enter_scratch_folder, leave_scratch_folder);
}

/* An option that cannot take effect is refused or warned of, and never passed over in silence. */
#include "tables.h"

static int prepare(void **state)
{
    const int status = enter_scratch_folder(state);
    write_known_table("in.txt", 1000, 1, 0);
    run_expecting(0, "irf fit in.txt --lmax 2 -o in.sh");
    return status;
}

static void an_option_that_was_always_allowed_gets_a_warning(void **state)
{
    (void)state;
    const char *const cases[][2] = {
        {"fit in.txt --lmax 2 --passes 3 --tol 1e-3", "--tol does nothing"},
        {"fit in.txt --lmax 2 --passes 3 --method direct", "--method does nothing"},
        {"fit in.txt --lmax 2 --method diagonal --partition 4", "--partition does nothing"},
        {"fit in.txt --lmax 2 --signal 1", "--signal does nothing"},
        {"fit in.txt --lmax 2 --point-columns lon,lat", "--point-columns does nothing"},
        {"synth in.sh --grid 30 --columns lon,lat", "--columns does nothing"},
        {"sample fibonacci --samples 9 --seed 2", "--seed does nothing"},
        {"sample random --samples 9 --inclination 50", "--inclination does nothing"},
    };
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++)
        assert_mentions(run_expecting(0, "irf %s -q", cases[i][0]).err, cases[i][1]);
}

static void a_refusal_of_size_counts_the_samples(void **state)
{
    (void)state;
    assert_mentions(run_expecting(1, "irf fit in.txt --lmax 1000 --smooth 1 --method direct").err,
                    "on 1000 points");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(an_option_that_was_always_allowed_gets_a_warning),
        cmocka_unit_test(a_refusal_of_size_counts_the_samples),
    };
    return cmocka_run_group_tests(tests, prepare, leave_scratch_folder);
}

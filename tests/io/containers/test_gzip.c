/* Every input may be compressed by gzip. */
#include "groups.h"
#include "makers.h"

static void put_table(const char *path, int repeats)
{
    const known_points points = make_points();
    FILE *stream = fopen(path, "w");
    require(stream, "cannot write %s", path);
    (void)fputs("lon,lat,value\n", stream);
    for (int p = 0; p < repeats * POINTS; p++)
        (void)fprintf(stream, "%.17g,%.17g,%.17g\n", points.longitude[p % POINTS],
                      points.latitude[p % POINTS], points.values[p % POINTS]);
    assert_int_equal(fclose(stream), 0);
}

static void each_format_from_a_file_and_a_pipe(void **state)
{
    (void)state;
    put_table("a.csv", 1);
    put_known_grid("b.nc", 0);
    put_known_grid("c.nc", NC_NETCDF4);
    run_expecting(0, "irf fit a.csv --lmax 1 -o fit.txt && gzip fit.txt && "
                     "irf synth fit.txt.gz --points a.csv -o d.h5 && gzip a.csv b.nc c.nc d.h5");
    static const char *const inputs[] = {"a.csv.gz", "- < a.csv.gz", "b.nc.gz", "- < c.nc.gz",
                                         "d.h5.gz"};
    for (size_t i = 0; i < COUNT_OF(inputs); i++)
        assert_known_fit(inputs[i], 1e-9);
    run_expecting(0, "gzip -c %s > map.gz", source_file("v1/map.fits"));
    const double first = samples_in(source_file("v1/map.fits"), NO_OPTIONS)->values[0];
    assert_near(samples_in("map.gz", NO_OPTIONS)->values[0], first, 0);
}

static void members_are_joined_even_within_a_line(void **state)
{
    (void)state;
    put_table("long.csv", 300);
    run_expecting(0, "{ head -c 300001 long.csv | gzip; gzip < /dev/null; "
                     "tail -c +300002 long.csv | gzip; head -c 700 /dev/zero; } > joined.gz");
    const irf_samples *samples = samples_in("joined.gz", NO_OPTIONS);
    assert_int_equal(samples->count, 300 * POINTS);
    assert_known_field(samples, 0, 1, 1e-13);
}

static void check_damage(int repeats)
{
    put_table("whole.csv", repeats);
    run_expecting(0, "gzip -f whole.csv");
    size_t size;
    char *bytes = (char *)contents_of("whole.csv.gz", &size);
    const size_t cuts[] = {2, 10, size / 2, size - 8, size - 1};
    for (size_t i = 0; i < COUNT_OF(cuts); i++)
        assert_mentions(samples_refusal(put_bytes("cut.gz", bytes, cuts[i]), NO_OPTIONS),
                        "truncated");
    bytes[size - 6] ^= 1;
    assert_mentions(samples_refusal(put_bytes("sum.gz", bytes, size), NO_OPTIONS), "damaged");
    run_expecting(0, "echo 1,2,3 >> whole.csv.gz");
    assert_mentions(samples_refusal("whole.csv.gz", NO_OPTIONS), "damaged");
}

static void truncation_and_wrong_checksums_are_refused(void **state)
{
    (void)state;
    check_damage(1);
    check_damage(300);
    run_expecting(0, "gzip < /dev/null > empty.gz");
    assert_mentions(samples_refusal("empty.gz", NO_OPTIONS), "is empty");
}

static void only_the_head_is_kept(void **state)
{
    (void)state;
    run_expecting(0, "head -c 20000000 /dev/zero | gzip -1 > zeros.gz");
    irf_input input;
    assert_ok(irf_input_open(&input, "zeros.gz", NULL));
    static char block[1 << 16];
    size_t total = 0, count;
    do {
        assert_ok(irf_input_read(&input, block, sizeof block, &count, NULL));
        total += count;
    } while (count > 0);
    assert_int_equal(total, 20000000);
    assert_true(input.size <= 1 << 18 && input.is_repeatable && !input.is_file);
    irf_input_close(&input);
}

int test_gzip(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_format_from_a_file_and_a_pipe),
        cmocka_unit_test(members_are_joined_even_within_a_line),
        cmocka_unit_test(truncation_and_wrong_checksums_are_refused),
        cmocka_unit_test(only_the_head_is_kept),
    };
    return cmocka_run_group_tests(tests, enter_scratch_folder, leave_scratch_folder);
}

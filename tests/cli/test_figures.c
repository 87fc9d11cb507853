/* irf plot, and the sheet of irf fit. */
#include "tables.h"

#include "plot/figure.h"

static int prepare(void **state)
{
    const int status = enter_scratch_folder(state);
    write_known_table("in.txt", 200, 1, 0.1);
    return status;
}

static void the_sheet_has_its_four_panels(void **state)
{
    (void)state;
    const program_run run = run_expecting(
        0, "irf fit in.txt --lmax 5 --method diagonal -o in.sh --plot sheet.svg && cat sheet.svg");
    static const char *const parts[] = {"to degree 5", "Power by degree", "at 200 samples",
                                        "Convergence: conjugate gradients with diagonal"};
    for (size_t i = 0; i < sizeof parts / sizeof *parts; i++)
        assert_mentions(run.out, parts[i]);
}

static void plot_tells_what_a_file_holds(void **state)
{
    (void)state;
    run_expecting(0, "irf fit in.txt --lmax 3 -o c.h5 && irf convert c.h5 -o c.sh && "
                     "irf sample gauss --samples 50 -o points.h5 && "
                     "irf compare --sampler random --samples 60 --bandlimit 3");
    static const char *const cases[][2] = {
        {"in.txt", "samples"},    {"points.h5", "samples"},  {"c.h5", "coefficients"},
        {"c.sh", "coefficients"}, {"compare.h5", "results"},
    };
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        const program_run run =
            run_expecting(0, "irf plot %s -o %zu.svg && cat %zu.svg", cases[i][0], i, i);
        assert_mentions(run.err, cases[i][1]);
        assert_mentions(run.out, "</svg>");
    }
    run_expecting(0, "irf plot in.txt && head -c 4 in.png | grep PNG");
    run_expecting(1, "irf plot c.h5 --signal 2");
}

/* f = x: each pixel holds it, and degree 1 has its whole mean square, 1/3. */
static void the_map_and_spectrum_hold_the_signal(void **state)
{
    (void)state;
    end_table(begin_table("x.sh", "0 0 0 0\n1 0 0 0\n1 1 1 0"));
    run_expecting(0, "irf plot x.sh --norm schmidt -o x.svg --keep-script && "
                     "sed -n '/^.spectrum /,/^END/p' x.dat >spectrum && "
                     "sed -n '/^.panel1 /,/^END/p' x.dat >field");
    const number_table spectrum = read_numbers("spectrum"), field = read_numbers("field");
    assert_int_equal(spectrum.count, 2);
    assert_near(spectrum.rows[1][1], log10(1.0 / 3), 1e-7);
    size_t inside = 0;
    for (size_t i = 0; i < field.count; i++) {
        const double x = field.rows[i][0], y = field.rows[i][1], angle = asin(y);
        if (isnan(field.rows[i][2]))
            continue;
        const double latitude = asin((2 * angle + sin(2 * angle)) / M_PI);
        assert_near(field.rows[i][2], cos(latitude) * cos(M_PI_2 * x / cos(angle)), 1e-6);
        inside++;
    }
    assert_near((double)inside / (double)field.count, M_PI_4, 0.01);
    free(spectrum.rows);
    free(field.rows);
}

static void a_crowded_map_keeps_its_lonely_samples(void **state)
{
    (void)state;
    FILE *file = begin_table("crowd.txt", "lon lat value");
    for (int i = 0; i < 50000; i++)
        (void)fputs(i == 777 ? "0 90 2\n" : i == 778 ? "180 0 3\n" : "100 -30 1\n", file);
    end_table(file);
    assert_mentions(run_expecting(0, "irf plot crowd.txt -o -").out, "3 of 50000 samples");
}

/* At degree 7, noise on half of a sphere grows huge in the other half. */
static void a_fit_that_runs_away_keeps_the_colours_of_its_samples(void **state)
{
    (void)state;
    write_known_table("all.txt", 600, 1, 0.1);
    const program_run run = run_expecting(0, "awk 'NR == 1 || $2 < 0' all.txt | irf fit - --lmax 7 "
                                             "-o half.sh --plot half.svg && cat half.svg");
    assert_mentions(run.out, "in the samples' range");
}

static void flat_and_extreme_signals_are_drawn(void **state)
{
    (void)state;
    static const double scales[] = {0, 1e-200, 1e200};
    for (size_t i = 0; i < 3; i++) {
        write_known_table("scaled.txt", 50, scales[i], 0);
        run_expecting(0,
                      "irf fit scaled.txt --lmax 2 --plot a.svg && irf plot scaled.txt -o a.svg");
    }
    end_table(begin_table("one.txt", "lon lat re im\n100 90 3 4"));
    run_expecting(0, "irf fit one.txt --lmax 0 --plot a.svg && irf plot one.txt -o a.svg");
}

static void names_and_labels_stay_text(void **state)
{
    (void)state;
    static const char *const names[][2] = {
        {"a`touch ran`b", "a`touch ran`b"},
        {"a\"; system(\"touch ran\"); \"", "a\"; system(\"touch ran\"); \""},
        {"a'; system('touch ran'); '", "a'; system('touch ran'); '"},
        {"a\nsystem 'touch ran'\n#", "a system 'touch ran' #"},
        {"<touch ran;", "&lt;touch ran;"},
        {"|touch ran;", "|touch ran;"},
    };
    for (size_t i = 0; i < sizeof names / sizeof *names; i++) {
        assert_int_equal(setenv("NAME", names[i][0], 1), 0);
        FILE *file = begin_table(names[i][0], "lon lat h_`touch${IFS}ran`");
        add_known_rows(file, 20, 1, 0);
        end_table(file);
        const program_run run = run_expecting(
            0, "irf plot \"$NAME\" -o \"$NAME.svg\" --keep-script && rm -- \"$NAME.svg\" && "
               "gnuplot \"./$NAME.gp\" && cat -- \"$NAME.svg\"");
        assert_mentions(run.out, names[i][1]);
        assert_mentions(run.out, "h_`touch${IFS}ran`");
        assert_false(path_exists("ran"));
    }
    const program_run run = run_expecting(
        0, "irf fit \"$NAME\" --lmax 1 -o c.sh --plot \"$NAME.svg\"; cat \"$NAME.svg\"");
    assert_mentions(run.out, "Fit: h_`touch${IFS}ran`");
    assert_false(path_exists("ran"));
}

int main(void)
{
    if (irf_check_gnuplot(NULL) != IRF_OK)
        return SKIP_STATUS;
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_sheet_has_its_four_panels),
        cmocka_unit_test(plot_tells_what_a_file_holds),
        cmocka_unit_test(the_map_and_spectrum_hold_the_signal),
        cmocka_unit_test(a_crowded_map_keeps_its_lonely_samples),
        cmocka_unit_test(a_fit_that_runs_away_keeps_the_colours_of_its_samples),
        cmocka_unit_test(flat_and_extreme_signals_are_drawn),
        cmocka_unit_test(names_and_labels_stay_text),
    };
    return cmocka_run_group_tests(tests, prepare, leave_scratch_folder);
}

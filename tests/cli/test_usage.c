/* The frame: help, mistakes in usage, and the forms of the summary. */
#include "tables.h"

static int prepare(void **state)
{
    const int status = enter_scratch_folder(state);
    write_known_table("in.txt", 100, 1, 0);
    return status;
}

static void every_command_has_help_with_an_example(void **state)
{
    (void)state;
    static const char *const names[] = {"fit",  "synth",     "convert", "sample",
                                        "plot", "reproduce", "compare", "study"};
    for (size_t i = 0; i < sizeof names / sizeof *names; i++) {
        char line[32];
        (void)snprintf(line, sizeof line, "\n  %s ", names[i]);
        assert_mentions(run_expecting(0, "irf --help").out, line);
        const program_run run = run_expecting(0, "irf %s --help", names[i]);
        (void)snprintf(line, sizeof line, "\n  irf %s", names[i]);
        assert_mentions(run.out, "\nExample");
        assert_mentions(strstr(run.out, "\nExample"), line);
        assert_mentions(run.out, "--threads");
        assert_mentions(run.out, "--quiet");
        run_expecting(0, "[ \"$(irf help %s)\" = \"$(irf %s -h)\" ]", names[i], names[i]);
    }
    assert_mentions(run_expecting(0, "irf --version").out, irf_version());
    assert_mentions(run_expecting(2, "irf").err, "Usage");
}

static void mistakes_are_bad_usage(void **state)
{
    (void)state;
    static const char *const cases[][2] = {
        {"fti in.txt", "did you mean 'fit'"},
        {"--verison", "did you mean --version"},
        {"--lmax 3 fit", "the command comes first"},
        {"fit in.txt --lamx 3", "did you mean --lmax"},
        {"fit in.txt -lmax 3", "did you mean --lmax"},
        {"fit in.txt --lmax 3 --smoothing=1", "did you mean --smooth"},
        {"fit in.txt --lmax 3 --engine ring", "did you mean 'rings'"},
        {"fit in.txt --lmax 3 --partition 5", "order-wrap"},
        {"fit in.txt --lmax 3 --zzz", "unknown option --zzz\n"},
        {"fit in.txt", "--lmax or --bandlimit"},
        {"fit in.txt --lmax 3 --bandlimit 4", "not both"},
        {"fit --lmax 3", "FILE is missing"},
        {"synth in.txt more.txt --grid 3", "unexpected argument 'more.txt'"},
        {"fit in.txt --lmax", "needs a value"},
        {"fit in.txt --lmax --quiet", "needs a value"},
        {"fit in.txt --lmax 3 --lmax 4", "twice"},
        {"fit in.txt --lmax 2.5", "whole number"},
        {"fit in.txt --lmax 3x", "whole number"},
        {"fit in.txt --lmax -1", "at least 0"},
        {"fit in.txt --lmax 99999999999", "at most"},
        {"fit in.txt --lmax 3 --smooth nan", "number or auto"},
        {"fit in.txt --lmax 3 --ridge -1", "at least 0"},
        {"fit in.txt --lmax 3 --threads 0", "at least 1"},
        {"fit in.txt --lmax 3 --csphase=no", "takes no value"},
        {"fit in.txt --lmax 3 --columns lon,lat,hight", "hight"},
        {"fit in.txt --lmax 3 --plot sheet.gif", ".png"},
        {"fit - --points - --lmax 3", "standard input"},
        {"synth in.sh", "--points or --grid"},
        {"synth in.sh --grid 0", "at least"},
        {"convert in.sh", "--output"},
        {"sample fibonaci --samples 9", "did you mean 'fibonacci'"},
        {"sample random", "--samples"},
        {"sample random --samples 9 --seed -1", "--seed"},
    };
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        const program_run run = run_expecting(2, "irf %s", cases[i][0]);
        assert_mentions(run.err, cases[i][1]);
        assert_mentions(run.err, "--help");
        assert_string_equal(run.out, "");
    }
}

static void options_come_in_any_order_and_form(void **state)
{
    (void)state;
    run_expecting(0,
                  "cp in.txt ./-in.txt && irf fit --bandlimit=3 --threads 1 -o=out.sh -- -in.txt");
    assert_known_field("out.sh", 1, 1e-11);
    assert_string_equal(run_expecting(0, "irf --threads 1 -q fit in.txt --lmax 2").err, "");
}

static void the_summary_goes_to_standard_error(void **state)
{
    (void)state;
    const program_run run = run_expecting(0, "cat in.txt | irf fit - --lmax 2 >piped.sh");
    static const char *const parts[] = {"100 used, 0 dropped", "RMS residual", "converged",
                                        "condition", " engine, "};
    for (size_t i = 0; i < sizeof parts / sizeof *parts; i++)
        assert_mentions(run.err, parts[i]);
    assert_null(strchr(run.err, '\r'));
    assert_known_field("piped.sh", 1, 1e-11);
    assert_string_equal(run_expecting(0, "irf fit in.txt --lmax 2 -q").err, "");
}

static void json_is_one_object_whatever_happens(void **state)
{
    (void)state;
    static const struct {
        const char *arguments, *holds;
    } cases[] = {
        {"fit in.txt --lmax 2 -o out.sh", "j['samples_used'] == 100 and j['error'] is None"},
        {"fit in.txt --lmax 20", "j['exit_status'] == 1 and j['stop_reason'] == 'undetermined'"},
        {"fit in.txt --lamx 2", "j['exit_status'] == 2"},
        {"fit \"$(printf 'a\"\\\\\\n\\377.txt')\" --lmax 2",
         "'a' + chr(34) + chr(92) in j['error']"},
        {"sample healpix --samples 50", "j['samples'] == 48 and len(j['warnings']) == 1"},
        {"synth out.sh --grid 90", "j['samples'] == 8 and j['lmax'] == 2"},
        {"convert out.sh -o out.h5", "j['format'] == 'hdf5'"},
    };
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++)
        run_expecting(0,
                      "irf %s --json 2>&1 >/dev/null | "
                      "python3 -c \"import json, sys; j = json.load(sys.stdin); assert %s, j\"",
                      cases[i].arguments, cases[i].holds);
}

static void what_cannot_fit_is_refused_with_its_size(void **state)
{
    (void)state;
    program_run run = run_expecting(1, "irf fit absent.txt --lmax 5000");
    assert_mentions(run.err, "4096");
    write_known_table("many.txt", 20000, 1, 0);
    run = run_expecting(1, "irf fit many.txt --lmax 4000 --engine dense --smooth 1");
    assert_mentions(run.err, "B of memory");
    run = run_expecting(1, "irf fit in.txt --lmax 1 -q | irf synth - --grid 0.0001");
    assert_mentions(run.err, "GB of memory");
}

/* With nothing on the PATH but the shell's own tools, there is no apt-get to call. */
static void bootstrap_lists_what_it_cannot_install(void **state)
{
    (void)state;
    const program_run run = run_expecting(
        1,
        "mkdir bare && for tool in sh dirname id; do ln -s \"$(command -v $tool)\" bare; done && "
        "cp \"$IRF_SOURCE/bootstrap\" . && PATH=$PWD/bare ./bootstrap build");
    assert_mentions(run.err, "libopenblas-dev");
    assert_mentions(run.err, "gnuplot-nox");
}

/* GCC's OpenMP prints its settings each time that the program starts. */
static void threads_spin_briefly_unless_told(void **state)
{
    (void)state;
    static const char run[] = "env -u OMP_WAIT_POLICY -u GOMP_SPINCOUNT -u OMP_PROC_BIND "
                              "OMP_NUM_THREADS=2 OMP_DISPLAY_ENV=verbose";
    program_run fit = run_expecting(0, "%s irf fit - --lmax 2 < in.txt", run);
    if (!strstr(fit.err, "GOMP_SPINCOUNT"))
        skip();
    assert_mentions(fit.err, "GOMP_SPINCOUNT = '3000'");
    assert_mentions(fit.err, "100 used");
    fit = run_expecting(0, "%s OMP_WAIT_POLICY=active irf fit in.txt --lmax 2", run);
    assert_null(strstr(fit.err, "GOMP_SPINCOUNT = '3000'"));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_command_has_help_with_an_example),
        cmocka_unit_test(mistakes_are_bad_usage),
        cmocka_unit_test(options_come_in_any_order_and_form),
        cmocka_unit_test(the_summary_goes_to_standard_error),
        cmocka_unit_test(json_is_one_object_whatever_happens),
        cmocka_unit_test(what_cannot_fit_is_refused_with_its_size),
        cmocka_unit_test(threads_spin_briefly_unless_told),
        cmocka_unit_test(bootstrap_lists_what_it_cannot_install),
    };
    return cmocka_run_group_tests(tests, prepare, leave_scratch_folder);
}

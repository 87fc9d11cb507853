/* Command lines that release 1.0 ran. Between them they use each flag of each command, and each
 * must end with the same exit status and give the same JSON keys. */
#include "support/program.h"

#include <stdio.h>

typedef struct old_line {
    int status;
    const char *arguments, *keys; /* the keys have spaces between them */
} old_line;

#define SHAPE "lmax bandlimit signals complex "
#define CONVENTION "format norm csphase output "
#define COUNTS "input samples_used samples_dropped dropped_missing dropped_zero_weight " SHAPE
#define FITTED                                                                                     \
    COUNTS CONVENTION "smooth ridge engine method partition instruction_set seconds stop_reason "  \
                      "iterations refinements relative_residual rms_residual rms_residuals "       \
                      "condition_estimate"
#define COMPARED "samples passes predicted_passes recommended results figures_drawn"
#define SAMPLE_FLAGS                                                                               \
    "values.txt --input-format table --columns value --points bare.txt --point-columns lon,lat "   \
    "--angles deg --missing 99999 "

static void assert_keys(program_run run, const char *arguments, const char *keys)
{
    while (*keys) {
        char field[64];
        const size_t length = strcspn(keys, " ");
        (void)snprintf(field, sizeof field, "\"%.*s\": ", (int)length, keys);
        require(strstr(run.err, field), "irf %s gives no %s", arguments, field);
        keys += length + (keys[length] == ' ');
    }
}

/* Drawing is slow, and with no PATH the commands that can do without it leave it out. */
static void run_lines(const old_line *lines, size_t count, bool draws)
{
    for (const old_line *line = lines; line < lines + count; line++) {
        const program_run run =
            run_expecting(line->status, "%s \"$IRF_PROGRAM\" %s --threads 2 --json",
                          draws ? "" : "PATH=/nowhere", line->arguments);
        assert_keys(run, line->arguments, "command notes warnings error exit_status");
        assert_keys(run, line->arguments, line->keys);
    }
}

static void fit(void **state)
{
    (void)state;
    static const old_line lines[] = {
        {0, "fit samples.txt --lmax 2 -o out --format shtools --norm schmidt --csphase -q", FITTED},
        {0, "fit " SAMPLE_FLAGS "--bandlimit 3 --output out.h5 --residuals r.txt --quiet", FITTED},
        {0, "fit samples.txt --lmax 2 --field 1 --smooth auto --ridge 1e-9", FITTED},
        {0, "fit samples.txt --lmax 2 --engine dense --partition 4 --passes 3", FITTED},
        {3, "fit samples.txt --lmax 4 --method diagonal --tol 1e-13 --max-iterations 1", FITTED},
        {1, "fit samples.txt --lmax 30",
         COUNTS "stop_reason condition_estimate gap_lon gap_lat gap_radius"},
        {2, "fit samples.txt --lmax many", ""},
    };
    run_lines(lines, sizeof lines / sizeof *lines, false);
}

static void synth_convert_and_sample(void **state)
{
    (void)state;
    static const old_line lines[] = {
        {0, "synth c.txt --grid 30 --nodes --lmax 1 --norm ortho --csphase -o out --format table",
         SHAPE "samples output"},
        {0,
         "synth c.txt --input-format shtools --points bare.txt --columns lon,lat --angles deg "
         "--bandlimit 2",
         SHAPE "samples output"},
        {0, "convert c.txt --norm schmidt --csphase --to-norm 4pi --to-csphase --lmax 1 -o out.txt",
         SHAPE CONVENTION},
        {0, "convert c.txt --input-format shtools --bandlimit 2 --format hdf5 -o out",
         SHAPE CONVENTION},
        {0, "sample random --samples 9 --seed 2 --angles rad --format table -o out",
         "sampler samples output"},
        {0, "sample orbit --samples 9 --inclination 60", "sampler samples output"},
        {0, "sample optimal --samples 16 --bandlimit 4", "sampler samples output"},
    };
    run_lines(lines, sizeof lines / sizeof *lines, false);
}

static void figures(void **state)
{
    (void)state;
    need_program("gnuplot");
    static const old_line lines[] = {
        {0, "fit samples.txt --lmax 1 --plot fit.svg --signal 1", FITTED},
        {0, "plot c.txt -o c.svg --signal 1 --keep-script --lmax 1 --norm schmidt --csphase",
         SHAPE "content output"},
        {0, "plot c.txt -o c.svg --bandlimit 2", SHAPE "content output"},
        {0, "plot " SAMPLE_FLAGS "-o s.svg", "content output"},
        {0, "plot samples.txt --field 1 -o s.svg", "content output"},
    };
    run_lines(lines, sizeof lines / sizeof *lines, true);
}

static void compare_and_study(void **state)
{
    (void)state;
    static const old_line lines[] = {
        {0,
         "compare --sampler random --samples 60 --bandlimit 3 --partitions 1,4 --trials 2 "
         "--tol 1e-6 --max-passes 200 --seed 3 --engine dense -o compared",
         COMPARED},
        {0, "compare --points bare.txt --columns lon,lat --angles deg --lmax 2 --passes 40",
         COMPARED},
        {0, "study coupling --quick --seed 2 -o studied", "coupling figures_drawn"},
    };
    run_lines(lines, sizeof lines / sizeof *lines, false);
}

static void reproduce(void **state)
{
    (void)state;
    /* It is long, and the tests of the experiments already run it under the sanitizers. */
    need_no_sanitizer();
    static const old_line line = {0, "reproduce --seed 1 -o paper",
                                  "double_precision choice_4_fastest alternatives_faster "
                                  "closed_form more_samples_faster results claims figures_drawn"};
    run_lines(&line, 1, false);
}

static void the_program_describes_itself(void **state)
{
    (void)state;
    assert_mentions(run_expecting(0, "irf --version").out, "irf 1.");
    assert_mentions(run_expecting(0, "irf --manual").out, ".TH");
    assert_mentions(run_expecting(0, "irf --completion").out, "complete ");
    assert_mentions(run_expecting(0, "irf --help && irf fit -h").out, "--lmax");
}

static int prepare(void **state)
{
    return enter_scratch_folder(state) ||
           run_shell("printf '0 0 10 0\\n1 0 3 0\\n1 1 2 1\\n' >c.txt && "
                     "irf sample random --samples 200 | grep '^ *[-0-9]' >bare.txt && "
                     "irf synth c.txt --points bare.txt --columns lon,lat -o samples.txt && "
                     "awk '/^ *[-0-9]/ { print $3 }' samples.txt >values.txt")
               .status;
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(fit),       cmocka_unit_test(synth_convert_and_sample),
        cmocka_unit_test(figures),   cmocka_unit_test(compare_and_study),
        cmocka_unit_test(reproduce), cmocka_unit_test(the_program_describes_itself),
    };
    return cmocka_run_group_tests(tests, prepare, leave_scratch_folder);
}

/* Whatever goes wrong while writing, the earlier output stays whole and the status is not 0. */
#include "tables.h"

#include <linux/capability.h>
#include <poll.h>
#include <pty.h>
#include <signal.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#define FIT "irf fit in.txt --lmax 9"
#define ALL_OUTPUTS " -o out/a.sh --residuals out/a.txt --plot out/a.svg"

static int prepare(void **state)
{
    const int status = enter_scratch_folder(state);
    write_known_table("in.txt", 300, 1, 0);
    run_expecting(0, "mkdir out && for type in sh txt svg h5 fits; do echo old >out/a.$type; done");
    return status;
}

static void assert_earlier_outputs_stand(void)
{
    assert_string_equal(run_expecting(0, "cat out/a.*").out, "old\nold\nold\nold\nold\n");
}

static void assert_nothing_changed(void)
{
    assert_earlier_outputs_stand();
    assert_string_equal(run_expecting(0, "ls -A out | wc -l").out, "5\n");
}

/* Makes "PATH=fake:$PATH" run these commands in gnuplot's place. */
static void fake_gnuplot(const char *commands)
{
    run_expecting(0,
                  "mkdir -p fake && printf '#!/bin/sh\\n%%s\\n' '%s' >fake/gnuplot && "
                  "chmod +x fake/gnuplot",
                  commands);
}

static void a_full_disk(void **state)
{
    (void)state;
    static const char *const outputs[] = {"-o out/a.sh", "-o out/a.h5", "-o out/a.fits",
                                          "--residuals out/a.txt"};
    for (size_t i = 0; i < sizeof outputs / sizeof *outputs; i++) {
        const program_run run = run_expecting(1, "ulimit -f 2; " FIT " -q %s", outputs[i]);
        assert_mentions(run.err, "cannot write");
        assert_nothing_changed();
    }
    assert_mentions(run_expecting(1, FIT " --residuals out/a.txt >/dev/full").err, "No space left");
    assert_mentions(run_expecting(1, "irf --help >/dev/full").err, "No space left");
    assert_nothing_changed();
}

static void a_full_disk_under_a_figure(void **state)
{
    (void)state;
    need_program("gnuplot");
    assert_mentions(run_expecting(1, "ulimit -f 2; " FIT " -q --plot out/a.svg").err,
                    "cannot write");
    assert_nothing_changed();
}

static void an_unwritable_folder(void **state)
{
    (void)state;
    assert_mentions(run_expecting(1, FIT " -o out/a.sh --residuals absent/a.txt").err, "absent/");
    /* Root's programs then obey permissions, as anyone's do. */
    (void)prctl(PR_CAPBSET_DROP, CAP_DAC_OVERRIDE, 0, 0, 0);
    const bool is_locked = run_shell("chmod a-w out; touch out/trial").status != 0;
    const program_run run = run_shell(FIT " -o out/a.sh; status=$?; chmod u+w out; exit $status");
    if (!is_locked)
        skip();
    assert_int_equal(run.status, 1);
    assert_mentions(run.err, "Permission denied");
    assert_nothing_changed();
}

static void a_closed_pipe(void **state)
{
    (void)state;
    int ends[2];
    assert_int_equal(pipe(ends), 0);
    (void)close(ends[0]);
    const program_run run = run_expecting(1, FIT " --residuals out/a.txt >&%d", ends[1]);
    (void)close(ends[1]);
    assert_mentions(run.err, "Broken pipe");
    assert_nothing_changed();
}

static void a_failing_or_missing_gnuplot(void **state)
{
    (void)state;
    static const char *const cases[][2] = {
        {"echo \"<svg\"; echo out of ink >&2; exit 1", "out of ink"},
        {"echo \"<svg width=1 height=1 and no end\"", "did not finish"},
        {"kill -KILL $$", "Killed"},
    };
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        fake_gnuplot(cases[i][0]);
        assert_mentions(run_expecting(1, "PATH=fake:$PATH " FIT ALL_OUTPUTS).err, cases[i][1]);
        assert_mentions(
            run_expecting(1, "PATH=fake:$PATH irf plot in.txt -o out/a.svg --keep-script").err,
            cases[i][1]);
        assert_nothing_changed();
    }
    assert_mentions(run_expecting(1, "PATH=${IRF_PROGRAM%%/*} " FIT ALL_OUTPUTS).err,
                    "gnuplot-nox");
    assert_nothing_changed();
}

static void an_output_that_is_an_input(void **state)
{
    (void)state;
    static const char *const lines[] = {
        FIT " -o in.txt",
        FIT " -o out/../in.txt",
        FIT " --residuals link.txt",
        FIT " -o hard.txt",
        FIT " >>in.txt",
        "irf fit - --lmax 2 -o in.txt <in.txt",
        "irf fit copy.txt --points in.txt --lmax 2 -o in.txt",
        "irf synth c.sh --points in.txt -o in.txt",
        "irf convert c.sh -o c.sh",
        "irf plot table.dat --keep-script",
    };
    run_expecting(0, "cp in.txt copy.txt && cp in.txt table.dat && ln -s in.txt link.txt && "
                     "ln in.txt hard.txt && " FIT " -o c.sh");
    for (size_t i = 0; i < sizeof lines / sizeof *lines; i++)
        assert_mentions(run_expecting(1, "%s", lines[i]).err, "would replace the input");
    run_expecting(0, "cmp in.txt copy.txt && cmp table.dat copy.txt");
    assert_mentions(run_expecting(1, FIT " -o b.txt --residuals ./b.txt").err, "same file");
}

static void a_format_that_cannot_hold_the_result_is_refused_before_the_fit(void **state)
{
    (void)state;
    static const char *const outputs[] = {"-o out/a.gfc", "--residuals out/a.fits",
                                          "--format freesurfer"};
    for (size_t i = 0; i < sizeof outputs / sizeof *outputs; i++) {
        const program_run run = run_expecting(1, FIT " %s", outputs[i]);
        assert_null(strstr(run.err, "RMS residual"));
        assert_nothing_changed();
    }
}

static void a_kill_in_mid_write(void **state)
{
    (void)state;
    run_expecting(128 + SIGKILL,
                  "irf sample fibonacci --samples 1e7 -o out/a.txt & "
                  "while kill -0 $! && [ -z \"$(find out -name '.*' -size +1)\" ]; do :; done; "
                  "kill -KILL $!; wait $!");
    assert_earlier_outputs_stand();
}

static void a_request_to_stop_while_outputs_are_open(void **state)
{
    (void)state;
    fake_gnuplot("kill -TERM $PPID; echo \"<svg>a whole figure</svg>\"");
    run_expecting(128 + SIGTERM, "PATH=fake:$PATH " FIT ALL_OUTPUTS);
    assert_nothing_changed();
}

static bool wait_for_text(int terminal, const char *wanted)
{
    char seen[8192] = "";
    size_t size = 0;
    struct pollfd source = {.fd = terminal, .events = POLLIN};
    while (!strstr(seen, wanted) && poll(&source, 1, 60000) == 1) {
        const ssize_t count = read(terminal, seen + size, sizeof seen - 1 - size);
        if (count <= 0)
            break;
        size += (size_t)count;
    }
    return strstr(seen, wanted) != NULL;
}

static void a_terminal_shows_progress_and_takes_ctrl_c(void **state)
{
    (void)state;
    const char *program = getenv("IRF_PROGRAM");
    require(program, "IRF_PROGRAM is not set");
    int terminal = -1, outcome = 0;
    const pid_t child = forkpty(&terminal, NULL, NULL, NULL);
    if (child < 0)
        skip();
    if (child == 0) {
        (void)signal(SIGINT, SIG_DFL);
        (void)execl(program, "irf", "fit", "in.txt", "--lmax", "9", "--passes", "2e9", "-o",
                    "out/a.sh", (char *)NULL);
        _exit(127);
    }
    const bool has_progress = wait_for_text(terminal, "\r\033[Ksignal 1");
    assert_int_equal(write(terminal, "\003", 1), 1);
    assert_int_equal(waitpid(child, &outcome, 0), child);
    (void)close(terminal);
    assert_true(has_progress);
    assert_true(WIFSIGNALED(outcome) && WTERMSIG(outcome) == SIGINT);
    assert_nothing_changed();
}

#define IN_NEW_FOLDER(test) cmocka_unit_test_setup_teardown(test, prepare, leave_scratch_folder)

int main(void)
{
    const struct CMUnitTest tests[] = {
        IN_NEW_FOLDER(a_full_disk),
        IN_NEW_FOLDER(a_full_disk_under_a_figure),
        IN_NEW_FOLDER(a_closed_pipe),
        IN_NEW_FOLDER(a_failing_or_missing_gnuplot),
        IN_NEW_FOLDER(an_output_that_is_an_input),
        IN_NEW_FOLDER(a_format_that_cannot_hold_the_result_is_refused_before_the_fit),
        IN_NEW_FOLDER(a_kill_in_mid_write),
        IN_NEW_FOLDER(a_request_to_stop_while_outputs_are_open),
        IN_NEW_FOLDER(a_terminal_shows_progress_and_takes_ctrl_c),
        IN_NEW_FOLDER(an_unwritable_folder),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

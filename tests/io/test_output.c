/* Whatever goes wrong while writing, the earlier output stays whole. */
#include "files.h"

#include <signal.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

static const char *const paths[] = {"out.txt", "out.h5", "out.fits", "out.gfc"};

static irf_status save(const char *path, irf_error *error)
{
    static irf_complex values[40 * 40];
    const irf_coefficients zeros = {
        .bandlimit = 40, .signal_count = 1, .values = values, .gravity_constant = 1, .radius = 1};
    return try_saving_coefficients(path, &zeros, NO_FLAGS, error);
}

/* Returns the child's status as waitpid gives it. It exits with 0 if saving failed for `cause`. */
static int save_in_child(const char *path, void (*hinder)(void), const char *cause)
{
    (void)fflush(NULL);
    const pid_t child = fork();
    if (child == 0) {
        irf_error error;
        hinder();
        _exit(!(save(path, &error) == IRF_IO && strstr(error.message, cause)));
    }
    int status = -1;
    assert_int_equal(waitpid(child, &status, 0), child);
    return status;
}

/* A write beyond this limit raises SIGXFSZ, and fails as it does on a full disk. */
static void limit_file_size(void (*handler)(int))
{
    (void)signal(SIGXFSZ, handler);
    (void)setrlimit(RLIMIT_FSIZE, &(struct rlimit){5000, 5000});
}

static void fill_the_disk(void)
{
    limit_file_size(SIG_IGN);
}

static void die(int signal_number)
{
    (void)signal_number;
    (void)raise(SIGKILL);
}

static void die_in_mid_write(void)
{
    limit_file_size(die);
}

static void give_up_privileges(void)
{
    enum { NOBODY = 65534 };
    if (geteuid() == 0 && setuid(NOBODY) != 0)
        _exit(SKIP_STATUS);
}

static void close_the_pipe(void)
{
    int ends[2];
    (void)signal(SIGPIPE, SIG_IGN);
    if (pipe(ends) != 0 || close(ends[0]) != 0 || dup2(ends[1], STDOUT_FILENO) < 0)
        _exit(1);
}

static void a_full_disk(void **state)
{
    (void)state;
    for (size_t i = 0; i < COUNT_OF(paths); i++) {
        assert_int_equal(save_in_child(put_text(paths[i], "earlier"), fill_the_disk, "too large"),
                         0);
        assert_string_equal(contents_of(paths[i], NULL), "earlier");
    }
    assert_string_equal(run_shell("ls -A | grep -v '^out'").out, "");
    irf_error error;
    assert_int_equal(save("/dev/full", &error), IRF_IO);
    assert_mentions(error.message, "No space left");
}

static void a_kill_in_mid_write(void **state)
{
    (void)state;
    for (size_t i = 0; i < COUNT_OF(paths); i++) {
        const int status = save_in_child(put_text(paths[i], "earlier"), die_in_mid_write, "");
        assert_true(WIFSIGNALED(status) && WTERMSIG(status) == SIGKILL);
        assert_string_equal(contents_of(paths[i], NULL), "earlier");
        assert_ok(save(paths[i], NULL));
        assert_int_equal(coefficients_in(paths[i], NO_FLAGS)->bandlimit, 40);
    }
}

static void an_unwritable_folder(void **state)
{
    (void)state;
    assert_int_equal(chmod(put_text("out.txt", "earlier"), 0666) | chmod(".", 0555), 0);
    const int status = save_in_child("out.txt", give_up_privileges, "Permission denied");
    assert_int_equal(chmod(".", 0700), 0);
    if (WEXITSTATUS(status) == SKIP_STATUS)
        skip();
    assert_int_equal(status, 0);
    assert_string_equal(contents_of("out.txt", NULL), "earlier");
    irf_error error;
    assert_int_equal(save("absent/out.txt", &error), IRF_IO);
    assert_mentions(error.message, "make its folder");
}

static void a_closed_pipe(void **state)
{
    (void)state;
    assert_int_equal(save_in_child("-", close_the_pipe, "standard output: Broken pipe"), 0);
}

static void one_failure_holds_back_every_output(void **state)
{
    (void)state;
    static irf_output outputs[2];
    assert_ok(irf_output_open(&outputs[0], put_text("out.txt", "earlier"), NULL));
    assert_ok(irf_output_open(&outputs[1], "/dev/full", NULL));
    for (int i = 0; i < 2; i++)
        assert_ok(irf_output_write(&outputs[i], "later", 5, NULL));
    assert_int_equal(irf_output_commit(outputs, 2, NULL), IRF_IO);
    assert_string_equal(contents_of("out.txt", NULL), "earlier");
    assert_string_equal(run_shell("ls -A").out, "out.txt\n");
}

static void an_output_never_replaces_its_input(void **state)
{
    (void)state;
    const char *input = put_text("in.txt", "precious");
    assert_int_equal(link(input, "hard") | symlink(input, "soft") | symlink(".", "here"), 0);
    const char *const aliases[] = {"in.txt", "./in.txt", "hard", "soft", "here/in.txt"};
    irf_error error;
    for (size_t i = 0; i < COUNT_OF(aliases); i++) {
        assert_int_equal(irf_check_outputs(&aliases[i], 1, &input, 1, &error), IRF_INVALID);
        assert_mentions(error.message, "would replace the input");
    }
    require(freopen(input, "r", stdin), "cannot redirect");
    assert_int_equal(irf_check_outputs(&input, 1, (const char *[]){"-"}, 1, NULL), IRF_INVALID);
    assert_int_equal(irf_check_outputs((const char *[]){"new", "here/new"}, 2, NULL, 0, NULL),
                     IRF_INVALID);
    assert_ok(irf_check_outputs((const char *[]){"new", NULL, "-"}, 3, &input, 1, NULL));
    assert_false(path_exists("new"));
}

static void links_and_permissions_stay(void **state)
{
    (void)state;
    assert_int_equal(chmod(put_text("target", "earlier"), 0640) | symlink("target", "link"), 0);
    assert_ok(save("link", NULL));
    struct stat file;
    assert_true(lstat("link", &file) == 0 && S_ISLNK(file.st_mode));
    assert_true(stat("target", &file) == 0 && (file.st_mode & 0777) == 0640 && file.st_size > 1000);
}

#define IN_NEW_FOLDER(test)                                                                        \
    cmocka_unit_test_setup_teardown(test, enter_scratch_folder, leave_scratch_folder)

int main(void)
{
    const struct CMUnitTest tests[] = {
        IN_NEW_FOLDER(a_full_disk),
        IN_NEW_FOLDER(a_kill_in_mid_write),
        IN_NEW_FOLDER(an_unwritable_folder),
        IN_NEW_FOLDER(a_closed_pipe),
        IN_NEW_FOLDER(one_failure_holds_back_every_output),
        IN_NEW_FOLDER(an_output_never_replaces_its_input),
        IN_NEW_FOLDER(links_and_permissions_stay),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

/* Outputs that are descriptors, and files that belong to someone else. */
#include "support/program.h"

#include <sys/stat.h>
#include <sys/xattr.h>
#include <unistd.h>

#define SAMPLE "irf sample fibonacci --samples 5 -q"

static void assert_between_the_lines(const char *command)
{
    run_expecting(0,
                  "echo before >log && %s && { echo before; " SAMPLE "; echo after; } | cmp - log",
                  command);
}

static void a_descriptor_is_written_where_it_stands(void **state)
{
    (void)state;
    static const char *const commands[] = {
        "{ " SAMPLE " -o /dev/fd/3; echo after >&3; } 3>>log",
        "{ echo before >&3; " SAMPLE " -o /dev/fd/3; echo after >&3; } 3>log",
        "{ " SAMPLE " -o /dev/stderr; echo after >&2; } 2>>log",
        "{ " SAMPLE " -o /proc/self/fd/1; echo after; } >>log",
        "{ " SAMPLE " -o /proc/thread-self/fd/1; echo after; } >>log",
        "{ " SAMPLE " -o //dev/./fd/../fd/7; echo after >&7; } 7>>log",
        "{ " SAMPLE " -o /proc/$$/fd/4; echo after >&4; } 4>>log",
        "{ " SAMPLE " -o to_link; echo after; } >>log",
        "{ " SAMPLE " -o descriptors/3; echo after >&3; } 3>>log",
        "{ " SAMPLE " -o /dev/fd/3 3>&1 >/dev/null; echo after; } | cat >>log",
    };
    run_expecting(0, "ln -s /dev/stdout link && ln -s link to_link && ln -s /dev/fd descriptors");
    for (size_t i = 0; i < sizeof commands / sizeof *commands; i++)
        assert_between_the_lines(commands[i]);
    run_expecting(0, "test -L link && test -L to_link");
}

static void a_deleted_file_still_gets_the_result(void **state)
{
    (void)state;
    run_expecting(0, "exec 3>gone 4<gone; rm gone; " SAMPLE " -o /dev/fd/3 && "
                     "test -z \"$(ls -A)\" && cat <&4 >got && " SAMPLE " | cmp - got");
}

static void a_closed_or_read_only_descriptor_is_refused(void **state)
{
    (void)state;
    assert_mentions(run_expecting(1, SAMPLE " -o /dev/fd/9 9>&-").err, "not open for writing");
    assert_mentions(run_expecting(1, "echo kept >in; " SAMPLE " -o /dev/stdin <in").err,
                    "not open for writing");
    assert_string_equal(run_expecting(0, "cat in").out, "kept\n");
}

static void descriptors_may_not_clash(void **state)
{
    (void)state;
    static const char fit[] = "irf fit samples.txt --lmax 0";
    run_expecting(0, "printf 'lon lat value\\n10 20 1\\n200 -30 2\\n' >samples.txt");
    assert_mentions(run_expecting(1, "%s -o /dev/fd/3 3>>samples.txt", fit).err, "the input");
    assert_mentions(run_expecting(1, "%s --residuals /proc/self/fd/1", fit).err, "same file");
    assert_mentions(run_shell("%s --residuals /dev/fd/3 3>&1 | cat", fit).err, "same file");
    assert_mentions(run_expecting(1, "%s -o log --residuals /dev/fd/3 3>>log", fit).err,
                    "same file");
    run_expecting(0, "%s -o /dev/fd/3 --residuals /dev/fd/4 3>a 4>b && test -s a -a -s b", fit);
}

static void a_replaced_file_keeps_its_owner_group_and_mode(void **state)
{
    (void)state;
    run_expecting(0, "echo old >theirs.txt && chmod 640 theirs.txt && ln -s theirs.txt link.txt");
    if (chown("theirs.txt", 1234, 5678) != 0)
        skip();
    run_expecting(0, SAMPLE " -o link.txt && " SAMPLE " | cmp - theirs.txt");
    assert_string_equal(run_expecting(0, "stat -c '%%u %%g %%a' theirs.txt").out,
                        "1234 5678 640\n");
}

static void a_replaced_file_keeps_its_access_list(void **state)
{
    (void)state;
    /* Linux's form of: user::rw-, user:1234:rw-, group::---, mask::rw-, other::---. */
    static const struct {
        uint32_t version;
        struct {
            uint16_t tag, rights;
            uint32_t id;
        } entries[5];
    } list = {2, {{1, 6, ~0u}, {2, 6, 1234}, {4, 0, ~0u}, {16, 6, ~0u}, {32, 0, ~0u}}};
    static const char name[] = "system.posix_acl_access";
    run_expecting(0, "echo old >shared.txt");
    if (setxattr("shared.txt", name, &list, sizeof list, 0) != 0)
        skip();
    run_expecting(0, SAMPLE " -o shared.txt");
    char kept[sizeof list];
    assert_int_equal(getxattr("shared.txt", name, kept, sizeof kept), sizeof list);
    assert_memory_equal(kept, &list, sizeof list);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        IN_SCRATCH_FOLDER(a_descriptor_is_written_where_it_stands),
        IN_SCRATCH_FOLDER(a_deleted_file_still_gets_the_result),
        IN_SCRATCH_FOLDER(a_closed_or_read_only_descriptor_is_refused),
        IN_SCRATCH_FOLDER(descriptors_may_not_clash),
        IN_SCRATCH_FOLDER(a_replaced_file_keeps_its_owner_group_and_mode),
        IN_SCRATCH_FOLDER(a_replaced_file_keeps_its_access_list),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

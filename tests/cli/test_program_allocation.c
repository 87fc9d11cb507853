/* Each allocation of a whole command fails in turn. The program's objects are linked in, and each
 * attempt calls their `main` in a child process, which is much quicker than loading the program. */
#include "support/failing_allocation.h"
#include "support/program.h"

#include <stdio.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

/* The linker's --wrap fixes these symbols' names. */
int program_main(int count, char **words) __asm__("__real_main");
int tests_main(void) __asm__("__wrap_main");

enum { MAX_WORDS = 32, MAX_FILE = 1 << 18 };

typedef struct tally {
    size_t attempted;
    long not_released;
} tally;

typedef struct contents {
    size_t size;
    char bytes[MAX_FILE];
} contents;

/* Empty if there is no such file. */
static void read_file(const char *path, contents *file)
{
    FILE *stream = fopen(path, "rb");
    file->size = stream ? fread(file->bytes, 1, MAX_FILE - 1, stream) : 0;
    file->bytes[file->size] = 0;
    require(!stream || (feof(stream) && fclose(stream) == 0), "cannot read all of %s", path);
}

static int run_in_child(const char *command, const char *output, size_t doomed, tally *counts)
{
    char line[512], *rest = line, *words[MAX_WORDS] = {0};
    int count = 0;
    (void)snprintf(line, sizeof line, "irf %s --threads 1 -o %s", command, output);
    while (rest && count + 1 < MAX_WORDS)
        words[count++] = strsep(&rest, " ");
    if (!freopen("/dev/null", "w", stdout) || !freopen("messages", "w", stderr))
        return 127;
    fail_allocation(doomed);
    const int status = program_main(count, words);
    *counts = (tally){allocations_attempted(), allocations_not_released()};
    (void)fflush(NULL);
    return status;
}

/* Returns the exit status, or 128 plus the signal that ended it. */
static int attempt(const char *command, const char *output, size_t doomed, tally *counts)
{
    (void)remove(output);
    (void)fflush(NULL);
    const pid_t child = fork();
    if (child == 0)
        _exit(run_in_child(command, output, doomed, counts));
    int outcome = 0;
    require(child > 0 && waitpid(child, &outcome, 0) == child, "cannot run %s", command);
    return WIFEXITED(outcome) ? WEXITSTATUS(outcome) : 128 + WTERMSIG(outcome);
}

/* A command either says that memory ran out, or does without and writes the same output. */
static void fail_each_of(const char *command, const char *output)
{
    static contents expected, found, messages;
    tally *counts =
        mmap(NULL, sizeof *counts, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
    require(counts != MAP_FAILED, "no shared page");
    int status = attempt(command, output, SIZE_MAX, counts);
    read_file(output, &expected);
    read_file("messages", &messages);
    require(status == 0 && expected.size > 0, "%s: status %d\n%s", command, status, messages.bytes);
    const size_t total = counts->attempted;
    assert_true(total >= 5);
    for (size_t doomed = 1; doomed <= total; doomed++) {
        status = attempt(command, output, doomed, counts);
        read_file(output, &found);
        read_file("messages", &messages);
        const bool is_same =
            found.size == expected.size && memcmp(found.bytes, expected.bytes, found.size) == 0;
        const bool is_right =
            status == 1 ? strstr(messages.bytes, "memory") != NULL : status == 0 && is_same;
        require(is_right && counts->not_released == 0,
                "%s: without allocation %zu of %zu, status %d and %ld blocks leaked\n%s", command,
                doomed, total, status, counts->not_released, messages.bytes);
    }
    (void)munmap(counts, sizeof *counts);
    assert_string_equal(run_shell("ls -A | grep tmp").out, "");
    print_message("%zu allocations failed in irf %s\n", total, command);
}

static int make_inputs(void **state)
{
    if (enter_scratch_folder(state) != 0)
        return -1;
    run_expecting(0, "for part in 0 1; do awk -v part=$part 'BEGIN { print \"lon lat u v sigma\"; "
                     "for (i = part; i < 120; i += 2) "
                     "print i * 137.5 %% 360, i * 1.4 - 83, sin(i), cos(i), 1 + i %% 3 }' "
                     "> part$part.txt; done; gzip part1.txt; "
                     "printf '0 1\\n1 1\\n2 0.5\\n' > prior.txt; "
                     "irf accumulate part0.txt --field u --lmax 3 -o sums.h5 && "
                     "irf fit part0.txt --field u --lmax 2 --errors --draws 3 -o scalar.h5 && "
                     "irf fit part0.txt --vector u,v --lmax 2 -o vector.h5 && "
                     "irf synth scalar.h5 --grid 30 -o grid.nc");
    return 0;
}

static void fits_in_memory(void **state)
{
    (void)state;
    fail_each_of("fit part0.txt part1.txt.gz --field u --lmax 2 --prior prior.txt --errors "
                 "--draws 2 --residuals residuals.csv",
                 "out.h5");
    fail_each_of("fit part0.txt --vector u,v --lmax 2 --smooth auto --json", "out.h5");
    fail_each_of("fit grid.nc --lmax 2", "out.sh");
}

static void streams_and_moments(void **state)
{
    (void)state;
    fail_each_of("fit part0.txt part1.txt.gz --stream --vector u,v --lmax 2 "
                 "--residuals residuals.csv",
                 "out.h5");
    fail_each_of("accumulate sums.h5 part1.txt.gz --field u --lmax 3", "out.h5");
    fail_each_of("fit sums.h5 --errors", "out.sh");
}

static void uses_of_a_fit(void **state)
{
    (void)state;
    fail_each_of("synth scalar.h5 --grid 30 --errors", "out.csv");
    fail_each_of("synth scalar.h5 --grid 30 --gradient", "out.nc");
    fail_each_of("synth vector.h5 --points part0.txt --vorticity", "out.csv");
    fail_each_of("spectrum vector.h5", "out.csv");
    fail_each_of("convert scalar.h5 --epoch 2025", "out.shc");
}

int tests_main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(fits_in_memory),
                                       cmocka_unit_test(streams_and_moments),
                                       cmocka_unit_test(uses_of_a_fit)};
    return cmocka_run_group_tests(tests, make_inputs, leave_scratch_folder);
}

/* Runs the examples of a page: test_documents PAGE. In a `console` block, a line after "$ " is a
 * command, and what follows is its output. A command must fail if, and only if, that shows an
 * error; and the lines that depend on neither the machine nor the solver's choices must match. */
#include "tables.h"

#include "plot/figure.h"

static const char *page;

typedef struct example {
    char command[1024], shown[4096];
} example;

static bool starts_with(const char *text, const char *start)
{
    return strncmp(text, start, strlen(start)) == 0;
}

static void append(char *text, size_t size, const char *line)
{
    const size_t length = strlen(text);
    require((size_t)snprintf(text + length, size - length, "%s", line) < size - length, "too long");
}

static void check_example(example *current)
{
    print_message("$ %s", current->command);
    const int status = strstr(current->shown, "irf: error:") ? 1 : 0;
    const program_run run = run_expecting(status, "set -e; exec 2>&1; %s", current->command);
    assert_int_equal(!strstr(run.out, "irf: warning:"), !strstr(current->shown, "irf: warning:"));
    for (char *rest = current->shown, *line; (line = strsep(&rest, "\n"));)
        if (starts_with(line, "samples ") || starts_with(line, "model ") ||
            starts_with(line, "coefficients ") || starts_with(line, "  --") ||
            starts_with(line, "Wrote ") ||
            (starts_with(line, "RMS residual ") && !strstr(line, "e-")))
            assert_mentions(run.out, line);
    *current = (example){0};
}

static void the_examples_work_as_shown(void **state)
{
    (void)state;
    run_expecting(0,
                  "ln -s \"$IRF_SOURCE/examples\" examples && ln -s \"${IRF_PROGRAM%%/*}\" build");
    FILE *file = fopen(page, "r");
    require(file, "cannot read %s", page);
    example current = {0};
    int count = 0;
    bool in_block = false;
    for (char line[1024]; fgets(line, sizeof line, file);) {
        const bool is_fence = starts_with(line, "```"), is_command = starts_with(line, "$ ");
        if ((is_fence || is_command) && *current.command) {
            check_example(&current);
            count++;
        }
        const size_t length = strlen(current.command);
        if (is_fence)
            in_block = starts_with(line, "```console");
        else if (in_block && (is_command || (length > 1 && current.command[length - 2] == '\\')))
            append(current.command, sizeof current.command, is_command ? line + 2 : line);
        else if (in_block)
            append(current.shown, sizeof current.shown, line);
    }
    (void)fclose(file);
    assert_true(count > 0);
}

int main(int count, char **words)
{
    page = words[count - 1];
    const struct CMUnitTest tests[] = {cmocka_unit_test(the_examples_work_as_shown)};
    if (irf_check_gnuplot(NULL) != IRF_OK)
        return skip_group_tests(tests, "gnuplot is not installed");
    return cmocka_run_group_tests(tests, enter_scratch_folder, leave_scratch_folder);
}

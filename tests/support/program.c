#include "support/program.h"

#include <fcntl.h>
#include <ftw.h>
#include <limits.h>
#include <stdio.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

static char scratch[PATH_MAX];
static char *texts[2];

int enter_scratch_folder(void **state)
{
    (void)state;
    const char *parent = getenv("TMPDIR");
    (void)snprintf(scratch, sizeof scratch, "%s/irf-test-XXXXXX", parent ? parent : "/tmp");
    return mkdtemp(scratch) ? chdir(scratch) : -1;
}

static int remove_entry(const char *path, const struct stat *file, int kind, struct FTW *place)
{
    (void)file, (void)kind, (void)place;
    return remove(path);
}

int leave_scratch_folder(void **state)
{
    (void)state;
    return chdir("/") || nftw(scratch, remove_entry, 16, FTW_DEPTH | FTW_PHYS);
}

static const char *keep_text(FILE *stream, char **text)
{
    const off_t size = lseek(fileno(stream), 0, SEEK_END);
    free(*text);
    *text = calloc((size_t)size + 1, 1);
    require(*text && pread(fileno(stream), *text, (size_t)size, 0) == size, "cannot read output");
    (void)fclose(stream);
    return *text;
}

__attribute__((format(printf, 2, 0))) static program_run run_line(int status, const char *format,
                                                                  va_list arguments)
{
    static const char prologue[] = "PATH=\"${IRF_PROGRAM%/*}:$PATH\"\n";
    char line[8192];
    const size_t start = (size_t)snprintf(line, sizeof line, "%s", prologue);
    (void)vsnprintf(line + start, sizeof line - start, format, arguments);
    FILE *out = tmpfile(), *err = tmpfile();
    require(out && err && getenv("IRF_PROGRAM"), "no temporary file, or IRF_PROGRAM is not set");
    const pid_t child = fork();
    if (child == 0) {
        if (dup2(open("/dev/null", O_RDONLY), 0) == 0 && dup2(fileno(out), 1) == 1 &&
            dup2(fileno(err), 2) == 2)
            (void)execl("/bin/sh", "sh", "-c", line, (char *)NULL);
        _exit(127);
    }
    int outcome = 0;
    struct rusage usage;
    require(child > 0 && wait4(child, &outcome, 0, &usage) == child, "cannot run %s", line + start);
    const program_run run = {WIFEXITED(outcome) ? WEXITSTATUS(outcome) : 128 + WTERMSIG(outcome),
                             keep_text(out, &texts[0]), keep_text(err, &texts[1]),
                             (double)usage.ru_maxrss / 1024};
    const bool is_clean = !strstr(run.err, "Sanitizer") && !strstr(run.err, "runtime error:");
    if (!is_clean || (status >= 0 && run.status != status)) {
        (void)fprintf(stderr, "$ %s\n%.2000s%s", line + start, run.out, run.err);
        fail_msg("exit status %d%s", run.status, is_clean ? "" : ", with a sanitizer's report");
    }
    return run;
}

program_run run_shell(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    const program_run run = run_line(-1, format, arguments);
    va_end(arguments);
    return run;
}

program_run run_expecting(int status, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    const program_run run = run_line(status, format, arguments);
    va_end(arguments);
    return run;
}

double json_number(program_run run, const char *key)
{
    char field[80];
    const int length = snprintf(field, sizeof field, "\"%s\": ", key);
    const char *text = strstr(run.err, field);
    require(text, "there is no %s in %s", key, run.err);
    text += length;
    return *text == 'n' ? NAN : strtod(text + (*text == '['), NULL);
}

bool path_exists(const char *path)
{
    return access(path, F_OK) == 0;
}

bool has_reference_data(void)
{
    const char *folder = getenv("IRF_REFERENCE_DATA");
    return folder && *folder;
}

void need_reference_data(void)
{
    if (!has_reference_data()) {
        print_message("IRF_REFERENCE_DATA is not set\n");
        skip();
    }
}

void need_program(const char *name)
{
    if (run_shell("command -v %s", name).status != 0) {
        print_message("%s is not installed\n", name);
        skip();
    }
}

void need_no_sanitizer(void)
{
#ifdef __SANITIZE_ADDRESS__
    skip();
#endif
}

int skip_each(const struct CMUnitTest *tests, size_t count, const char *reason)
{
    print_message("%s\n", reason);
    for (size_t i = 0; i < count; i++)
        print_message("[ RUN      ] %s\n[  SKIPPED ] %s\n", tests[i].name, tests[i].name);
    return SKIP_STATUS;
}

void check_mentions(const char *text, const char *part, const char *file, int line)
{
    if (strstr(text, part))
        return;
    (void)fprintf(stderr, "'%s' is not in:\n%.4000s\n", part, text);
    _fail(file, line);
}

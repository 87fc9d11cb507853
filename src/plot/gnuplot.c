#include "plot/gnuplot.h"

#include "base/error.h"
#include "plot/figure.h"

#include <errno.h>
#include <signal.h>
#include <spawn.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

irf_status irf_check_gnuplot(irf_error *error)
{
    const char *folder = getenv("PATH");
    for (folder = folder ? folder : "/bin:/usr/bin"; *folder; folder += *folder == ':') {
        const int length = (int)strcspn(folder, ":");
        char path[PATH_MAX];
        (void)snprintf(path, sizeof path, "%.*s%sgnuplot", length, folder, length ? "/" : "");
        if (access(path, X_OK) == 0)
            return IRF_OK;
        folder += length;
    }
    return irf_fail(error, IRF_IO,
                    "figures need gnuplot, which is not on the PATH; install it (on Debian or "
                    "Ubuntu: sudo apt-get install gnuplot-nox)");
}

/* Returns an errno. */
static int spawn(FILE *const streams[3], pid_t *child)
{
    /* Named as a file, the commands stop at the first error. */
    char *const arguments[] = {"gnuplot", "-d", "/dev/stdin", NULL};
    posix_spawn_file_actions_t actions;
    int cause = posix_spawn_file_actions_init(&actions);
    if (cause)
        return cause;
    for (int i = 0; i < 3 && !cause; i++)
        cause = posix_spawn_file_actions_adddup2(&actions, fileno(streams[i]), i);
    if (!cause)
        cause = posix_spawnp(child, arguments[0], &actions, NULL, arguments, environ);
    (void)posix_spawn_file_actions_destroy(&actions);
    return cause;
}

/* gnuplot's last line is its reason for stopping. */
static irf_status report_failure(int outcome, FILE *messages, irf_error *error)
{
    if (WIFSIGNALED(outcome))
        return irf_fail(error, WTERMSIG(outcome) == SIGINT ? IRF_CANCELLED : IRF_IO,
                        "gnuplot failed: %s", strsignal(WTERMSIG(outcome)));
    char line[400], reason[400] = "it gave no reason";
    rewind(messages);
    while (fgets(line, sizeof line, messages)) {
        line[strcspn(line, "\n")] = '\0';
        const char *text = line + strspn(line, " \t");
        if (*text)
            (void)snprintf(reason, sizeof reason, "%s", text);
    }
    return irf_fail(error, IRF_IO, "gnuplot failed with status %d: %s", WEXITSTATUS(outcome),
                    reason);
}

irf_status irf_run_gnuplot(FILE *commands, FILE *image, irf_error *error)
{
    irf_status status = irf_check_gnuplot(error);
    if (status != IRF_OK)
        return status;
    rewind(commands);
    FILE *messages = tmpfile();
    pid_t child = 0;
    int outcome = 0;
    int cause = messages ? spawn((FILE *[]){commands, image, messages}, &child) : errno;
    while (!cause && waitpid(child, &outcome, 0) < 0)
        cause = errno == EINTR ? 0 : errno;
    if (cause || !messages)
        status = irf_fail(error, IRF_IO, "cannot run gnuplot: %s", strerror(cause));
    else if (outcome != 0)
        status = report_failure(outcome, messages, error);
    if (messages)
        (void)fclose(messages);
    return status;
}

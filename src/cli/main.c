/* The frame around every subcommand. The locale is never set, so numbers are always C's. */
#include "base/error.h"
#include "base/work.h"
#include "cli/frame/command.h"
#include "cli/frame/console.h"
#include "cli/frame/help.h"
#include "cli/frame/interrupt.h"
#include "cli/frame/suggest.h"

#include <errno.h>
#include <gsl/gsl_errno.h>
#include <string.h>

enum { EXIT_DONE, EXIT_FAILED, EXIT_USAGE, EXIT_NOT_CONVERGED };

static int exit_status_of(irf_status status)
{
    if (status == CLI_BAD_USAGE)
        return EXIT_USAGE;
    if (status == IRF_NOT_CONVERGED)
        return EXIT_NOT_CONVERGED;
    return status == IRF_OK ? EXIT_DONE : EXIT_FAILED;
}

static irf_status find_command(const char *name, const cli_command **command, irf_error *error)
{
    size_t index = 0;
    if (name[0] == '-') {
        cli_suggestion suggestion = {.word = name};
        cli_offer(&suggestion, "--help");
        cli_offer(&suggestion, "--version");
        if (suggestion.best)
            return irf_fail(error, CLI_BAD_USAGE, "unknown option %s; did you mean %s?", name,
                            suggestion.best);
        return irf_fail(error, CLI_BAD_USAGE, "the command comes first, before %s", name);
    }
    if (cli_find_choice(cli_command_name, name, &index))
        *command = cli_command_at(index);
    return cli_check_choice(cli_command_name, name, "command", error);
}

/* Makes room for the threads before any input is read, so that a limit too tight is met at once. */
static irf_status choose_threads(const cli_arguments *arguments, irf_error *error)
{
    irf_work work;
    const int asked = cli_has(arguments, "threads") ? cli_integer(arguments, "threads", 1) : 0;
    const irf_status status = irf_begin_work(&work, asked, error);
    if (status != IRF_OK)
        return status;
    irf_end_work(&work);
    irf_set_default_threads(work.threads);
    return IRF_OK;
}

static irf_status run_command(const cli_command *command, char **words, irf_error *error)
{
    cli_arguments arguments;
    irf_status status = cli_parse(command, words, &arguments, error);
    if (cli_has(&arguments, "help")) {
        cli_print_help(stdout, command);
        return IRF_OK;
    }
    cli_console_begin(cli_has(&arguments, "quiet"), cli_has(&arguments, "json"));
    cli_json_text("command", command->name);
    if (status != IRF_OK)
        return status;
    status = choose_threads(&arguments, error);
    return status == IRF_OK ? command->run(&arguments, error) : status;
}

static void print_version(FILE *stream)
{
    (void)fprintf(stream, "irf %s\n", irf_version());
}

/* Sets `command` once it is known. */
static irf_status dispatch(char **words, const cli_command **command, irf_error *error)
{
    static const struct {
        const char *word;
        void (*print)(FILE *stream);
    } texts[] = {
        {"--version", print_version},
        {"--manual", cli_print_manual},
        {"--completion", cli_print_completion},
    };
    for (size_t i = 0; i < sizeof texts / sizeof *texts; i++)
        if (strcmp(words[0], texts[i].word) == 0) {
            texts[i].print(stdout);
            return IRF_OK;
        }
    const bool wants_help =
        !strcmp(words[0], "help") || !strcmp(words[0], "--help") || !strcmp(words[0], "-h");
    if (wants_help && !words[1]) {
        cli_print_overview(stdout);
        return IRF_OK;
    }
    const irf_status status = find_command(words[wants_help], command, error);
    if (status != IRF_OK || !*command)
        return status;
    return run_command(*command, wants_help ? (char *[]){"--help", NULL} : words + 1, error);
}

/* The options that every command takes may also stand before it. */
static void move_command_to_front(char **words)
{
    size_t place = 0;
    while (words[place] && words[place][0] == '-') {
        const cli_option *option = cli_common_option(words[place]);
        if (!option || option->letter == 'h')
            return;
        place += option->value && !strchr(words[place], '=') && words[place + 1] ? 2 : 1;
    }
    char *command = words[place];
    if (command) {
        memmove(words + 1, words, place * sizeof *words);
        words[0] = command;
    }
}

int main(int count, char **words)
{
    if (count < 2) {
        cli_print_overview(stderr);
        return EXIT_USAGE;
    }
    (void)setvbuf(stderr, NULL, _IOLBF, BUFSIZ);
    (void)gsl_set_error_handler_off();
    cli_catch_signals();

    move_command_to_front(words + 1);
    irf_error error = {0};
    const cli_command *command = NULL;
    irf_status status = dispatch(words + 1, &command, &error);
    if ((fflush(stdout) != 0 || ferror(stdout)) && status == IRF_OK)
        status = irf_fail(&error, IRF_IO, "cannot write standard output: %s", strerror(errno));
    if (status == CLI_BAD_USAGE)
        irf_set_error(&error, status, "%s\nSee 'irf %s%s--help'.", error.message,
                      command ? command->name : "", command ? " " : "");
    if (status == IRF_CANCELLED)
        irf_set_error(&error, status, "interrupted");
    cli_console_end(exit_status_of(status), status == IRF_OK ? NULL : error.message);
    cli_pass_on_interrupt();
    return exit_status_of(status);
}

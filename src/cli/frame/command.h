/* A subcommand is one file that defines a cli_command, and one row in ../commands.c. Parsing, help,
 * the man page and bash completion all come from these descriptions. */
#ifndef IRF_CLI_FRAME_COMMAND_H
#define IRF_CLI_FRAME_COMMAND_H

#include <irf/common.h>
#include <stdbool.h>
#include <stdint.h>

/* Exit status 2: `return irf_fail(error, CLI_BAD_USAGE, ...)`. */
#define CLI_BAD_USAGE ((irf_status)64)

/* The name or description of choice 0, 1, ...; NULL past the last. */
typedef const char *(*cli_choices)(size_t index);

/* The parser checks each value against its type, so that reading it cannot fail. */
typedef enum cli_type {
    CLI_FLAG,
    CLI_TEXT,    /* one of `choices`, if there are any */
    CLI_INTEGER, /* from `least` to `most`; 1e6 is one too */
    CLI_NUMBER,  /* finite, from `least` to `most`; or one of `choices` */
    CLI_SEED     /* any unsigned 64-bit integer */
} cli_type;

typedef struct cli_option {
    const char *name; /* without its dashes */
    cli_type type;
    const char *value; /* its placeholder in the help, such as "FILE" */
    const char *help;
    double least, most; /* a `most` of 0 is no limit; an integer's is then INT_MAX */
    cli_choices choices;
    int letter; /* of a short form, such as -o */
    bool repeats;
    const char *section;            /* a heading in the help, from this option or group on */
    const struct cli_option *group; /* in place of all the above: options that commands share */
} cli_option;

enum { CLI_MAX_OPTIONS = 64, CLI_MAX_GIVEN = 96 };

typedef struct cli_arguments {
    const struct cli_command *command;
    const char *operand; /* the first; NULL if the command takes none */
    char **operands;     /* all of them, in order */
    size_t operand_count;
    size_t count;
    struct cli_given {
        const cli_option *option;
        const char *text;
    } given[CLI_MAX_GIVEN];
} cli_arguments;

typedef struct cli_command {
    const char *name;
    const char *summary;     /* one short line */
    const char *usage;       /* what follows "irf NAME" */
    const char *description; /* wrapped when shown; a newline starts a paragraph */
    const char *examples;    /* whole command lines, with newlines between */
    const char *operand;     /* such as "FILE": the one that it needs, or NULL */
    bool operand_repeats;
    cli_choices operand_names, operand_descriptions; /* if the operand is one of a list */
    const cli_option *options;                       /* ends with {0} */
    /* The frame shows the error and sets the exit status: 0 for IRF_OK, 3 for IRF_NOT_CONVERGED, 2
     * for CLI_BAD_USAGE, and otherwise 1. It has already applied --threads to OpenMP. */
    irf_status (*run)(const cli_arguments *arguments, irf_error *error);
} cli_command;

/* NULL past the last. */
const cli_command *cli_command_at(size_t index);
const char *cli_command_name(size_t index);

/* A command's options, with groups opened and those of every command last. Returns how many. */
size_t cli_list_options(const cli_command *command, const cli_option *options[CLI_MAX_OPTIONS]);

/* The option of every command that `word` names, or NULL. */
const cli_option *cli_common_option(const char *word);

/* `words` are those after the command's name; the operands are gathered over the first of them.
 * With --help, no operand is needed. */
irf_status cli_parse(const cli_command *command, char **words, cli_arguments *arguments,
                     irf_error *error);

/* An option's value, or `fallback` if it was not given. */
bool cli_has(const cli_arguments *arguments, const char *name);
const char *cli_text(const cli_arguments *arguments, const char *name, const char *fallback);
double cli_number(const cli_arguments *arguments, const char *name, double fallback);
int cli_integer(const cli_arguments *arguments, const char *name, int fallback);
uint64_t cli_seed(const cli_arguments *arguments, const char *name, uint64_t fallback);

/* Its place among the option's choices. */
size_t cli_choice(const cli_arguments *arguments, const char *name, size_t fallback);

/* Every value of an option that repeats. Returns how many. */
size_t cli_numbers(const cli_arguments *arguments, const char *name, double values[CLI_MAX_GIVEN]);

/* Bad usage unless the option is given; or unless exactly one of the two is; or if both are. */
irf_status cli_require(const cli_arguments *arguments, const char *name, irf_error *error);
irf_status cli_require_one(const cli_arguments *arguments, const char *first, const char *second,
                           irf_error *error);
irf_status cli_exclude(const cli_arguments *arguments, const char *first, const char *second,
                       irf_error *error);

/* In these, `names` are options with a space after each: "tol max-iterations ". The reason follows
 * the option's name in the message, as in "--tol does nothing with --passes".
 *
 * Bad usage if any is given. */
irf_status cli_forbid(const cli_arguments *arguments, const char *names, const char *reason,
                      irf_error *error);

/* A warning for each that is given: for combinations that scripts have long been allowed. */
void cli_warn_unused(const cli_arguments *arguments, const char *names, const char *reason);

#endif

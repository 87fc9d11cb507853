/* Bash completion. Where it offers no word, bash falls back on file names. */
#include "cli/frame/help.h"

static void print_choices(FILE *stream, cli_choices choices)
{
    (void)fputs("words='", stream);
    for (size_t i = 0; choices(i); i++)
        (void)fprintf(stream, "%s%s", i ? " " : "", choices(i));
    (void)fputs("' ;;\n", stream);
}

/* Patterns for "COMMAND PREVIOUS-WORD CURRENT-WORD". */
static void print_cases(FILE *stream, const cli_command *command)
{
    const cli_option *options[CLI_MAX_OPTIONS];
    const size_t count = cli_list_options(command, options);
    for (size_t i = 0; i < count; i++)
        if (options[i]->choices) {
            (void)fprintf(stream, "    '%s --%s '*) ", command->name, options[i]->name);
            print_choices(stream, options[i]->choices);
        }
    (void)fprintf(stream, "    '%s '*' -'*) words='", command->name);
    for (size_t i = 0; i < count; i++)
        (void)fprintf(stream, "%s--%s", i ? " " : "", options[i]->name);
    (void)fputs("' ;;\n", stream);
    if (command->operand_names) {
        (void)fprintf(stream, "    '%s %s '*) ", command->name, command->name);
        print_choices(stream, command->operand_names);
    }
}

void cli_print_completion(FILE *stream)
{
    (void)fputs("# shellcheck shell=bash\n"
                "_irf() {\n"
                "    local words='' command=${COMP_WORDS[1]}\n"
                "    ((COMP_CWORD > 1)) || command=irf\n"
                "    case \"$command $3 $2\" in\n"
                "    'irf '*' -'*) words='--help --version' ;;\n"
                "    'irf '* | 'help '*) ",
                stream);
    print_choices(stream, cli_command_name);
    for (size_t i = 0; cli_command_at(i); i++)
        print_cases(stream, cli_command_at(i));
    (void)fputs("    esac\n"
                "    mapfile -t COMPREPLY < <(compgen -W \"$words\" -- \"$2\")\n"
                "}\n"
                "complete -o default -F _irf irf\n",
                stream);
}

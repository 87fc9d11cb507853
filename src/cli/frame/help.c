#include "cli/frame/help.h"

#include "cli/frame/suggest.h"

#include <string.h>

enum { WIDTH = 80, OPTION_COLUMN = 24, NAME_COLUMN = 16 };

const char *cli_exit_meaning(size_t status)
{
    static const char *const meanings[] = {
        "done",
        ("bad input, a failed read or write, or samples that do not determine the fit; no output "
         "is written or replaced"),
        "bad usage",
        "not converged within the limit; the estimate is written and marked so",
    };
    return status < sizeof meanings / sizeof *meanings ? meanings[status] : NULL;
}

/* Goes on from column `indent`, and ends the line. */
static void print_wrapped(FILE *stream, const char *text, int indent)
{
    for (int column = indent; *text;) {
        const int length = (int)strcspn(text, " \n");
        if (column > indent && column + 1 + length > WIDTH)
            column = fprintf(stream, "\n%*s", indent, "") - 1;
        column += fprintf(stream, "%s%.*s", column > indent ? " " : "", length, text);
        text += length;
        if (*text == '\n')
            column = fprintf(stream, "\n\n%*s", indent, "") - 2;
        text += *text != '\0';
    }
    (void)fputc('\n', stream);
}

static void print_entry(FILE *stream, const char *term, const char *text, int column)
{
    if ((int)strlen(term) + 4 > column)
        (void)fprintf(stream, "  %s\n%*s", term, column, "");
    else
        (void)fprintf(stream, "  %-*s", column - 2, term);
    print_wrapped(stream, text, column);
}

static void print_examples(FILE *stream, const char *lines)
{
    while (*lines) {
        const int length = (int)strcspn(lines, "\n");
        (void)fprintf(stream, "  %.*s\n", length, lines);
        lines += length + (lines[length] != '\0');
    }
}

void cli_describe_option(const cli_option *option, char flags[64], char help[1024])
{
    const char letter[] = {'-', (char)option->letter, ',', ' ', '\0'};
    (void)snprintf(flags, 64, "%s--%s%s%s", option->letter ? letter : "", option->name,
                   option->value ? " " : "", option->value ? option->value : "");
    char choices[400] = "";
    if (option->choices && option->type == CLI_TEXT)
        cli_join_choices(option->choices, choices, sizeof choices);
    (void)snprintf(help, 1024, "%s%s%s", option->help, *choices ? ": " : "", choices);
}

const char *cli_section_before(const cli_command *command, const cli_option *option)
{
    const cli_option *entry = command->options;
    if (!entry->section)
        return NULL;
    for (; entry->name || entry->group; entry++)
        if (option == (entry->group ? entry->group : entry))
            return entry->section;
    return option == cli_common_option("--threads") ? "Every command" : NULL;
}

void cli_print_overview(FILE *stream)
{
    (void)fputs("irf: " CLI_PURPOSE "\n\n"
                "Usage: irf COMMAND [options]\n"
                "       irf COMMAND --help\n"
                "       irf --version | --manual | --completion\n\nCommands:\n",
                stream);
    for (size_t i = 0; cli_command_at(i); i++)
        print_entry(stream, cli_command_name(i), cli_command_at(i)->summary, NAME_COLUMN);
    (void)fputs("\nExamples:\n"
                "  irf fit heights.csv --lmax 12 -o heights.sh --plot heights.png\n"
                "  irf reproduce -o paper\n\n",
                stream);
    print_wrapped(stream, CLI_STREAMS, 0);
    (void)fputs("\nExit status:\n", stream);
    for (size_t i = 0; cli_exit_meaning(i); i++)
        print_entry(stream, (char[]){(char)('0' + i), '\0'}, cli_exit_meaning(i), 5);
}

void cli_print_help(FILE *stream, const cli_command *command)
{
    print_wrapped(stream, command->usage, fprintf(stream, "Usage: irf %s ", command->name));
    (void)fputc('\n', stream);
    print_wrapped(stream, command->description, 0);
    if (command->operand_names && command->operand_descriptions) {
        (void)fprintf(stream, "\n%s is one of:\n", command->operand);
        for (size_t i = 0; command->operand_names(i); i++)
            print_entry(stream, command->operand_names(i), command->operand_descriptions(i),
                        NAME_COLUMN);
    }

    const cli_option *options[CLI_MAX_OPTIONS];
    const size_t count = cli_list_options(command, options);
    for (size_t i = 0; i < count; i++) {
        char flags[64], help[1024];
        const char *section = cli_section_before(command, options[i]);
        if (section || i == 0)
            (void)fprintf(stream, "\n%s:\n", section ? section : "Options");
        cli_describe_option(options[i], flags, help);
        print_entry(stream, flags, help, OPTION_COLUMN);
    }
    (void)fprintf(stream, "\nExample%s:\n", strchr(command->examples, '\n') ? "s" : "");
    print_examples(stream, command->examples);
}

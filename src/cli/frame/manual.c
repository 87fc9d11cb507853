/* The man page. */
#include "cli/frame/help.h"

/* A newline in the text becomes `separator`. */
static void print_roff(FILE *stream, const char *prefix, const char *text, const char *separator)
{
    /* \& keeps a leading dot or apostrophe from being a request. */
    (void)fprintf(stream, "%s\\&", prefix);
    for (; *text; text++) {
        if (*text == '\n')
            (void)fprintf(stream, "\n%s\\&", separator);
        else if (*text == '-' || *text == '\\')
            (void)fputs(*text == '-' ? "\\-" : "\\e", stream);
        else
            (void)fputc(*text, stream);
    }
    (void)fputc('\n', stream);
}

static void print_item(FILE *stream, const char *term, const char *text)
{
    print_roff(stream, ".TP\n.B ", term, "");
    print_roff(stream, "", text, "");
}

static void print_command(FILE *stream, const cli_command *command)
{
    (void)fprintf(stream, ".SS irf %s\n.B irf %s\n", command->name, command->name);
    print_roff(stream, "", command->usage, "");
    print_roff(stream, ".PP\n", command->description, ".PP\n");
    for (size_t i = 0; command->operand_descriptions && command->operand_names(i); i++)
        print_item(stream, command->operand_names(i), command->operand_descriptions(i));
    const cli_option *options[CLI_MAX_OPTIONS];
    const size_t count = cli_list_options(command, options);
    for (size_t i = 0; i < count; i++) {
        char flags[64], help[1024];
        const char *section = cli_section_before(command, options[i]);
        if (section)
            print_roff(stream, ".PP\n.I ", section, "");
        cli_describe_option(options[i], flags, help);
        print_item(stream, flags, help);
    }
    print_roff(stream, ".PP\nFor example:\n.PP\n.RS\n.nf\n", command->examples, "");
    (void)fputs(".fi\n.RE\n", stream);
}

void cli_print_manual(FILE *stream)
{
    (void)fprintf(
        stream,
        ".TH IRF 1 \"\" \"irf %s\" \"User Commands\"\n.nh\n.ad l\n"
        ".SH NAME\nirf \\- " CLI_PURPOSE "\n"
        ".SH SYNOPSIS\n.B irf\n.I COMMAND\n[options]\n"
        ".SH DESCRIPTION\n"
        "irf fits spherical harmonics to samples by iterative residual fitting (Elahi,\n"
        "Khalid, Kennedy and McEwen, 2017, arXiv:1709.02503), and reproduces that paper.\n",
        irf_version());
    print_roff(stream, ".PP\n", CLI_STREAMS, "");
    (void)fputs(".SH COMMANDS\n", stream);
    for (size_t i = 0; cli_command_at(i); i++)
        print_command(stream, cli_command_at(i));
    (void)fputs(".SH EXIT STATUS\n", stream);
    for (size_t i = 0; cli_exit_meaning(i); i++)
        print_item(stream, (char[]){(char)('0' + i), '\0'}, cli_exit_meaning(i));
    (void)fputs(".SH SEE ALSO\n.BR gnuplot (1)\n", stream);
}

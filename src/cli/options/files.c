#include "cli/options/files.h"

#include "base/error.h"
#include "cli/frame/console.h"

#include <string.h>

static const char *format_name(size_t index)
{
    return irf_format_at(index) ? irf_format_at(index)->name : NULL;
}

const cli_option cli_output_options[] = {
    {"output", CLI_TEXT, "FILE", "where to write; - is standard output", .letter = 'o'},
    {"format", CLI_TEXT, "NAME", "the output's format, if its extension does not tell",
     .choices = format_name},
    {0},
};

const cli_option cli_input_format_options[] = {
    {"input-format", CLI_TEXT, "NAME", "the input's format, if its content does not tell",
     .choices = format_name},
    {0},
};

const cli_option cli_truncation_options[] = {
    {"lmax", CLI_INTEGER, "N", "keep degrees 0 to N", .most = 1e9},
    {"bandlimit", CLI_INTEGER, "L", "the same as --lmax L-1", .least = 1},
    {0},
};

int cli_bandlimit(const cli_arguments *arguments)
{
    return cli_integer(arguments, "bandlimit", cli_integer(arguments, "lmax", -1) + 1);
}

irf_status cli_check_file_options(const cli_arguments *arguments, irf_error *error)
{
    size_t piped = (strcmp(cli_text(arguments, "points", ""), "-") == 0) +
                   (strcmp(cli_text(arguments, "prior", ""), "-") == 0);
    for (size_t i = 0; i < arguments->operand_count; i++)
        piped += strcmp(arguments->operands[i], "-") == 0;
    if (piped > 1)
        return irf_fail(error, CLI_BAD_USAGE, "only one input can be standard input");
    const char *roles[] = {cli_text(arguments, "columns", NULL),
                           cli_text(arguments, "point-columns", NULL)};
    for (size_t i = 0; i < 2; i++)
        if (roles[i] && irf_check_columns(roles[i], error) != IRF_OK)
            return CLI_BAD_USAGE;
    if (!cli_has(arguments, "points"))
        cli_warn_unused(arguments, "point-columns ", "without --points");
    return cli_exclude(arguments, "lmax", "bandlimit", error);
}

irf_status cli_pick_field(const cli_arguments *arguments, irf_field_kind kind,
                          size_t component_count, size_t *field, irf_error *error)
{
    const size_t count = component_count / irf_component_count(kind);
    *field = (size_t)cli_integer(arguments, "signal", 1) - 1;
    if (*field > 0 && *field >= count)
        return irf_fail(error, IRF_INVALID, "--signal is %zu, but %s has only %zu", *field + 1,
                        arguments->operand, count);
    if (count > 1 && !cli_has(arguments, "signal"))
        cli_note("the figure shows the first of %zu signals; --signal picks another", count);
    return IRF_OK;
}

void cli_warn_if_polarised(const cli_arguments *arguments, const irf_coefficients *coefficients)
{
    if (coefficients->looks_polarised && coefficients->kind == IRF_FIELD_SCALAR)
        cli_warn("%s looks like T, E and B, which are taken here as three scalars; for I, Q and U, "
                 "give --pol",
                 arguments->operand);
}

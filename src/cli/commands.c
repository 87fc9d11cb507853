/* The table of subcommands, in the order of the help. */
#include "cli/frame/command.h"

extern const cli_command cli_fit_command, cli_accumulate_command, cli_synth_command,
    cli_spectrum_command, cli_convert_command, cli_sample_command, cli_plot_command,
    cli_reproduce_command, cli_compare_command, cli_study_command;

static const cli_command *const commands[] = {
    &cli_fit_command,        &cli_synth_command,  &cli_spectrum_command, &cli_convert_command,
    &cli_accumulate_command, &cli_sample_command, &cli_plot_command,     &cli_reproduce_command,
    &cli_compare_command,    &cli_study_command,
};

const cli_command *cli_command_at(size_t index)
{
    return index < sizeof commands / sizeof commands[0] ? commands[index] : NULL;
}

const char *cli_command_name(size_t index)
{
    const cli_command *command = cli_command_at(index);
    return command ? command->name : NULL;
}
